//! The explanations that are known: a list that grows, or a diagram of them all.

use num_bigint::BigUint;

use super::GroupId;
use super::diagram::{Diagram, Place, Ranked};
use crate::base::{Budget, IdVec, Lists, StopReason, id_type};

id_type!(/** An explanation, numbered in order of discovery. */ SetId);

/// A diagram with at most this many sets, and this many groups in all, is turned into a sorted list.
/// So any family that splr could finish alone comes out in one order, whichever method found it.
const MOST_LISTED: (u32, usize) = (150_000, 20_000_000);

#[derive(Default)]
pub(crate) struct List {
    sets: Lists<SetId, GroupId>,
    order: Vec<SetId>,
}

impl List {
    /// Adds a set whose groups are sorted.
    pub fn push(&mut self, groups: &[GroupId]) {
        self.order.push(self.sets.push(groups.iter().copied()));
    }

    /// Smallest first, and sets of one size by their statements' order in the source.
    pub fn sort(&mut self) {
        self.order.sort_unstable_by_key(|&id| (self.sets[id].len(), &self.sets[id]));
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[GroupId]> {
        self.order.iter().map(|&id| &self.sets[id])
    }

    pub fn bytes(&self) -> usize {
        self.sets.bytes() + size_of_val(&self.order[..])
    }
}

/// A sequence of explanations, each a sorted set of groups.
pub(crate) struct Family(Form);

enum Form {
    Listed(List),
    Ranked(Ranked, BigUint),
}

/// A place in a [`Family`], from which to read on.
#[derive(Default)]
pub(crate) struct Cursor {
    position: usize,
    place: Option<Place>,
    set: Vec<GroupId>,
}

impl Default for Family {
    fn default() -> Self {
        Self(Form::Listed(List::default()))
    }
}

impl Family {
    /// The `count` sets of a diagram, smallest first.
    pub fn arranged(diagram: Diagram, count: BigUint, budget: &mut Budget) -> Result<Self, StopReason> {
        if count <= MOST_LISTED.0.into() {
            let (mut list, mut room) = (List::default(), MOST_LISTED.1);
            let listed = diagram.each(|set| {
                list.push(set);
                room = room
                    .checked_sub(set.len())
                    .filter(|_| budget.hold(list.bytes()).is_ok())
                    .ok_or(StopReason::Memory)?;
                budget.spend(set.len())
            });
            if listed != Err(StopReason::Memory) {
                listed?;
                list.sort();
                return Ok(Self(Form::Listed(list)));
            }
        }
        Ok(Self(Form::Ranked(Ranked::new(diagram, budget)?, count)))
    }

    /// The list, while the family is one.
    pub fn list(&mut self) -> Option<&mut List> {
        if let Form::Listed(list) = &mut self.0 { Some(list) } else { None }
    }

    /// The diagram, if there are too many sets for a list.
    pub fn diagram(&self) -> Option<&Diagram> {
        if let Form::Ranked(ranked, _) = &self.0 { Some(&ranked.diagram) } else { None }
    }

    pub fn count(&self) -> BigUint {
        match &self.0 {
            Form::Listed(list) => list.len().into(),
            Form::Ranked(_, count) => count.clone(),
        }
    }

    /// Each size that occurs, from the smallest, with its number of explanations.
    pub fn sizes(&self) -> Vec<(usize, BigUint)> {
        match &self.0 {
            Form::Ranked(ranked, _) => ranked.sizes(),
            Form::Listed(list) => {
                let mut counts =
                    vec![0usize; list.iter().map(<[_]>::len).max().map_or(0, |largest| largest + 1)];
                list.iter().for_each(|set| counts[set.len()] += 1);
                counts
                    .into_iter()
                    .enumerate()
                    .filter(|&(_, count)| count > 0)
                    .map(|(size, count)| (size, count.into()))
                    .collect()
            }
        }
    }

    /// For each group, how many explanations hold it.
    pub fn tally(&self, groups: usize, budget: &mut Budget) -> Result<IdVec<GroupId, BigUint>, StopReason> {
        match &self.0 {
            Form::Ranked(ranked, _) => ranked.diagram.tally(groups, budget),
            Form::Listed(list) => {
                let mut tally = IdVec::filled(0usize, groups);
                list.iter().flatten().for_each(|&group| tally[group] += 1);
                Ok(tally.values().iter().map(|&count| count.into()).collect())
            }
        }
    }

    /// A cursor before the explanation that has this many before it.
    pub fn seek(&self, rank: &BigUint) -> Cursor {
        match &self.0 {
            Form::Listed(_) => {
                Cursor { position: rank.try_into().unwrap_or(usize::MAX), ..Cursor::default() }
            }
            Form::Ranked(ranked, _) => Cursor { place: ranked.seek(rank), ..Cursor::default() },
        }
    }

    #[inline]
    pub fn next<'a>(&'a self, cursor: &'a mut Cursor) -> Option<&'a [GroupId]> {
        match &self.0 {
            Form::Listed(list) => {
                let id = *list.order.get(cursor.position)?;
                cursor.position += 1;
                Some(&list.sets[id])
            }
            Form::Ranked(ranked, _) => {
                cursor.place = ranked.take(cursor.place.take()?, &mut cursor.set);
                Some(&cursor.set)
            }
        }
    }

    /// Up to `most` explanations, from the one that has `rank` before it.
    pub fn window(&self, rank: &BigUint, most: usize) -> Vec<Vec<GroupId>> {
        let mut cursor = self.seek(rank);
        (0..most).map_while(|_| self.next(&mut cursor).map(<[_]>::to_vec)).collect()
    }
}
