//! Works out the value of each atom from those of its premises. A cycle is solved as a whole, from zero upwards.

use std::cell::{Cell, RefCell};

use super::{Annotation, Semiring};
use crate::base::{Budget, Completeness, IdVec, Incompleteness, StopReason};

use crate::mus::{Circuit, ClauseId, VarId};
use crate::program::Program;

/// A cycle that has not settled after this many rounds, and one for each of its atoms, is taken never to.
const MOST_ROUNDS: usize = 100_000;

/// A budget that a semiring can reach from inside its operations. They cannot fail, so a stop is kept
/// here, and whatever they return from then on is thrown away.
pub(crate) struct Meter<'a> {
    budget: RefCell<&'a mut Budget>,
    stop: Cell<Option<StopReason>>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a mut Budget) -> Self {
        Self { budget: RefCell::new(budget), stop: Cell::new(None) }
    }

    pub fn run<T>(&self, work: impl FnOnce(&mut Budget) -> Result<T, StopReason>) -> Option<T> {
        self.stop
            .get()
            .is_none()
            .then(|| work(&mut self.budget.borrow_mut()))?
            .inspect_err(|&stop| self.stop.set(Some(stop)))
            .ok()
    }

    fn check(&self) -> Result<(), StopReason> {
        self.run(|budget| budget.spend(16));
        self.stop.get().map_or(Ok(()), Err)
    }
}

/// The value of each of the circuit's wanted variables.
pub(crate) fn evaluate<S: Semiring + ?Sized>(
    program: &Program,
    circuit: &Circuit,
    semiring: &S,
    meter: &Meter,
) -> Result<Vec<S::Value>, Completeness> {
    let label = |clause: ClauseId| {
        let Some(group) = circuit.clauses[clause].group else { return semiring.one() };
        let statement = circuit.statements[group];
        semiring.statement(Annotation {
            id: program.kb.id(statement),
            weight: program.kb.weight(statement).and_then(|text| text.parse().ok()),
            group,
        })
    };
    evaluate_labelled(circuit, semiring, &label, &|_, new, _| new, meter)
}

/// Takes an atom's value in the last round, its new one, and how many times over the rounds so far could
/// have gone through all of its cycle. It may leap to where the value is bound to end up.
pub(super) type Leap<'a, V> = &'a dyn Fn(&V, V, usize) -> V;

/// `label` gives the value of a clause's own statement.
pub(crate) fn evaluate_labelled<S: Semiring + ?Sized>(
    circuit: &Circuit,
    semiring: &S,
    label: &dyn Fn(ClauseId) -> S::Value,
    leap: Leap<S::Value>,
    meter: &Meter,
) -> Result<Vec<S::Value>, Completeness> {
    let zero = semiring.zero();
    let mut values = IdVec::filled(zero.clone(), circuit.by_head.len());
    let sum = |var: VarId, values: &IdVec<VarId, S::Value>| {
        let mut terms = Vec::new();
        for &id in circuit.by_head[var]
            .iter()
            .filter(|&&id| circuit.bodies[id].iter().all(|&own| values[own] != zero))
        {
            terms.push(
                circuit.bodies[id]
                    .iter()
                    .fold(label(id), |product, &own| semiring.times(&product, &values[own])),
            );
            meter.check()?;
        }
        // In pairs, since adding one term after another to a long polynomial would take quadratic time.
        while terms.len() > 1 {
            terms = terms
                .chunks(2)
                .map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |b| semiring.plus(&pair[0], b)))
                .collect();
        }
        meter.check().map(|()| terms.pop().unwrap_or_else(|| zero.clone()))
    };
    // The top is never worked out, so what is wanted always has a use left.
    let mut uses: IdVec<VarId, usize> = values.ids().map(|var| circuit.by_premise[var].len()).collect();
    let mut is_waiting = IdVec::filled(false, values.len());
    for component in circuit.members.ids().filter(|&own| own != circuit.component_of[Circuit::goal()]) {
        let members = &circuit.members[component];
        let clauses = || members.iter().flat_map(|&var| &circuit.by_head[var]);
        if clauses().all(|&id| circuit.inner_premises(id).next().is_none()) {
            values[members[0]] = sum(members[0], &values)?;
        } else if let Some(infinity) = semiring.infinity() {
            members.iter().for_each(|&var| values[var] = infinity.clone());
        } else {
            let (mut waiting, mut round): (Vec<_>, _) = (members.iter().rev().copied().collect(), 0);
            members.iter().for_each(|&var| is_waiting[var] = true);
            while !waiting.is_empty() {
                for var in std::mem::take(&mut waiting) {
                    is_waiting[var] = false;
                    let value = leap(&values[var], sum(var, &values)?, round / members.len());
                    if value != values[var] {
                        values[var] = value;
                        let heads = circuit.by_premise[var].iter().map(|&id| circuit.clauses[id].head);
                        waiting.extend(heads.filter(|&head| {
                            circuit.component_of[head] == component
                                && !std::mem::replace(&mut is_waiting[head], true)
                        }));
                    }
                }
                round += 1;
                if round > MOST_ROUNDS + members.len() {
                    return Err(Incompleteness::Infinite.into());
                }
            }
        }
        for &premise in clauses().flat_map(|&id| &circuit.bodies[id]) {
            uses[premise] -= 1;
            if uses[premise] == 0 {
                values[premise] = zero.clone();
            }
        }
    }
    Ok(circuit.wanted.iter().map(|&var| values[var].clone()).collect())
}
