//! Checks what resolution has proposed: that it gives the goal, breaks no constraint, and is minimal.
//!
//! A hypothesis with variables is checked on samples, which are ground instances of it. One that fails goes back on
//! the agenda, refined in each way that might mend it.

use std::cmp::Reverse;

use super::agenda::Agenda;
use super::arithmetic::{Solution, solve};
use super::background::BackgroundTheory;
use super::problem::Problem;
use super::proof_conditions::ProofConditions;
use super::state::State;
use super::subsumption::homomorphic_image;
use super::trial::{Trial, choose_values};
use crate::base::{Budget, Id, StopReason};
use crate::chase::ConjunctiveQuery;
use crate::graph::Values;
use crate::kb::{Atom, Body, Comparison, Expression, Relation, Term, VariableId};

/// This many variables of a hypothesis are sampled on both sides of each threshold.
const MAX_SAMPLED_VARIABLES: usize = 6;

/// A hypothesis that gives the goal and keeps the constraints, but may not be minimal.
pub(super) struct Candidate {
    pub state: State,
    /// Values for its variables. The first sample keeps the constraints.
    pub samples: Vec<Values>,
}

pub(super) struct Checker<'a, 'theory> {
    pub problem: &'a Problem,
    pub agenda: &'a mut Agenda,
    pub background: &'a mut BackgroundTheory<'theory>,
    pub budget: &'a mut Budget,
}

impl Checker<'_, '_> {
    /// Values for a hypothesis's variables: first any that fit, and then some on each side of the rules' thresholds.
    fn sample_values(&mut self, state: &State) -> Vec<Values> {
        let variables = (0..state.names.len())
            .map(VariableId::new)
            .filter(|&variable| state.resolvent.occurs_positively(variable));
        let mut restrictions = vec![None];
        for variable in variables.take(MAX_SAMPLED_VARIABLES) {
            for &threshold in &self.problem.thresholds {
                for relation in [Relation::Less, Relation::Greater] {
                    let left = Expression::of(Term::Variable(variable));
                    restrictions.push(Some(Comparison { left, relation, right: Expression::of(threshold) }));
                }
            }
        }
        let program = &mut *self.background.program;
        let mut samples = Vec::new();
        for restriction in restrictions {
            match solve(
                &[&state.resolvent.comparisons[..], restriction.as_slice()].concat(),
                &program.constants,
            ) {
                Solution::Found(numbers) => {
                    let values = choose_values(state, &numbers, program);
                    if !samples.contains(&values) {
                        samples.push(values);
                    }
                }
                failure if restriction.is_none() => {
                    self.agenda.is_incomplete |= matches!(failure, Solution::Unknown);
                    break;
                }
                _ => {}
            }
        }
        samples
    }

    fn run_trial(&mut self, atoms: &[Atom], values: &Values) -> Result<Trial, StopReason> {
        Trial::new(self.background, &self.problem.relevant, atoms, values.clone(), self.budget)
    }

    /// Makes a candidate of a state without subgoals, unless it derives `false` or one of the atoms that it negates.
    pub fn check_integrity(&mut self, state: State) -> Result<Option<Candidate>, StopReason> {
        let problem = self.problem;
        let samples = self.sample_values(&state);
        let Some((example, further_samples)) = samples.split_first() else { return Ok(None) };
        if problem.contradiction.is_none() && state.resolvent.negated.is_empty() {
            return Ok(Some(Candidate { state, samples }));
        }
        let assumed = &state.resolvent.assumed;

        let trial = self.run_trial(assumed, example)?;
        for forbidden in problem.contradiction.iter().chain(&state.resolvent.negated) {
            if let Some(conditions) =
                trial.proof_conditions(self.background.program, assumed, forbidden, self.budget)?
            {
                self.push_refinements(&state, &conditions, &[]);
                return Ok(None);
            }
        }
        let succeeds = self.succeeds(&trial)?;
        if succeeds != Some(true) {
            self.agenda.is_incomplete |= state.resolvent.has_nulls() || succeeds.is_none();
            return Ok(None);
        }
        drop(trial);

        // The further samples only look for ranges of numbers that a constraint rules out.
        for values in further_samples {
            let trial = self.run_trial(assumed, values)?;
            if let Some(contradiction) = &problem.contradiction
                && let Some(conditions) =
                    trial.proof_conditions(self.background.program, assumed, contradiction, self.budget)?
                && !conditions.comparisons.is_empty()
            {
                self.push_refinements(&state, &conditions, &conditions.comparisons);
                return Ok(None);
            }
        }
        Ok(Some(Candidate { state, samples }))
    }

    /// Puts a state back on the agenda once for each way to break an unwanted proof: with one of its comparisons
    /// reversed, or with an atom that it negates as a new subgoal. The latter are confined to `range`.
    fn push_refinements(&mut self, state: &State, conditions: &ProofConditions, range: &[Comparison]) {
        let program = &mut *self.background.program;
        for comparison in &conditions.comparisons {
            let mut refined = state.clone();
            let opposite = Comparison { relation: comparison.relation.opposite(), ..comparison.clone() };
            refined.resolvent.comparisons.push(opposite);
            self.agenda.push(refined, Vec::new(), program);
        }
        for pattern in &conditions.negated {
            let mut refined = state.clone();
            refined.resolvent.comparisons.extend_from_slice(range);
            let mut fresh_variable = || {
                refined.names.push(program.anonymous_variable());
                Term::Variable(VariableId::new(refined.names.len() - 1))
            };
            let terms = pattern.terms.iter().map(|term| term.unwrap_or_else(&mut fresh_variable)).collect();
            refined.resolvent.subgoals.push(Atom { predicate: pattern.predicate, terms });
            self.agenda.push(refined, Vec::new(), program);
        }
    }

