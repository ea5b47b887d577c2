//! Chooses the instance of a hypothesis that people see, and may add to the program.
//!
//! The samples on which a hypothesis is checked avoid every value that a statement has, so that they stand for many.
//! A better example is one whose facts are there and only switched off; or else one in whole numbers, which every
//! format can write. Either is taken only if a trial bears it out.

use std::iter::once;

use super::arithmetic::{Solution, solve};
use super::check::{Candidate, Checker};
use super::state::State;
use super::trial::{choose_values, column_sort};
use crate::base::{Id, StopReason};
use crate::graph::Values;
use crate::kb::{Atom, Comparison, Expression, Number, Relation, Sort, Term, VariableId};
use crate::program::Program;

/// How many facts that are off are tried for the first atom of a hypothesis.
const MAX_FACTS_TRIED: usize = 10;
/// How many systems of comparisons are solved in search of whole numbers.
const MAX_BRANCHES: usize = 40;

impl Checker<'_, '_> {
    pub fn choose_example(&mut self, Candidate { state, samples }: &Candidate) -> Result<Values, StopReason> {
        let sample = &samples[0];
        let mut examples = self.instances_switched_off(state, sample);
        examples.extend(self.instance_in_whole_numbers(state, sample));
        for example in examples {
            if self.is_sufficient(&state.resolvent.assumed, std::slice::from_ref(&example))? {
                return Ok(example);
            }
        }
        Ok(sample.clone())
    }

    /// Values under which each atom that has a variable is a fact that is switched off, and the comparisons hold.
    fn instances_switched_off(&self, state: &State, sample: &Values) -> Vec<Values> {
        let program = &*self.background.program;
        let mut open = state.resolvent.assumed.iter().filter(|atom| atom.variables().next().is_some());
        let Some(first) = open.next().filter(|_| !state.resolvent.has_nulls()) else { return Vec::new() };
        let facts_off: Vec<_> =
            program.kb.stated_facts().filter(|&(id, ..)| (self.background.is_off)(id)).collect();
        let is_allowed = |values: &Values| {
            let is_ground = |comparison: &&Comparison| {
                comparison.variables().all(|variable| values[variable.index()].is_some())
            };
            let mut ground = state.resolvent.comparisons.iter().filter(is_ground);
            ground.all(|comparison| comparison.holds(&program.constants, values) == Ok(true))
        };
        let matches = |atom: &Atom, values: &Values| -> Vec<Values> {
            let bind = |&(_, predicate, arguments): &(_, _, &[_])| {
                let mut extended = values.clone();
                (predicate == atom.predicate && atom.bind(arguments, &mut extended)).then_some(extended)
            };
            facts_off.iter().filter_map(bind).filter(is_allowed).take(MAX_FACTS_TRIED).collect()
        };
        let match_the_rest =
            |values| open.clone().try_fold(values, |values, atom| matches(atom, &values).into_iter().next());
        // A variable that only comparisons have keeps a value, by which it keeps its name.
        let fill_in =
            |values: Values| values.iter().zip(sample).map(|(value, sampled)| value.or(*sampled)).collect();
        matches(first, &vec![None; sample.len()])
            .into_iter()
            .filter_map(match_the_rest)
            .map(fill_in)
            .collect()
    }

    /// If the sample has a fraction in a fact, or a negative number where Soufflé takes none: values that have neither.
    /// They are found by branch and bound.
    fn instance_in_whole_numbers(&mut self, state: &State, sample: &Values) -> Option<Values> {
        let program = &mut *self.background.program;
        let is_unsigned = |variable| column_sort(state, variable, program) == Some(Sort::Unsigned);
        let variables: Vec<_> = state.resolvent.assumed.iter().flat_map(Atom::variables).collect();
        let unsigned: Vec<_> = variables.iter().copied().filter(|&variable| is_unsigned(variable)).collect();
        let is_fit = |&variable: &VariableId| match sample[variable.index()]
            .and_then(|value| program.constants.number(value))
        {
            Some(number) => {
                number.fraction().is_integer()
                    && (number >= Number::Small(0) || !unsigned.contains(&variable))
            }
            None => true,
        };
        if variables.iter().all(is_fit) {
            return None;
        }
        let bound = |variable, relation, limit: Number, program: &mut Program| Comparison {
            left: Expression::of(Term::Variable(variable)),
            relation,
            right: Expression::of(Term::Constant(program.constants.intern(&limit.to_string()))),
        };
        let mut comparisons = state.resolvent.comparisons.clone();
        comparisons.extend(
            unsigned.iter().map(|&variable| bound(variable, Relation::AtLeast, Number::Small(0), program)),
        );
        let mut systems = vec![comparisons];
        for _ in 0..MAX_BRANCHES {
            let system = systems.pop()?;
            let Solution::Found(numbers) = solve(&system, &program.constants) else { continue };
            let mut in_facts = numbers.iter().filter(|(variable, _)| variables.contains(variable));
            let Some((&variable, fraction)) = in_facts.find(|(_, number)| !number.is_integer()) else {
                return Some(choose_values(state, &numbers, program));
            };
            for (relation, limit) in
                [(Relation::AtLeast, fraction.ceil()), (Relation::AtMost, fraction.floor())]
            {
                systems.push(
                    system
                        .iter()
                        .cloned()
                        .chain(once(bound(variable, relation, limit.into(), program)))
                        .collect(),
                );
            }
        }
        None
    }
}
