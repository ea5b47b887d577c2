//! The set of atoms that hold, each stored once as a row of ids.

use std::iter::{self, Chain, Once};

use crate::base::{BATCH, Id, Interner, Lists, id_type};
use crate::kb::{ConstantId, PredicateId};

id_type!(/** A ground atom that holds. */ AtomId);

/// The predicate, cast to a `ConstantId` so that a row is one slice, then the arguments.
#[inline]
fn row<A: Iterator<Item = ConstantId>>(predicate: PredicateId, arguments: A) -> Chain<Once<ConstantId>, A> {
    iter::once(ConstantId::new(predicate.index())).chain(arguments)
}

#[derive(Clone, Default)]
pub(crate) struct Atoms {
    rows: Interner<AtomId, ConstantId>,
    scratch_row: Vec<ConstantId>,
    /// Rows that wait for [`Atoms::flush`].
    buffered: Lists<AtomId, ConstantId>,
}

impl Atoms {
    #[inline]
    pub fn insert(&mut self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) -> AtomId {
        self.scratch_row.clear();
        self.scratch_row.push(ConstantId::new(predicate.index()));
        self.scratch_row.extend(arguments);
        self.rows.intern(&self.scratch_row).0
    }

    #[inline]
    pub fn find(
        &self,
        predicate: PredicateId,
        arguments: impl Iterator<Item = ConstantId> + Clone,
    ) -> Option<AtomId> {
        self.rows.find_items(row(predicate, arguments))
    }

    #[inline]
    pub fn predicate(&self, atom: AtomId) -> PredicateId {
        PredicateId::new(self.rows[atom][0].index())
    }

    #[inline]
    pub fn arguments(&self, atom: AtomId) -> &[ConstantId] {
        &self.rows[atom][1..]
    }

    /// Inserts an atom no later than the next [`Atoms::flush`], keeping the order. A batch waits for all its cache misses at once.
    #[inline]
    pub fn insert_buffered(&mut self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) {
        self.buffered.push(row(predicate, arguments));
        if self.buffered.len() == BATCH {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        let Self { rows, buffered, .. } = self;
        rows.prefetch(buffered.ids().map(|id| buffered[id].iter().copied()));
        for id in buffered.ids() {
            rows.intern(&buffered[id]);
        }
        buffered.truncate(0);
    }

    /// Loads into the cache the slots of a batch of atoms that are about to be inserted.
    pub fn prefetch<'a>(&self, atoms: impl Iterator<Item = (PredicateId, &'a [ConstantId])>) {
        self.rows.prefetch(atoms.map(|(predicate, arguments)| row(predicate, arguments.iter().copied())));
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
