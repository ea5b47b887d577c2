//! A hash table of handles, such as ids, to values that are stored elsewhere. The caller hashes and compares.
//!
//! A large chase is bound by cache misses. Here an entry lies beside its hash, so a look-up costs one
//! miss where a general table costs two, and growing the table never touches the values.

use std::hash::{BuildHasher, Hash, Hasher};
use std::hint::black_box;

use foldhash::fast::FixedState;

/// A hash that is the same on every run.
#[inline]
pub(crate) fn hash_of<T: Hash>(values: impl IntoIterator<Item = T>) -> u32 {
    let mut hasher = FixedState::default().build_hasher();
    for value in values {
        value.hash(&mut hasher);
    }
    (hasher.finish().wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

/// How many look-ups [`HashTable::prefetch`] prepares.
pub(crate) const BATCH: usize = 32;

/// Open addressing with linear probing. The number of slots is a power of two.
#[derive(Clone)]
pub(crate) struct HashTable<T> {
    slots: Vec<Option<(u32, T)>>,
    len: usize,
}

impl<T: Copy> Default for HashTable<T> {
    fn default() -> Self {
        Self { slots: vec![None; 4], len: 0 }
    }
}

impl<T: Copy> HashTable<T> {
    /// The slot of the entry that passes the test, or else the free one where it would go.
    #[inline]
    fn probe(&self, hash: u32, is_match: impl Fn(T) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash as usize & mask;
        while self.slots[slot].is_some_and(|(stored, entry)| stored != hash || !is_match(entry)) {
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[inline]
    pub fn find(&self, hash: u32, is_match: impl Fn(T) -> bool) -> Option<T> {
        self.slots[self.probe(hash, is_match)].map(|(_, entry)| entry)
    }

    /// The entry that passes the test, which is `new` if there was none.
    #[inline]
    pub fn find_or_insert(&mut self, hash: u32, is_match: impl Fn(T) -> bool, new: T) -> &mut T {
        if self.len * 4 >= self.slots.len() * 3 {
            self.grow();
        }
        let slot = self.probe(hash, is_match);
        self.len += usize::from(self.slots[slot].is_none());
        &mut self.slots[slot].get_or_insert((hash, new)).1
    }

    /// Fetches the slots of a batch of hashes, so that their cache misses are waited for all at once.
    #[inline]
    pub fn prefetch(&self, hashes: impl Iterator<Item = u32>) {
        let mut slots = [0; BATCH];
        for (slot, hash) in slots.iter_mut().zip(hashes) {
            *slot = hash as usize & (self.slots.len() - 1);
        }
        black_box(slots.iter().filter(|&&slot| self.slots[slot].is_some()).count());
    }

    #[cold]
    fn grow(&mut self) {
        // In place, so that the old slots and the new are never held together. An entry stays where it
        // is, moves down within its run, or moves up by the old length. Runs are taken from their start.
        let old_len = self.slots.len();
        let first_free = self.slots.iter().position(Option::is_none).unwrap_or(0);
        let wrapped: Vec<_> = self.slots[..first_free].iter_mut().filter_map(Option::take).collect();
        self.slots.resize(2 * old_len, None);
        let mut overflow = Vec::new();
        for old_slot in first_free..old_len {
            if let Some((hash, entry)) = self.slots[old_slot].take() {
                // If its probe wrapped round, it would land among entries that have yet to move.
                match self.probe(hash, |_| false) {
                    slot if slot < hash as usize & (2 * old_len - 1) => overflow.push((hash, entry)),
                    slot => self.slots[slot] = Some((hash, entry)),
                }
            }
        }
        for (hash, entry) in wrapped.into_iter().chain(overflow) {
            let slot = self.probe(hash, |_| false);
            self.slots[slot] = Some((hash, entry));
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_is_found_after_growth_whatever_the_hashes() {
        for seed in 0..300 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            // Hashes that crowd round zero make runs that wrap round the end.
            let spread = 1 << rng.u32(1..12);
            let hashes: Vec<_> = (0..400).map(|_| rng.u32(..spread).wrapping_sub(spread / 2)).collect();
            let mut table = HashTable::default();
            for (entry, &hash) in hashes.iter().enumerate() {
                table.find_or_insert(hash, |known| known == entry, entry);
            }
            assert!(
                hashes
                    .iter()
                    .enumerate()
                    .all(|(entry, &hash)| table.find(hash, |known| known == entry).is_some()),
                "seed {seed}"
            );
        }
    }
}
