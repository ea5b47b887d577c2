//! The explanations found so far, stored compactly.

use super::GroupId;
use crate::base::{IdVec, Lists, id_type};

id_type!(/** An explanation, numbered in order of discovery. */ SetId);

#[derive(Default)]
pub(crate) struct Family {
    sets: Lists<SetId, GroupId>,
    order: Vec<SetId>,
    /// How many explanations hold each group.
    pub tally: IdVec<GroupId, usize>,
}

impl Family {
    pub fn new(groups: usize) -> Self {
        Self { tally: IdVec::filled(0, groups), ..Self::default() }
    }

    /// Adds a set whose groups are sorted.
    pub fn push(&mut self, groups: &[GroupId]) {
        groups.iter().for_each(|&group| self.tally[group] += 1);
        self.order.push(self.sets.push(groups.iter().copied()));
    }

    /// Smallest first, and sets of one size by their statements' order in the source.
    pub fn sort(&mut self) {
        self.order.sort_unstable_by_key(|&id| (self.sets[id].len(), &self.sets[id]));
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn get(&self, position: usize) -> Option<&[GroupId]> {
        self.order.get(position).map(|&id| &self.sets[id])
    }

    pub fn iter(&self) -> impl Iterator<Item = &[GroupId]> {
        self.order.iter().map(|&id| &self.sets[id])
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + size_of_val(&self.order[..])
    }
}
