//! Interners for lists and for strings. They store their values back to back, with no allocation for each.

use std::hash::Hash;
use std::ops::Index;

use super::hash_table::{HashTable, hash_of};
use super::ids::Id;
use super::lists::{Lists, range_of};

/// Gives each distinct list an id, in order of first appearance.
#[derive(Clone)]
pub(crate) struct Interner<I, T> {
    lists: Lists<I, T>,
    table: HashTable<I>,
}

impl<I: Id, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { lists: Lists::default(), table: HashTable::default() }
    }
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    #[inline]
    pub fn find(&self, list: &[T]) -> Option<I> {
        self.table.find(hash_of(list), |id| self.lists[id].iter().eq(list))
    }

    /// As [`Interner::find`], for a list that is not in one slice.
    #[inline]
    pub fn find_items(&self, items: impl Iterator<Item = T> + Clone) -> Option<I> {
        self.table.find(hash_of(items.clone()), |id| self.lists[id].iter().copied().eq(items.clone()))
    }

    /// The list's id, and whether it is new.
    #[inline]
    pub fn intern(&mut self, list: &[T]) -> (I, bool) {
        let next = I::new(self.lists.len());
        let id = *self.table.find_or_insert(hash_of(list), |id| self.lists[id].iter().eq(list), next);
        if id == next {
            self.lists.push(list.iter().copied());
        }
        (id, id == next)
    }

    /// Loads into the cache the slots of a batch of lists that are about to be interned.
    #[inline]
    pub fn prefetch(&self, lists: impl Iterator<Item = impl Iterator<Item = T>>) {
        self.table.prefetch(lists.map(hash_of));
    }

    pub fn len(&self) -> usize {
        self.lists.len()
    }

    pub fn bytes(&self) -> usize {
        self.lists.bytes() + self.table.bytes()
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.lists[id]
    }
}

/// Gives each distinct string an id, in order of first appearance.
#[derive(Clone)]
pub(crate) struct StringInterner<I> {
    text: String,
    starts: Vec<u32>,
    table: HashTable<I>,
}

impl<I: Id> Default for StringInterner<I> {
    fn default() -> Self {
        Self { text: String::new(), starts: vec![0], table: HashTable::default() }
    }
}

/// Names often count up, as `f1`, `f2`, … do. Those that differ only in their last byte get neighbouring slots.
#[inline]
fn hash_of_name(name: &str) -> u32 {
    name.as_bytes().split_last().map_or(0, |(&last, rest)| hash_of([rest]).wrapping_add(last.into()))
}

impl<I: Id> StringInterner<I> {
    pub fn find(&self, name: &str) -> Option<I> {
        self.table.find(hash_of_name(name), |id| &self[id] == name)
    }

    /// The name's id, and whether it is new.
    pub fn intern(&mut self, name: &str) -> (I, bool) {
        let next = I::new(self.len());
        let id = *self.table.find_or_insert(
            hash_of_name(name),
            |id| &self.text[range_of(&self.starts, id)] == name,
            next,
        );
        if id == next {
            self.text.push_str(name);
            self.starts.push(self.text.len() as u32);
        }
        (id, id == next)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.starts[..]) + self.table.bytes()
    }

    /// Frees the hash table. The strings keep their ids, but `find` and `intern` no longer know them.
    pub fn drop_index(&mut self) {
        self.table = HashTable::default();
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| &self[I::new(index)])
    }
}

impl<I: Id> Index<I> for StringInterner<I> {
    type Output = str;

    #[inline]
    fn index(&self, id: I) -> &str {
        &self.text[range_of(&self.starts, id)]
    }
}
