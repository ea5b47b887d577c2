//! The set of atoms that hold, each stored once as a row of ids.

use super::AtomId;
use crate::base::{BATCH, Id, Interner, Lists};
use crate::kb::{ConstantId, PredicateId};

#[derive(Clone, Default)]
pub(crate) struct Atoms {
    /// A row starts with its predicate, dressed as a constant so that the row is one slice.
    rows: Interner<AtomId, ConstantId>,
    row: Vec<ConstantId>,
    /// Rows that wait for [`Atoms::settle`].
    waiting: Lists<AtomId, ConstantId>,
}

impl Atoms {
    #[inline]
    pub fn insert(&mut self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) -> AtomId {
        self.row.clear();
        self.row.push(ConstantId::new(predicate.index()));
        self.row.extend(arguments);
        self.rows.intern(&self.row).0
    }

    #[inline]
    pub fn find(
        &self,
        predicate: PredicateId,
        arguments: impl Iterator<Item = ConstantId> + Clone,
    ) -> Option<AtomId> {
        self.rows.find_items(std::iter::once(ConstantId::new(predicate.index())).chain(arguments))
    }

    #[inline]
    pub fn predicate(&self, atom: AtomId) -> PredicateId {
        PredicateId::new(self.rows[atom][0].index())
    }

    #[inline]
    pub fn arguments(&self, atom: AtomId) -> &[ConstantId] {
        &self.rows[atom][1..]
    }

    /// Inserts an atom by the next [`Atoms::settle`], and in its turn. A batch waits for its cache misses all at once.
    #[inline]
    pub fn insert_soon(&mut self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) {
        self.waiting.push(std::iter::once(ConstantId::new(predicate.index())).chain(arguments));
        if self.waiting.len() == BATCH {
            self.settle();
        }
    }

    pub fn settle(&mut self) {
        let Self { rows, waiting, .. } = self;
        rows.warm(waiting.ids().map(|id| waiting[id].iter().copied()));
        waiting.ids().for_each(|id| _ = rows.intern(&waiting[id]));
        waiting.truncate(0);
    }

    /// Prepares for a batch of atoms to be inserted.
    pub fn warm(&self, atoms: impl Iterator<Item = (PredicateId, impl Iterator<Item = ConstantId>)>) {
        self.rows.warm(atoms.map(|(predicate, arguments)| {
            std::iter::once(ConstantId::new(predicate.index())).chain(arguments)
        }));
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = AtomId> + Clone + use<> {
        (0..self.len()).map(AtomId::new)
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes()
    }
}
