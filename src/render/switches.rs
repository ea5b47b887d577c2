//! The switches in words: which are set, what they cost, and what background means for each question.

use super::prose::listed;
use crate::backend::{Only, SwitchReport, SwitchedStatement};
use crate::base::{counted, grouped};
use crate::service::{FactCounts, WhatIfReport};

const MAX_IDS_IN_CAPTION: usize = 8;

pub(crate) const BACKGROUND_IN_RANKING: &str = "What is taken for granted adds nothing to a size or a cost.";
pub(crate) const BACKGROUND_IN_PROVENANCE: &str =
    "What is taken for granted counts as the semiring's 1, whatever its weight, and is in no term.";
pub(crate) const BACKGROUND_IN_PROBABILITY: &str =
    "What is taken for granted counts as certain, whatever its weight.";
pub(crate) const BACKGROUND_IN_REPAIRS: &str = "No repair removes what is taken for granted.";
pub(crate) const BACKGROUND_IN_BLAME: &str = "What is taken for granted gets no blame.";

pub(crate) fn mode(only: Only) -> &'static str {
    match only {
        Only::Facts => "Facts only: the rules are taken for granted.",
        Only::Rules => "Rules only: the facts are taken for granted.",
    }
}

/// A line for each kind of switch that is set. `list` words the statements of one.
pub(super) fn lines(switches: &SwitchReport, list: impl Fn(&[SwitchedStatement]) -> String) -> Vec<String> {
    let SwitchReport { off, previewed, locked, only, depth } = switches;
    let lists = [("Off", off), ("Off, to preview a repair", previewed), ("Locked as background", locked)];
    lists
        .into_iter()
        .filter(|(_, statements)| !statements.is_empty())
        .map(|(label, statements)| format!("{label}: {}", list(statements)))
        .chain(only.map(|only| mode(only).into()))
        .chain(depth.map(|depth| format!("Depth: {}", grouped(depth))))
        .collect()
}

/// `[f1] road(a, b).`
pub(super) fn citation(statement: &SwitchedStatement) -> String {
    format!("[{}] {}", statement.id, statement.text).replace(char::is_control, " ")
}

/// Short lines, to stand under a drawing.
pub(super) fn captions(switches: &SwitchReport) -> Vec<String> {
    lines(switches, |statements| {
        let ids: Vec<_> = statements.iter().take(MAX_IDS_IN_CAPTION).map(|named| named.id.clone()).collect();
        listed(&ids, statements.len())
    })
}

/// The lines of a comment that names every statement, in a format whose comments start with `marker`.
pub(crate) fn comment(switches: &SwitchReport, marker: &str) -> String {
    let lines = lines(switches, |statements| statements.iter().map(citation).collect::<Vec<_>>().join(" "));
    lines.iter().map(|line| format!("{marker} {line}\n")).collect()
}

/// How many facts the statements that are off take with them.
pub(crate) fn lost_facts(report: &WhatIfReport, has_axioms: bool) -> Option<String> {
    let FactCounts { total, lost, gained } = report.facts?;
    let gain = if gained > 0 { format!(", {} gained", grouped(gained)) } else { String::new() };
    let all = match has_axioms {
        true if total == 1 => "1 subsumption or assertion".into(),
        true => format!("{} subsumptions and assertions", grouped(total)),
        false => counted(total, "fact"),
    };
    Some(match (report.completeness.is_complete(), lost + gained) {
        (true, _) => format!("{} of {all} lost{gain}.", grouped(lost)),
        (false, 0) => "Which other conclusions are lost is not known.".into(),
        (false, _) => format!("{} of {all} lost{gain}, as far as is known.", grouped(lost)),
    })
}
