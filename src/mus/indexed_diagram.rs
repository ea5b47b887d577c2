//! Random access to the sets of a ZDD in order of size, by unranking.
//!
//! Each node knows how many sets it has of each size. So one walk from the root finds the set of any rank, and never
//! enters a node that has no set of the size that is still needed.

use num_bigint::BigUint;

use super::cnf::GroupId;
use super::diagram::{Diagram, NodeIndex, bytes_of};
use crate::base::{Budget, StopReason};

/// A diagram whose sets are numbered, smallest first. Within it, sizes do not count the necessary groups.
pub(super) struct IndexedDiagram {
    pub diagram: Diagram,
    /// One for each node.
    histograms: Vec<SizeHistogram>,
}

/// How many sets there are of each size from `min_size` up.
struct SizeHistogram {
    min_size: usize,
    counts: Vec<BigUint>,
}

/// One set of an [`IndexedDiagram`].
pub(super) struct Position {
    size: usize,
    /// The branches whose high edge its path takes.
    taken: Vec<NodeIndex>,
}

impl SizeHistogram {
    fn of_branch(low: &Self, high: &Self) -> Self {
        let min_size = low.min_size.min(high.min_size + 1);
        let mut counts = Vec::new();
        let mut add = |size: usize, count: &BigUint| {
            counts.resize(counts.len().max(size - min_size + 1), BigUint::ZERO);
            counts[size - min_size] += count;
        };
        for (offset, count) in low.counts.iter().enumerate() {
            add(low.min_size + offset, count);
        }
        for (offset, count) in high.counts.iter().enumerate() {
            add(high.min_size + offset + 1, count);
        }
        Self { min_size, counts }
    }

    /// `None` if there is no set of this size.
    #[inline]
    fn count(&self, size: usize) -> Option<&BigUint> {
        self.counts.get(size.checked_sub(self.min_size)?).filter(|count| count.bits() > 0)
    }

    /// Each size that occurs, with its count.
    fn iter(&self) -> impl Iterator<Item = (usize, &BigUint)> {
        (self.min_size..).zip(&self.counts).filter(|(_, count)| count.bits() > 0)
    }
}

impl IndexedDiagram {
    pub fn new(diagram: Diagram, budget: &mut Budget) -> Result<Self, StopReason> {
        let of_empty = SizeHistogram { min_size: usize::MAX, counts: Vec::new() };
        let of_unit = SizeHistogram { min_size: 0, counts: vec![1u32.into()] };
        let mut histograms = vec![of_empty, of_unit];
        let mut total_bytes = 0;
        for branch in diagram.branches() {
            let histogram =
                SizeHistogram::of_branch(&histograms[branch.low as usize], &histograms[branch.high as usize]);
            let bytes: usize = histogram.counts.iter().map(bytes_of).sum();
            total_bytes += bytes;
            budget.spend(bytes / 16)?;
            budget.check_memory(total_bytes)?;
            histograms.push(histogram);
        }
        Ok(Self { diagram, histograms })
    }

    #[inline]
    fn histogram(&self, node: NodeIndex) -> &SizeHistogram {
        &self.histograms[node as usize]
    }

    fn root_histogram(&self) -> &SizeHistogram {
        self.histogram(self.diagram.root())
    }

    /// Each size that occurs, with its number of sets. These sizes do count the necessary groups.
    pub fn sizes(&self) -> impl Iterator<Item = (usize, BigUint)> {
        let necessary = self.diagram.necessary().len();
        self.root_histogram().iter().map(move |(size, count)| (size + necessary, count.clone()))
    }

    /// The set that has `rank` others before it, if there are that many.
    pub fn seek(&self, rank: &BigUint) -> Option<Position> {
        let mut to_skip = rank.clone();
        // Says whether the set is among the next `count`, and skips them if it is not.
        let mut is_among_next = |count: &BigUint| {
            if to_skip < *count {
                return true;
            }
            to_skip -= count;
            false
        };
        let (size, _) = self.root_histogram().iter().find(|(_, count)| is_among_next(count))?;
        let mut position = Position { size, taken: Vec::new() };
        self.descend(&mut position, self.diagram.root(), is_among_next);
        Some(position)
    }

    /// Completes a path from `node`. Where a high edge leads to sets of the right size, `takes_high` is given their
    /// number, and decides.
    #[inline]
    fn descend(
        &self,
        position: &mut Position,
        mut node: NodeIndex,
        mut takes_high: impl FnMut(&BigUint) -> bool,
    ) {
        while position.taken.len() < position.size
            && let Some(branch) = self.diagram.branch(node)
        {
            let size_below = position.size - position.taken.len() - 1;
            if self.histogram(branch.high).count(size_below).is_some_and(&mut takes_high) {
                position.taken.push(node);
                node = branch.high;
            } else {
                node = branch.low;
            }
        }
    }

    /// Overwrites `set` with the set at a position.
    #[inline]
    pub fn write_set(&self, position: &Position, set: &mut Vec<GroupId>) {
        self.diagram.write_set(&position.taken, set);
    }

    /// The position of the next set, if there is one.
    pub fn successor(&self, mut position: Position) -> Option<Position> {
        // Backtracks to the last branch whose low edge leads to a set of the same size, or else starts the next size.
        let restart = loop {
            let Some(node) = position.taken.pop() else {
                (position.size, _) = self.root_histogram().iter().find(|&(size, _)| size > position.size)?;
                break self.diagram.root();
            };
            let low = self.diagram.branch(node)?.low;
            if self.histogram(low).count(position.size - position.taken.len()).is_some() {
                break low;
            }
        };
        self.descend(&mut position, restart, |_| true);
        Some(position)
    }
}
