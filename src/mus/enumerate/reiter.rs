//! Enumerates explanations with Reiter's hitting-set tree, as Kalyanpur, Parsia, Horridge and Sirin (2007) do for the
//! justifications of an OWL entailment. It serves formulas that are too large for splr to be quick on.
//!
//! A node's conflict is an explanation that has none of the groups removed there. A known one is reused if there is
//! any, and otherwise one unit propagation finds a new one or closes the node.
//!
//! Invariant: an unknown explanation lacks a group of each known one, so it survives at some node that is still to be
//! visited. The tree is small where the explanations are few or alike.

use crate::base::{Budget, IdVec, StopReason, Turn};
use crate::mus::cnf::{GroupCnf, GroupId};
use crate::mus::hitting_set_tree::HittingSetTree;
use crate::mus::propagator::{Checkpoint, Propagator};

/// Each step looks at every known explanation, so this many of them weigh as much as one failure.
const EXPLANATIONS_PER_FAILURE: usize = 5;

pub(super) struct ReiterSearch {
    tree: HittingSetTree,
    propagator: Propagator,
    is_necessary: IdVec<GroupId, bool>,
    /// The known explanations, less the necessary groups, which it is useless to remove.
    conflicts: Vec<Vec<GroupId>>,
    /// The union of the conflicts, sorted.
    removable: Vec<GroupId>,
    /// The propagator's state with all groups on but the removable ones. `None` if those have changed.
    base: Option<Checkpoint>,
    /// How many nodes have been closed since the last explanation.
    failures: usize,
}

impl ReiterSearch {
    pub fn new(
        cnf: &GroupCnf,
        first_explanation: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let mut propagator = Propagator::new(cnf);
        let mut is_necessary = IdVec::filled(false, cnf.groups.len());
        for group in propagator.necessary(cnf, budget)? {
            is_necessary[group] = true;
        }
        let mut search = Self {
            tree: HittingSetTree::new(cnf.groups.len()),
            propagator,
            is_necessary,
            conflicts: Vec::new(),
            removable: Vec::new(),
            base: None,
            failures: 0,
        };
        search.add_conflict(first_explanation);
        Ok(search)
    }

    fn add_conflict(&mut self, explanation: &[GroupId]) {
        let conflict: Vec<_> =
            explanation.iter().copied().filter(|&group| !self.is_necessary[group]).collect();
        self.removable.extend(&conflict);
        self.removable.sort_unstable();
        self.removable.dedup();
        self.conflicts.push(conflict);
        self.base = None;
        self.failures = 0;
    }

    /// Whether it still finds explanations often enough, and its steps are still cheap.
    pub fn is_promising(&self, max_failures: usize) -> bool {
        self.failures.max(self.conflicts.len() / EXPLANATIONS_PER_FAILURE) < max_failures
    }

    /// Works on one node, and gives the new explanation if it found one there.
    pub fn step(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<Turn<Vec<GroupId>>, StopReason> {
        let is_unhit = |conflict: &&Vec<GroupId>| !conflict.iter().any(|&group| self.tree.is_removed(group));
        if let Some(conflict) = self.conflicts.iter().find(is_unhit) {
            self.tree.expand(conflict.clone());
        } else if self.entails_at_node(cnf) {
            let used = self.propagator.used_groups(cnf);
            let explanation = self.propagator.shrink(cnf, &used, budget)?;
            self.add_conflict(&explanation);
            return Ok(Turn::Found(explanation));
        } else {
            self.failures += 1;
        }
        Ok(if self.tree.advance() { Turn::NotYet } else { Turn::Exhausted })
    }

    /// Whether the goal follows without the groups that are removed at the current node.
    fn entails_at_node(&mut self, cnf: &GroupCnf) -> bool {
        let Self { tree, propagator, removable, base, .. } = self;
        let base = *base.get_or_insert_with(|| {
            propagator.assume(cnf, cnf.groups.ids().filter(|group| removable.binary_search(group).is_err()));
            propagator.checkpoint()
        });
        propagator.backtrack(cnf, base);
        propagator.add(cnf, removable.iter().copied().filter(|&group| !tree.is_removed(group)));
        propagator.entails()
    }
}
