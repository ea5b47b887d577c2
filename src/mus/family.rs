//! A sequence of sets of groups, such as the explanations known so far. It is a list, or a diagram if that is too long.

use foldhash::HashSet;
use num_bigint::BigUint;

use super::cnf::GroupId;
use super::diagram::Diagram;
use super::indexed_diagram::{IndexedDiagram, Position};
use crate::base::{Budget, IdVec, Lists, StopReason, id_type};

id_type!(/** A set of a [`SetList`], numbered in order of insertion. */ SetId);

/// The sizes of the sets in a list that is made from a diagram add up to at most this.
const MAX_LISTED_GROUPS: usize = 20_000_000;

#[derive(Default)]
pub(crate) struct SetList {
    sets: Lists<SetId, GroupId>,
    order: Vec<SetId>,
}

impl SetList {
    /// The sets of a diagram, sorted. `None` if they take too much memory.
    fn from_diagram(diagram: &Diagram, budget: &mut Budget) -> Result<Option<Self>, StopReason> {
        let mut list = Self::default();
        let mut listed_groups = 0;
        let listing = diagram.try_for_each_set(|set| {
            list.push(set);
            listed_groups += set.len();
            if listed_groups > MAX_LISTED_GROUPS {
                return Err(StopReason::Memory);
            }
            budget.check_memory(list.bytes())?;
            budget.spend(set.len())
        });
        match listing {
            Ok(()) => {
                list.sort();
                Ok(Some(list))
            }
            Err(StopReason::Memory) => Ok(None),
            Err(reason) => Err(reason),
        }
    }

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

/// A sequence of sets of groups. The groups of each are sorted.
pub(crate) struct Family(Storage);

enum Storage {
    List(SetList),
    Diagram { indexed: IndexedDiagram, count: BigUint },
}

/// A position in a [`Family`], from which to read on.
#[derive(Default)]
pub(crate) struct Cursor {
    list_index: usize,
    /// `None` past the end.
    diagram_position: Option<Position>,
    /// The set that was last read from a diagram.
    buffer: Vec<GroupId>,
}

impl Default for Family {
    fn default() -> Self {
        Self(Storage::List(SetList::default()))
    }
}

impl Family {
    /// The sets of a diagram, smallest first. If there are few enough they become a sorted list, so that any family
    /// that splr could finish alone comes out in one order, whichever method found it.
    pub fn from_diagram(diagram: Diagram, budget: &mut Budget) -> Result<Self, StopReason> {
        let count = diagram.count(budget)?;
        if count <= budget.thresholds.max_sets_in_list.into()
            && let Some(list) = SetList::from_diagram(&diagram, budget)?
        {
            return Ok(Self(Storage::List(list)));
        }
        Ok(Self(Storage::Diagram { indexed: IndexedDiagram::new(diagram, budget)?, count }))
    }

    pub fn as_list_mut(&mut self) -> Option<&mut SetList> {
        match &mut self.0 {
            Storage::List(list) => Some(list),
            Storage::Diagram { .. } => None,
        }
    }

    pub(super) fn as_diagram(&self) -> Option<&Diagram> {
        match &self.0 {
            Storage::List(_) => None,
            Storage::Diagram { indexed, .. } => Some(&indexed.diagram),
        }
    }

    pub fn count(&self) -> BigUint {
        match &self.0 {
            Storage::List(list) => list.len().into(),
            Storage::Diagram { count, .. } => count.clone(),
        }
    }

    /// Each size that occurs, from the smallest, with its number of sets.
    pub fn sizes(&self) -> Vec<(usize, BigUint)> {
        match &self.0 {
            Storage::List(list) => {
                let max_size = list.iter().map(<[_]>::len).max().unwrap_or(0);
                let mut counts = vec![0usize; max_size + 1];
                for set in list.iter() {
                    counts[set.len()] += 1;
                }
                let occurring = counts.into_iter().enumerate().filter(|&(_, count)| count > 0);
                occurring.map(|(size, count)| (size, count.into())).collect()
            }
            Storage::Diagram { indexed, .. } => indexed.sizes().collect(),
        }
    }

    /// For each group, how many sets hold it.
    pub fn count_by_group(
        &self,
        group_count: usize,
        budget: &mut Budget,
    ) -> Result<IdVec<GroupId, BigUint>, StopReason> {
        match &self.0 {
            Storage::List(list) => {
                let mut counts = IdVec::filled(0usize, group_count);
                for &group in list.iter().flatten() {
                    counts[group] += 1;
                }
                Ok(counts.values().iter().map(|&count| count.into()).collect())
            }
            Storage::Diagram { indexed, .. } => indexed.diagram.count_by_group(group_count, budget),
        }
    }

    /// The groups that some set holds, in no order.
    pub(super) fn groups(&self) -> Vec<GroupId> {
        let groups: HashSet<_> = match &self.0 {
            Storage::List(list) => list.iter().flatten().copied().collect(),
            Storage::Diagram { indexed, .. } => indexed.diagram.groups().collect(),
        };
        groups.into_iter().collect()
    }

    /// Some sets that hold all of those groups between them.
    pub(super) fn covering_sets(&self) -> Box<dyn Iterator<Item = Vec<GroupId>> + '_> {
        match &self.0 {
            Storage::List(list) => {
                let mut seen = HashSet::default();
                let has_new_group =
                    move |set: &&[GroupId]| set.iter().filter(|&&group| seen.insert(group)).count() > 0;
                Box::new(list.iter().filter(has_new_group).map(<[_]>::to_vec))
            }
            Storage::Diagram { indexed, .. } => Box::new(indexed.diagram.covering_sets()),
        }
    }

    /// A cursor at the set that has `rank` others before it.
    pub fn seek(&self, rank: &BigUint) -> Cursor {
        match &self.0 {
            Storage::List(_) => {
                Cursor { list_index: rank.try_into().unwrap_or(usize::MAX), ..Cursor::default() }
            }
            Storage::Diagram { indexed, .. } => {
                Cursor { diagram_position: indexed.seek(rank), ..Cursor::default() }
            }
        }
    }

    /// Reads the set at the cursor, and moves the cursor on.
    #[inline]
    pub fn next<'a>(&'a self, cursor: &'a mut Cursor) -> Option<&'a [GroupId]> {
        match &self.0 {
            Storage::List(list) => {
                let id = *list.order.get(cursor.list_index)?;
                cursor.list_index += 1;
                Some(&list.sets[id])
            }
            Storage::Diagram { indexed, .. } => {
                let position = cursor.diagram_position.take()?;
                indexed.write_set(&position, &mut cursor.buffer);
                cursor.diagram_position = indexed.successor(position);
                Some(&cursor.buffer)
            }
        }
    }

    /// Up to `max_len` sets, from the one that has `rank` others before it.
    pub fn window(&self, rank: &BigUint, max_len: usize) -> Vec<Vec<GroupId>> {
        let mut cursor = self.seek(rank);
        (0..max_len).map_while(|_| self.next(&mut cursor).map(<[_]>::to_vec)).collect()
    }
}
