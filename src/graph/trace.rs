//! The dynamic step: the part of the graph from which a goal can be reached.
//!
//! Every proof of the goal lies inside the trace, but not all of the trace is in a minimal one.

use super::{Assumptions, AtomId, EdgeId, Graph, WhatIf};
use crate::base::{Budget, IdVec, Lists, StopReason, id_type};

id_type!(/** One way to give the goal's variables values so that all its atoms hold. */ MatchId);

/// For each match, the atoms that the goal's own atoms become.
#[derive(Default)]
pub(crate) struct Matches {
    atoms: Lists<MatchId, AtomId>,
    pub assumptions: Assumptions<MatchId>,
}

impl Matches {
    #[inline]
    pub fn add(&mut self, atoms: &[AtomId], negated: &[AtomId]) {
        let id = self.atoms.push(atoms.iter().copied());
        self.assumptions.assume_absent(id, negated);
    }

    pub fn holds(&self, id: MatchId, what_if: &WhatIf) -> bool {
        self[id].iter().all(|&atom| what_if.holds(atom))
            && self.assumptions.of(id).all(|assumption| assumption.is_met(|atom| what_if.holds(atom)))
    }
}

impl std::ops::Deref for Matches {
    type Target = Lists<MatchId, AtomId>;

    fn deref(&self) -> &Self::Target {
        &self.atoms
    }
}

#[derive(Default)]
pub(crate) struct Trace {
    /// The matches that survive.
    pub matches: Vec<MatchId>,
    /// Nearest to the goal first.
    pub atoms: Vec<AtomId>,
    /// Ordered by head, as `atoms` is.
    pub edges: Vec<EdgeId>,
    /// For each atom of the graph, its place in `atoms` plus one, or zero.
    places: IdVec<AtomId, u32>,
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
        let mut trace = Self { places: IdVec::filled(0, graph.atoms.len()), ..Self::default() };
        for id in matches.ids().filter(|&id| matches.holds(id, what_if)) {
            trace.matches.push(id);
            trace.reach(&matches[id]);
        }
        let mut done = 0;
        while done < trace.atoms.len() {
            let wave = done..trace.atoms.len();
            done = wave.end;
            trace.waves.push(done);
            for place in wave {
                for &edge in graph.edges_into(trace.atoms[place]).iter().filter(|&&edge| what_if.fires(edge))
                {
                    budget.tick()?;
                    trace.edges.push(edge);
                    trace.reach(graph.body(edge));
                }
            }
        }
        Ok(trace)
    }

    fn reach(&mut self, atoms: &[AtomId]) {
        for &atom in atoms {
            if self.places[atom] == 0 {
                self.atoms.push(atom);
                self.places[atom] = self.atoms.len() as u32;
            }
        }
    }

    /// Where an atom stands in `atoms`, if it is traced.
    pub fn place(&self, atom: AtomId) -> Option<usize> {
        (*self.places.get(atom)? as usize).checked_sub(1)
    }

    /// How many steps back from the goal the trace reached an atom.
    pub fn wave(&self, atom: AtomId) -> Option<usize> {
        self.place(atom).map(|place| self.waves.partition_point(|&end| end <= place))
    }
}
