//! Takes up a question: traces its goal, and works out all that the page is told before the search starts.

use super::outline::marks;
use super::protocol::{Asked, Packed, Report, Study};
use super::study::RepairRows;
use crate::backend::{GoalState, Options, Session, named};
use crate::base::Budget;
use crate::kb::{Goal, StatementId};
use crate::service::replay::record_search;
use crate::service::{FactCounts, ReachedBound, ask_what_if, chase_warnings, reached_bound, suggest_goal};

pub(super) struct Opening {
    pub session: Session,
    pub state: GoalState,
    pub report: Report,
    pub repairs: Option<RepairRows>,
    pub preview: Vec<StatementId>,
}

/// A repair that is being previewed.
pub(super) struct Preview<'a> {
    pub names: &'a [String],
    pub study: &'a Study,
    /// The repairs, if the last question had the same ones.
    pub repairs: Option<RepairRows>,
    pub budget: Budget,
}

impl Opening {
    pub fn new(
        mut session: Session,
        files: &crate::document::Files,
        goal: Option<Goal>,
        options: &Options,
        preview: Preview,
        budget: &mut Budget,
    ) -> Self {
        let Preview { names, study, mut repairs, budget: mut for_repairs } = preview;
        let goal = goal.or_else(|| suggest_goal(&mut session, options, budget)).unwrap_or_default();
        let mut preview: Vec<_> = named(&session.program, names).into_iter().flatten().collect();
        preview.sort_unstable();
        if !preview.is_empty() {
            let before = session.ask(&goal, options, budget);
            let rows = repairs.get_or_insert_with(|| RepairRows::new(&before, study, &mut for_repairs));
            rows.preview(&before, &preview, budget);
        }
        let options = &Options { without: [&options.without, names].concat(), ..options.clone() };
        let (mut state, what_if) = ask_what_if(&mut session, &goal, options, budget);
        record_search(&mut state);
        let asked = Asked {
            goal: state.goal().to_string(),
            entailed: state.entailed,
            hints: if preview.is_empty() { state.hints() } else { Vec::new() },
            is_inconsistent: state.is_inconsistent,
            roles: state.roles.values().iter().map(|&role| role as u8).collect(),
            without: named(state.program(), &options.without).into_iter().flatten().collect(),
            fix: named(state.program(), &options.fix).into_iter().flatten().collect(),
            facts: what_if.facts.map(|FactCounts { total, lost, gained }| (total, lost, gained)),
            bound: reached_bound(&state).map(|ReachedBound { message, next_depth }| (message, next_depth)),
            warnings: marks(files, &chase_warnings(&state, "raise the depth")),
            lost: what_if.lost_explanations.into_iter().map(Packed::from_iter).collect(),
        };
        Self { report: Report { asked: Some(asked), ..Report::default() }, session, state, repairs, preview }
    }
}
