//! Why a goal does not follow, and what would make it: where its derivations get stuck, and the minimal hypotheses.

use std::borrow::Cow;

use super::refusal::Refusal;
use crate::abduction::{
    BackgroundTheory, Hypothesis, HypothesisSearch, Line, UnfoldingLimits, failed_derivations,
};
use crate::backend::{Consistency, GoalState};
use crate::base::{Budget, Completeness, Incompleteness, StopReason, nfc};
use crate::kb::{CONJUNCTION, EQUALS, FALSE, HIDDEN_SUFFIX, Kind, PredicateId, PredicateSet, Rule, nearest};
use crate::program::Program;

/// What can be shown about a goal that is not known to follow.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Diagnosis {
    /// Where its derivations get stuck: see [`obstacles`].
    Obstacles,
    /// A case in which it fails: see [`GoalState::failing_case`].
    FailingCase,
    /// Only which axioms were skipped, since the rules that stand for axioms are not the user's.
    Axioms,
    /// Nothing: reasoning by cases found neither a proof nor a model within its bound.
    Undecided,
}

pub(crate) fn diagnosis(state: &GoalState) -> Diagnosis {
    let takes_cases = !state.backend.has_exact_trace();
    if takes_cases && state.entailed == Some(false) {
        Diagnosis::FailingCase
    } else if state.kb().ontology().is_some() {
        Diagnosis::Axioms
    } else if takes_cases {
        Diagnosis::Undecided
    } else {
        Diagnosis::Obstacles
    }
}

pub(crate) struct ObstacleRequest {
    /// Follow missing atoms through this many rules.
    pub max_depth: usize,
    pub max_lines: usize,
}

pub(crate) struct ObstacleReport {
    /// Empty if the goal holds, or has another [`Diagnosis`].
    pub lines: Vec<Line>,
    pub completeness: Completeness,
}

pub(crate) fn obstacles(state: &GoalState, request: ObstacleRequest, budget: &mut Budget) -> ObstacleReport {
    if state.entailed == Some(true) || state.untraced.is_some() || diagnosis(state) != Diagnosis::Obstacles {
        return ObstacleReport { lines: Vec::new(), completeness: state.untraced.into() };
    }
    let mut program = state.program().clone();
    let goal = state.goal().as_rule(&mut program);
    let limits = UnfoldingLimits { max_depth: request.max_depth, max_lines: request.max_lines };
    let (lines, completeness) = with_background(state, &mut program, |background| {
        failed_derivations(background, &goal, limits, budget)
    });
    ObstacleReport { lines, completeness }
}

pub(crate) struct HypothesesRequest<'a> {
    /// The names of the predicates that may be assumed. With none, they are those that no rule derives.
    pub abducible: &'a [String],
    pub limit: Option<usize>,
}

/// Gives hypotheses one by one, smallest first.
pub(crate) struct HypothesisStream<'a> {
    state: &'a GoalState,
    /// With the values that the search has made up.
    program: Program,
    /// `None` if there is nothing to search for.
    search: Option<HypothesisSearch>,
    /// The names of the predicates that may be assumed and that bear on the goal.
    pub abducible: Vec<String>,
    limit: Option<usize>,
    given: usize,
    end: Option<Completeness>,
}

pub(crate) struct HypothesesSummary {
    pub count: usize,
    /// Whether a constraint is broken before anything is assumed.
    pub is_inconsistent: bool,
    /// [`Incompleteness::Skipped`] says that the goal or a constraint rests on a disjunction, so that none was looked for.
    pub completeness: Completeness,
}

pub(crate) fn hypotheses<'a>(
    state: &'a GoalState,
    request: &HypothesesRequest,
) -> Result<HypothesisStream<'a>, Refusal> {
    let takes_cases = !state.backend.has_exact_trace();
    if state.kb().ontology().is_some() && !takes_cases {
        return Err(Refusal::WhyNotOverAxioms);
    }
    if state.entailed != Some(true)
        && let Some(statement) = state.kb().unsupported_upstream(&[FALSE]).first()
    {
        return Err(statement.error_for("the consistency of a hypothesis").into());
    }
    let mut stream = HypothesisStream {
        state,
        program: state.program().clone(),
        search: None,
        abducible: Vec::new(),
        limit: request.limit,
        given: 0,
        end: state.untraced.map(Completeness::from),
    };
    // A hypothesis would have to give the goal, and to keep the constraints, case by case.
    if state.entailed != Some(true) && (takes_cases || constraints_take_cases(state)) {
        stream.end.get_or_insert(Incompleteness::Skipped.into());
    }
    if stream.end.is_some() {
        return Ok(stream);
    }

    let program = &mut stream.program;
    let goal = state.goal().as_rule(program);
    let abducible = abducible_predicates(state, program, request.abducible)?;
    let in_goal = goal.body.all_atoms().map(|atom| atom.predicate).collect();
    let upstream = program.dependency_graph().upstream(&in_goal);
    let bearing_on_goal = abducible.iter().filter(|&predicate| upstream.contains(predicate));
    stream.abducible = bearing_on_goal.map(|predicate| shown_name(program, predicate).to_owned()).collect();
    if state.entailed != Some(true) {
        let search =
            with_background(state, program, |background| HypothesisSearch::new(background, goal, abducible));
        stream.search = Some(search);
    }
    Ok(stream)
}

