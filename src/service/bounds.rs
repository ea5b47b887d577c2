//! What the chase ran into on its way to a goal: bounds on invented values, and arithmetic that is undefined.

use serde::{Deserialize, Serialize};

use crate::backend::GoalState;
use crate::kb::Diagnostic;

const MAX_WARNINGS: usize = 20;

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

/// Bounds are left out unless they bear on the goal. `how_to_raise` says how the front end's user sets the depth.
pub(crate) fn chase_warnings(state: &GoalState, how_to_raise: &str) -> Vec<Diagnostic> {
    let notices = state.materialization.chase.notices.iter();
    let relevant = notices.filter(|notice| state.is_bounded() || !notice.is_bound()).take(MAX_WARNINGS);
    relevant.filter_map(|notice| notice.warning(state.program(), how_to_raise)).collect()
}
