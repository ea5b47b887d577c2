//! A lower bound on the cost of an explanation, by the LM-cut heuristic (Helmert and Domshlak, 2009).
//!
//! Each round computes h-max, finds a landmark as a cut in front of the goal, and moves the cost of its cheapest group
//! from all of its groups into the bound.
//!
//! Invariant: every explanation costs at least the bound so far, plus what it costs at the reduced prices.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::mem::replace;

use super::weighting::Cost;
use crate::base::{Budget, IdVec, StopReason};
use crate::mus::cnf::{ClauseId, GroupCnf, GroupId, VarId};

/// A bound from fewer rounds is weaker, but still a bound.
const MAX_ROUNDS: usize = 300;

/// What each group costs. `None` for one that may not be used.
pub(super) type GroupCosts = IdVec<GroupId, Option<Cost>>;

pub(super) struct Estimate {
    /// No explanation costs less.
    pub min_cost: Cost,
    /// The first landmark that was found.
    pub landmark: Vec<GroupId>,
}

pub(super) struct Landmark {
    /// Groups that are not free, of which every explanation holds one. Empty if the free groups entail the goal.
    pub groups: Vec<GroupId>,
    /// The cost of the cheapest explanation, if h-max is known to be exact.
    exact_cost: Option<Cost>,
}

/// `None` if the groups that may be used do not entail the goal.
pub(super) fn lm_cut(
    cnf: &GroupCnf,
    mut costs: GroupCosts,
    budget: &mut Budget,
) -> Result<Option<Estimate>, StopReason> {
    let mut min_cost = 0;
    let mut first_landmark = None;
    for _ in 0..MAX_ROUNDS {
        budget.spend(cnf.clauses.len())?;
        let Some(Landmark { groups, exact_cost }) = find_landmark(cnf, &costs) else { return Ok(None) };
        first_landmark.get_or_insert_with(|| groups.clone());
        if let Some(cost) = exact_cost {
            min_cost += cost;
            break;
        }
        let Some(cheapest) = groups.iter().filter_map(|&group| costs[group]).min() else { break };
        for group in groups {
            costs[group] = costs[group].map(|cost| cost - cheapest);
        }
        min_cost += cheapest;
    }
    Ok(first_landmark.map(|landmark| Estimate { min_cost, landmark }))
}

/// `None` if the groups that may be used do not entail the goal.
pub(super) fn find_landmark(cnf: &GroupCnf, costs: &GroupCosts) -> Option<Landmark> {
    let mut graph = JustificationGraph::new(cnf, costs);
    let goal_cost = graph.compute_h_max()?;
    if goal_cost == 0 {
        return Some(Landmark { groups: Vec::new(), exact_cost: None });
    }
    Some(Landmark { groups: graph.cut(), exact_cost: graph.is_h_max_exact.then_some(goal_cost) })
}

/// The group of a variable that is one stated fact, and has no other clause.
fn fact_group(cnf: &GroupCnf, var: VarId) -> Option<GroupId> {
    match cnf.by_head[var] {
        [only] if cnf.bodies[only].is_empty() => cnf.clauses[only].group,
        _ => None,
    }
}

/// Has an arc for each clause, from its costliest derived premise to its head. A premise that is a stated fact is no
/// vertex: its group counts as one of the clause's own.
struct JustificationGraph<'a> {
    cnf: &'a GroupCnf,
    costs: &'a GroupCosts,
    /// The costliest of each clause's groups, which gives the arc its cost.
    charged_groups: IdVec<ClauseId, Option<GroupId>>,
    /// How many of each clause's derived premises h-max has not reached.
    unreached_premises: IdVec<ClauseId, usize>,
    costliest_premises: IdVec<ClauseId, Option<VarId>>,
    /// Whether every proof is a path on which each arc pays for at most one group, and no other arc for the same.
    is_h_max_exact: bool,
}

