//! A family of explanations as a decision diagram: counted, ranked and listed without ever being stored.

use num_bigint::BigUint;

use super::GroupId;
use crate::base::{Budget, IdVec, StopReason};

/// The sets of `without`, and those of `with` each with the group added.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub group: GroupId,
    pub without: u32,
    pub with: u32,
}

/// Node 0 is no set, node 1 the empty set, and the others are branches, each after its children.
/// The last node is the family, which is never empty.
pub(crate) struct Diagram {
    branches: Vec<Branch>,
    /// Sorted. Every set holds these as well.
    necessary: Vec<GroupId>,
}

const ENDS: u32 = 2;

fn bytes_of(number: &BigUint) -> usize {
    size_of::<BigUint>() + 16 + number.bits() as usize / 8
}

impl Diagram {
    pub(super) fn new(necessary: Vec<GroupId>) -> Self {
        Self { branches: Vec::new(), necessary }
    }

    pub(super) fn push(&mut self, branch: Branch) -> u32 {
        self.branches.push(branch);
        self.root()
    }

    pub(super) fn root(&self) -> u32 {
        self.branches.len() as u32 + ENDS - 1
    }

    /// From node 2 on.
    pub(super) fn branches(&self) -> &[Branch] {
        &self.branches
    }

    pub(super) fn necessary(&self) -> &[GroupId] {
        &self.necessary
    }

    /// For each group, the size of the smallest set that holds it. No group may be necessary.
    pub(super) fn smallest_holding(&self, groups: usize) -> IdVec<GroupId, Option<usize>> {
        let mut below = vec![usize::MAX, 0];
        for branch in &self.branches {
            below.push(below[branch.without as usize].min(below[branch.with as usize] + 1));
        }
        let (mut above, mut sizes) = (vec![usize::MAX; below.len()], IdVec::filled(None, groups));
        above[self.root() as usize] = 0;
        for &Branch { group, without, with } in self.branches.iter().rev() {
            let taken = above.pop().unwrap_or_default();
            let size = taken + 1 + below[with as usize];
            sizes[group] = Some(size.min(sizes[group].unwrap_or(size)));
            above[without as usize] = above[without as usize].min(taken);
            above[with as usize] = above[with as usize].min(taken + 1);
        }
        sizes
    }

    pub(super) fn branch(&self, node: u32) -> Option<Branch> {
        node.checked_sub(ENDS).map(|at| self.branches[at as usize])
    }

    /// The groups that some set holds, some of them more than once.
    pub fn groups(&self) -> impl Iterator<Item = GroupId> {
        self.branches.iter().map(|branch| branch.group).chain(self.necessary.iter().copied())
    }

    /// How many sets each node has. Unless `keep_all`, a number is let go after its last use.
    fn counts(&self, keep_all: bool, budget: &mut Budget) -> Result<Vec<BigUint>, StopReason> {
        let mut last_uses = vec![0; self.root() as usize + 1];
        self.branches.iter().zip(ENDS..).for_each(|(branch, node)| {
            (last_uses[branch.without as usize], last_uses[branch.with as usize]) = (node, node)
        });
        let (mut counts, mut bytes) = (vec![BigUint::ZERO, 1u32.into()], 0);
        for (branch, node) in self.branches.iter().zip(ENDS..) {
            let count = &counts[branch.without as usize] + &counts[branch.with as usize];
            budget.spend(bytes_of(&count) / 32)?;
            bytes += if keep_all { bytes_of(&count) } else { 0 };
            budget.hold(bytes)?;
            counts.push(count);
            for child in [branch.without, branch.with]
                .into_iter()
                .filter(|&child| !keep_all && last_uses[child as usize] == node)
            {
                counts[child as usize] = BigUint::ZERO;
            }
        }
        Ok(counts)
    }

    pub fn count(&self, budget: &mut Budget) -> Result<BigUint, StopReason> {
        Ok(self.counts(false, budget)?.pop().unwrap_or_default())
    }

    /// For each group, how many sets hold it.
    pub(super) fn tally(
        &self,
        groups: usize,
        budget: &mut Budget,
    ) -> Result<IdVec<GroupId, BigUint>, StopReason> {
        let (below, mut tally) = (self.counts(true, budget)?, IdVec::filled(BigUint::ZERO, groups));
        let mut above = vec![BigUint::ZERO; below.len()];
        above[self.root() as usize] = 1u32.into();
        for branch in self.branches.iter().rev() {
            let ways = above.pop().unwrap_or_default();
            budget.spend(bytes_of(&ways) * bytes_of(&below[branch.with as usize]) / 256)?;
            tally[branch.group] += &ways * &below[branch.with as usize];
            above[branch.without as usize] += &ways;
            above[branch.with as usize] += ways;
        }
        self.necessary.iter().for_each(|&group| tally[group].clone_from(&below[self.root() as usize]));
        Ok(tally)
    }

