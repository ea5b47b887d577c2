//! Repairs, one size after another, where the explanations are not all known or negation must be read afresh.
//! A set that leaves a proof standing is extended by each statement whose removal might break that proof.

use std::collections::BTreeSet;

use super::Cases;
use super::seeds::group_literal;
use crate::base::{Budget, Completeness, Id, StopReason};
use crate::kb::StatementId;
use crate::mus::{GroupCnf, Solver, VarId};

/// Given what is removed: the statements of which one more must go, or `None` if the goal no longer follows.
pub(crate) type WeakPoints<'a> =
    &'a mut dyn FnMut(&[StatementId], &mut Budget) -> Result<Option<Vec<StatementId>>, Completeness>;

/// Given some repairs: whether it is known that there is no other.
type AreAll<'a> = &'a dyn Fn(&[Vec<StatementId>], &mut Budget) -> Result<bool, StopReason>;

/// With more sets to try, it is worth asking whether any repair is left. Tests have few, and must get there too.
const FEW: usize = if cfg!(debug_assertions) { 0 } else { 64 };

pub(crate) struct BySize {
    /// The sets of the current size that are left, and those of the next.
    waiting: [BTreeSet<Vec<StatementId>>; 2],
    found: Vec<Vec<StatementId>>,
}

impl BySize {
    pub fn new() -> Self {
        Self { waiting: [BTreeSet::from([Vec::new()]), BTreeSet::new()], found: Vec::new() }
    }

    /// `None` once all have been given.
    pub fn next(
        &mut self,
        weak_points: WeakPoints,
        are_all: AreAll,
        budget: &mut Budget,
    ) -> Result<Option<Vec<StatementId>>, Completeness> {
        loop {
            if self.waiting[0].is_empty() {
                self.waiting.swap(0, 1);
                if self.waiting[0].len() > FEW && are_all(&self.found, budget)? {
                    self.waiting[0].clear();
                }
            }
            let Some(removed) = self.waiting[0].pop_first() else { return Ok(None) };
            budget.spend(self.found.len() + 16)?;
            budget.hold(self.waiting[1].len() * (64 + size_of_val(&removed[..])))?;
            if self.found.iter().any(|repair| repair.iter().all(|own| removed.binary_search(own).is_ok())) {
                continue;
            }
            let Some(open) = weak_points(&removed, budget)? else {
                self.found.push(removed.clone());
                return Ok(Some(removed));
            };
            for statement in open {
                if let Err(at) = removed.binary_search(&statement) {
                    self.waiting[1].insert([&removed[..at], &[statement], &removed[at..]].concat());
                }
            }
        }
    }
}

impl Cases {
    /// Whether there is known to be no repair but these: no case stays open if a statement of each is kept.
    pub fn has_no_other_repair(
        &self,
        cnf: &GroupCnf,
        known: &[Vec<StatementId>],
        budget: &mut Budget,
    ) -> Result<bool, StopReason> {
        let (decider, first) = (&self.decider, 1 + cnf.groups.len());
        if !decider.is_ground || self.is_paraconsistent() || !decider.negated().is_empty() {
            return Ok(false);
        }
        let (clauses, kept) = (&decider.clauses, |id| cnf.group(id).map(group_literal));
        let (mut solver, holds) =
            (Solver::new(first + clauses.variables, budget)?, |own: &VarId| (first + own.index()) as i32);
        for (id, tag) in clauses.tags.iter() {
            let conditions = clauses.bodies[id].iter().map(holds).chain(tag.statement.and_then(kept));
            solver.add(
                &conditions.map(|own| -own).chain(clauses.heads[id].iter().map(holds)).collect::<Vec<_>>(),
                budget,
            )?;
        }
        for closing in [decider.chase.contradiction, decider.goal] {
            solver.add(&[-holds(&super::clauses::var(closing))], budget)?;
        }
        for repair in known {
            solver.add(&repair.iter().copied().filter_map(kept).collect::<Vec<_>>(), budget)?;
        }
        Ok(solver.finish(budget)?.is_none())
    }
}
