//! The graph itself: its atoms and edges, and the indexes that lead from one to the other.

use std::iter;
use std::sync::OnceLock;

use super::assumptions::Assumptions;
use super::atoms::{AtomId, Atoms};
use super::edges::{Edge, EdgeId, Edges};
use super::label::StepLabel;
use crate::base::{CopyOnWrite, Id, Lists};
use crate::kb::{PredicateId, StatementId};
use crate::program::Program;

/// How many atoms and edges there were when a round of the chase ended.
#[derive(Clone, Copy, Default)]
pub(crate) struct RoundEnd {
    pub atoms: usize,
    pub edges: usize,
}

#[derive(Clone, Default)]
pub(crate) struct Graph {
    pub atoms: CopyOnWrite<Atoms>,
    pub edges: Edges,
    pub assumptions: Assumptions<EdgeId>,
    /// Round 0 states the facts. The last round may add edges but no atom.
    pub rounds: Vec<RoundEnd>,
    /// Whether a bound kept some triggers out.
    pub is_cut: bool,
    /// One for each atom in a proof by cases, and else none.
    labels: Vec<StepLabel>,
    by_head: OnceLock<Lists<AtomId, EdgeId>>,
    by_premise: OnceLock<Lists<AtomId, EdgeId>>,
}

impl Graph {
    pub fn edge(&self, edge: EdgeId) -> Edge {
        self.edges.ends[edge]
    }

    pub fn body(&self, edge: EdgeId) -> &[AtomId] {
        &self.edges.bodies[edge]
    }

    /// The edges that conclude an atom, earliest first. Call it only once the chase has ended.
    pub fn edges_into(&self, atom: AtomId) -> &[EdgeId] {
        let heads = || self.edges.ends.iter().map(|(id, edge)| (edge.head, id));
        &self.by_head.get_or_init(|| Lists::grouped(self.atoms.len(), heads()))[atom]
    }

    /// The edges that have an atom as a premise, once for each position that it fills.
    pub fn edges_from(&self, atom: AtomId) -> &[EdgeId] {
        &self.by_premise.get_or_init(|| Lists::grouped(self.atoms.len(), self.edges.bodies.inverse()))[atom]
    }

    /// Keeps only the edges of facts. It is cheap when there are few others.
    #[inline]
    pub fn drop_rule_edges(&mut self) {
        let facts = self.rounds.first().map_or(0, |end| end.edges);
        self.edges.ends.truncate(facts);
        self.edges.bodies.truncate(facts);
        self.invalidate_indexes();
    }

    /// Must follow any change that is made once `edges_into` or `edges_from` has been used.
    #[inline]
    pub fn invalidate_indexes(&mut self) {
        self.by_head.take();
        self.by_premise.take();
    }

    pub fn round_of_atom(&self, atom: AtomId) -> usize {
        self.rounds.partition_point(|end| end.atoms <= atom.index())
    }

    pub fn text(&self, program: &Program, atom: AtomId) -> String {
        if let Some(label) = self.label(atom) {
            return label.text.clone();
        }
        program.fact_text(self.atoms.predicate(atom), self.atoms.arguments(atom).iter().copied())
    }
}

/// A graph whose steps are given in words.
impl Graph {
    /// Adds an atom, and the one edge into it.
    pub fn add_step(
        &mut self,
        label: StepLabel,
        statement: Option<StatementId>,
        premises: &[AtomId],
    ) -> AtomId {
        let predicate = PredicateId::new(self.atoms.len());
        let atom = self.atoms.insert(predicate, iter::empty());
        self.edges.push(Edge::stated(atom, statement), premises);
        self.labels.push(label);
        atom
    }

    pub fn is_labelled(&self) -> bool {
        !self.labels.is_empty()
    }

    pub fn label(&self, atom: AtomId) -> Option<&StepLabel> {
        self.labels.get(atom.index())
    }

    pub fn step(&self, edge: EdgeId) -> Option<&StepLabel> {
        self.label(self.edge(edge).head)
    }
}
