//! The warnings about skipped statements, unknown predicates and inconsistency.

use super::prose::{Notice, listed};
use super::summary::reason;
use crate::base::{Completeness, StopReason, counted};
use crate::kb::{KnowledgeBase, StatementId};
use crate::service::{Contradiction, Warnings};

const MAX_IDS_NAMED: usize = 5;

pub(crate) fn notices(kb: &KnowledgeBase, warnings: &Warnings) -> Vec<Notice> {
    let mut notices = Vec::new();
    let skipped = warnings.skipped;
    if !skipped.is_empty() {
        let ids: Vec<_> =
            skipped.iter().take(MAX_IDS_NAMED).map(|&statement| kb.id(statement).to_owned()).collect();
        let count = counted(skipped.len(), "statement");
        notices.push(Notice::new(
            format!("skipped all or part of {count} that may matter: {}", listed(&ids, skipped.len())),
            "they are outside the supported logic; `classify` and `explain --json` list them",
        ));
    }
    notices.extend(unknown_negations(warnings));
    notices.extend(warnings.contradiction.map(contradiction_notice));
    notices
}

/// A notice for each predicate that the goal negates, and that no statement has.
pub(crate) fn unknown_negations(warnings: &Warnings) -> impl Iterator<Item = Notice> {
    warnings.unknown_negated_predicates().map(|name| {
        Notice::new(
            format!("no fact or rule supplies `{name}`, so negating it in the goal changes nothing"),
            "check its spelling; a goal has no built-in predicates",
        )
    })
}

pub(crate) fn contradiction_notice(contradiction: Contradiction) -> Notice {
    match contradiction {
        Contradiction::Found => {
            Notice::new("the knowledge base is inconsistent", "ask why with --goal false")
        }
        Contradiction::NotRuledOut(search) => Notice::new(
            format!("it is not settled whether the knowledge base is consistent: {}", why_unsettled(search)),
            "--goal false asks just that",
        ),
    }
}

/// It leads up to the goal `false`.
pub(crate) fn contradiction_lead(contradiction: Contradiction) -> String {
    match contradiction {
        Contradiction::Found => "These statements are inconsistent. Ask why ".into(),
        Contradiction::NotRuledOut(search) => {
            format!(
                "It is not settled whether these statements are consistent: {}. Ask ",
                why_unsettled(search)
            )
        }
    }
}

fn why_unsettled(search: Completeness) -> &'static str {
    match search.stopped {
        Some(StopReason::Timeout) => "the check did not end in the time that it had",
        _ => reason(search),
    }
}

/// What stands above a list of skipped statements. `logic` is what they are outside of.
pub(crate) fn skipped_heading(skipped: &[StatementId], logic: &str) -> String {
    format!("{} skipped, in whole or in part, as outside {logic}:", counted(skipped.len(), "statement"))
}

/// What [`skipped_heading`] calls the logic in which goals are explained and classes sorted.
pub(crate) const SUPPORTED_LOGIC: &str = "the supported logic";

/// Why an answer may lack something, though no one statement was skipped.
pub(crate) const NOTHING_NAMED: &str =
    "A missing import may matter, or the goal and the axioms meet in a way that is not supported.";
