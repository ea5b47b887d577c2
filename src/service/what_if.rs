//! What switching statements off has changed: the facts that are lost or gained, and the explanations that are lost.

use std::time::Duration;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::conclusions::{Conclusions, predicates_beyond_graph};
use crate::backend::{GoalState, Materialization, Options, Session, StatementStatus};
use crate::base::{Budget, Completeness, StopReason};
use crate::graph::WhatIf;
use crate::kb::{Goal, StatementId};
use crate::program::Program;

const MAX_LOST_EXPLANATIONS: usize = 20;
/// Lost explanations are looked for among this many.
const MAX_BASELINE_EXPLANATIONS: usize = 200;
/// The baseline delays the answer itself, but a worker that has just started needs this long even for a small one.
const BASELINE_TIME: Duration = Duration::from_millis(300);
/// So does the count of the conclusions that are not in the graph. With more statements, it is not even begun.
const CONCLUSIONS_TIME: Duration = Duration::from_millis(600);
const MAX_STATEMENTS_FOR_CONCLUSIONS: usize = 5000;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct WhatIfReport {
    /// `None` if nothing is off, or if a bound leaves nothing to compare with.
    pub facts: Option<FactCounts>,
    /// Unless it is complete, those counts are only of the facts that could be compared.
    pub completeness: Completeness,
    /// Some sets that are explanations with every statement on, and that no longer entail the goal.
    pub lost_explanations: Vec<Vec<StatementId>>,
}

/// Over an ontology, the facts are its subsumptions between named classes, and its assertions.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FactCounts {
    /// With every statement on.
    pub total: usize,
    pub lost: usize,
    /// Through negation.
    pub gained: usize,
}

/// How things stand with every statement on.
struct Baseline {
    what_if: WhatIf,
    explanations: Vec<Vec<StatementId>>,
}

/// Does what [`Session::ask`] does, and also compares the answer with the one that has every statement on.
pub(crate) fn ask_what_if(
    session: &mut Session,
    goal: &Goal,
    options: &Options,
    budget: &mut Budget,
) -> (GoalState, WhatIfReport) {
    let materialization = session.materialize(goal, &[], options, budget);
    if !options.statuses(&session.program).values().contains(&StatementStatus::Off) {
        return (GoalState::new(materialization, options, budget), WhatIfReport::default());
    }
    let all_on = Options { limit: Some(MAX_BASELINE_EXPLANATIONS), ..options.with_all_on() };
    let baseline = if !materialization.omits_off {
        Some(Baseline::new(materialization.clone(), &all_on))
    } else {
        // Over an ontology, the session keeps the graph of all the statements beside that of fewer.
        let whole = |session: &mut Session| {
            session.materialize(goal, &[], &all_on, &mut Budget::new(Some(BASELINE_TIME)))
        };
        session.ontology.is_some().then(|| Baseline::new(whole(session), &all_on))
    };
    let state = GoalState::new(materialization, options, budget);
    let Some(Baseline { what_if, explanations }) = baseline else { return (state, WhatIfReport::default()) };

    let comparison_budget = &mut Budget::new(Some(BASELINE_TIME));
    let is_lost = |explanation: &Vec<_>| {
        state.untraced.is_none() && !state.backend.still_entails(explanation, comparison_budget)
    };
    let lost_explanations = explanations.into_iter().filter(is_lost).take(MAX_LOST_EXPLANATIONS).collect();
    let (counts, completeness) = count_facts(&session.program, &state, &what_if);
    (state, WhatIfReport { facts: Some(counts), completeness, lost_explanations })
}

impl Baseline {
    fn new(materialization: Materialization, all_on: &Options) -> Self {
        let budget = &mut Budget::new(Some(BASELINE_TIME));
        let mut state = GoalState::new(materialization, all_on, budget);
        state.finish(budget);
        let explanations = state.found.window(&BigUint::ZERO, MAX_BASELINE_EXPLANATIONS);
        Self {
            what_if: state.what_if.clone(),
            explanations: explanations.iter().map(|groups| state.statements(groups).collect()).collect(),
        }
    }
}

/// `program` has every statement, and `baseline` is what then holds in the goal's graph.
fn count_facts(program: &Program, state: &GoalState, baseline: &WhatIf) -> (FactCounts, Completeness) {
    let mut counts = FactCounts::default();
    let beyond_graph = predicates_beyond_graph(&program.kb);
    if program.kb.ontology().is_none() {
        let is_counted = |&atom: &_| !beyond_graph.contains(state.graph().atoms.predicate(atom));
        for atom in state.materialization.chase.atoms().filter(is_counted) {
            let held = baseline.holds(atom);
            let holds = state.what_if.holds(atom);
            counts.total += usize::from(held);
            counts.lost += usize::from(held && !holds);
            counts.gained += usize::from(!held && holds);
        }
    }
    if beyond_graph.is_empty() {
        return (counts, state.untraced.into());
    }
    if program.kb.statements.len() > MAX_STATEMENTS_FOR_CONCLUSIONS {
        return (counts, StopReason::TooMany.into());
    }
    let depth = state.materialization.depth;
    let difference = Conclusions::new(program, &|_| false, depth).compare(
        &mut Conclusions::new(program, &|statement| state.is_off(statement), depth),
        &beyond_graph,
        &mut Budget::new(Some(CONCLUSIONS_TIME)),
    );
    counts.total += difference.total;
    counts.lost += difference.lost.len();
    counts.gained += difference.gained.len();
    (counts, difference.completeness.and(state.untraced))
}
