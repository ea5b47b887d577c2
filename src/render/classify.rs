//! The hierarchy of classes in words and in JSON.

use std::io::{self, Write};

use serde_json::json;

use super::json::{JsonObject, ids};
use super::prose::Sentence;
use super::summary::Summary;
use crate::backend::{Consistency, SwitchReport};
use crate::base::grouped;
use crate::service::Taxonomy;

pub(crate) fn summary(taxonomy: &Taxonomy) -> Sentence {
    let count = taxonomy.class_count();
    let noun = if count == 1 { "class" } else { "classes" };
    let headline = format!(
        "{} {noun}, {} unsatisfiable.",
        grouped(count),
        grouped(taxonomy.hierarchy.unsatisfiable.len())
    );
    let detail = match taxonomy.consistency {
        Consistency::Inconsistent => {
            let detail = "Strictly, that makes every class unsatisfiable. \
                The hierarchy shows only the inclusions that have proofs of their own.";
            return Summary::new(taxonomy.completeness, "The ontology is inconsistent.", detail).sentence();
        }
        _ if taxonomy.hierarchy.is_partial => "More may follow from what was skipped.",
        Consistency::Consistent => "The hierarchy is complete.",
        Consistency::Unsettled(_) => {
            "The hierarchy is complete if the ontology is consistent, which is not settled."
        }
    };
    Summary::new(taxonomy.completeness, headline, detail).sentence()
}

/// The goal that asks why a class is unsatisfiable.
pub(crate) fn unsatisfiability(label: &str) -> String {
    format!("{label} ⊑ ⊥")
}

pub(crate) fn write_json(
    taxonomy: &Taxonomy,
    switches: &SwitchReport,
    out: &mut dyn Write,
) -> io::Result<()> {
    let hierarchy = taxonomy.hierarchy;
    let names = |classes: &[usize]| classes.iter().map(|&class| taxonomy.name(class)).collect::<Vec<_>>();
    let class_json = |class: usize| {
        let equivalents: Vec<_> = hierarchy.equivalents(class).collect();
        json!({"class": taxonomy.name(class), "parents": names(&hierarchy.parents(class)), "equivalents": names(&equivalents)})
    };
    let mut json = JsonObject::new(out);
    json.consistency(taxonomy.consistency)?;
    json.switches(switches)?;
    json.member("unsatisfiable", names(&hierarchy.unsatisfiable))?;
    json.list("classes", taxonomy.satisfiable().map(class_json))?;
    json.member("skipped", ids(taxonomy.kb(), &hierarchy.skipped))?;
    json.statements(taxonomy.kb(), hierarchy.skipped.iter().copied())?;
    json.end_with(taxonomy.completeness)
}
