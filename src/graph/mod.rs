//! The entailment hypergraph: every atom that holds, and every way in which it is stated or derived.
//!
//! An edge leads from premises to a conclusion and names the statement to blame; a fact is an edge
//! without premises. Atoms and edges are numbered in the order in which the chase made them.

mod assumptions;
mod atoms;
mod label;
mod trace;
mod trigger;
mod what_if;

use std::sync::OnceLock;

pub(crate) use assumptions::Assumption;
use assumptions::Assumptions;
pub(crate) use atoms::Atoms;
pub(crate) use label::Label;
pub(crate) use trace::{MatchId, Matches, Trace};
pub(crate) use trigger::Values;
pub(crate) use what_if::WhatIf;

use crate::base::{CopyOnWrite, Id, IdVec, Lists, id_type};
use crate::kb::{Rule, RuleId, StatementId};
use crate::program::Program;

id_type!(/** An atom without variables that holds. */ AtomId);
id_type!(/** A fact, or one application of a rule. */ EdgeId);

#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub head: AtomId,
    /// The statement to blame. `None` for a step that logic itself supplies.
    pub statement: Option<StatementId>,
    /// The rule of the program that made it. `None` for a fact, and for a step that no rule takes.
    pub rule: Option<RuleId>,
}

impl Edge {
    /// An edge that no rule made.
    pub fn stated(head: AtomId, statement: Option<StatementId>) -> Self {
        Self { head, statement, rule: None }
    }

    #[inline]
    pub fn by_rule(head: AtomId, id: RuleId, rule: &Rule) -> Self {
        Self { head, statement: rule.statement, rule: Some(id) }
    }
}

/// How many atoms and edges there were when a round of the chase ended.
#[derive(Clone, Copy, Default)]
pub(crate) struct RoundEnd {
    pub atoms: usize,
    pub edges: usize,
}

/// Edges in flat arrays.
#[derive(Clone, Default)]
pub(crate) struct Edges {
    pub ends: IdVec<EdgeId, Edge>,
    /// The premises, in the order of the rule's body. One atom can fill two places.
    pub bodies: Lists<EdgeId, AtomId>,
}

impl Edges {
    #[inline]
    pub fn push(&mut self, edge: Edge, body: &[AtomId]) -> EdgeId {
        self.bodies.push(body.iter().copied());
        self.ends.push(edge)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.ends.values()) + self.bodies.bytes()
    }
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
    labels: Vec<Label>,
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

    /// The edges that have an atom as a premise, once for each place that it fills.
    pub fn edges_from(&self, atom: AtomId) -> &[EdgeId] {
        &self.by_premise.get_or_init(|| Lists::grouped(self.atoms.len(), self.edges.bodies.inverse()))[atom]
    }

    /// Drops the edges of rules. It is cheap when there are few.
    #[inline]
    pub fn keep_only_facts(&mut self) {
        let facts = self.rounds.first().map_or(0, |end| end.edges);
        self.edges.ends.truncate(facts);
        self.edges.bodies.truncate(facts);
        self.forget_indexes();
    }

    /// Must follow any change that is made once `edges_into` or `edges_from` has been used.
    #[inline]
    pub fn forget_indexes(&mut self) {
        (self.by_head, self.by_premise) = Default::default();
    }

    pub fn round_of_atom(&self, atom: AtomId) -> usize {
        self.rounds.partition_point(|end| end.atoms <= atom.index())
    }

    pub fn round_of_edge(&self, edge: EdgeId) -> usize {
        self.rounds.partition_point(|end| end.edges <= edge.index())
    }

    pub fn text(&self, program: &Program, atom: AtomId) -> String {
        if let Some(label) = self.label(atom) {
            return label.text.clone();
        }
        program.fact_text(self.atoms.predicate(atom), self.atoms.arguments(atom).iter().copied())
    }
}
