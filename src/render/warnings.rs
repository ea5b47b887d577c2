//! The warnings about skipped statements and inconsistency.

use super::prose::{Notice, listed};
use crate::base::counted;
use crate::kb::{KnowledgeBase, StatementId};
use crate::service::Warnings;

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
    if warnings.is_inconsistent {
        notices.push(Notice::new("the knowledge base is inconsistent", "ask why with --goal false"));
    }
    notices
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
