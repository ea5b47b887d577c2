//! The stage that enumerates explanations: the first steps of the SAT search, as it logged them.

use crate::backend::GoalState;
use crate::kb::StatementId;
use crate::mus::{ClauseId, Event, GroupId, Method};

const LOGGED_STEPS: usize = 400;

pub(crate) struct SearchStep {
    pub step: usize,
    pub step_count: usize,
    pub event: SearchEvent,
    /// The set that the event is about, in the order of its groups.
    pub statements: Vec<StatementId>,
    /// How many had been found by the end of this step.
    pub explanation_count: usize,
    /// If the log ends here though the search did not, the method that went on.
    pub continued_by: Option<Method>,
}

pub(crate) enum SearchEvent {
    /// The set is proposed, and tested.
    Seed { entails: bool, is_from_splr: bool },
    /// The seed's proof uses the set, and the goal follows without some of it.
    Shrink { dropped: Vec<StatementId> },
    /// The set is an explanation.
    Explanation,
    /// No later seed may contain the set.
    Block,
    /// The seed relied on a cycle, and was grown to the set. Later seeds must use one of these clauses.
    Escape { exits: Vec<ClauseId> },
    /// The seed left a case open, and lacked only the set. Later seeds must have a statement of it.
    Repair,
    /// There is no further seed.
    Unsatisfiable,
}

/// Has the search keep the log that [`search_step`] reads. Call it before the search starts.
pub(crate) fn record_search(state: &mut GoalState) {
    state.backend.keep_log(LOGGED_STEPS);
}

/// `None` if the log is empty.
pub(crate) fn search_step(state: &GoalState, step: usize) -> Option<SearchStep> {
    let log = state.backend.log();
    let last = log.len().checked_sub(1)?;
    let step = step.min(last);
    let (event, groups): (_, &[GroupId]) = match &log[step] {
        &Event::Seed { ref groups, entails, is_from_splr } => {
            (SearchEvent::Seed { entails, is_from_splr }, groups)
        }
        Event::Shrink { used, explanation } => {
            let dropped = used.iter().filter(|group| explanation.binary_search(group).is_err());
            (SearchEvent::Shrink { dropped: dropped.map(|&group| state.cnf.groups[group]).collect() }, used)
        }
        Event::Explanation(groups) => (SearchEvent::Explanation, groups),
        Event::Block(groups) => (SearchEvent::Block, groups),
        Event::Escape { grown, exits } => (SearchEvent::Escape { exits: exits.clone() }, grown),
        Event::Repair(groups) => (SearchEvent::Repair, groups),
        Event::Unsatisfiable => (SearchEvent::Unsatisfiable, &[]),
    };
    let is_cut_short = step == last && !matches!(event, SearchEvent::Unsatisfiable);
    Some(SearchStep {
        step,
        step_count: log.len(),
        event,
        statements: state.statements(groups).collect(),
        explanation_count: log[..=step].iter().filter(|event| matches!(event, Event::Explanation(_))).count(),
        continued_by: is_cut_short.then_some(state.method),
    })
}
