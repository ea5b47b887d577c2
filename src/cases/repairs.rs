//! Repairs, one size after another, where the explanations are not all known or negation must be read afresh.
//! A set that leaves a proof standing is extended by each statement whose removal might break that proof.

use std::collections::BTreeSet;

use crate::base::{Budget, Outcome};
use crate::kb::StatementId;

/// Given what is removed: the statements of which one more must go, or `None` if the goal no longer follows.
pub(crate) type WeakPoints<'a> =
    &'a mut dyn FnMut(&[StatementId], &mut Budget) -> Result<Option<Vec<StatementId>>, Outcome>;

pub(crate) struct BySize {
    /// The sets of the current size that are left, and those of the next.
    waiting: [BTreeSet<Vec<StatementId>>; 2],
    found: Vec<Vec<StatementId>>,
}

impl BySize {
    pub fn new() -> Self {
        Self { waiting: [BTreeSet::from([Vec::new()]), BTreeSet::new()], found: Vec::new() }
    }

    /// The error [`Outcome::Complete`] says that no repair is left.
    pub fn next(
        &mut self,
        weak_points: WeakPoints,
        budget: &mut Budget,
    ) -> Result<Vec<StatementId>, Outcome> {
        loop {
            if self.waiting[0].is_empty() {
                self.waiting.swap(0, 1);
            }
            let removed = self.waiting[0].pop_first().ok_or(Outcome::Complete)?;
            budget.spend(self.found.len() + 16)?;
            budget.hold(self.waiting[1].len() * (64 + size_of_val(&removed[..])))?;
            if self.found.iter().any(|repair| repair.iter().all(|own| removed.binary_search(own).is_ok())) {
                continue;
            }
            let Some(open) = weak_points(&removed, budget)? else {
                self.found.push(removed.clone());
                return Ok(removed);
            };
            for statement in open {
                if let Err(at) = removed.binary_search(&statement) {
                    self.waiting[1].insert([&removed[..at], &[statement], &removed[at..]].concat());
                }
            }
        }
    }
}
