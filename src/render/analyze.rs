//! The classes that the rules are in, in words and in JSON.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde_json::{Map, json};

use super::json::JsonObject;
use super::prose::{Sentence, Tone};
use crate::backend::SwitchReport;
use crate::kb::KnowledgeBase;
use crate::service::{AnalysisReport, Termination};

pub(crate) fn summary(report: &AnalysisReport) -> Sentence {
    let words = match report.termination {
        Termination::Certain => "The chase always ends, so every answer is complete.",
        Termination::ByRewriting => {
            "The chase may not end. Goals are then decided by rewriting, unless they rest on equality, comparisons or negation."
        }
        Termination::Bounded => {
            "The chase may not end. It is then stopped at a bound, and the answers that rest on it say that they are incomplete."
        }
    };
    Sentence::new(Tone::Complete, "").strong(words)
}

pub(crate) fn write_json(
    kb: &KnowledgeBase,
    report: &AnalysisReport,
    switches: &SwitchReport,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut json = JsonObject::new(out);
    json.switches(switches)?;
    let mut breaches = Map::new();
    let mut named = BTreeSet::new();
    for class in &report.classes {
        json.member(class.key, class.breach.is_none())?;
        if let Some((statement, reason)) = &class.breach {
            breaches.insert(class.key.into(), json!({"statement": kb.id(*statement), "reason": reason}));
            named.insert(*statement);
        }
    }
    json.member("breaches", breaches)?;
    json.member("summary", summary(report).to_string())?;
    json.statements(kb, named)?;
    json.end()
}
