//! The bound on invented values that the chase ran into, and how to get past it.

use serde::{Deserialize, Serialize};

use crate::backend::GoalState;

/// A bound that may have kept some of the goal's proofs out.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct ReachedBound {
    /// Which rule it stopped, and where.
    pub message: String,
    /// A depth with which the chase would go further.
    pub next_depth: u32,
}

/// `None` if no bound bears on the goal, or if a greater depth would not help.
pub(crate) fn reached_bound(state: &GoalState) -> Option<ReachedBound> {
    if !state.is_bounded() {
        return None;
    }
    let mut notices = state.materialization.chase.notices.iter();
    let (message, next_depth) =
        notices.find_map(|notice| notice.next_depth(state.program(), state.materialization.depth))?;
    Some(ReachedBound { message, next_depth })
}
