//! A finished decision diagram over groups, in one array with children before parents.
//!
//! Mostly it is a zero-suppressed diagram (ZDD; Minato, 1993) of a family of sets: each path from the root to [`UNIT`]
//! is one set, made of the groups whose high edge it takes. A family can then be counted without being listed.

use foldhash::HashSet;
use num_bigint::BigUint;

use super::cnf::GroupId;
use crate::base::{Budget, IdVec, StopReason};

/// A terminal, or a branch.
pub(super) type NodeIndex = u32;

/// The terminal for the family with no set.
pub(super) const EMPTY: NodeIndex = 0;
/// The terminal for the family whose one member is the empty set.
pub(super) const UNIT: NodeIndex = 1;
pub(super) const FIRST_BRANCH: NodeIndex = 2;

/// The sets of `low`, and those of `high` each with the group added.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub group: GroupId,
    pub low: NodeIndex,
    pub high: NodeIndex,
}

/// The last node is the root. It is never [`EMPTY`], and every branch can be reached from it.
pub(crate) struct Diagram {
    branches: Vec<Branch>,
    /// Groups that every set holds and that have no branch, sorted.
    necessary: Vec<GroupId>,
}

/// About how much memory a number takes.
pub(super) fn bytes_of(number: &BigUint) -> usize {
    size_of::<BigUint>() + 16 + number.bits() as usize / 8
}

/// Which nodes' counts a caller needs. The others are freed after their last use.
#[derive(Clone, Copy, PartialEq)]
enum Keep {
    Root,
    All,
}

impl Diagram {
    /// The family whose one set is `necessary`.
    pub(super) fn new(necessary: Vec<GroupId>) -> Self {
        Self { branches: Vec::new(), necessary }
    }

    /// Adds a branch, which becomes the root.
    pub(super) fn push(&mut self, branch: Branch) -> NodeIndex {
        self.branches.push(branch);
        self.root()
    }

    pub(super) fn root(&self) -> NodeIndex {
        FIRST_BRANCH + self.branches.len() as NodeIndex - 1
    }

    /// The nodes from [`FIRST_BRANCH`] on.
    pub(super) fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// `None` for a terminal.
    #[inline]
    pub(super) fn branch(&self, node: NodeIndex) -> Option<Branch> {
        node.checked_sub(FIRST_BRANCH).map(|index| self.branches[index as usize])
    }

    pub(super) fn necessary(&self) -> &[GroupId] {
        &self.necessary
    }

    /// The groups that some set holds, some of them more than once.
    pub fn groups(&self) -> impl Iterator<Item = GroupId> {
        self.branches.iter().map(|branch| branch.group).chain(self.necessary.iter().copied())
    }

    /// For each group that has a branch, a set that holds it, unless an earlier one does.
    pub(super) fn covering_sets(&self) -> impl Iterator<Item = Vec<GroupId>> {
        let mut parents = vec![EMPTY; self.root() as usize + 1];
        for (branch, node) in self.branches.iter().zip(FIRST_BRANCH..) {
            parents[branch.low as usize] = node;
            parents[branch.high as usize] = node;
        }
        let mut seen = HashSet::default();
        self.branches.iter().zip(FIRST_BRANCH..).filter_map(move |(branch, start)| {
            if seen.contains(&branch.group) {
                return None;
            }
            let high = |node| self.branch(node).map(|branch| branch.high);
            let below = std::iter::successors(Some(start), |&node| high(node));
            let mut taken: Vec<_> = below.filter(|&node| node >= FIRST_BRANCH).collect();
            let mut node = start;
            while node != self.root() {
                let parent = parents[node as usize];
                taken.extend((high(parent) == Some(node)).then_some(parent));
                node = parent;
            }
            let mut set = Vec::new();
            self.write_set(&taken, &mut set);
            seen.extend(set.iter().copied());
            Some(set)
        })
    }

    /// How many sets there are.
    pub fn count(&self, budget: &mut Budget) -> Result<BigUint, StopReason> {
        Ok(self.count_by_node(Keep::Root, budget)?.pop().unwrap_or_default())
    }

