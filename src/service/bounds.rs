//! The bound on invented values that the chase ran into, and how to get past it.

use crate::backend::GoalState;
use crate::chase::Notice;

/// A bound that may have kept some of the goal's proofs out.
#[derive(Clone, Copy)]
pub(crate) struct ReachedBound {
    /// Which rule it stopped, and where.
    pub notice: Notice,
    /// A depth with which the chase would go further.
    pub next_depth: u32,
}

/// `None` if no bound bears on the goal, or if a greater depth would not help.
pub(crate) fn reached_bound(state: &GoalState) -> Option<ReachedBound> {
    if !state.is_bounded() {
        return None;
    }
    let notices = state.materialization.chase.notices.iter();
    notices.filter(|notice| state.program().rules[notice.rule].statement.is_some()).find_map(|&notice| {
        Some(ReachedBound { notice, next_depth: notice.next_depth(state.materialization.depth)? })
    })
}
