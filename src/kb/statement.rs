//! A statement: the unit that is blamed, switched off and listed in explanations.

use serde::{Deserialize, Serialize};

use super::ids::{FactId, RuleId, WordId};
use super::source::{FileId, Span};

/// What a statement is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    /// It has no body.
    Fact,
    Rule,
}

#[derive(Clone, Copy)]
pub(crate) enum Content {
    Fact(FactId),
    /// The first of its rules. Only other formats give a statement more, which follow it.
    Rule(RuleId),
    /// Its text is with the ontology. An assertion about individuals counts as a fact.
    Axiom(Kind),
    /// It says nothing, because this is a copy of a knowledge base without it.
    Omitted(Kind),
}

#[derive(Clone)]
pub(crate) struct Statement {
    /// The label; or `f1`, `r1`, … once the whole input is read.
    pub id: Option<WordId>,
    pub weight: Option<WordId>,
    pub file: FileId,
    /// From the label to the full stop.
    pub span: Span,
    /// Where the text after the label starts.
    pub start: u32,
    /// Whether links name it by its id. They name any other statement by its text.
    pub is_labelled: bool,
    pub content: Content,
}
