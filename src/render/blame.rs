//! Blame in words and in JSON.

use std::io::{self, Write};

use serde_json::json;

use super::hints::write_hints;
use super::number::{percent, rounded};
use super::prose::{Sentence, Tone};
use super::summary::reason;
use super::verdict::start_json;
use crate::kb::KnowledgeBase;
use crate::service::{BlameEntry, BlameReport, Standing, Verdict};

pub(crate) const NOTHING_TO_BLAME: &str = "The goal does not follow, so nothing is to blame.";

pub(crate) fn relevance(entry: &BlameEntry) -> &'static str {
    match entry.standing {
        Standing::Shielding => "indirect",
        Standing::Traced => "unused",
        Standing::Relevant => "relevant",
        Standing::Necessary => "necessary",
    }
}

/// The same in JSON.
fn standing(entry: &BlameEntry) -> &'static str {
    match entry.standing {
        Standing::Shielding => "shielding",
        Standing::Traced => "traced",
        Standing::Relevant => "relevant",
        Standing::Necessary => "necessary",
    }
}

/// `1/3`, or `?` if it is unknown.
pub(crate) fn responsibility(entry: &BlameEntry) -> String {
    match (entry.smallest_repair, entry.responsibility) {
        (Some(size @ 2..), _) => format!("1/{size}"),
        (_, Some(responsibility)) => responsibility.to_string(),
        (_, None) => "?".into(),
    }
}

/// `50%`, or `?` if it is unknown.
pub(crate) fn share(entry: &BlameEntry) -> String {
    entry.share().map_or("?".into(), percent)
}

/// All three figures on one line.
pub(crate) fn figures(entry: &BlameEntry) -> Sentence {
    let words = format!(
        "{} · in {} of explanations · responsibility {}",
        relevance(entry),
        share(entry),
        responsibility(entry)
    );
    Sentence::new(Tone::Aside, &words)
}

pub(crate) fn responsibility_meaning() -> Sentence {
    Sentence::new(
        Tone::Aside,
        "1 if the goal fails without the statement, 1/2 if one more has to go with it, and so on.",
    )
}

pub(crate) fn share_meaning() -> Sentence {
    Sentence::new(Tone::Aside, "How many of the explanations use the statement.")
}

pub(crate) fn relevance_meaning() -> Sentence {
    Sentence::new(Tone::Aside, "")
        .strong("Necessary")
        .plain(": in every explanation. ")
        .strong("Relevant")
        .plain(": in some. ")
        .strong("Unused")
        .plain(": in none, though a roundabout proof has it.")
}

/// `None` if no statement is indirect.
pub(crate) fn shielding_meaning(report: &BlameReport) -> Option<Sentence> {
    report.entries.iter().any(|entry| entry.standing == Standing::Shielding).then(|| {
        Sentence::new(Tone::Aside, "An ")
            .strong("indirect")
            .plain(" statement is in no proof, but keeps a negated atom from holding, or serves a proof that negation now blocks.")
    })
}

/// `None` if nothing is missing.
pub(crate) fn caveat(report: &BlameReport) -> Option<Sentence> {
    if report.completeness.is_complete() {
        return None;
    }
    let why = if report.is_searching {
        "the search for explanations is still going on".into()
    } else {
        format!("the run stopped because {}", reason(report.completeness))
    };
    Some(Sentence::new(Tone::Partial, &format!("This is not all: {why}.")))
}

pub(crate) fn write_json(
    kb: &KnowledgeBase,
    verdict: &Verdict,
    report: &BlameReport,
    out: &mut dyn Write,
) -> io::Result<()> {
    let entry_json = |entry: &BlameEntry| {
        json!({
            "statement": kb.id(entry.statement),
            "standing": standing(entry),
            "explanations": entry.usage.as_ref().map(|usage| usage.explanations.to_string()),
            "share": entry.share().map(rounded),
            "smallest_repair": entry.smallest_repair,
            "responsibility": entry.responsibility,
        })
    };
    let mut json = start_json(verdict, out)?;
    json.list("blame", report.entries.iter().map(entry_json))?;
    json.statements(kb, report.entries.iter().map(|entry| entry.statement))?;
    write_hints(&mut json, &verdict.hints)?;
    json.end_with(report.completeness)
}
