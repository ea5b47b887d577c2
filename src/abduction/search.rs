//! Enumerates the minimal hypotheses for a goal, by a best-first search over abductive SLD resolution.
//!
//! Every state that can end with `n` atoms is dealt with before a hypothesis of that size is given. So hypotheses come
//! smallest first, and none is subsumed by a later one.
//!
//! The task is that of Gavanelli, Lamma, Riguzzi, Bellodi, Zese and Cota, "Reasoning on Datalog± Ontologies with
//! Abductive Logic Programming": a hypothesis may have variables under constraints, and must keep the integrity
//! constraints. The procedure is our own. It checks integrity afterwards, by running the chase.

use std::collections::VecDeque;

use super::agenda::Agenda;
use super::background::BackgroundTheory;
use super::check::{Candidate, Checker};
use super::problem::Problem;
use super::resolution::expand;
use super::state::State;
use super::subsumption::reduce_to_core;
use super::wording::{Hypothesis, describe_hypothesis};
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::kb::{PredicateSet, Rule};

/// On recursive rules, the search looks at this many states for each size, and at this many in all.
const MAX_STATES_FOR_SIZE: usize = 8000;
const MAX_STATES: usize = 40_000;

pub(crate) struct HypothesisSearch {
    problem: Problem,
    agenda: Agenda,
    /// The hypotheses so far.
    accepted: Vec<State>,
    /// Those of them that have not been given yet.
    ready: VecDeque<Hypothesis>,
}

impl HypothesisSearch {
    /// The goal is a rule without a head, and does not hold.
    pub fn new(background: &mut BackgroundTheory, goal: Rule, abducibles: PredicateSet) -> Self {
        let problem = Problem::new(background, goal, abducibles);
        let mut agenda = Agenda::new(&problem);
        let mut root = State::default();
        root.add_body(&problem.goal, None);
        agenda.push(root, Vec::new(), background.program);
        Self { problem, agenda, accepted: Vec::new(), ready: VecDeque::new() }
    }

    pub fn is_exhausted(&self) -> bool {
        self.ready.is_empty() && self.agenda.smallest_size().is_none()
    }

    /// Whether the search has left out anything so far.
    pub fn completeness(&self) -> Completeness {
        self.agenda.is_incomplete.then_some(Incompleteness::Bound).into()
    }

    /// `None` once all have been given.
    pub fn next(
        &mut self,
        background: &mut BackgroundTheory,
        budget: &mut Budget,
    ) -> Result<Option<Hypothesis>, StopReason> {
        while self.ready.is_empty()
            && let Some(size) = self.agenda.smallest_size()
        {
            let candidates = self.find_candidates(size, background, budget)?;
            let mut checker =
                Checker { problem: &self.problem, agenda: &mut self.agenda, background, budget };
            for candidate in checker.select_minimal(candidates, &self.accepted)? {
                let example = checker.choose_example(&candidate)?;
                self.ready.push_back(describe_hypothesis(
                    &candidate.state,
                    &example,
                    checker.background.program,
                ));
                self.accepted.push(candidate.state);
            }
        }
        Ok(self.ready.pop_front())
    }

    /// Works off the states up to a size. It gives those that end with no subgoal, and keep the constraints.
    fn find_candidates(
        &mut self,
        size: usize,
        background: &mut BackgroundTheory,
        budget: &mut Budget,
    ) -> Result<Vec<Candidate>, StopReason> {
        let Self { problem, agenda, .. } = self;
        let limits_states = problem.max_variables.is_some() && background.depth.is_none();
        let mut candidates = Vec::new();
        let mut visited = 0;
        while let Some(state) = agenda.pop(size) {
            budget.spend(state.resolvent.ticks())?;
            budget.check_memory(agenda.bytes)?;
            visited += 1;
            if state.resolvent.subgoals.is_empty() {
                let state = reduce_to_core(state, &background.program.constants, budget)?;
                let final_size = state.resolvent.assumed.len();
                if final_size > size {
                    agenda.enqueue(final_size, state);
                } else {
                    candidates
                        .extend(Checker { problem, agenda, background, budget }.check_integrity(state)?);
                }
            } else if limits_states && (visited > MAX_STATES_FOR_SIZE || agenda.seen_count() > MAX_STATES) {
                agenda.is_incomplete = true;
            } else {
                expand(state, problem, agenda, background, budget)?;
            }
        }
        Ok(candidates)
    }
}
