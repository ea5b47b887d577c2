//! A budget that a semiring can spend from inside its operations, which take `&self` and cannot fail.

use std::cell::{Cell, RefCell};

use crate::base::{Budget, StopReason};

/// It remembers the first stop. Whatever the operations return from then on is thrown away.
pub(crate) struct SharedBudget<'a> {
    budget: RefCell<&'a mut Budget>,
    stopped: Cell<Option<StopReason>>,
}

impl<'a> SharedBudget<'a> {
    pub fn new(budget: &'a mut Budget) -> Self {
        Self { budget: RefCell::new(budget), stopped: Cell::new(None) }
    }

    /// Runs work on the budget, unless some has been stopped before.
    pub(super) fn run<T>(
        &self,
        work: impl FnOnce(&mut Budget) -> Result<T, StopReason>,
    ) -> Result<T, StopReason> {
        if let Some(reason) = self.stopped.get() {
            return Err(reason);
        }
        work(&mut self.budget.borrow_mut()).inspect_err(|&reason| self.stopped.set(Some(reason)))
    }

    /// Spends some ticks, with this many bytes in use.
    pub(super) fn charge(&self, ticks: usize, bytes_in_use: usize) -> Result<(), StopReason> {
        self.run(|budget| {
            budget.check_memory(bytes_in_use)?;
            budget.spend(ticks)
        })
    }
}
