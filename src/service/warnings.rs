//! What the reasoner ran into on its way to an answer: bounds, undefined arithmetic, skipped axioms, inconsistency.

use crate::backend::{GoalState, Materialization};
use crate::kb::{Diagnostic, StatementId};

pub(crate) struct Warnings<'a> {
    pub(super) materialization: &'a Materialization,
    /// Whether a bound bears on the answer. If none does, none is mentioned.
    pub(super) is_bounded: bool,
    /// The statements that may matter and are not wholly supported.
    pub skipped: &'a [StatementId],
    /// Whether the statements are inconsistent, and the goal does not ask just that.
    pub is_inconsistent: bool,
}

impl Warnings<'_> {
    /// The first of the chase's warnings. `depth_advice` says how the user of this front end raises a bound.
    pub fn of_chase(&self, max_count: usize, depth_advice: &str) -> Vec<Diagnostic> {
        let Materialization { program, chase, .. } = self.materialization;
        let notices = chase.notices.iter().filter(|notice| self.is_bounded || !notice.is_bound());
        notices.take(max_count).filter_map(|notice| notice.warning(program, depth_advice)).collect()
    }
}

pub(crate) fn warnings(state: &GoalState) -> Warnings<'_> {
    Warnings {
        materialization: &state.materialization,
        is_bounded: state.is_bounded(),
        skipped: skipped_statements(state),
        is_inconsistent: state.is_inconsistent && !state.goal().is_false(),
    }
}

/// The statements that may matter to the goal and are not wholly supported.
pub(crate) fn skipped_statements(state: &GoalState) -> &[StatementId] {
    state.backend.skipped()
}
