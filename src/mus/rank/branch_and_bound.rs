//! Finds the cheapest explanations without knowing the others, by best-first branch and bound.
//!
//! A landmark is a set of groups of which every explanation holds one. The search branches on which is the first that
//! an explanation holds. The weighting must be monotone.
//!
//! Invariant: each explanation that has not been given lies in exactly one queued subproblem, and costs at least as much
//! as that subproblem's bound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lm_cut::{Estimate, GroupCosts, find_landmark, lm_cut};
use super::weighting::{Cost, Weighting};
use crate::base::{Budget, StopReason, Turn};
use crate::mus::cnf::{GroupCnf, GroupId};
use crate::mus::propagator::Propagator;

pub(crate) struct BranchAndBound {
    queue: BinaryHeap<Queued>,
    pushed: usize,
    queued_bytes: usize,
    propagator: Propagator,
}

/// The greatest has the lowest bound, and of those it is the latest.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Queued {
    bound: Reverse<Cost>,
    serial: usize,
    subproblem: Subproblem,
}

/// The explanations that hold all of the included groups, and none of the excluded.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Subproblem {
    /// Sorted.
    included: Vec<GroupId>,
    excluded: Vec<GroupId>,
    /// `None` while it still has its parent's bound. Empty if the included groups entail the goal.
    landmark: Option<Vec<GroupId>>,
}

impl BranchAndBound {
    pub fn new(cnf: &GroupCnf, budget: &mut Budget) -> Result<Self, StopReason> {
        let mut propagator = Propagator::new(cnf);
        let root = Subproblem { included: propagator.necessary(cnf, budget)?, ..Subproblem::default() };
        let mut search = Self { queue: BinaryHeap::new(), pushed: 0, queued_bytes: 0, propagator };
        search.push(Cost::MIN, root);
        Ok(search)
    }

    fn push(&mut self, bound: Cost, subproblem: Subproblem) {
        self.pushed += 1;
        self.queued_bytes += subproblem.bytes();
        self.queue.push(Queued { bound: Reverse(bound), serial: self.pushed, subproblem });
    }

    /// Bounds or splits one subproblem, which may give the next explanation.
    pub fn step(
        &mut self,
        cnf: &GroupCnf,
        weighting: &Weighting,
        budget: &mut Budget,
    ) -> Result<Turn<Vec<GroupId>>, StopReason> {
        budget.check_memory(self.queued_bytes)?;
        let Some(Queued { bound: Reverse(bound), mut subproblem, .. }) = self.queue.pop() else {
            return Ok(Turn::Exhausted);
        };
        self.queued_bytes -= subproblem.bytes();
        match subproblem.landmark.take() {
            None => {
                if let Some(estimate) = subproblem.estimate(cnf, weighting, budget)? {
                    let bound = bound.max(weighting.cost(&subproblem.included) + estimate.min_cost);
                    self.push(bound, Subproblem { landmark: Some(estimate.landmark), ..subproblem });
                }
            }
            Some(landmark) if landmark.is_empty() => {
                if self.propagator.shrink(cnf, &subproblem.included, budget)? == subproblem.included {
                    return Ok(Turn::Found(subproblem.included));
                }
            }
            Some(landmark) => {
                for group in landmark {
                    let mut child = subproblem.clone();
                    let index = child.included.partition_point(|&other| other < group);
                    child.included.insert(index, group);
                    self.push(bound, child);
                    subproblem.excluded.push(group);
                }
            }
        }
        Ok(Turn::NotYet)
    }
}

impl Subproblem {
    fn bytes(&self) -> usize {
        200 + size_of::<GroupId>() * (self.included.len() + self.excluded.len())
    }

    /// What an explanation costs beyond the included groups. `None` if the subproblem has no explanation.
    fn estimate(
        &self,
        cnf: &GroupCnf,
        weighting: &Weighting,
        budget: &mut Budget,
    ) -> Result<Option<Estimate>, StopReason> {
        match weighting {
            Weighting::Sum(costs) => lm_cut(cnf, self.remaining_costs(cnf, |group| costs[group]), budget),
            // Nothing is known of what a further group adds, so there is only a landmark to branch on.
            Weighting::Any(_) => {
                budget.spend(cnf.clauses.len())?;
                let landmark = find_landmark(cnf, &self.remaining_costs(cnf, |_| 1));
                Ok(landmark.map(|landmark| Estimate { min_cost: 0, landmark: landmark.groups }))
            }
        }
    }

    fn remaining_costs(&self, cnf: &GroupCnf, cost_of: impl Fn(GroupId) -> Cost) -> GroupCosts {
        let mut costs: GroupCosts = cnf.groups.ids().map(|group| Some(cost_of(group))).collect();
        for &group in &self.included {
            costs[group] = Some(0);
        }
        for &group in &self.excluded {
            costs[group] = None;
        }
        costs
    }
}
