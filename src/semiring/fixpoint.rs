//! Evaluates a circuit in a semiring, component by component, premises first. A cycle takes its least fixpoint, by
//! Kleene iteration from zero with a worklist.
//!
//! Invariant: when a component's turn comes, all its premises outside it have their final values. A value is freed
//! after its last use.

use std::mem::{replace, take};

use super::interface::{Annotation, Semiring};
use super::shared_budget::SharedBudget;
use crate::base::{Completeness, IdVec, Incompleteness, StopReason};
use crate::mus::{Circuit, ClauseId, ComponentId, VarId};
use crate::program::Program;

/// A cycle that has not converged after this many rounds, and one for each of its variables, is taken never to.
const MAX_ROUNDS: usize = 100_000;
const TICKS_PER_OPERATION: usize = 16;

/// The value of each of the circuit's outputs.
pub(crate) fn evaluate<S: Semiring + ?Sized>(
    program: &Program,
    circuit: &Circuit,
    semiring: &S,
    budget: &SharedBudget,
) -> Result<Vec<S::Value>, Completeness> {
    let label = &|clause: ClauseId| {
        let Some(group) = circuit.clauses[clause].group else { return semiring.one() };
        let statement = circuit.statements[group];
        semiring.statement(Annotation {
            id: program.kb.id(statement),
            weight: program.kb.weight(statement).and_then(|text| text.parse().ok()),
            group,
        })
    };
    Equations { circuit, semiring, label, accelerate: &|update| update.new, budget }.solve()
}

/// A new value for a variable on a cycle.
pub(super) struct Update<'a, V> {
    pub old: &'a V,
    pub new: V,
    /// How many times over the rounds so far could have gone through the whole cycle.
    pub laps: usize,
}

/// A circuit as a system of equations: each variable is the sum, over its clauses, of the clause's label times its
/// premises.
pub(super) struct Equations<'a, 'b, S: Semiring + ?Sized> {
    pub circuit: &'a Circuit,
    pub semiring: &'a S,
    pub label: &'a dyn Fn(ClauseId) -> S::Value,
    /// Gives the new value, or a greater one that the iteration is bound to reach in the limit.
    pub accelerate: &'a dyn Fn(Update<S::Value>) -> S::Value,
    pub budget: &'a SharedBudget<'b>,
}

struct Assignment<V> {
    values: IdVec<VarId, V>,
    zero: V,
    /// Whether a variable is on the worklist.
    is_queued: IdVec<VarId, bool>,
}

impl<S: Semiring + ?Sized> Equations<'_, '_, S> {
    /// The value of each output in the least solution.
    pub fn solve(&self) -> Result<Vec<S::Value>, Completeness> {
        let circuit = self.circuit;
        let zero = self.semiring.zero();
        let mut assignment = Assignment {
            values: IdVec::filled(zero.clone(), circuit.var_count()),
            zero,
            is_queued: IdVec::filled(false, circuit.var_count()),
        };
        // The root is never evaluated, so each output always has a use left.
        let root = circuit.component_of[Circuit::root()];
        let mut uses_left: IdVec<VarId, usize> =
            circuit.by_premise.ids().map(|var| circuit.by_premise[var].len()).collect();
        for component in circuit.members.ids().filter(|&component| component != root) {
            let members = &circuit.members[component];
            if !circuit.clauses_of(component).any(|clause| circuit.is_recursive(clause)) {
                assignment.values[members[0]] = self.sum_clauses(members[0], &assignment)?;
            } else if let Some(infinity) = self.semiring.infinity() {
                for &var in members {
                    assignment.values[var] = infinity.clone();
                }
            } else {
                self.iterate_cycle(component, &mut assignment)?;
            }
            for &premise in circuit.clauses_of(component).flat_map(|clause| &circuit.bodies[clause]) {
                uses_left[premise] -= 1;
                if uses_left[premise] == 0 {
                    assignment.values[premise] = assignment.zero.clone();
                }
            }
        }
        Ok(circuit.outputs.iter().map(|&var| assignment.values[var].clone()).collect())
    }

    /// The right-hand side of a variable's equation.
    fn sum_clauses(&self, var: VarId, assignment: &Assignment<S::Value>) -> Result<S::Value, StopReason> {
        let Self { circuit, semiring, label, budget, .. } = *self;
        let Assignment { values, zero, .. } = assignment;
        let mut terms = Vec::new();
        for &clause in &circuit.by_head[var] {
            let factors = circuit.bodies[clause].iter().map(|&premise| &values[premise]);
            if factors.clone().all(|factor| factor != zero) {
                terms.push(factors.fold(label(clause), |product, factor| semiring.times(&product, factor)));
                budget.charge(TICKS_PER_OPERATION, 0)?;
            }
        }
        // In pairs, since adding one term after another to a long polynomial would take quadratic time.
        while terms.len() > 1 {
            let add_pair = |pair: &[S::Value]| match pair {
                [left, right] => semiring.plus(left, right),
                _ => pair[0].clone(),
            };
            terms = terms.chunks(2).map(add_pair).collect();
        }
        budget.charge(TICKS_PER_OPERATION, 0)?;
        Ok(terms.pop().unwrap_or_else(|| zero.clone()))
    }

    fn iterate_cycle(
        &self,
        component: ComponentId,
        assignment: &mut Assignment<S::Value>,
    ) -> Result<(), Completeness> {
        let circuit = self.circuit;
        let members = &circuit.members[component];
        let mut worklist: Vec<_> = members.iter().rev().copied().collect();
        for &var in members {
            assignment.is_queued[var] = true;
        }
        for round in 0..MAX_ROUNDS + members.len() {
            for var in take(&mut worklist) {
                assignment.is_queued[var] = false;
                let new = self.sum_clauses(var, assignment)?;
                let old = &assignment.values[var];
                let value = (self.accelerate)(Update { old, new, laps: round / members.len() });
                if value == *old {
                    continue;
                }
                assignment.values[var] = value;
                for head in circuit.by_premise[var].iter().map(|&clause| circuit.clauses[clause].head) {
                    if circuit.component_of[head] == component
                        && !replace(&mut assignment.is_queued[head], true)
                    {
                        worklist.push(head);
                    }
                }
            }
            if worklist.is_empty() {
                return Ok(());
            }
        }
        Err(Incompleteness::Infinite.into())
    }
}
