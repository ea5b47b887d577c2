//! The matches of a goal: the ways in which its atoms all hold.

use std::ops::Deref;

use super::assumptions::Assumptions;
use super::atoms::AtomId;
use super::what_if::WhatIf;
use crate::base::{Lists, id_type};

id_type!(/** One way to give the goal's variables values so that all its atoms hold. */ MatchId);

/// For each match, the instances of the goal's positive atoms.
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

impl Deref for Matches {
    type Target = Lists<MatchId, AtomId>;

    fn deref(&self) -> &Self::Target {
        &self.atoms
    }
}
