//! Deductive paths in words and in JSON.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::json;

use super::json::{JsonObject, ids};
use super::prose::{Sentence, Tone};
use super::summary::{Summary, reason};
use crate::backend::{Consistency, SwitchReport};
use crate::base::{Budget, Completeness, counted};
use crate::kb::KnowledgeBase;
use crate::paths::Step;
use crate::service::{PathsReport, Polarity, RewritingPath, RewritingStep, SeedSource};

/// What the skipped statements are outside of.
pub(crate) const LOGIC: &str = "DL-Lite";

pub(crate) fn verdict(report: &PathsReport) -> Sentence {
    let predicate = match (report.polarity, report.path_count()) {
        (_, 0) if report.search_completeness().stopped.is_some() => "has no deductive path so far",
        (Polarity::Positive, 0) => "has no deductive path",
        (Polarity::Positive, _) => "holds",
        (Polarity::Negative, 0) => "is not refuted by any path",
        (Polarity::Negative, _) => "is certainly false",
    };
    Sentence::default().strong(&report.goal).plain(format!(" {predicate}."))
}

/// How many paths were found, and whether that is all of them.
pub(crate) fn summary(report: &PathsReport) -> Sentence {
    let completeness = report.search_completeness();
    let detail = if completeness.is_complete() {
        "The list is complete.".into()
    } else {
        format!("There may be more, because {}.", reason(completeness))
    };
    Summary::new(completeness, format!("{}.", counted(report.path_count(), "path")), detail).sentence()
}

pub(crate) fn title(number: usize) -> String {
    format!("Path {number}")
}

pub(crate) fn size(path: &RewritingPath) -> String {
    format!("{}, {}", counted(path.step_count(), "step"), counted(path.facts.len(), "fact"))
}

/// How a query comes about. The one that was asked needs no words.
pub(crate) fn justification(kb: &KnowledgeBase, query: &RewritingStep) -> Option<Sentence> {
    let start = Sentence::default();
    match query.step {
        Step::Start => None,
        Step::Disjointness(axiom) => Some(start.faint("cannot be, by").plain(" ").citation(kb, axiom)),
        Step::Replacement(axiom) => Some(start.faint("by").plain(" ").citation(kb, axiom)),
        Step::Unification => Some(start.faint("by unifying two atoms")),
    }
}

/// Where an atom of the seed comes from.
pub(crate) fn seed_source(kb: &KnowledgeBase, source: SeedSource) -> Sentence {
    match source {
        SeedSource::Stated(fact) => Sentence::new(Tone::Aside, "stated in ").statement(kb, fact),
        SeedSource::Variant(fact) => Sentence::new(Tone::Aside, "a variant of ").citation(kb, fact),
        SeedSource::Assumed => Sentence::new(Tone::Aside, "assumed by the query"),
    }
}

/// It gives how complete the list was that it wrote.
pub(crate) fn write_json(
    kb: &KnowledgeBase,
    report: &PathsReport,
    consistency: Consistency,
    switches: &SwitchReport,
    budget: &Budget,
    out: &mut dyn Write,
) -> io::Result<Completeness> {
    let query_json = |query: &RewritingStep| {
        let kind = match query.step {
            Step::Start => "start",
            Step::Replacement(_) => "replacement",
            Step::Unification => "unification",
            Step::Disjointness(_) => "disjointness",
        };
        json!({"kind": kind, "statement": query.step.statement().map(|axiom| kb.id(axiom)), "query": query.query})
    };
    let mut named: BTreeSet<_> = report.skipped().iter().copied().collect();
    let path_json = |path: RewritingPath| {
        let axioms: Vec<_> = path.axioms().collect();
        named.extend(axioms.iter().chain(&path.facts));
        json!({
            "steps": ids(kb, &axioms),
            "seed": path.matched_atoms().collect::<Vec<_>>(),
            "facts": ids(kb, &path.facts),
            "queries": path.queries.iter().map(query_json).collect::<Vec<_>>(),
        })
    };
    let mut json = JsonObject::new(out);
    json.member("goal", &report.goal)?;
    json.member("entailed", report.entailed())?;
    json.consistency(consistency)?;
    json.switches(switches)?;
    let mut stopped = None;
    let in_time = report.paths().take_while(|_| {
        stopped = budget.check_printing().err();
        stopped.is_none()
    });
    json.list("paths", in_time.map(path_json))?;
    json.member("skipped", ids(kb, report.skipped()))?;
    json.statements(kb, named)?;
    let completeness = Completeness::from(stopped).and(report.completeness());
    json.end_with(completeness)?;
    Ok(completeness)
}