    /// Whether the goal follows and no constraint is broken. `None` if a bound leaves it unknown.
    fn succeeds(&mut self, trial: &Trial) -> Result<Option<bool>, StopReason> {
        let Problem { goal, contradiction, .. } = self.problem;
        let query = ConjunctiveQuery { body: &goal.body, variable_count: goal.variables.len() };
        let follows = trial.chase.decide(self.background.program, query, self.budget)?;
        let (Some(true), Some(contradiction)) = (follows, contradiction) else { return Ok(follows) };
        let body = Body::of_atoms([contradiction.clone()]);
        let query = ConjunctiveQuery { body: &body, variable_count: 0 };
        let is_inconsistent = trial.chase.decide(self.background.program, query, self.budget)?;
        Ok(is_inconsistent.map(|is_inconsistent| !is_inconsistent))
    }

    /// Whether some of a hypothesis's atoms succeed by themselves, at each of these samples.
    pub fn is_sufficient(&mut self, atoms: &[Atom], samples: &[Values]) -> Result<bool, StopReason> {
        for values in samples {
            let trial = self.run_trial(atoms, values)?;
            if self.succeeds(&trial)? != Some(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_subsumed(&mut self, candidate: &Candidate, general: &State) -> Result<bool, StopReason> {
        let constants = &self.background.program.constants;
        let Some(image) = homomorphic_image(general, &candidate.state.resolvent, constants, self.budget)?
        else {
            return Ok(false);
        };
        // With negation, a part of a hypothesis may fail where the whole succeeds.
        let is_monotonic = self.problem.nonmonotonic.is_empty() && general.resolvent.negated.is_empty();
        Ok(is_monotonic || self.is_sufficient(&image, &candidate.samples[..1])?)
    }

    /// The candidate without the first atom that it can spare, if it has one.
    fn drop_redundant_atom(&mut self, candidate: &Candidate) -> Result<Option<State>, StopReason> {
        let size = candidate.state.resolvent.assumed.len();
        if size <= 1 {
            return Ok(None);
        }
        for index in 0..size {
            let mut smaller = candidate.state.clone();
            smaller.resolvent.assumed.remove(index);
            if self.is_sufficient(&smaller.resolvent.assumed, &candidate.samples)? {
                return Ok(Some(smaller));
            }
        }
        Ok(None)
    }

    /// Makes a candidate of what is left of another, if resolution may not find it. Under negation, an atom that was
    /// added to keep a constraint may serve the goal too, which no resolution step has shown.
    fn recover_remainder(&mut self, mut state: State) -> Option<Candidate> {
        if self.problem.nonmonotonic.is_empty() {
            return None;
        }
        if !state.resolvent.comparisons.is_empty() {
            self.agenda.is_incomplete = true;
            return None;
        }
        let mut negated = std::mem::take(&mut state.resolvent.negated);
        negated.retain(|atom| atom.variables().all(|variable| state.resolvent.occurs_positively(variable)));
        state.resolvent.negated = negated;
        state.normalize();
        Some(Candidate { samples: self.sample_values(&state), state })
    }

    /// The candidates that have no atom to spare, and that neither another nor an `accepted` hypothesis subsumes.
    pub fn select_minimal(
        &mut self,
        mut candidates: Vec<Candidate>,
        accepted: &[State],
    ) -> Result<Vec<Candidate>, StopReason> {
        // The smallest are popped first, and among those the ones with the most variables.
        candidates.sort_by_key(|Candidate { state, .. }| {
            (state.resolvent.assumed.len(), Reverse(state.names.len()))
        });
        candidates.reverse();
        let mut kept: Vec<Candidate> = Vec::new();
        'candidates: while let Some(candidate) = candidates.pop() {
            for general in accepted.iter().chain(kept.iter().map(|other| &other.state)) {
                if self.is_subsumed(&candidate, general)? {
                    continue 'candidates;
                }
            }
            if let Some(smaller) = self.drop_redundant_atom(&candidate)? {
                candidates.extend(self.recover_remainder(smaller));
                continue;
            }
            self.remove_instances(&candidate.state, &mut kept)?;
            kept.push(candidate);
        }
        kept.sort_by_key(|candidate| candidate.state.resolvent.assumed.len());
        Ok(kept)
    }

    /// Removes the candidates that are special cases of `general`, and of its size.
    fn remove_instances(
        &mut self,
        general: &State,
        candidates: &mut Vec<Candidate>,
    ) -> Result<(), StopReason> {
        if general.names.is_empty() || !general.resolvent.negated.is_empty() {
            return Ok(());
        }
        let constants = &self.background.program.constants;
        for index in (0..candidates.len()).rev() {
            let specific = &candidates[index].state.resolvent;
            if specific.assumed.len() == general.resolvent.assumed.len()
                && homomorphic_image(general, specific, constants, self.budget)?.is_some()
            {
                candidates.remove(index);
            }
        }
        Ok(())
    }
}
