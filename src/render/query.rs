//! The answers to a query in words and in JSON.

use std::io::{self, Write};

use super::hints::write_hints;
use super::json::JsonObject;
use super::prose::{Sentence, Tone};
use super::summary::reason;
use super::verdict::EX_FALSO;
use crate::backend::SwitchReport;
use crate::base::counted;
use crate::service::{NoAnswers, Polarity, QueryReport};

/// The whole answer in one sentence, if there is no table to show.
pub(crate) fn short_answer(report: &QueryReport) -> Option<Sentence> {
    let predicate = match report.no_answers {
        Some(NoAnswers::NotEntailed) => "has no answers",
        Some(NoAnswers::OnlyByContradiction) => {
            let words = format!(" has no answer with a proof of its own. {EX_FALSO}");
            return Some(Sentence::default().strong(report.goal.to_string()).plain(words));
        }
        Some(NoAnswers::OnlyNulls) => "holds only for nulls, so it has no certain answers",
        Some(NoAnswers::ValueVariesByCase) => {
            "holds, but for no one value in every case, so it has no certain answers"
        }
        None if !report.variables.is_empty() || report.answer_count() != 1 => return None,
        None if report.polarity == Polarity::Negative => "is certainly false",
        None => "holds",
    };
    Some(Sentence::default().strong(report.goal.to_string()).plain(format!(" {predicate}.")))
}

/// What follows the table.
pub(crate) fn summary(report: &QueryReport) -> Sentence {
    let count = counted(report.answer_count(), "answer");
    if report.completeness.is_complete() {
        return Sentence::new(Tone::Aside, &format!("{count}. The list is complete."));
    }
    let words =
        format!("{count} found. There may be more: the run stopped because {}.", reason(report.completeness));
    Sentence::new(Tone::Partial, &words)
}

pub(crate) fn write_json(
    report: &QueryReport,
    switches: &SwitchReport,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut json = JsonObject::new(out);
    json.member("goal", report.goal.to_string())?;
    json.consistency(report.consistency)?;
    json.switches(switches)?;
    json.member("variables", &report.variables)?;
    json.list("answers", report.values())?;
    write_hints(&mut json, &report.hints)?;
    json.end_with(report.completeness)
}
