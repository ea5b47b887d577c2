//! All that the page is told about a goal before the search for its explanations starts.

use super::diagnostics::locate;
use super::protocol::{GoalInfo, Question};
use crate::backend::{GoalState, Options, named};
use crate::base::grouped;
use crate::kb::StatementId;
use crate::program::Program;
use crate::render::bounds::{bound_advice, chase_warnings};
use crate::render::warnings::unknown_negations;
use crate::service::{WhatIfReport, hints, reached_bound, warnings};

const MAX_CHASE_WARNINGS: usize = 20;

pub(super) fn goal_info(question: &Question, state: &GoalState, what_if: WhatIfReport) -> GoalInfo {
    // A repair is meant to end the goal, so its preview calls for no hints.
    let is_previewing = !find_statements(state.program(), &question.preview).is_empty();
    GoalInfo {
        goal: state.goal().to_string(),
        entailed: state.entailed,
        hints: if is_previewing { Vec::new() } else { hints(state) },
        remarks: unknown_negations(&warnings(state)).map(|notice| notice.to_sentence()).collect(),
        contradiction: warnings(state).contradiction,
        unswitched_statuses: Options { only: question.only, ..Options::default() }
            .statuses(state.program())
            .values()
            .to_vec(),
        without: find_statements(state.program(), &question.options_with_preview().without),
        what_if,
        bound: reached_bound(state).and_then(|bound| bound_advice(state.program(), bound)),
        warnings: locate(
            &question.files,
            &chase_warnings(&warnings(state), MAX_CHASE_WARNINGS, |depth| {
                format!("go to depth {}", grouped(depth))
            }),
        ),
    }
}

/// Names that match no statement are passed over.
pub(super) fn find_statements(program: &Program, names: &[String]) -> Vec<StatementId> {
    named(program, names).into_iter().flatten().collect()
}
