//! `trio` over an ontology, as Bourgaux, Ozaki, Peñaloza and Predoiu define it for ELHr (2020): an atom has each
//! of its monomials once, however it is derived, and a coefficient counts the matches of the query.

use foldhash::HashMap;
use num_bigint::BigUint;

use super::evaluate::evaluate_proofs;
use super::report::{ProvenanceReport, ProvenanceRequest};
use super::value::{Polynomial, SemiringValue};
use crate::backend::GoalState;
use crate::base::{Budget, Completeness, StopReason};
use crate::graph::AtomId;
use crate::kb::StatementId;
use crate::service::refusal::Refusal;
use crate::service::semiring_kind::SemiringKind;

/// A polynomial, as each monomial's coefficient.
type Coefficients = HashMap<Vec<StatementId>, BigUint>;

pub(super) fn evaluate_trio(
    state: &GoalState,
    max_terms: Option<usize>,
    atoms: &[AtomId],
    budget: &mut Budget,
) -> Result<ProvenanceReport, Refusal> {
    let counts = match count_matches(state, budget) {
        Ok(counts) => counts,
        Err(completeness) => {
            return Ok(ProvenanceReport { completeness, ..ProvenanceReport::empty(SemiringKind::Trio) });
        }
    };
    let request = ProvenanceRequest { semiring: SemiringKind::Why, max_terms };
    let mut report = evaluate_proofs(state, request, atoms, budget)?;
    if let Some(SemiringValue::Polynomial(polynomial)) = &mut report.value {
        for term in &mut polynomial.terms {
            term.coefficient = counts.get(&term.statements).cloned();
        }
    }
    Ok(ProvenanceReport { semiring: SemiringKind::Trio, ..report })
}

/// For each monomial of the goal, how many matches have it.
pub(super) fn count_matches(state: &GoalState, budget: &mut Budget) -> Result<Coefficients, Completeness> {
    let matches = matched_atoms(state);
    let mut atoms = matches.concat();
    atoms.sort_unstable();
    atoms.dedup();
    let request = ProvenanceRequest { semiring: SemiringKind::Why, max_terms: None };
    let sets =
        evaluate_proofs(state, request, &atoms, budget).expect("`why` reads no weights, and so refuses none");
    if sets.value.is_none() {
        return Err(sets.completeness);
    }

    let mut counts = Coefficients::default();
    for matched in matches {
        let mut product = Coefficients::from_iter([(Vec::new(), 1u32.into())]);
        for atom in matched {
            let value = &sets.atom_values[atoms.partition_point(|other| other < atom)];
            let whole = value.polynomial().filter(|polynomial| !polynomial.has_more);
            product = multiply(product, whole.ok_or(StopReason::TooMany)?, budget)?;
        }
        for (monomial, count) in product {
            *counts.entry(monomial).or_default() += count;
        }
    }
    Ok(counts)
}

/// The atoms of each match. Where the query became one atom of the graph, they are the premises of that.
fn matched_atoms(state: &GoalState) -> Vec<&[AtomId]> {
    let matches = state.trace.matches.iter().map(|&goal_match| &state.matches[goal_match]);
    if state.typed_goal().axiom.is_some() || state.typed_goal() == state.goal() {
        return matches.collect();
    }
    let graph = state.graph();
    let edges = matches.flatten().flat_map(|&atom| graph.edges_into(atom));
    edges.filter(|&&edge| state.what_if.fires(edge)).map(|&edge| graph.body(edge)).collect()
}

/// The product, in which x·x = x.
fn multiply(left: Coefficients, sets: &Polynomial, budget: &mut Budget) -> Result<Coefficients, StopReason> {
    let mut product = Coefficients::default();
    for (monomial, count) in left {
        for set in &sets.terms {
            let mut union = [&monomial[..], &set.statements].concat();
            budget.spend(union.len())?;
            union.sort_unstable();
            union.dedup();
            *product.entry(union).or_default() += &count;
        }
    }
    Ok(product)
}
