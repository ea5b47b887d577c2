//! Checks what resolution has proposed: that it gives the goal, breaks no constraint, and is minimal.

use std::cmp::Reverse;

use super::{Abduction, MOST_THRESHOLDS};
use crate::abduction::World;
use crate::abduction::hypothesis::describe;
use crate::abduction::linear::{Solution, solve};
use crate::abduction::state::State;
use crate::abduction::subsume::image;
use crate::abduction::trial::{Grounds, Trial, witness};
use crate::base::{Budget, Id, Outcome};
use crate::graph::Values;
use crate::kb::{Atom, Body, Comparison, Expression, Relation, Term, VariableId};
use crate::program::Program;

impl Abduction {
    /// Values for a hypothesis's variables: first plain ones, and then some on each side of the rules' thresholds.
    fn samples(&mut self, state: &State, program: &mut Program) -> Vec<Values> {
        let mut variations = vec![Vec::new()];
        for variable in (0..state.names.len())
            .map(VariableId::new)
            .filter(|&own| state.shape.atoms_have(own))
            .take(MOST_THRESHOLDS)
        {
            for (&threshold, relation) in
                self.thresholds.iter().flat_map(|own| [(own, Relation::Less), (own, Relation::Greater)])
            {
                variations.push(vec![Comparison {
                    left: Expression::of(Term::Variable(variable)),
                    relation,
                    right: Expression::of(threshold),
                }]);
            }
        }
        let mut samples = Vec::new();
        for extra in variations {
            match solve(&[&state.shape.tests[..], &extra].concat(), &program.constants) {
                Solution::Found(numbers) => {
                    let values = witness(state, &numbers, program);
                    samples.extend((!samples.contains(&values)).then_some(values));
                }
                failed if extra.is_empty() => {
                    self.is_cut |= matches!(failed, Solution::Unknown);
                    break;
                }
                _ => {}
            }
        }
        samples
    }

    /// The hypothesis with its samples, if it stands as it is.
    pub(super) fn try_out(
        &mut self,
        state: State,
        world: &mut World,
        budget: &mut Budget,
    ) -> Result<Option<(State, Vec<Values>)>, Outcome> {
        let samples = self.samples(&state, world.program);
        if self.inconsistent.is_none() && state.shape.denied.is_empty() {
            return Ok((!samples.is_empty()).then_some((state, samples)));
        }
        for (at, values) in samples.iter().enumerate() {
            let mut trial = Trial::new(world, &self.wanted, &state.shape.assumed, values.clone(), budget)?;
            // The further samples only look for ranges of numbers that a constraint rules out.
            let denied = state.shape.denied.iter().filter(|_| at == 0);
            for bad in self.inconsistent.clone().iter().chain(denied) {
                let Some(Grounds { tests, negated }) = trial
                    .grounds(world.program, &state, bad, budget)?
                    .filter(|own| at == 0 || !own.tests.is_empty())
                else {
                    continue;
                };
                for test in tests.clone() {
                    let mut next = state.clone();
                    next.shape.tests.push(Comparison { relation: test.relation.opposite(), ..test });
                    self.push(next, Vec::new(), world.program);
                }
                for Atom { predicate, terms } in negated {
                    let mut next = state.clone();
                    next.shape.tests.extend(tests.iter().filter(|_| at > 0).cloned());
                    let mut any = || {
                        next.names.push(world.program.blank());
                        Term::Variable(VariableId::new(next.names.len() - 1))
                    };
                    let terms = terms.into_iter().map(|term| term.unwrap_or_else(&mut any)).collect();
                    next.shape.open.push(Atom { predicate, terms });
                    self.push(next, Vec::new(), world.program);
                }
                return Ok(None);
            }
            if at == 0 && self.works(&mut trial, world.program, budget)? != Some(true) {
                self.is_cut |= state.has_nulls() || self.works(&mut trial, world.program, budget)?.is_none();
                return Ok(None);
            }
        }
        Ok((!samples.is_empty()).then_some((state, samples)))
    }

    /// Whether the goal follows and no constraint is broken. `None` if a bound leaves it unknown.
    fn works(
        &self,
        trial: &mut Trial,
        program: &mut Program,
        budget: &mut Budget,
    ) -> Result<Option<bool>, Outcome> {
        let follows = trial.entails(program, (&self.goal.body, self.goal.variables.len()), budget)?;
        let Some(bad) = self.inconsistent.clone().filter(|_| follows == Some(true)) else {
            return Ok(follows);
        };
        Ok(trial
            .entails(program, (&Body { atoms: vec![bad], ..Body::default() }, 0), budget)?
            .map(|is_broken| !is_broken))
    }

    /// Whether some of a hypothesis's atoms are enough, at each of its samples.
    fn is_enough(
        &self,
        atoms: &[Atom],
        samples: &[Values],
        world: &mut World,
        budget: &mut Budget,
    ) -> Result<bool, Outcome> {
        for values in samples {
            let mut trial = Trial::new(world, &self.wanted, atoms, values.clone(), budget)?;
            if self.works(&mut trial, world.program, budget)? != Some(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Keeps the hypotheses of one size that have no atom to spare, and are no special case of another.
    pub(super) fn accept(
        &mut self,
        mut finished: Vec<(State, Vec<Values>)>,
        world: &mut World,
        budget: &mut Budget,
    ) -> Result<(), Outcome> {
        finished.sort_by_key(|(state, _)| (state.shape.assumed.len(), Reverse(state.names.len())));
        let mut kept: Vec<(State, Vec<Values>)> = Vec::new();
        finished.reverse();
        'next: while let Some((state, samples)) = finished.pop() {
            for other in self.accepted.iter().chain(kept.iter().map(|(other, _)| other)) {
                // With negation, a part of a hypothesis may fail where the whole works.
                if let Some(atoms) = image(other, &state.shape, &world.program.constants, budget)?
                    && (self.fickle.is_empty() && other.shape.denied.is_empty()
                        || self.is_enough(&atoms, &samples[..1], world, budget)?)
                {
                    continue 'next;
                }
            }
            let atoms = &state.shape.assumed;
            for at in (0..atoms.len()).filter(|_| atoms.len() > 1) {
                let mut smaller = state.clone();
                smaller.shape.assumed.remove(at);
                if self.is_enough(&smaller.shape.assumed, &samples, world, budget)? {
                    // An atom that was added to keep a constraint may serve the goal too, which no resolution has shown.
                    if !self.fickle.is_empty() && smaller.shape.tests.is_empty() {
                        let is_tied = |atom: &Atom| atom.variables().all(|own| smaller.shape.atoms_have(own));
                        smaller.shape.denied =
                            state.shape.denied.iter().filter(|own| is_tied(own)).cloned().collect();
                        smaller.renumber();
                        let samples = self.samples(&smaller, world.program);
                        finished.push((smaller, samples));
                    }
                    self.is_cut |= !self.fickle.is_empty() && !state.shape.tests.is_empty();
                    continue 'next;
                }
            }
            for at in (0..kept.len()).rev().filter(|_| !state.names.is_empty()) {
                let other = &kept[at].0.shape;
                if other.assumed.len() == atoms.len()
                    && state.shape.denied.is_empty()
                    && image(&state, other, &world.program.constants, budget)?.is_some()
                {
                    kept.remove(at);
                }
            }
            kept.push((state, samples));
        }
        kept.sort_by_key(|(state, _)| state.shape.assumed.len());
        for (state, samples) in kept {
            self.ready.push_back(describe(&state, &samples[0], world.program));
            self.accepted.push(state);
        }
        Ok(())
    }
}