impl<'a> JustificationGraph<'a> {
    fn new(cnf: &'a GroupCnf, costs: &'a GroupCosts) -> Self {
        let mut charged_groups = IdVec::default();
        let mut unreached_premises = IdVec::default();
        let mut is_paid_for = IdVec::filled(false, costs.len());
        let mut is_h_max_exact = true;
        for (id, clause) in cnf.clauses.iter() {
            let groups = cnf.bodies[id].iter().filter_map(|&var| fact_group(cnf, var)).chain(clause.group);
            let derived_premises =
                cnf.bodies[id].iter().filter(|&&var| fact_group(cnf, var).is_none()).count();
            let mut paid = groups
                .clone()
                .filter(|&group| costs[group] > Some(0) && fact_group(cnf, clause.head).is_none());
            is_h_max_exact &= derived_premises <= 1
                && paid.next().is_none_or(|group| !replace(&mut is_paid_for[group], true))
                && paid.next().is_none();
            charged_groups.push(groups.max_by_key(|&group| costs[group].unwrap_or(Cost::MAX)));
            unreached_premises.push(derived_premises);
        }
        let costliest_premises = IdVec::filled(None, cnf.clauses.len());
        Self { cnf, costs, charged_groups, unreached_premises, costliest_premises, is_h_max_exact }
    }

    /// `None` if the clause may not be used.
    fn arc_cost(&self, clause: ClauseId) -> Option<Cost> {
        self.charged_groups[clause].map_or(Some(0), |group| self.costs[group])
    }

    /// The goal's h-max, by Dijkstra's algorithm. A clause's costliest premise is the last of them to be reached.
    fn compute_h_max(&mut self) -> Option<Cost> {
        let cnf = self.cnf;
        let mut h_max = IdVec::<VarId, Option<Cost>>::filled(None, cnf.atoms.len());
        let mut queue: BinaryHeap<_> = cnf
            .clauses
            .iter()
            .filter(|&(id, clause)| {
                self.unreached_premises[id] == 0 && fact_group(cnf, clause.head).is_none()
            })
            .filter_map(|(id, clause)| Some((Reverse(self.arc_cost(id)?), clause.head)))
            .collect();
        while let Some((Reverse(cost), var)) = queue.pop() {
            if h_max[var].is_some() {
                continue;
            }
            h_max[var] = Some(cost);
            for &clause in &cnf.by_premise[var] {
                self.unreached_premises[clause] -= 1;
                self.costliest_premises[clause] = Some(var);
                if self.unreached_premises[clause] == 0
                    && let Some(arc_cost) = self.arc_cost(clause)
                {
                    queue.push((Reverse(cost + arc_cost), cnf.clauses[clause].head));
                }
            }
        }
        h_max[GroupCnf::goal()]
    }

    /// The groups of the arcs that enter the goal zone, which is all that reaches the goal by free arcs. Sorted.
    fn cut(&self) -> Vec<GroupId> {
        let mut is_in_zone = IdVec::filled(false, self.cnf.atoms.len());
        let mut stack = vec![GroupCnf::goal()];
        let mut paid_arcs = Vec::new();
        while let Some(var) = stack.pop() {
            if replace(&mut is_in_zone[var], true) {
                continue;
            }
            for &clause in
                self.cnf.by_head[var].iter().filter(|&&clause| self.unreached_premises[clause] == 0)
            {
                match self.arc_cost(clause) {
                    Some(0) => stack.extend(self.costliest_premises[clause]),
                    Some(_) => paid_arcs.push(clause),
                    None => {}
                }
            }
        }
        paid_arcs
            .retain(|&clause| self.costliest_premises[clause].is_none_or(|premise| !is_in_zone[premise]));
        let mut groups: Vec<_> = paid_arcs.iter().filter_map(|&clause| self.charged_groups[clause]).collect();
        groups.sort_unstable();
        groups.dedup();
        groups
    }
}
