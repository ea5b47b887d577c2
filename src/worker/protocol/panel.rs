//! The content of the view that is open.

use serde::{Deserialize, Serialize};

use super::list::Row;
use crate::graph::AtomId;
use crate::kb::StatementId;
use crate::render::drawing::{Drawing, NodeKey};
use crate::render::exercise::Verdict;
use crate::render::prose::Sentence;
use crate::render::replay::ReplayStep;
use crate::service::{Branch, Facts};

pub(crate) const SENTENCES_ON_PAGE: usize = 100;
pub(crate) const COLUMNS_ON_PAGE: usize = 20;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DrawnGraph {
    pub drawing: Drawing,
    /// Whether the choice of scope can change what is drawn.
    pub has_other_scopes: bool,
    /// The match of the user's search that is shown.
    pub found: Option<AtomId>,
    /// How many matches that search has.
    pub matches: usize,
    /// The nodes that are in every proof that uses their statement, because it has no other use in the trace.
    pub sole_uses: Vec<NodeKey>,
    /// The atoms that cannot be asked as a goal.
    pub unaskable: Vec<NodeKey>,
}

/// What a view shows beside the graph, or in place of it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Panel {
    #[default]
    Nothing,
    Tree(ProofTree),
    Sentences(Sentences),
    Table(Table),
    Facts(Facts),
    Stage(ReplayStep),
    Verdict(Verdict),
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProofTree {
    /// The values of the goal's variables.
    pub values: String,
    /// In preorder.
    pub lines: Vec<TreeLine>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct TreeLine {
    pub branch: Branch,
    pub step: WordedStep,
    pub has_premises: bool,
    /// The rule or axiom that the step applies.
    pub rule: Option<StatementId>,
}

/// A step of a proof, as both of its views show it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct WordedStep {
    pub fact: String,
    /// Whether `fact` can be asked as a goal.
    pub is_askable: bool,
    /// `None` for a step that logic supplies.
    pub statement: Option<StatementId>,
    pub justification: Sentence,
}

/// One page of a proof in sentences.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sentences {
    /// How many steps the whole proof has.
    pub total: usize,
    pub steps: Vec<StepSentence>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct StepSentence {
    /// Counted from 0.
    pub index: usize,
    /// The fact in the words of its template, or as it is.
    pub words: String,
    /// The clause that cites its premises, if it has any.
    pub because: String,
    pub step: WordedStep,
}

/// Statements against a few explanations.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Table {
    /// Where the columns start on the list's page.
    pub first: usize,
    pub columns: Vec<Row>,
    /// The statements that are in some explanations but not all, the most frequent first.
    pub rows: Vec<TableRow>,
    /// How many such statements are left out.
    pub more_rows: usize,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableRow {
    pub statement: StatementId,
    /// How many explanations have it, and what share of all that is.
    pub count: String,
    pub share: f32,
}
