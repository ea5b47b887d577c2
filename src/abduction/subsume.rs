//! When one hypothesis says no more than another.

use super::linear::implies;
use super::state::{Shape, State};
use crate::base::{Budget, Id, Outcome};
use crate::kb::{Atom, Comparison, Constants, Term};

type Mapping = Vec<Option<Term>>;

fn extended(mapping: &Mapping, from: &Atom, to: &Atom) -> Option<Mapping> {
    let mut mapping = (from.predicate == to.predicate).then(|| mapping.clone())?;
    let fits = from.terms.iter().zip(&to.terms).all(|(&own, &other)| {
        own.variable().map_or(own, |own| *mapping[own.index()].get_or_insert(other)) == other
    });
    fits.then_some(mapping)
}

/// The atoms of `specific` that `general` becomes under some values of its variables, if all its conditions then follow.
pub(super) fn image(
    general: &State,
    specific: &Shape,
    constants: &Constants,
    budget: &mut Budget,
) -> Result<Option<Vec<Atom>>, Outcome> {
    let Shape { assumed, tests, denied, .. } = &general.shape;
    let conditions = denied.iter().filter(|atom| atom.variables().any(|own| general.shape.atoms_have(own)));
    let goals: Vec<_> = assumed
        .iter()
        .map(|atom| (atom, &specific.assumed))
        .chain(conditions.map(|atom| (atom, &specific.denied)))
        .collect();
    let mut waiting = vec![(0, vec![None; general.names.len()])];
    while let Some((done, mapping)) = waiting.pop() {
        budget.tick()?;
        let Some(&(atom, targets)) = goals.get(done) else {
            let mapped = |term: Term| term.variable().map_or(Some(term), |own| mapping[own.index()]);
            let follows = |test: &Comparison| {
                if test.terms().any(|&term| mapped(term).is_none()) {
                    return tests == &specific.tests;
                }
                let test = test.mapped(&mut |&term| mapped(term).unwrap_or(term));
                match test.variables().next() {
                    None => {
                        constants.holds(&test, &|term| term.constant().expect("it has no variables"))
                            == Ok(true)
                    }
                    Some(_) => implies(&specific.tests, &test, constants),
                }
            };
            if tests.iter().all(follows) {
                return Ok(Some(
                    assumed.iter().map(|atom| atom.mapped(|term| mapped(term).unwrap_or(term))).collect(),
                ));
            }
            continue;
        };
        waiting
            .extend(targets.iter().filter_map(|target| Some((done + 1, extended(&mapping, atom, target)?))));
    }
    Ok(None)
}

/// The hypothesis without the atoms and tests that others in it already say.
pub(super) fn core(mut state: State, constants: &Constants, budget: &mut Budget) -> Result<State, Outcome> {
    for at in (0..state.shape.assumed.len()).rev() {
        let mut smaller = state.shape.clone();
        let lost: Vec<_> = smaller.assumed.remove(at).variables().collect();
        let lost: Vec<_> = lost.into_iter().filter(|&own| !smaller.atoms_have(own)).collect();
        smaller.tests.retain(|test| test.variables().all(|own| !lost.contains(&own)));
        smaller.denied.retain(|atom| atom.variables().all(|own| !lost.contains(&own)));
        if !lost.is_empty() && image(&state, &smaller, constants, budget)?.is_some() {
            state.shape = smaller;
        }
    }
    for at in (0..state.shape.tests.len()).rev() {
        let test = state.shape.tests.remove(at);
        if !implies(&state.shape.tests, &test, constants) {
            state.shape.tests.insert(at, test);
        }
    }
    state.renumber();
    Ok(state)
}
