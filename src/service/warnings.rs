//! What the reasoner ran into on its way to an answer: bounds, undefined arithmetic, skipped axioms, inconsistency.

use serde::{Deserialize, Serialize};

use super::bounds::next_depth;
use crate::backend::{Consistency, GoalState, Materialization};
use crate::base::Completeness;
use crate::chase::Notice;
use crate::kb::{FALSE, Goal, HIDDEN_SUFFIX, StatementId};
use crate::program::Program;

pub(crate) struct Warnings<'a> {
    pub(super) materialization: &'a Materialization,
    /// Whether a bound bears on the answer. If none does, none is mentioned.
    pub(super) is_bounded: bool,
    /// The statements that may matter and are not wholly supported.
    pub skipped: &'a [StatementId],
    pub contradiction: Option<Contradiction>,
}

/// What there is to say about consistency.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Contradiction {
    Found,
    /// For this reason.
    NotRuledOut(Completeness),
}

impl Contradiction {
    pub fn of(consistency: Consistency) -> Option<Self> {
        match consistency {
            Consistency::Consistent => None,
            Consistency::Inconsistent => Some(Self::Found),
            Consistency::Unsettled(reason) => Some(Self::NotRuledOut(reason)),
        }
    }

    /// Beside an answer to a goal. There is nothing to add if the goal is `false`, or if the answer says already that
    /// it is incomplete for the same reason.
    pub fn beside(goal: &Goal, consistency: Consistency, answer: Completeness) -> Option<Self> {
        match Self::of(consistency)? {
            _ if goal.is_false() => None,
            Self::NotRuledOut(reason) if answer.and(reason) == answer => None,
            contradiction => Some(contradiction),
        }
    }
}

impl Warnings<'_> {
    pub fn program(&self) -> &Program {
        &self.materialization.program
    }

    /// The predicates that the goal negates, and that no statement has. Such a slip makes no goal fail, so no hint
    /// would name it.
    pub fn unknown_negated_predicates(&self) -> impl Iterator<Item = &str> {
        let negated = self.materialization.typed_goal.body.negated_atoms().map(|atom| &*atom.predicate);
        negated.filter(|&name| {
            name != FALSE
                && !name.contains(HIDDEN_SUFFIX)
                && self.program().kb.predicates.find(name).is_none()
        })
    }

    /// A depth with which the chase would go further and lose nothing, if there is one.
    pub fn next_depth(&self) -> Option<u32> {
        next_depth(self.materialization)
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
        contradiction: Contradiction::beside(
            state.typed_goal(),
            state.consistency,
            state.backend.completeness().and(state.untraced),
        ),
    }
}

/// The statements that may matter to the goal and are not wholly supported.
pub(crate) fn skipped_statements(state: &GoalState) -> &[StatementId] {
    state.backend.skipped()
}
