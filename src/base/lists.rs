//! Many short lists in one allocation, and sets of such lists that hand out ids.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Index, Range};

use super::{Id, Table, hash_of};

/// One list of `T` for each `I`, stored back to back.
#[derive(Clone, Debug)]
pub(crate) struct Lists<I, T> {
    /// Where each list starts, and where the last one ends.
    starts: Vec<u32>,
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I, T> Default for Lists<I, T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new(), id: PhantomData }
    }
}

impl<I: Id, T: Copy> Lists<I, T> {
    /// Sorts `pairs` into `len` lists by their key, keeping their order within a list.
    pub fn grouped(len: usize, pairs: impl Iterator<Item = (I, T)> + Clone) -> Self {
        let mut starts = vec![0u32; len + 2];
        pairs.clone().for_each(|(key, _)| starts[key.index() + 2] += 1);
        for at in 2..starts.len() {
            starts[at] += starts[at - 1];
        }
        let total = starts[len + 1] as usize;
        let mut items = pairs.clone().next().map_or_else(Vec::new, |(_, filler)| vec![filler; total]);
        pairs.for_each(|(key, item)| {
            let next = &mut starts[key.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        starts.pop();
        Self { starts, items, id: PhantomData }
    }

    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) -> I {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
        I::new(self.len() - 1)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + Clone + use<I, T> {
        (0..self.len()).map(I::new)
    }

    pub fn truncate(&mut self, len: usize) {
        self.starts.truncate(len + 1);
        self.items.truncate(self.starts[self.len()] as usize);
    }

    /// Every item with the id of its list, turned round: ready for [`Lists::grouped`].
    pub fn inverse(&self) -> impl Iterator<Item = (T, I)> + Clone {
        self.ids().flat_map(|id| self[id].iter().map(move |&item| (item, id)))
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.items[..])
    }
}

impl<I: Id, T> Index<I> for Lists<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.items[range(&self.starts, id)]
    }
}

#[inline]
fn range(starts: &[u32], id: impl Id) -> Range<usize> {
    starts[id.index()] as usize..starts[id.index() + 1] as usize
}

/// Gives each distinct list an id, in order of first appearance.
#[derive(Clone)]
pub(crate) struct Interner<I, T> {
    lists: Lists<I, T>,
    table: Table<I>,
}

impl<I: Id, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self { lists: Lists::default(), table: Table::default() }
    }
}

impl<I: Id, T: Copy + Eq + Hash> Interner<I, T> {
    #[inline]
    pub fn find(&self, list: &[T]) -> Option<I> {
        self.table.find(hash_of(list), |id| self.lists[id].iter().eq(list))
    }

    /// The same for a list that is not in one place.
    #[inline]
    pub fn find_items(&self, items: impl Iterator<Item = T> + Clone) -> Option<I> {
        self.table.find(hash_of(items.clone()), |id| self.lists[id].iter().copied().eq(items.clone()))
    }

    /// The list's id, and whether it is new.
    #[inline]
    pub fn intern(&mut self, list: &[T]) -> (I, bool) {
        let new = I::new(self.lists.len());
        let id = *self.table.find_or_insert(hash_of(list), |id| self.lists[id].iter().eq(list), new);
        if id == new {
            self.lists.push(list.iter().copied());
        }
        (id, id == new)
    }

    #[inline]
    pub fn warm(&self, lists: impl Iterator<Item = impl Iterator<Item = T>>) {
        self.table.warm(lists.map(hash_of));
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
pub(crate) struct Names<I> {
    text: String,
    starts: Vec<u32>,
    table: Table<I>,
}

impl<I: Id> Default for Names<I> {
    fn default() -> Self {
        Self { text: String::new(), starts: vec![0], table: Table::default() }
    }
}

/// Names often count up, as `f1`, `f2`, … do. Those that differ only in their last byte get neighbouring slots.
#[inline]
fn hash_of_name(name: &str) -> u32 {
    name.as_bytes().split_last().map_or(0, |(&last, rest)| hash_of([rest]).wrapping_add(last.into()))
}

impl<I: Id> Names<I> {
    pub fn find(&self, name: &str) -> Option<I> {
        self.table.find(hash_of_name(name), |id| &self[id] == name)
    }

    /// The name's id, and whether it is new.
    pub fn intern(&mut self, name: &str) -> (I, bool) {
        let new = I::new(self.len());
        let id = *self.table.find_or_insert(
            hash_of_name(name),
            |id| &self.text[range(&self.starts, id)] == name,
            new,
        );
        if id == new {
            self.text.push_str(name);
            self.starts.push(self.text.len() as u32);
        }
        (id, id == new)
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.starts[..]) + self.table.bytes()
    }

    /// Frees the table of names that will not be looked up again. `find` then finds nothing.
    pub fn drop_index(&mut self) {
        self.table = Table::default();
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| &self[I::new(index)])
    }
}

impl<I: Id> Index<I> for Names<I> {
    type Output = str;

    #[inline]
    fn index(&self, id: I) -> &str {
        &self.text[range(&self.starts, id)]
    }
}
