//! The first terms of `how`, `trio`, `why` and `lineage`, for each output of a circuit. All of them may be too many to hold.

use std::time::Duration;

use num_bigint::BigUint;

use super::report::{ProvenanceReport, ProvenanceRequest};
use super::value::{Polynomial, Term};
use crate::backend::GoalState;
use crate::base::{Budget, Completeness, StopReason};
use crate::graph::AtomId;
use crate::mus::{Circuit, Family, GroupId};
use crate::program::Program;
use crate::semiring::{Count, Lineage, Monomial, Polynomials, SharedBudget, evaluate, why_provenance};
use crate::service::semiring_kind::SemiringKind;

/// Without a limit, a polynomial that may have more terms than this is not listed whole.
const MAX_WHOLE_TERMS: u32 = 300_000;
/// How many terms are then listed of it, and how many of a series or a polynomial whose size is beyond counting.
const FIRST_OF_LONG: usize = 2000;
const FIRST_OF_ENDLESS: usize = 20;
/// Up to this many terms, `trio` is worked out whole. Beyond it, each term that is listed is counted on its own.
const MAX_WHOLE_TRIO: u32 = 20_000;
/// Where only the first sets are wanted, all of them get this long before the smallest are looked for alone.
const TIME_FOR_ALL_SETS: Duration = Duration::from_millis(200);

/// The explanations that have been found so far, as the terms of `why` that no other term absorbs.
pub(crate) fn explanations_polynomial(state: &GoalState, max_terms: usize) -> Polynomial {
    let sets = state.found.window(&BigUint::ZERO, max_terms + 1);
    let term = |groups: &Vec<GroupId>| Term {
        statements: state.statements(groups).collect(),
        coefficient: Some(1u32.into()),
    };
    Polynomial {
        terms: sets.iter().take(max_terms).map(term).collect(),
        has_more: sets.len() > max_terms || !state.end.is_some_and(Completeness::is_complete),
    }
}

pub(super) fn lineages(
    state: &GoalState,
    circuit: &Circuit,
    atoms: &[AtomId],
    budget: &mut Budget,
) -> Result<Vec<Polynomial>, Completeness> {
    let sets: Vec<Option<Vec<GroupId>>> = if atoms.is_empty() {
        // Every edge of a trace is in some proof, so the goal alone needs no sets for the atoms on the way.
        vec![(!state.trace.matches.is_empty()).then(|| circuit.statements.ids().collect())]
    } else {
        let sets = evaluate(state.program(), circuit, &Lineage, &SharedBudget::new(budget))?;
        sets.into_iter().map(|set| set.map(Vec::from_iter)).collect()
    };
    Ok(sets.into_iter().map(|set| polynomial(circuit, Vec::from_iter(set.map(Monomial::new)), 1)).collect())
}

/// The report must have the circuit's cycle, if there is one.
pub(super) fn how_polynomials(
    program: &Program,
    circuit: &Circuit,
    request: ProvenanceRequest,
    report: &ProvenanceReport,
    budget: &mut Budget,
) -> Result<Vec<Polynomial>, Completeness> {
    let max_terms = match request.max_terms {
        Some(max_terms) => max_terms,
        None if !report.cycle.is_empty() => FIRST_OF_ENDLESS,
        None => {
            // There are no more terms than proof trees.
            let shared_budget = SharedBudget::new(budget);
            let counts = evaluate(program, circuit, &Count(&shared_budget), &shared_budget);
            default_max_terms(counts.ok().and_then(|mut counts| counts.swap_remove(0)).as_ref())
        }
    };
    let outputs =
        Polynomials::how(max_terms.saturating_add(1), &SharedBudget::new(budget)).evaluate(circuit)?;
    Ok(outputs.into_iter().map(|terms| polynomial(circuit, terms, max_terms)).collect())
}