    /// The sorted set that a path of taken branches stands for.
    #[inline]
    fn spell(&self, path: &[u32], set: &mut Vec<GroupId>) {
        set.clear();
        set.extend(
            path.iter()
                .map(|&node| self.branches[(node - ENDS) as usize].group)
                .chain(self.necessary.iter().copied()),
        );
        set.sort_unstable();
    }

    /// Visits every set, in no useful order.
    pub(super) fn each(
        &self,
        mut visit: impl FnMut(&[GroupId]) -> Result<(), StopReason>,
    ) -> Result<(), StopReason> {
        let (mut path, mut set, mut node) = (Vec::new(), Vec::new(), self.root());
        loop {
            while let Some(branch) = self.branch(node) {
                path.push(node);
                node = branch.with;
            }
            if node == 1 {
                self.spell(&path, &mut set);
                visit(&set)?;
            }
            let Some(branch) = path.pop().and_then(|node| self.branch(node)) else { return Ok(()) };
            node = branch.without;
        }
    }
}

/// A diagram whose sets are numbered, smallest first.
pub(super) struct Ranked {
    pub diagram: Diagram,
    /// For each node: the size of its smallest set, and how many sets it has of that size and of each next.
    spreads: Vec<(usize, Vec<BigUint>)>,
}

/// A place in a [`Ranked`]: the size of the set there, and the branches that it takes.
#[derive(Default)]
pub(super) struct Place {
    size: usize,
    path: Vec<u32>,
}

impl Ranked {
    pub fn new(diagram: Diagram, budget: &mut Budget) -> Result<Self, StopReason> {
        let (mut spreads, mut bytes) = (vec![(usize::MAX, Vec::new()), (0, vec![BigUint::from(1u32)])], 0);
        for &Branch { without, with, .. } in &diagram.branches {
            let ((low, without), (high, with)) = (&spreads[without as usize], &spreads[with as usize]);
            let (least, mut counts) = ((high + 1).min(*low), Vec::new());
            for (size, count) in
                without.iter().enumerate().map(|(at, count)| (low + at, count)).chain((high + 1..).zip(with))
            {
                counts.resize(counts.len().max(size - least + 1), BigUint::ZERO);
                counts[size - least] += count;
            }
            let held: usize = counts.iter().map(bytes_of).sum();
            bytes += held;
            budget.spend(held / 16)?;
            budget.hold(bytes)?;
            spreads.push((least, counts));
        }
        Ok(Self { diagram, spreads })
    }

    /// How many sets of a size a node has, unless it has none.
    #[inline]
    fn having(&self, node: u32, size: usize) -> Option<&BigUint> {
        let (least, counts) = &self.spreads[node as usize];
        counts.get(size.checked_sub(*least)?).filter(|count| count.bits() > 0)
    }

    /// Each size that occurs, less the necessary groups, with its number of sets.
    fn inner_sizes(&self) -> impl Iterator<Item = (usize, &BigUint)> {
        let (least, counts) = &self.spreads[self.diagram.root() as usize];
        (*least..).zip(counts).filter(|(_, count)| count.bits() > 0)
    }

    pub fn sizes(&self) -> Vec<(usize, BigUint)> {
        self.inner_sizes().map(|(size, count)| (size + self.diagram.necessary.len(), count.clone())).collect()
    }

    pub fn seek(&self, rank: &BigUint) -> Option<Place> {
        let mut rank = rank.clone();
        let mut is_within = |count: &BigUint| {
            let is_within = rank < *count;
            if !is_within {
                rank -= count;
            }
            is_within
        };
        let (size, _) = self.inner_sizes().find(|(_, count)| is_within(count))?;
        let mut place = Place { size, path: Vec::new() };
        self.descend(&mut place, self.diagram.root(), is_within);
        Some(place)
    }

    /// Completes a path from a node. Where both ways are open, `take` is given the number of sets with the group.
    #[inline]
    fn descend(&self, place: &mut Place, mut node: u32, mut take: impl FnMut(&BigUint) -> bool) {
        while let Some(branch) = self.diagram.branch(node).filter(|_| place.path.len() < place.size) {
            if self.having(branch.with, place.size - place.path.len() - 1).is_some_and(&mut take) {
                place.path.push(node);
                node = branch.with;
            } else {
                node = branch.without;
            }
        }
    }

    /// Puts the set at a place into `set`, and gives the next place.
    pub fn take(&self, mut place: Place, set: &mut Vec<GroupId>) -> Option<Place> {
        self.diagram.spell(&place.path, set);
        let mut fork = None;
        while let Some(branch) = fork.is_none().then(|| self.diagram.branch(place.path.pop()?)).flatten() {
            fork = self.having(branch.without, place.size - place.path.len()).map(|_| branch.without);
        }
        if fork.is_none() {
            place.size = self.inner_sizes().find(|&(size, _)| size > place.size)?.0;
        }
        self.descend(&mut place, fork.unwrap_or(self.diagram.root()), |_| true);
        Some(place)
    }
}
