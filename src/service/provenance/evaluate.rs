//! Evaluates the circuit of a goal's proofs in a built-in semiring.

use super::polynomials::{how_polynomials, lineages, set_polynomials};
use super::report::{ProvenanceReport, ProvenanceRequest, RuleUse};
use super::value::{Polynomial, SemiringValue};
use crate::backend::{GoalCircuit, GoalState, ProofDetail, ProofRequest};
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::graph::AtomId;
use crate::mus::{Circuit, Origin};
use crate::semiring::{Clearance, Count, Fuzzy, Semiring, SharedBudget, Tropical, Viterbi, evaluate};
use crate::service::refusal::Refusal;
use crate::service::semiring_kind::SemiringKind;

/// The goal's value in a semiring of the library's user. The error is why some proofs would be missing from it.
pub(in crate::service) fn custom_value<S: Semiring>(
    state: &GoalState,
    semiring: &S,
    budget: &mut Budget,
) -> Result<S::Value, Completeness> {
    let request = ProofRequest { detail: ProofDetail::Trees, atoms: &[], may_use: &|_| true };
    let GoalCircuit { circuit, completeness } = state.backend.proofs(request, budget)?;
    if !completeness.is_complete() {
        return Err(completeness);
    }
    Ok(evaluate(state.program(), &circuit, semiring, &SharedBudget::new(budget))?.swap_remove(0))
}

/// For any built-in semiring but `probability`, which is no sum over proofs.
pub(super) fn evaluate_proofs(
    state: &GoalState,
    request: ProvenanceRequest,
    atoms: &[AtomId],
    budget: &mut Budget,
) -> Result<ProvenanceReport, Refusal> {
    let semiring = request.semiring;
    let mut report = ProvenanceReport::empty(semiring);
    let proofs = ProofRequest { detail: semiring.detail(), atoms, may_use: &|_| true };
    let GoalCircuit { circuit, completeness } = match state.backend.proofs(proofs, budget) {
        Ok(proofs) => proofs,
        Err(reason) => return Ok(ProvenanceReport { completeness: reason.into(), ..report }),
    };
    semiring.weights(state.kb(), &circuit)?;
    if matches!(semiring, SemiringKind::How | SemiringKind::Trio | SemiringKind::Count) {
        report.cycle = cycle(state, &circuit);
    }
    let mut values = match output_values(state, &circuit, request, atoms, &mut report, budget) {
        Ok(values) => values,
        Err(completeness) => return Ok(ProvenanceReport { completeness, ..report }),
    };
    let value = values.remove(0);

    let has_more = value.polynomial().is_some_and(|polynomial| polynomial.has_more);
    let cut: Completeness = if completeness.contains(Incompleteness::Bound) {
        Incompleteness::Bound.into()
    } else if !has_more {
        Completeness::COMPLETE
    } else if semiring == SemiringKind::How && !report.cycle.is_empty() {
        Incompleteness::Infinite.into()
    } else if request.max_terms.is_some() {
        StopReason::Limit.into()
    } else {
        StopReason::TooMany.into()
    };
    // Reasoning by cases supports more axioms than the graph does, but it finds only explanations.
    let support = match semiring.detail() {
        ProofDetail::Explanations => state.is_partial().then_some(Incompleteness::Skipped).into(),
        ProofDetail::Statements | ProofDetail::Trees => state.materialization.support(),
    };
    Ok(ProvenanceReport { value: Some(value), atom_values: values, completeness: cut.and(support), ..report })
}

fn cycle(state: &GoalState, circuit: &Circuit) -> Vec<RuleUse> {
    let rule_use = |clause| match circuit.origins[clause] {
        Some(Origin::Edge(edge)) => Some(RuleUse::new(state, edge, 0)),
        Some(Origin::Match(_)) | None => None,
    };
    circuit.cycle().into_iter().flatten().filter_map(rule_use).collect()
}

/// The value of each of the circuit's outputs. It notes in the report how many terms the first has, if it learns that.
fn output_values(
    state: &GoalState,
    circuit: &Circuit,
    request: ProvenanceRequest,
    atoms: &[AtomId],
    report: &mut ProvenanceReport,
    budget: &mut Budget,
) -> Result<Vec<SemiringValue>, Completeness> {
    let program = state.program();
    let numbers = |semiring: &dyn Semiring<Value = f64>, budget: &mut Budget| {
        let numbers = evaluate(program, circuit, semiring, &SharedBudget::new(budget))?;
        Ok(numbers.into_iter().map(SemiringValue::Number).collect())
    };
    let polynomials = |all: Vec<Polynomial>| Ok(all.into_iter().map(SemiringValue::Polynomial).collect());
    match request.semiring {
        SemiringKind::Fuzzy => numbers(&Fuzzy, budget),
        SemiringKind::Clearance => numbers(&Clearance, budget),
        SemiringKind::Tropical => numbers(&Tropical, budget),
        SemiringKind::Viterbi => numbers(&Viterbi, budget),
        SemiringKind::Count => {
            let shared_budget = SharedBudget::new(budget);
            let counts = evaluate(program, circuit, &Count(&shared_budget), &shared_budget)?;
            Ok(counts.into_iter().map(SemiringValue::Count).collect())
        }
        SemiringKind::Lineage => polynomials(lineages(state, circuit, atoms, budget)?),
        SemiringKind::How => polynomials(how_polynomials(program, circuit, request, report, budget)?),
        SemiringKind::Why | SemiringKind::Trio => {
            polynomials(set_polynomials(program, circuit, request, report, budget)?)
        }
        SemiringKind::Probability => unreachable!("a probability is worked out from possible worlds"),
    }
}
