//! Finds repairs in order of size, by iterative deepening of a [`HittingSetTree`].
//!
//! A repair must break every proof. So a node's conflict is the groups of one proof that is left there, and a node
//! with no proof left is a repair.
//!
//! Invariant: all smaller repairs are known, and a node that holds one is closed. So each that is found is minimal.

use std::collections::VecDeque;
use std::mem::{replace, take};

use crate::base::{Budget, IdVec, StopReason};
use crate::mus::circuit::Circuit;
use crate::mus::cnf::{ClauseId, GroupId, VarId};
use crate::mus::hitting_set_tree::HittingSetTree;

/// Where the search stands after a step.
pub(super) enum Status {
    WithinSize,
    /// All repairs of one more size have been found.
    SizeFinished,
    /// All repairs have been found.
    Exhausted,
}

pub(super) struct RepairsBySize {
    tree: HittingSetTree,
    /// The size of the repairs that this pass looks for, which is how deep it goes.
    size: usize,
    has_visited_root: bool,
    /// Whether this pass has cut off a node that has branches.
    needs_deeper_pass: bool,
    /// Each is sorted.
    pub found: Vec<Vec<GroupId>>,
}

impl RepairsBySize {
    pub fn new(circuit: &Circuit) -> Self {
        Self {
            tree: HittingSetTree::new(circuit.statements.len()),
            size: 0,
            has_visited_root: false,
            needs_deeper_pass: false,
            found: Vec::new(),
        }
    }

    /// Visits one node, and adds it to `found` if it is a repair.
    pub fn step(&mut self, circuit: &Circuit, budget: &mut Budget) -> Result<Status, StopReason> {
        if !self.has_visited_root {
            self.has_visited_root = true;
            // The circuit leaves out the necessary groups. Each of them is a repair by itself.
            if self.size == 1 {
                self.found.extend(circuit.necessary.iter().map(|&group| vec![group]));
            }
        } else if !self.tree.advance() {
            if !take(&mut self.needs_deeper_pass) {
                return Ok(Status::Exhausted);
            }
            self.size += 1;
            self.has_visited_root = false;
            return Ok(Status::SizeFinished);
        }
        budget.spend(circuit.clauses.len() + self.found.len())?;
        if self.found.iter().any(|repair| repair.iter().all(|&group| self.tree.is_removed(group))) {
            return Ok(Status::WithinSize);
        }
        match self.find_conflict(circuit) {
            None => self.found.push(self.tree.removed()),
            Some(conflict) if self.tree.depth() < self.size => self.tree.expand(conflict),
            // The pass for size 1 always runs, for the sake of the necessary groups.
            Some(conflict) => self.needs_deeper_pass |= !conflict.is_empty() || self.size == 0,
        }
        Ok(Status::WithinSize)
    }

    /// The groups that may still be removed, and whose removal might break one proof. `None` if no proof is left.
    fn find_conflict(&self, circuit: &Circuit) -> Option<Vec<GroupId>> {
        struct Visit {
            var: VarId,
            is_below_negation: bool,
        }

        let reasons = self.propagate(circuit);
        reasons[circuit.goal()]?;
        let mut conflict = Vec::new();
        let mut is_seen_in_proof = IdVec::filled(false, reasons.len());
        let mut is_seen_below_negation = IdVec::filled(false, reasons.len());
        let mut stack = vec![Visit { var: circuit.goal(), is_below_negation: false }];
        while let Some(Visit { var, is_below_negation }) = stack.pop() {
            let is_seen = if is_below_negation { &mut is_seen_below_negation } else { &mut is_seen_in_proof };
            if replace(&mut is_seen[var], true) {
                continue;
            }
            // Below a negation every clause counts, since any change there might make the negated atom true.
            let clauses = if is_below_negation { &circuit.by_head[var] } else { reasons[var].as_slice() };
            let is_below_negation = is_below_negation || circuit.is_negation(var);
            for &clause in clauses {
                conflict.extend(circuit.clauses[clause].group.filter(|&group| self.tree.may_remove(group)));
                stack.extend(circuit.bodies[clause].iter().map(|&var| Visit { var, is_below_negation }));
            }
        }
        conflict.sort_unstable();
        conflict.dedup();
        Some(conflict)
    }

    /// The clause by which each variable holds without the removed groups. It goes component by component, so that
    /// a negated atom has its final value before the negation is read.
    fn propagate(&self, circuit: &Circuit) -> IdVec<VarId, Option<ClauseId>> {
        let mut reasons = IdVec::filled(None, circuit.var_count());
        let mut missing_premises: IdVec<ClauseId, usize> =
            circuit.clauses.ids().map(|clause| circuit.bodies[clause].len()).collect();
        let mut queue = VecDeque::new();
        for component in circuit.members.ids() {
            for &var in &circuit.members[component] {
                let fires =
                    |&&clause: &&ClauseId| (missing_premises[clause] == 0) != circuit.is_negation(var);
                queue.extend(circuit.by_head[var].iter().filter(fires));
            }
            while let Some(clause) = queue.pop_front() {
                let gate = circuit.clauses[clause];
                if reasons[gate.head].is_some() || gate.group.is_some_and(|group| self.tree.is_removed(group))
                {
                    continue;
                }
                reasons[gate.head] = Some(clause);
                for &user in &circuit.by_premise[gate.head] {
                    missing_premises[user] -= 1;
                    if missing_premises[user] == 0 && circuit.component_of_clause(user) == component {
                        queue.push_back(user);
                    }
                }
            }
        }
        reasons
    }
}
