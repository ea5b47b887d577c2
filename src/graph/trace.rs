//! The trace: the part of the graph from which a goal can be reached, found by breadth-first search from its matches.
//!
//! Every proof of the goal lies inside the trace, but not all of the trace is in a minimal one.

use super::atoms::AtomId;
use super::edges::EdgeId;
use super::hypergraph::Graph;
use super::matches::{MatchId, Matches};
use super::what_if::WhatIf;
use crate::base::{Budget, IdVec, StopReason};

#[derive(Default)]
pub(crate) struct Trace {
    /// The matches that still hold with the statements that are switched off.
    pub matches: Vec<MatchId>,
    /// Nearest to the goal first.
    pub atoms: Vec<AtomId>,
    /// Ordered by head, as `atoms` is.
    pub edges: Vec<EdgeId>,
    /// For each atom of the graph, its position in `atoms` plus one, or zero.
    positions: IdVec<AtomId, u32>,
    /// How many atoms lie within 0, 1, 2, … steps of the goal.
    pub waves: Vec<usize>,
}

impl Trace {
    pub fn new(
        graph: &Graph,
        matches: &Matches,
        what_if: &WhatIf,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let mut trace = Self { positions: IdVec::filled(0, graph.atoms.len()), ..Self::default() };
        for id in matches.ids().filter(|&id| matches.holds(id, what_if)) {
            trace.matches.push(id);
            trace.add_atoms(&matches[id]);
        }
        let mut expanded = 0;
        while expanded < trace.atoms.len() {
            let level = expanded..trace.atoms.len();
            expanded = level.end;
            trace.waves.push(expanded);
            for position in level {
                for &edge in
                    graph.edges_into(trace.atoms[position]).iter().filter(|&&edge| what_if.fires(edge))
                {
                    budget.tick()?;
                    trace.edges.push(edge);
                    trace.add_atoms(graph.body(edge));
                }
            }
        }
        Ok(trace)
    }

    fn add_atoms(&mut self, atoms: &[AtomId]) {
        for &atom in atoms {
            if self.positions[atom] == 0 {
                self.atoms.push(atom);
                self.positions[atom] = self.atoms.len() as u32;
            }
        }
    }

    /// Where an atom stands in `atoms`, if it is traced.
    pub fn place(&self, atom: AtomId) -> Option<usize> {
        (*self.positions.get(atom)? as usize).checked_sub(1)
    }

    /// How many steps back from the goal the trace reached an atom.
    pub fn wave(&self, atom: AtomId) -> Option<usize> {
        self.place(atom).map(|position| self.waves.partition_point(|&end| end <= position))
    }
}