/// For `why` and `trio`, whose monomials are sets. It notes in the report how many the goal has, if they can be counted.
pub(super) fn set_polynomials(
    program: &Program,
    circuit: &Circuit,
    request: ProvenanceRequest,
    report: &mut ProvenanceReport,
    budget: &mut Budget,
) -> Result<Vec<Polynomial>, Completeness> {
    let time_limit = request.max_terms.is_some().then_some(TIME_FOR_ALL_SETS);
    let families =
        match budget.in_half_the_time(time_limit, |budget| why_provenance(program, circuit, budget)) {
            Ok(families) => families,
            Err(Completeness { stopped: Some(StopReason::Timeout | StopReason::Memory), .. }) => {
                return smallest_sets(circuit, request, budget);
            }
            Err(completeness) => return Err(completeness),
        };
    let term_count = report.term_count.insert(families[0].count());
    let max_terms = request.max_terms.unwrap_or_else(|| default_max_terms(Some(term_count)));
    let first_sets = |family: &Family| {
        family.window(&BigUint::ZERO, max_terms.saturating_add(1)).into_iter().map(Monomial::new).collect()
    };
    let mut outputs: Vec<Vec<Monomial>> = families.iter().map(first_sets).collect();
    if request.semiring == SemiringKind::Trio {
        count_trees(circuit, &families, &mut outputs, budget)?;
    }
    Ok(outputs.into_iter().map(|terms| polynomial(circuit, terms, max_terms)).collect())
}

/// How many terms to list of a polynomial that has at most `term_bound`.
fn default_max_terms(term_bound: Option<&BigUint>) -> usize {
    let is_short = term_bound.is_some_and(|bound| *bound <= MAX_WHOLE_TERMS.into());
    if is_short { usize::MAX - 1 } else { FIRST_OF_LONG }
}

fn polynomial(circuit: &Circuit, monomials: Vec<Monomial>, max_terms: usize) -> Polynomial {
    let term = |monomial: Monomial| Term {
        statements: monomial.groups.iter().map(|&group| circuit.statements[group]).collect(),
        coefficient: monomial.coefficient,
    };
    Polynomial {
        has_more: monomials.len() > max_terms,
        terms: monomials.into_iter().take(max_terms).map(term).collect(),
    }
}

/// The first sets, where there are too many even for a diagram. It allows ever larger ones, until the goal has enough.
fn smallest_sets(
    circuit: &Circuit,
    request: ProvenanceRequest,
    budget: &mut Budget,
) -> Result<Vec<Polynomial>, Completeness> {
    let max_terms = request.max_terms.unwrap_or(FIRST_OF_ENDLESS);
    let shared_budget = SharedBudget::new(budget);
    let mut max_size = 0;
    let mut outputs = loop {
        let outputs = Polynomials::trio(&shared_budget).up_to_degree(max_size).evaluate(circuit)?;
        if outputs[0].len() > max_terms || max_size >= circuit.statements.len() {
            break outputs;
        }
        max_size += 1;
    };
    if request.semiring == SemiringKind::Why {
        for monomial in outputs.iter_mut().flatten() {
            monomial.coefficient = Some(1u32.into());
        }
    }
    let may_have_larger = max_size < circuit.statements.len();
    let first_terms = |monomials| {
        let Polynomial { terms, has_more } = polynomial(circuit, monomials, max_terms);
        Polynomial { terms, has_more: has_more || may_have_larger }
    };
    Ok(outputs.into_iter().map(first_terms).collect())
}

/// Gives each listed set of `why` its coefficient in `trio`.
fn count_trees(
    circuit: &Circuit,
    families: &[Family],
    outputs: &mut [Vec<Monomial>],
    budget: &mut Budget,
) -> Result<(), Completeness> {
    let shared_budget = SharedBudget::new(budget);
    let is_small = families.iter().all(|family| family.count() <= MAX_WHOLE_TRIO.into());
    let whole = if is_small { Some(Polynomials::trio(&shared_budget).evaluate(circuit)?) } else { None };
    for (output, sets) in outputs.iter_mut().enumerate() {
        for set in sets {
            let trio = match &whole {
                Some(whole) => whole,
                None => &Polynomials::trio(&shared_budget).dividing(&set.groups).evaluate(circuit)?,
            };
            let terms = &trio[output];
            let position = terms
                .partition_point(|term| (term.groups.len(), &term.groups) < (set.groups.len(), &set.groups));
            set.coefficient.clone_from(&terms[position].coefficient);
        }
    }
    Ok(())
}
