//! Finds the atoms of the graph that a match negates.

use super::plan::Plan;
use super::relations::Relations;
use crate::base::{Budget, Id, StopReason};
use crate::graph::{AtomId, Atoms};
use crate::kb::{Body, ConstantId, Term};

/// Sets `found` to the instances of the body's negated atoms, under the `values` of a match of `plan`.
/// A variable that the plan does not bind stands for any value.
pub(super) fn find_negated(
    relations: &mut Relations,
    atoms: &Atoms,
    body: &Body,
    plan: &Plan,
    values: &[ConstantId],
    found: &mut Vec<AtomId>,
    budget: &mut Budget,
) -> Result<(), StopReason> {
    found.clear();
    let value_of = |term: Term| match term {
        Term::Variable(variable) if !plan.is_bound[variable.index()] => None,
        _ => Some(term.ground(values)),
    };
    for pattern in body.negated_atoms() {
        let first = found.len();
        relations.look_up(atoms, pattern, &value_of, found, budget)?;
        // An unbound variable may occur twice, which the index does not check.
        let unbound = pattern.variables().filter(|variable| !plan.is_bound[variable.index()]);
        if found.len() > first && unbound.count() > 1 {
            let is_mismatch =
                |atom: &mut AtomId| !pattern.bind(atoms.arguments(*atom), &mut vec![None; values.len()]);
            found.extract_if(first.., is_mismatch).for_each(drop);
        }
    }
    Ok(())
}
