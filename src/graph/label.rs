//! A graph whose steps are given in words. A proof by cases is one, since what holds in a case is no atom of the chase.

use super::{AtomId, Edge, EdgeId, Graph};
use crate::base::Id;
use crate::kb::{PredicateId, StatementId};

/// One atom, and the one edge into it.
#[derive(Clone, Default)]
pub(crate) struct Label {
    pub text: String,
    /// In the words of its template, or as it is.
    pub words: String,
    /// The case in which it holds, as in `1.2`. Empty if it holds outright.
    pub case: String,
    /// As [`Graph::manner`] gives it.
    pub manner: String,
    /// What the edge's node says, if it has no statement.
    pub sign: String,
    /// Whether it opens a case. Its one premise is then the disjunction.
    pub is_supposed: bool,
    pub substitution: Vec<(String, String)>,
    pub assumptions: Vec<String>,
    pub nulls: Vec<String>,
}

impl Graph {
    pub fn add_step(&mut self, label: Label, statement: Option<StatementId>, premises: &[AtomId]) -> AtomId {
        let predicate = PredicateId::new(self.atoms.len());
        let atom = self.atoms.insert(predicate, std::iter::empty());
        self.edges.push(Edge::stated(atom, statement), premises);
        self.labels.push(label);
        atom
    }

    pub fn is_labelled(&self) -> bool {
        !self.labels.is_empty()
    }

    pub fn label(&self, atom: AtomId) -> Option<&Label> {
        self.labels.get(atom.index())
    }

    pub fn step(&self, edge: EdgeId) -> Option<&Label> {
        self.label(self.edge(edge).head)
    }
}
