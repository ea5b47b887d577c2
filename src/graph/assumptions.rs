//! What an edge, or a match of the goal, takes for granted beside its premises.
//!
//! A premise can only be lost when statements are removed. An assumption is not monotone, so it is checked
//! afresh for each set of statements. Only those that could fail in this graph are stored, and most graphs have none.

use super::atoms::AtomId;

#[derive(Clone, Copy)]
pub(crate) enum Assumption {
    /// The atom is negated, and must not hold.
    Absent(AtomId),
}

impl Assumption {
    pub fn is_met(self, holds: impl Fn(AtomId) -> bool) -> bool {
        match self {
            Self::Absent(atom) => !holds(atom),
        }
    }
}

/// The assumptions of all edges, or of all matches, in the order of their ids `I`.
#[derive(Clone)]
pub(crate) struct Assumptions<I>(Vec<(I, Assumption)>);

impl<I> Default for Assumptions<I> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<I: Copy + Ord> Assumptions<I> {
    /// Owners must come in ascending order.
    #[inline]
    pub fn assume_absent(&mut self, owner: I, atoms: &[AtomId]) {
        self.0.extend(atoms.iter().map(|&atom| (owner, Assumption::Absent(atom))));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, owner: I) -> impl Iterator<Item = Assumption> {
        let rest = &self.0[self.0.partition_point(|&(other, _)| other < owner)..];
        rest.iter().take_while(move |&&(other, _)| other == owner).map(|&(_, assumption)| assumption)
    }

    /// The edges or matches that assume something, in order.
    pub fn owners(&self) -> impl Iterator<Item = I> {
        self.0.chunk_by(|left, right| left.0 == right.0).map(|run| run[0].0)
    }
}
