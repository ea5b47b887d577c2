//! The rounds in which a chase makes some of a graph's edges, if it can make no others.
//!
//! One graph serves many settings of the switches, and a fact that has lost its earliest derivation comes in a later
//! round. So the rounds are found again, by breadth-first unit propagation. Invariant: an edge comes in the first round
//! after those of its premises and of all lower strata.

use std::mem;

use super::atoms::AtomId;
use super::edges::EdgeId;
use super::hypergraph::Graph;
use crate::base::{Id, IdVec, Lists, id_type};
use crate::kb::RuleId;
use crate::program::Program;

id_type!(/** Round 0 has the edges that need no premise and negate nothing. */ RoundId);

pub(crate) struct Rounds {
    /// Sorted within each round. Only the first round can be empty.
    edges: Lists<RoundId, EdgeId>,
    of_edge: IdVec<EdgeId, Option<RoundId>>,
    first_edges: IdVec<AtomId, Option<EdgeId>>,
}

impl Rounds {
    pub fn new(program: &Program, graph: &Graph, fires: &dyn Fn(EdgeId) -> bool) -> Self {
        let mut rounds = Self {
            edges: Lists::default(),
            of_edge: IdVec::filled(None, graph.edges.len()),
            first_edges: IdVec::filled(None, graph.atoms.len()),
        };
        let rule_strata = rule_strata(program);
        let stratum_of = |edge| graph.edge(edge).rule.map_or(0, |rule| rule_strata[rule]);
        let mut lacking: IdVec<EdgeId, u32> =
            graph.edges.ends.ids().map(|edge| graph.body(edge).len() as u32).collect();
        // For each stratum, the edges that have all their premises and are in no round yet.
        let mut ready = vec![Vec::new(); rule_strata.values().iter().max().map_or(1, |last| last + 1)];
        for edge in lacking.ids().filter(|&edge| lacking[edge] == 0 && fires(edge)) {
            ready[stratum_of(edge)].push(edge);
        }
        for stratum in 0..ready.len() {
            while !ready[stratum].is_empty() || rounds.len() == 0 {
                let new_atoms = rounds.add_round(graph, mem::take(&mut ready[stratum]));
                for &edge in new_atoms.iter().flat_map(|&atom| graph.edges_from(atom)) {
                    lacking[edge] -= 1;
                    if lacking[edge] == 0 && fires(edge) {
                        ready[stratum_of(edge).max(stratum)].push(edge);
                    }
                }
            }
        }
        rounds
    }

    /// Gives the atoms that are new in it.
    fn add_round(&mut self, graph: &Graph, mut edges: Vec<EdgeId>) -> Vec<AtomId> {
        edges.sort_unstable();
        let round = self.edges.push(edges.iter().copied());
        let mut new_atoms = Vec::new();
        for edge in edges {
            self.of_edge[edge] = Some(round);
            let head = graph.edge(edge).head;
            if self.first_edges[head].is_none() {
                self.first_edges[head] = Some(edge);
                new_atoms.push(head);
            }
        }
        new_atoms
    }

    /// At least one.
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    pub fn edges(&self, round: usize) -> &[EdgeId] {
        &self.edges[RoundId::new(round)]
    }

    /// `None` if it does not fire.
    pub fn of_edge(&self, edge: EdgeId) -> Option<usize> {
        self.of_edge[edge].map(Id::index)
    }

    /// The edge that states an atom, or first derives it. `None` if the atom does not hold.
    pub fn first_edge(&self, atom: AtomId) -> Option<EdgeId> {
        self.first_edges[atom]
    }

    /// `None` if it does not hold.
    pub fn of_atom(&self, atom: AtomId) -> Option<usize> {
        self.of_edge(self.first_edge(atom)?)
    }
}

fn rule_strata(program: &Program) -> IdVec<RuleId, usize> {
    let mut of_rule = IdVec::filled(0, program.rules.len());
    if let Some(strata) = program.strata() {
        for (rule, stratum) in strata.rules.inverse() {
            of_rule[rule] = stratum.index();
        }
    }
    of_rule
}
