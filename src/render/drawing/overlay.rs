//! How a drawing departs from the graph: the nodes that go without a label, and those that the graph does not have.

use foldhash::{HashMap, HashSet};

use super::emphasis::Emphasis;
use super::model::{Click, NodeKey, Shape};
use crate::kb::StatementId;

#[derive(Default)]
pub(crate) struct Overlay {
    /// Atoms that are dots, and rule applications that are junctions.
    pub(super) unlabelled: HashSet<NodeKey>,
    /// Indexed by [`NodeKey::Extra`].
    pub(super) extras: Vec<Extra>,
    /// The facts that block an attempt, each with the note that says so.
    pub(super) blockers: HashMap<NodeKey, String>,
    /// If set, that of every other node of the graph that holds.
    pub(super) other_emphasis: Option<Emphasis>,
    /// For an edge with too many premises, the fold that stands for those that are not drawn.
    pub(super) folded_premises: HashMap<NodeKey, NodeKey>,
}

/// A fold, a rule between folds, or part of a failed attempt.
pub(super) struct Extra {
    /// The same in every drawing that has this node.
    pub id: String,
    pub shape: Shape,
    pub label: String,
    /// An atom's text, or else a sentence about the node.
    pub text: String,
    pub note: String,
    pub detail: String,
    pub emphasis: Emphasis,
    pub click: Click,
    pub statement: Option<StatementId>,
    pub is_goal: bool,
    pub premises: Vec<NodeKey>,
    /// Set if the node is linked like an edge, and not like an atom.
    pub conclusion: Option<NodeKey>,
}

impl Extra {
    /// A node without links, whose label is also its id and its text.
    pub fn new(shape: Shape, label: String, emphasis: Emphasis) -> Self {
        Self {
            id: label.clone(),
            shape,
            text: label.clone(),
            label,
            note: String::new(),
            detail: String::new(),
            emphasis,
            click: Click::Nothing,
            statement: None,
            is_goal: false,
            premises: Vec::new(),
            conclusion: None,
        }
    }
}