    fn count_by_node(&self, keep: Keep, budget: &mut Budget) -> Result<Vec<BigUint>, StopReason> {
        let mut last_parents = vec![EMPTY; self.root() as usize + 1];
        for (branch, node) in self.branches.iter().zip(FIRST_BRANCH..) {
            last_parents[branch.low as usize] = node;
            last_parents[branch.high as usize] = node;
        }
        let mut counts = vec![BigUint::ZERO, 1u32.into()];
        let mut bytes = 0;
        for (branch, node) in self.branches.iter().zip(FIRST_BRANCH..) {
            let count = &counts[branch.low as usize] + &counts[branch.high as usize];
            budget.spend(bytes_of(&count) / 32)?;
            if keep == Keep::All {
                bytes += bytes_of(&count);
                budget.check_memory(bytes)?;
            } else {
                for child in [branch.low, branch.high] {
                    if last_parents[child as usize] == node {
                        counts[child as usize] = BigUint::ZERO;
                    }
                }
            }
            counts.push(count);
        }
        Ok(counts)
    }

    /// For each group, how many sets hold it.
    pub(super) fn count_by_group(
        &self,
        group_count: usize,
        budget: &mut Budget,
    ) -> Result<IdVec<GroupId, BigUint>, StopReason> {
        let root = self.root() as usize;
        let sets_below = self.count_by_node(Keep::All, budget)?;
        let mut paths_from_root = vec![BigUint::ZERO; root + 1];
        paths_from_root[root] = 1u32.into();
        let mut counts = IdVec::filled(BigUint::ZERO, group_count);
        for &Branch { group, low, high } in self.branches.iter().rev() {
            let paths = paths_from_root.pop().unwrap_or_default();
            budget.spend(bytes_of(&paths) * bytes_of(&sets_below[high as usize]) / 256)?;
            counts[group] += &paths * &sets_below[high as usize];
            paths_from_root[low as usize] += &paths;
            paths_from_root[high as usize] += paths;
        }
        for &group in &self.necessary {
            counts[group].clone_from(&sets_below[root]);
        }
        Ok(counts)
    }

    /// For each group, the size of the smallest set that holds it. `necessary` must be empty.
    pub(super) fn min_size_by_group(&self, group_count: usize) -> IdVec<GroupId, Option<usize>> {
        // For each node, the fewest high edges on a path down to `UNIT`, and on one from the root.
        let mut min_below = vec![usize::MAX, 0];
        for branch in &self.branches {
            min_below.push(min_below[branch.low as usize].min(min_below[branch.high as usize] + 1));
        }
        let mut min_above = vec![usize::MAX; min_below.len()];
        min_above[self.root() as usize] = 0;
        let mut sizes = IdVec::filled(None, group_count);
        for &Branch { group, low, high } in self.branches.iter().rev() {
            let above = min_above.pop().unwrap_or_default();
            let size = above + 1 + min_below[high as usize];
            sizes[group] = Some(size.min(sizes[group].unwrap_or(size)));
            min_above[low as usize] = min_above[low as usize].min(above);
            min_above[high as usize] = min_above[high as usize].min(above + 1);
        }
        sizes
    }

    /// Overwrites `set` with the sorted set of the path that takes the high edges of these branches.
    #[inline]
    pub(super) fn write_set(&self, taken: &[NodeIndex], set: &mut Vec<GroupId>) {
        let groups = taken.iter().map(|&node| self.branches[(node - FIRST_BRANCH) as usize].group);
        set.clear();
        set.extend(groups.chain(self.necessary.iter().copied()));
        set.sort_unstable();
    }

    /// Visits every set, in no useful order, until `visit` fails.
    pub(super) fn try_for_each_set(
        &self,
        mut visit: impl FnMut(&[GroupId]) -> Result<(), StopReason>,
    ) -> Result<(), StopReason> {
        let mut taken = Vec::new();
        let mut set = Vec::new();
        let mut node = self.root();
        loop {
            while let Some(branch) = self.branch(node) {
                taken.push(node);
                node = branch.high;
            }
            if node == UNIT {
                self.write_set(&taken, &mut set);
                visit(&set)?;
            }
            let Some(branch) = taken.pop().and_then(|node| self.branch(node)) else { return Ok(()) };
            node = branch.low;
        }
    }
}
