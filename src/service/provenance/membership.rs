//! Whether one monomial is in a goal's provenance. Only proofs from the monomial's own statements are looked at, so this
//! is quick even where the whole polynomial is out of reach.

use num_bigint::BigUint;

use super::annotated_ontology::count_matches;
use super::report::RuleUse;
use super::value::Term;
use crate::backend::{GoalCircuit, GoalState, ProofRequest};
use crate::base::{Budget, Completeness, Id, Incompleteness};
use crate::graph::MatchId;
use crate::kb::StatementId;
use crate::mus::{Circuit, GroupId, Origin};
use crate::semiring::{Monomial, Polynomials, SharedBudget, why_provenance};
use crate::service::semiring_kind::SemiringKind;

pub(crate) struct MembershipRequest<'a> {
    /// One that has terms, and a meaning for the goal.
    pub semiring: SemiringKind,
    /// Sorted. A power repeats the statement.
    pub monomial: &'a [StatementId],
    /// Whether a proof tree is wanted even under `why`, where that takes longer.
    pub wants_tree: bool,
}

pub(crate) struct MembershipReport {
    pub semiring: SemiringKind,
    pub membership: Membership,
    pub completeness: Completeness,
}

pub(crate) enum Membership {
    /// The monomial with its coefficient, and a proof that uses just those statements.
    Member {
        term: Term,
        tree: ProofTree,
    },
    Absent,
    /// The work was stopped, or proofs that were left out may have it.
    Unknown,
}

/// The first steps of a proof tree, from the goal down.
#[derive(Default)]
pub(crate) struct ProofTree {
    pub goal_match: Option<MatchId>,
    pub steps: Vec<RuleUse>,
}

pub(crate) fn membership(
    state: &GoalState,
    request: &MembershipRequest,
    budget: &mut Budget,
) -> MembershipReport {
    let (membership, completeness) = match decide(state, request, budget) {
        Ok(membership) => (membership, state.backend.completeness()),
        Err(completeness) => (Membership::Unknown, completeness),
    };
    MembershipReport { semiring: request.semiring, membership, completeness }
}

/// The error is why it is unknown.
fn decide(
    state: &GoalState,
    request: &MembershipRequest,
    budget: &mut Budget,
) -> Result<Membership, Completeness> {
    let semiring = request.semiring;
    let mut statements = request.monomial.to_vec();
    if semiring != SemiringKind::How {
        statements.dedup();
    }
    let is_lineage = semiring == SemiringKind::Lineage;
    let may_use = &|statement| is_lineage || statements.binary_search(&statement).is_ok();
    let GoalCircuit { circuit, completeness } =
        state.backend.proofs(ProofRequest { detail: semiring.detail(), atoms: &[], may_use }, budget)?;
    let group = |statement| circuit.statements.values().binary_search(statement).ok().map(GroupId::new);
    let found = match statements.iter().map(group).collect::<Option<Vec<_>>>() {
        Some(groups) => find_monomial(state, &circuit, request, groups, budget)?,
        None => None,
    };

    // A proof that was left out could have the monomial, or add to the one term of `lineage`.
    if found.is_none() || is_lineage {
        if completeness.contains(Incompleteness::Bound) {
            return Err(Incompleteness::Bound.into());
        } else if !state.materialization.support().is_complete() {
            return Err(Incompleteness::Skipped.into());
        }
    }
    let Some(monomial) = found else { return Ok(Membership::Absent) };
    let tree = proof_tree(state, &circuit, &monomial);
    let coefficient = match semiring {
        SemiringKind::Why => Some(BigUint::from(1u32)),
        SemiringKind::Trio if state.kb().ontology().is_some() => {
            count_matches(state, budget)?.remove(&statements)
        }
        _ => monomial.coefficient,
    };
    Ok(Membership::Member { term: Term { statements: request.monomial.to_vec(), coefficient }, tree })
}

/// But for `lineage`, the circuit has no other groups than these.
fn find_monomial(
    state: &GoalState,
    circuit: &Circuit,
    request: &MembershipRequest,
    groups: Vec<GroupId>,
    budget: &mut Budget,
) -> Result<Option<Monomial>, Completeness> {
    let is_member = match request.semiring {
        SemiringKind::Lineage => !state.trace.matches.is_empty() && groups.len() == circuit.statements.len(),
        SemiringKind::Why if !request.wants_tree => {
            let sizes = why_provenance(state.program(), circuit, budget)?[0].sizes();
            sizes.last().is_some_and(|&(largest, _)| largest == groups.len())
        }
        semiring => {
            let shared_budget = SharedBudget::new(budget);
            let polynomials = if semiring == SemiringKind::How {
                Polynomials::how(0, &shared_budget)
            } else {
                Polynomials::trio(&shared_budget)
            };
            let largest = polynomials.dividing(&groups).evaluate(circuit)?.swap_remove(0).pop();
            return Ok(largest.filter(|monomial| monomial.groups == groups));
        }
    };
    Ok(is_member.then(|| Monomial::new(groups)))
}

/// A monomial's witness lists the clauses of one proof tree in preorder.
fn proof_tree(state: &GoalState, circuit: &Circuit, monomial: &Monomial) -> ProofTree {
    let mut tree = ProofTree::default();
    let mut pending_depths = vec![0usize];
    for &clause in &monomial.witness {
        let depth = pending_depths.pop().unwrap_or(0);
        match circuit.origins[clause] {
            Some(Origin::Match(goal_match)) => tree.goal_match = Some(goal_match),
            // The goal's own match is the root.
            Some(Origin::Edge(edge)) => tree.steps.push(RuleUse::new(state, edge, depth.saturating_sub(1))),
            None => {}
        }
        pending_depths.extend(circuit.bodies[clause].iter().map(|_| depth + 1));
    }
    tree
}
