//! Negated atoms that are in the graph, and so may block an edge or a match. Most graphs have none.

use super::AtomId;

/// In the order of the edges, or the matches, to which they belong.
pub(crate) struct Denials<I>(Vec<(I, AtomId)>);

impl<I> Default for Denials<I> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<I: Copy + Ord> Denials<I> {
    #[inline]
    pub fn add(&mut self, owner: I, atoms: &[AtomId]) {
        self.0.extend(atoms.iter().map(|&atom| (owner, atom)));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn of(&self, owner: I) -> impl Iterator<Item = AtomId> {
        let rest = &self.0[self.0.partition_point(|&(other, _)| other < owner)..];
        rest.iter().take_while(move |&&(other, _)| other == owner).map(|&(_, atom)| atom)
    }

    pub fn groups(&self) -> impl Iterator<Item = (I, impl Iterator<Item = AtomId>)> {
        self.0.chunk_by(|a, b| a.0 == b.0).map(|group| (group[0].0, group.iter().map(|&(_, atom)| atom)))
    }
}
