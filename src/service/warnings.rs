//! What the reasoner ran into on its way to an answer: bounds, undefined arithmetic, skipped axioms, inconsistency.

use crate::backend::{GoalState, Materialization};
use crate::chase::Notice;
use crate::kb::StatementId;
use crate::program::Program;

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
    pub fn program(&self) -> &Program {
        &self.materialization.program
    }

    /// Where the chase left out triggers.
    pub fn chase_notices(&self) -> impl Iterator<Item = Notice> {
        let notices = self.materialization.chase.notices.iter().copied();
        notices.filter(|notice| self.is_bounded || !notice.is_bound())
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