impl HypothesisStream<'_> {
    pub fn next(&mut self, budget: &mut Budget) -> Option<Hypothesis> {
        if self.end.is_some() {
            return None;
        }
        match self.search_next(budget) {
            Ok(Some(hypothesis)) => {
                self.given += 1;
                return Some(hypothesis);
            }
            Ok(None) => self.end = Some(self.search.as_ref().map(HypothesisSearch::completeness).into()),
            Err(reason) => self.end = Some(reason.into()),
        }
        None
    }

    fn search_next(&mut self, budget: &mut Budget) -> Result<Option<Hypothesis>, StopReason> {
        let is_at_limit = self.limit == Some(self.given);
        match &mut self.search {
            Some(search) if is_at_limit && !search.is_exhausted() => Err(StopReason::Limit),
            Some(search) => {
                with_background(self.state, &mut self.program, |background| search.next(background, budget))
            }
            // A goal that holds has one hypothesis, which is empty.
            None if self.given > 0 => Ok(None),
            None if is_at_limit => Err(StopReason::Limit),
            None => Ok(Some(Hypothesis::default())),
        }
    }

    /// For a stream that has ended.
    pub fn summary(&self) -> HypothesesSummary {
        HypothesesSummary {
            count: self.given,
            is_inconsistent: self.state.consistency == Consistency::Inconsistent,
            completeness: self.end.unwrap_or(StopReason::Cancelled.into()),
        }
    }
}

/// `program` is a clone of the goal's, to which the work may add constants.
fn with_background<T>(
    state: &GoalState,
    program: &mut Program,
    work: impl FnOnce(&mut BackgroundTheory) -> T,
) -> T {
    work(&mut BackgroundTheory {
        program,
        chase: &state.materialization.chase,
        what_if: &state.what_if,
        negation_model: &state.what_if,
        is_off: &|statement| state.is_off(statement),
        depth: state.materialization.depth,
    })
}

fn constraints_take_cases(state: &GoalState) -> bool {
    let program = state.program();
    let is_on = |rule: &Rule| !rule.statement.is_some_and(|statement| state.is_off(statement));
    let depending_on_disjunction = program.dependency_graph().depending_on_present_disjunction(&is_on);
    program.predicates.find(FALSE).is_some_and(|predicate| depending_on_disjunction.contains(predicate))
}

fn shown_name(program: &Program, predicate: PredicateId) -> &str {
    program.predicates[predicate].split(HIDDEN_SUFFIX).next().unwrap_or_default()
}

/// The predicates with these names; or, with none named, those that no rule derives.
fn abducible_predicates(
    state: &GoalState,
    program: &Program,
    names: &[String],
) -> Result<PredicateSet, Refusal> {
    let is_built_in =
        |predicate: PredicateId| [FALSE, EQUALS, CONJUNCTION].contains(&&program.predicates[predicate]);
    let candidates = || program.arities.ids().filter(move |&predicate| !is_built_in(predicate));
    let names: Vec<Cow<str>> =
        names.iter().map(|name| nfc(name.trim())).filter(|name| !name.is_empty()).collect();
    if names.is_empty() {
        let is_active_rule = |statement| !state.is_off(statement) && program.kb.kind(statement) == Kind::Rule;
        let rules = program.rules.values().iter().filter(|rule| rule.statement.is_some_and(is_active_rule));
        let derived: PredicateSet = rules.flat_map(|rule| rule.head_predicates()).collect();
        return Ok(candidates().filter(|&predicate| !derived.contains(predicate)).collect());
    }
    let known_names = || candidates().map(|predicate| shown_name(program, predicate));
    if let Some(unknown) = names.iter().find(|&name| known_names().all(|known| known != name)) {
        let nearest = nearest(unknown, known_names()).map(String::from);
        return Err(Refusal::UnknownPredicate { name: unknown.to_string(), nearest });
    }
    Ok(candidates()
        .filter(|&predicate| names.iter().any(|name| name == shown_name(program, predicate)))
        .collect())
}
