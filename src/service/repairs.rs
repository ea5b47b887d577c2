//! The repairs of a goal, which are the minimal sets of statements without which it does not follow.

use super::list_summary::ListSummary;
use crate::backend::{GoalState, RepairList};
use crate::base::{Budget, Completeness, StopReason};
use crate::kb::StatementId;

/// Gives repairs one by one, smallest first.
pub(crate) struct RepairStream<'a>(RepairList<'a>);

pub(crate) fn repairs<'a>(
    state: &'a GoalState,
    limit: Option<usize>,
    budget: &mut Budget,
) -> RepairStream<'a> {
    RepairStream(RepairList::new(state, limit, budget))
}

impl RepairStream<'_> {
    pub fn next(&mut self, budget: &mut Budget) -> Option<Vec<StatementId>> {
        self.0.next(budget)
    }

    /// For a stream that has ended.
    pub fn completeness(&self) -> Completeness {
        self.0.end.unwrap_or(StopReason::Cancelled.into())
    }

    /// For a stream that has ended. It has a total only if that is quick to find.
    pub fn summary(&self) -> ListSummary {
        ListSummary {
            listed: self.0.given.into(),
            total: self.0.total(&mut Budget::brief()),
            completeness: self.completeness(),
        }
    }
}

/// How many repairs there are, or else how many were found, without a list of them.
pub(crate) fn count_repairs(state: &GoalState, limit: Option<usize>, budget: &mut Budget) -> ListSummary {
    let (listed, completeness) = RepairList::new(state, limit, budget).count(budget);
    ListSummary { listed, total: None, completeness }
}
