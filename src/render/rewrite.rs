//! An ontology's rewriting into rules, in words and in JSON.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::json;

use super::json::{JsonObject, ids};
use super::prose::{Notice, Sentence, Tone};
use crate::backend::{Consistency, SwitchReport};
use crate::base::counted;
use crate::kb::KnowledgeBase;
use crate::ontology::alchiq::Section;
use crate::service::RewriteReport;

/// What the skipped statements are outside of.
pub(crate) const LOGIC: &str = "ALCHIQ";

pub(crate) fn summary(report: &RewriteReport) -> Sentence {
    let rule_count: usize = report.rewriting.sections.iter().map(|section| section.rules.len()).sum();
    Sentence::new(Tone::Complete, "")
        .strong(format!("{}.", counted(rule_count, "rule")))
        .plain(" They give the same consistency and the same ground assertions, and their chase ends.")
}

/// `None` if nothing was left out.
pub(crate) fn skipped(report: &RewriteReport) -> Option<Notice> {
    let count = report.rewriting.skipped.len();
    (count > 0).then(|| {
        Notice::new(
            format!("left out all or part of {}", counted(count, "statement")),
            format!("they are outside {LOGIC}; the output lists them"),
        )
    })
}

pub(crate) fn write_json(
    kb: &KnowledgeBase,
    report: &RewriteReport,
    consistency: Consistency,
    switches: &SwitchReport,
    out: &mut dyn Write,
) -> io::Result<()> {
    let rewriting = &report.rewriting;
    let rule_json =
        |(form, rule): &(String, String)| json!({"form": (!form.is_empty()).then_some(form), "rule": rule});
    let section_json = |section: &Section| {
        let rules: Vec<_> = section.rules.iter().map(rule_json).collect();
        json!({"statement": section.statement.map(|axiom| kb.id(axiom)), "title": section.title, "rules": rules})
    };
    let mut named: BTreeSet<_> = rewriting.sections.iter().filter_map(|section| section.statement).collect();
    named.extend(&rewriting.skipped);
    let mut json = JsonObject::new(out);
    json.consistency(consistency)?;
    json.switches(switches)?;
    json.member("program", &report.text)?;
    json.list("sections", rewriting.sections.iter().map(section_json))?;
    json.member("skipped", ids(kb, &rewriting.skipped))?;
    json.statements(kb, named)?;
    json.end_with(report.completeness)
}
