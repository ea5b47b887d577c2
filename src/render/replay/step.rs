//! What every stage of the replay gives for a step: a title, a paragraph, some rows, and a highlighting of the graph.

use serde::{Deserialize, Serialize};

use crate::kb::StatementId;
use crate::render::drawing::{Emphasis, NodeKey};

pub(super) const MAX_ROWS: usize = 40;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ReplayStep {
    /// How many steps its stage has.
    pub step_count: usize,
    pub title: String,
    pub text: String,
    pub rows: Vec<ReplayRow>,
    /// How many rows are left out.
    pub more_rows: usize,
}

/// An edge, a statement or a group of clauses.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ReplayRow {
    pub statement: Option<StatementId>,
    pub lines: Vec<String>,
    /// Empty, or a few words that mark the row out, such as "new".
    pub tag: String,
}

impl ReplayStep {
    pub(super) fn new(step_count: usize, title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { step_count, title: title.into(), text: text.into(), ..Self::default() }
    }

    /// Takes the first rows, and only counts the rest.
    pub(super) fn with_rows(self, rows: impl ExactSizeIterator<Item = ReplayRow>) -> Self {
        Self { more_rows: rows.len().saturating_sub(MAX_ROWS), rows: rows.take(MAX_ROWS).collect(), ..self }
    }
}

impl ReplayRow {
    pub(super) fn new(statement: Option<StatementId>, line: String) -> Self {
        Self { statement, lines: vec![line], tag: String::new() }
    }

    pub(super) fn with_tag(self, tag: &str) -> Self {
        Self { tag: tag.into(), ..self }
    }
}

pub(super) struct HighlightedStep<'a> {
    pub step: ReplayStep,
    pub highlight: Box<dyn Fn(NodeKey) -> Emphasis + 'a>,
}

impl HighlightedStep<'_> {
    /// For a stage without steps.
    pub fn empty(reason: &str) -> Self {
        Self { step: ReplayStep::new(1, "Nothing to show", reason), highlight: Box::new(|_| Emphasis::Whole) }
    }
}
