//! Filters that say, from a few bits, that no atom has some values in some columns.
//!
//! A join that tries many rows in vain is bound by the look-ups that reject them. Each of those misses the cache and
//! waits for the last, while a scan through a sieve does neither.

use super::join::value;
use super::relations::SieveId;
use crate::base::{Id, IdVec};
use crate::graph::{AtomId, Atoms};
use crate::kb::{ConstantId, PredicateId, Term};

/// The most sieves that one row goes through.
pub(super) const MOST_SIEVES: usize = 3;
const BITS_FOR_AN_ATOM: usize = 12;

pub(super) struct Sieve {
    pub predicate: PredicateId,
    columns: Vec<usize>,
    rows: usize,
    /// Its length is a power of two.
    bits: Vec<u64>,
}

/// How a row of one step is put to a sieve. The hash is a sum, so the part that the row does not change is worked out once.
pub(super) struct Sifting {
    pub sieve: SieveId,
    pub fixed: Vec<(u64, Term)>,
    /// Columns of the row.
    pub varying: Vec<(u64, usize)>,
}

/// What a value in a column is multiplied by.
pub(super) fn factor(column: usize) -> u64 {
    0x9e37_79b9_7f4a_7c15u64.wrapping_pow(column as u32 + 1)
}

#[inline]
fn add(sum: u64, factor: u64, value: ConstantId) -> u64 {
    sum.wrapping_add(factor.wrapping_mul(value.index() as u64))
}

/// The word and the bit for a hash.
#[inline]
fn place(hash: u64, words: usize) -> (usize, u64) {
    let mixed = (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    ((mixed >> 32) as usize & (words - 1), 1 << (mixed >> 26 & 63) | 1 << (mixed >> 20 & 63))
}

impl Sieve {
    pub fn new(predicate: PredicateId, columns: Vec<usize>) -> Self {
        Self { predicate, columns, rows: 0, bits: vec![0] }
    }

    pub fn is_for(&self, predicate: PredicateId, columns: &[usize]) -> bool {
        self.predicate == predicate && self.columns == columns
    }

    /// Takes in those of the predicate's atoms that it has not seen.
    #[inline]
    pub fn refresh(&mut self, all: &[AtomId], atoms: &Atoms) {
        if all.len() * BITS_FOR_AN_ATOM > self.bits.len() * 64 {
            (self.bits, self.rows) =
                (vec![0; (all.len() * BITS_FOR_AN_ATOM).div_ceil(64).next_power_of_two()], 0);
        }
        for &atom in &all[std::mem::replace(&mut self.rows, all.len())..] {
            let hash = self
                .columns
                .iter()
                .fold(0, |sum, &column| add(sum, factor(column), atoms.arguments(atom)[column]));
            let (word, bits) = place(hash, self.bits.len());
            self.bits[word] |= bits;
        }
    }
}

/// How many of the cells, in rows of this width, come before the first row that passes.
#[inline(never)]
pub(super) fn rejected(
    cells: &[ConstantId],
    width: usize,
    siftings: &[Sifting],
    sieves: &IdVec<SieveId, Sieve>,
    values: &[ConstantId],
) -> usize {
    let mut ready = [(0, &[][..], &[][..]); MOST_SIEVES];
    for (slot, own) in ready.iter_mut().zip(siftings) {
        let base = own.fixed.iter().fold(0, |sum, &(factor, term)| add(sum, factor, value(term, values)));
        *slot = (base, &own.varying[..], &sieves[own.sieve].bits[..]);
    }
    let mut at = 0;
    while at < cells.len() {
        let passes = |&(base, varying, words): &(u64, &[(u64, usize)], &[u64])| {
            let hash = match *varying {
                [(factor, column)] => add(base, factor, cells[at + column]),
                _ => varying.iter().fold(base, |sum, &(factor, column)| add(sum, factor, cells[at + column])),
            };
            let (word, bits) = place(hash, words.len());
            words[word] & bits == bits
        };
        if ready[..siftings.len()].iter().all(passes) {
            break;
        }
        at += width;
    }
    at
}
