//! Bloom filters on some columns of a predicate, for semi-join reduction (Bloom, CACM 1970).
//!
//! Invariant: a filter accepts every combination of values that an atom has in those columns. It rejects most
//! others. Both bits of a key are in one word, so a test reads memory once.
//!
//! A join that tries many rows in vain spends its time on the look-ups that reject them, each of which misses
//! the cache. A filter is small enough to stay in it.

use crate::base::{Id, IdVec, id_type};
use crate::graph::{AtomId, Atoms};
use crate::kb::{ConstantId, PredicateId, Term};

id_type!(/** A Bloom filter on some columns of one predicate. */ FilterId);

pub(super) const MAX_PROBES_PER_ROW: usize = 3;
const BITS_PER_ATOM: usize = 12;

pub(super) struct BloomFilter {
    pub predicate: PredicateId,
    columns: Vec<usize>,
    atom_count: usize,
    /// Its length is a power of two.
    words: Vec<u64>,
}

/// How to test the rows of one step of a join against the filter of a later step.
///
/// The hash of a key is a weighted sum of its values, so the part that all rows share is computed once.
pub(super) struct Probe {
    pub filter: FilterId,
    /// The weight and the term of each value that is known before the step.
    pub fixed: Vec<(u64, Term)>,
    /// The weight of each value that the row supplies, and its column in the row.
    pub varying: Vec<(u64, usize)>,
}

/// The weight in the hash of a value in this column of the filter's predicate.
pub(super) fn column_weight(column: usize) -> u64 {
    0x9e37_79b9_7f4a_7c15u64.wrapping_pow(column as u32 + 1)
}

#[inline]
fn add_to_hash(hash: u64, weight: u64, value: ConstantId) -> u64 {
    hash.wrapping_add(weight.wrapping_mul(value.index() as u64))
}

/// The index of a hash's word, and the mask of its two bits.
#[inline]
fn locate(hash: u64, word_count: usize) -> (usize, u64) {
    let mixed = (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    ((mixed >> 32) as usize & (word_count - 1), 1 << (mixed >> 26 & 63) | 1 << (mixed >> 20 & 63))
}

impl BloomFilter {
    pub fn new(predicate: PredicateId, columns: Vec<usize>) -> Self {
        Self { predicate, columns, atom_count: 0, words: vec![0] }
    }

    pub fn is_for(&self, predicate: PredicateId, columns: &[usize]) -> bool {
        self.predicate == predicate && self.columns == columns
    }

    /// Adds the atoms of `relation` that are new since the last call. A filter that is too full is rebuilt.
    #[inline]
    pub fn update(&mut self, relation: &[AtomId], atoms: &Atoms) {
        let needed_bits = relation.len() * BITS_PER_ATOM;
        if needed_bits > self.words.len() * 64 {
            self.words = vec![0; needed_bits.div_ceil(64).next_power_of_two()];
            self.atom_count = 0;
        }
        for &atom in &relation[self.atom_count..] {
            let arguments = atoms.arguments(atom);
            let add = |hash, &column: &usize| add_to_hash(hash, column_weight(column), arguments[column]);
            let (word, mask) = locate(self.columns.iter().fold(0, add), self.words.len());
            self.words[word] |= mask;
        }
        self.atom_count = relation.len();
    }
}

/// A probe whose fixed values have been hashed.
#[derive(Clone, Copy, Default)]
struct PreparedProbe<'a> {
    fixed_hash: u64,
    varying: &'a [(u64, usize)],
    words: &'a [u64],
}

impl PreparedProbe<'_> {
    #[inline]
    fn accepts(&self, row: &[ConstantId]) -> bool {
        let add = |hash, &(weight, column): &(u64, usize)| add_to_hash(hash, weight, row[column]);
        let hash = match self.varying {
            [only] => add(self.fixed_hash, only),
            several => several.iter().fold(self.fixed_hash, add),
        };
        let (word, mask) = locate(hash, self.words.len());
        self.words[word] & mask == mask
    }
}

/// How many of the cells come before the first row that all the probes accept.
#[inline(never)]
pub(super) fn count_rejected_cells(
    cells: &[ConstantId],
    row_width: usize,
    probes: &[Probe],
    filters: &IdVec<FilterId, BloomFilter>,
    values: &[ConstantId],
) -> usize {
    let mut prepared = [PreparedProbe::default(); MAX_PROBES_PER_ROW];
    for (slot, probe) in prepared.iter_mut().zip(probes) {
        let add = |hash, &(weight, term): &(u64, Term)| add_to_hash(hash, weight, term.ground(values));
        *slot = PreparedProbe {
            fixed_hash: probe.fixed.iter().fold(0, add),
            varying: &probe.varying,
            words: &filters[probe.filter].words,
        };
    }
    let prepared = &prepared[..probes.len()];
    let mut cell = 0;
    while cell < cells.len() && !prepared.iter().all(|probe| probe.accepts(&cells[cell..])) {
        cell += row_width;
    }
    cell
}
