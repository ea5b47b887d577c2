//! The traced, relevant and necessary statements in words and in JSON.

use std::io::{self, Write};

use super::hints::write_hints;
use super::json::ids;
use super::prose::{Sentence, Tone};
use super::summary::reason;
use super::verdict::start_json;
use crate::kb::{KnowledgeBase, StatementId};
use crate::service::{RelevanceReport, Verdict};

/// The statements of one standing.
pub(crate) struct Section {
    pub heading: Sentence,
    pub statements: Vec<StatementId>,
}

/// Each statement under its highest standing. A standing that none has is left out.
pub(crate) fn sections(report: &RelevanceReport) -> Vec<Section> {
    let section = |name: &str, meaning: &str, statements| Section {
        heading: Sentence::default().strong(name).plain(format!(": {meaning}")),
        statements,
    };
    let only_traced = if report.completeness.is_complete() {
        "can help to derive the goal, but in no explanation"
    } else {
        "in no explanation found so far"
    };
    let mut sections = vec![
        section("Necessary", "in every explanation", report.necessary.clone()),
        section("Relevant", "in some explanations, but not in all", report.only_relevant()),
        section("Traced", only_traced, report.only_traced()),
    ];
    sections.retain(|section| !section.statements.is_empty());
    sections
}

/// `None` if nothing is missing.
pub(crate) fn caveat(report: &RelevanceReport) -> Option<Sentence> {
    let words = format!("More may be relevant: the search stopped because {}.", reason(report.completeness));
    (!report.completeness.is_complete()).then(|| Sentence::new(Tone::Partial, &words))
}

pub(crate) fn write_json(
    kb: &KnowledgeBase,
    verdict: &Verdict,
    report: &RelevanceReport,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut json = start_json(verdict, out)?;
    json.member("traced", ids(kb, &report.traced))?;
    json.member("relevant", ids(kb, &report.relevant))?;
    json.member("necessary", ids(kb, &report.necessary))?;
    json.statements(kb, report.traced.iter().copied())?;
    write_hints(&mut json, &verdict.hints)?;
    json.member("method", report.method)?;
    json.end_with(report.completeness)
}
