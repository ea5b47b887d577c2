//! A clustered hash index on some columns of one predicate.
//!
//! Invariant: the rows with one key lie side by side, each with its arguments, in the order of their
//! insertion. So a join reads all the candidates for a key in one sweep of memory.

use std::num::NonZeroU32;
use std::ops::Range;

use crate::base::{HashTable, Id, hash_of};
use crate::graph::{AtomId, Atoms};
use crate::kb::{ConstantId, PredicateId};

pub(super) struct HashIndex {
    pub predicate: PredicateId,
    key_columns: Vec<usize>,
    /// The cells in a row: an atom's arguments, then its id cast to a `ConstantId`.
    pub row_width: usize,
    pub row_count: usize,
    buckets: HashTable<Bucket>,
    pub cells: Vec<ConstantId>,
}

/// The `len` rows of one key, from the cell `start` on. Its capacity is the next power of two.
#[derive(Clone, Copy)]
struct Bucket {
    start: u32,
    len: NonZeroU32,
}

impl Bucket {
    /// A bucket that has just been inserted, and has no cells yet.
    const UNALLOCATED: Self = Self { start: u32::MAX, len: NonZeroU32::MIN };
}

/// For one column the hash is a bijection, since it multiplies by an odd number. The low two bits of the id
/// are kept, because constants that were read together are often looked up together.
#[inline]
fn hash_key(key_columns: &[usize], mut key: impl Iterator<Item = ConstantId>) -> u32 {
    if key_columns.len() != 1 {
        return hash_of(key);
    }
    let id = key.next().map_or(0, |constant| constant.index() as u32);
    (id >> 2).wrapping_mul(0x9e37_79b1) << 2 | id & 3
}

/// Whether a bucket whose hash is that of `key` holds `key`.
#[inline]
fn has_key(
    bucket: Bucket,
    key_columns: &[usize],
    cells: &[ConstantId],
    key: impl Iterator<Item = ConstantId>,
) -> bool {
    key_columns.len() == 1 || key_columns.iter().map(|column| cells[bucket.start as usize + column]).eq(key)
}

impl HashIndex {
    pub fn new(predicate: PredicateId, key_columns: Vec<usize>, arity: usize) -> Self {
        Self {
            predicate,
            key_columns,
            row_width: arity + 1,
            row_count: 0,
            buckets: HashTable::default(),
            cells: Vec::new(),
        }
    }

    pub fn rows_per_key(&self) -> f64 {
        self.row_count as f64 / self.buckets.len() as f64
    }

    /// Loads into the cache the slots at which a batch of atoms will be inserted.
    #[inline]
    pub fn prefetch(&self, batch: &[AtomId], atoms: &Atoms) {
        let columns = &self.key_columns;
        let hash = |&atom| hash_key(columns, columns.iter().map(|&column| atoms.arguments(atom)[column]));
        self.buckets.prefetch(batch.iter().map(hash));
    }

    pub fn insert(&mut self, atom: AtomId, arguments: &[ConstantId]) {
        let width = self.row_width;
        let Self { key_columns, buckets, cells, .. } = self;
        let key = key_columns.iter().map(|&column| arguments[column]);
        let bucket = buckets.find_or_insert(
            hash_key(key_columns, key.clone()),
            |bucket| has_key(bucket, key_columns, cells, key.clone()),
            Bucket::UNALLOCATED,
        );
        let id_cell = ConstantId::new(atom.index());
        let len = if bucket.start == Bucket::UNALLOCATED.start { 0 } else { bucket.len.get() as usize };
        if len == 0 || len.is_power_of_two() {
            // A full bucket doubles. To do so it moves to the end, unless it is there already.
            let end = cells.len();
            let old_start = end.min(bucket.start as usize);
            let new_start = if old_start + len * width == end { old_start } else { end };
            if new_start != old_start {
                cells.extend_from_within(old_start..old_start + len * width);
            }
            cells.resize(new_start + (2 * len).max(1) * width, id_cell);
            bucket.start = new_start as u32;
        }
        let row = &mut cells[bucket.start as usize + len * width..][..width];
        row[..arguments.len()].copy_from_slice(arguments);
        row[arguments.len()] = id_cell;
        bucket.len = NonZeroU32::MIN.saturating_add(len as u32);
        self.row_count += 1;
    }

    /// The cells of the rows that have this key.
    #[inline]
    pub fn find(&self, key: impl Iterator<Item = ConstantId> + Clone) -> Range<usize> {
        let hash = hash_key(&self.key_columns, key.clone());
        match self.buckets.find(hash, |bucket| has_key(bucket, &self.key_columns, &self.cells, key.clone())) {
            Some(Bucket { start, len }) => {
                start as usize..start as usize + len.get() as usize * self.row_width
            }
            None => 0..0,
        }
    }

    /// The atom whose row starts at `cell`, and its arguments.
    #[inline]
    pub fn row(&self, cell: usize) -> (AtomId, &[ConstantId]) {
        let (arguments, id) = self.cells[cell..cell + self.row_width].split_at(self.row_width - 1);
        (AtomId::new(id[0].index()), arguments)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.buckets.bytes()
    }
}
