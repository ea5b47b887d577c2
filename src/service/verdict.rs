//! Whether a goal holds. Every answer about a goal opens with this.

use super::hints::{Hint, hints};
use crate::backend::{Consistency, GoalState, SwitchReport};
use crate::base::Completeness;

pub(crate) struct Verdict {
    /// Empty if there is no goal yet.
    pub goal: String,
    pub truth: Truth,
    pub consistency: Consistency,
    pub hints: Vec<Hint>,
    pub switches: SwitchReport,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Truth {
    Holds,
    NotEntailed,
    /// It does not follow from what is supported, but something was skipped.
    Unsupported,
    /// The run ended, for this reason, before it had decided the goal.
    Undecided(Completeness),
}

impl Verdict {
    /// `None` if it is unknown.
    pub fn entailed(&self) -> Option<bool> {
        match self.truth {
            Truth::Holds => Some(true),
            Truth::NotEntailed => Some(false),
            Truth::Unsupported | Truth::Undecided(_) => None,
        }
    }
}

pub(crate) fn verdict(state: &GoalState) -> Verdict {
    let truth = match state.entailed {
        Some(true) => Truth::Holds,
        Some(false) => Truth::NotEntailed,
        None if state.is_partial() && state.untraced.is_none() => Truth::Unsupported,
        // The goal is decided before the search starts, so how the search ends has no bearing on it.
        None => Truth::Undecided(state.backend.completeness().and(state.untraced)),
    };
    Verdict {
        goal: state.goal().to_string(),
        truth,
        consistency: state.consistency,
        hints: hints(state),
        switches: state.switches.clone(),
    }
}
