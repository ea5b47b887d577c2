//! Ranks a finished family. A list is heap-sorted. A diagram is searched best first, so that only the paths which
//! lead to the sets asked for are ever walked.
//!
//! Invariant: each queued path has a lower bound on the cost of its completions, and the bound of a complete path is
//! its cost. So complete paths leave the queue cheapest first. Under a sum the bounds are exact, as in A* with a
//! perfect heuristic.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::successors;

use num_bigint::BigUint;

use super::weighting::{Cost, Weighting};
use crate::base::{Budget, StopReason};
use crate::mus::cnf::GroupId;
use crate::mus::diagram::{Branch, Diagram, EMPTY, NodeIndex};
use crate::mus::family::Family;

/// Each call must be given the family and the weighting that it was made with.
#[derive(Default)]
pub(crate) struct BestFirst {
    /// If the family is a list: the sets that are left.
    listed: BinaryHeap<Reverse<ListedSet>>,
    /// If it is a diagram.
    paths: PathQueue,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ListedSet {
    cost: Cost,
    rank: usize,
}

#[derive(Default)]
struct PathQueue {
    queue: BinaryHeap<Path>,
    pushed: usize,
    /// The groups that paths have taken, as linked lists that share their tails.
    links: Vec<Link>,
    /// Under a sum, the cost of each node's cheapest set.
    min_costs: Vec<Cost>,
}

/// A path from the root. The greatest has the lowest bound, and of those it is the latest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    bound: Reverse<Cost>,
    serial: usize,
    end: NodeIndex,
    last_link: LinkIndex,
}

type LinkIndex = usize;

/// What comes before the first link of a path.
const NO_LINK: LinkIndex = usize::MAX;

struct Link {
    group: GroupId,
    previous: LinkIndex,
}

impl BestFirst {
    pub fn new(family: &Family, weighting: &Weighting) -> Self {
        if let Some(diagram) = family.as_diagram() {
            return Self { paths: PathQueue::new(diagram, weighting), ..Self::default() };
        }
        let mut listed = BinaryHeap::new();
        let mut cursor = family.seek(&BigUint::ZERO);
        while let Some(set) = family.next(&mut cursor) {
            listed.push(Reverse(ListedSet { cost: weighting.cost(set), rank: listed.len() }));
        }
        Self { listed, ..Self::default() }
    }

    /// The cheapest set that has not been given yet.
    pub fn next(
        &mut self,
        family: &Family,
        weighting: &Weighting,
        budget: &mut Budget,
    ) -> Result<Option<Vec<GroupId>>, StopReason> {
        match family.as_diagram() {
            Some(diagram) => self.paths.next_set(diagram, weighting, budget),
            None => Ok(self.listed.pop().and_then(|Reverse(set)| family.window(&set.rank.into(), 1).pop())),
        }
    }
}

impl PathQueue {
    fn new(diagram: &Diagram, weighting: &Weighting) -> Self {
        let mut min_costs = Vec::new();
        if let Weighting::Sum(costs) = weighting {
            min_costs.extend([Cost::MAX, 0]);
            for &Branch { group, low, high } in diagram.branches() {
                min_costs.push(min_costs[low as usize].min(costs[group] + min_costs[high as usize]));
            }
        }
        // Under a sum, bounds are relative to the cheapest set of all.
        let root = Path { bound: Reverse(0), serial: 0, end: diagram.root(), last_link: NO_LINK };
        Self { queue: BinaryHeap::from([root]), pushed: 0, links: Vec::new(), min_costs }
    }

    /// The groups that a path has taken and the necessary ones, sorted.
    fn groups_of(&self, diagram: &Diagram, last_link: LinkIndex) -> Vec<GroupId> {
        let links = successors(self.links.get(last_link), |link| self.links.get(link.previous));
        let mut set: Vec<_> =
            links.map(|link| link.group).chain(diagram.necessary().iter().copied()).collect();
        set.sort_unstable();
        set
    }

    fn next_set(
        &mut self,
        diagram: &Diagram,
        weighting: &Weighting,
        budget: &mut Budget,
    ) -> Result<Option<Vec<GroupId>>, StopReason> {
        while let Some(path) = self.queue.pop() {
            let Some(branch) = diagram.branch(path.end) else {
                return Ok(Some(self.groups_of(diagram, path.last_link)));
            };
            self.push_child(diagram, weighting, &path, branch.low, None);
            self.push_child(diagram, weighting, &path, branch.high, Some(branch.group));
            budget.spend(4)?;
            budget
                .check_memory(size_of::<Path>() * self.queue.len() + size_of::<Link>() * self.links.len())?;
        }
        Ok(None)
    }

    /// Queues `path` extended by the edge to `child`. A high edge takes a group.
    fn push_child(
        &mut self,
        diagram: &Diagram,
        weighting: &Weighting,
        path: &Path,
        child: NodeIndex,
        taken: Option<GroupId>,
    ) {
        if child == EMPTY {
            return;
        }
        let mut last_link = path.last_link;
        if let Some(group) = taken {
            self.links.push(Link { group, previous: last_link });
            last_link = self.links.len() - 1;
        }
        let bound = match weighting {
            Weighting::Sum(costs) => {
                let Reverse(bound) = path.bound;
                let edge_cost = taken.map_or(0, |group| costs[group]);
                bound - self.min_costs[path.end as usize] + edge_cost + self.min_costs[child as usize]
            }
            Weighting::Any(_) => weighting.cost(&self.groups_of(diagram, last_link)),
        };
        self.pushed += 1;
        self.queue.push(Path { bound: Reverse(bound), serial: self.pushed, end: child, last_link });
    }
}
