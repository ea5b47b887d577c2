//! The relevant clauses: those that some proof from some explanation uses.
//!
//! Charoensit et al. (2024) call a statement relevant if an explanation holds it. That does not make all of its clauses
//! relevant: a rule that one explanation needs may also fire on the facts of two others together. So the proofs of each
//! explanation are looked at. The proofs from all relevant statements at once bound the answer from above, and the
//! work ends when that bound is met, which is often after a few of very many explanations.

use foldhash::HashSet;
use num_bigint::BigUint;

use super::cnf::{ClauseId, GroupCnf, GroupId};
use super::family::Family;
use super::proof_clauses::{ProofClauses, proof_clauses};

/// With no more explanations than this, the upper bound would cost more than it saves.
const FEW_EXPLANATIONS: usize = 8;
/// Its powers step through the ranks of a family so that each comes once, and neighbours come far apart.
const LARGE_PRIME: u64 = 11_400_714_819_323_198_549;

pub(crate) struct RelevantClauses {
    /// Each of them is relevant.
    pub clauses: HashSet<ClauseId>,
    /// Whether no other clause is, as far as the family goes.
    pub is_settled: bool,
}

/// It gives up after visiting about `max_work` clauses. Work is counted and not timed, so that each run gives the same.
pub(crate) fn relevant_clauses(cnf: &GroupCnf, explanations: &Family, max_work: usize) -> RelevantClauses {
    let hard: Vec<_> = cnf.clauses.ids().filter(|&id| cnf.clauses[id].group.is_none()).collect();
    let in_proofs_from = |groups: &[GroupId], work_left: &mut usize| {
        let available: Vec<_> =
            hard.iter().chain(groups.iter().flat_map(|&group| &cnf.by_group[group])).copied().collect();
        proof_clauses(cnf, &available, work_left)
    };
    let count = explanations.count();
    let has_many = count > FEW_EXPLANATIONS.into();
    let upper_bound = has_many
        .then(|| in_proofs_from(&explanations.groups(), &mut (max_work / 4)))
        .and_then(|bound| bound.is_settled.then_some(bound.clauses.len()));

    let mut relevant = RelevantClauses { clauses: HashSet::default(), is_settled: true };
    let mut work_left = max_work;
    let covering = has_many.then(|| explanations.covering_sets()).into_iter().flatten();
    for groups in covering.chain(scattered(explanations, &count)) {
        if work_left == 0 {
            return RelevantClauses { is_settled: false, ..relevant };
        }
        let ProofClauses { clauses, is_settled } = in_proofs_from(&groups, &mut work_left);
        relevant.clauses.extend(clauses);
        relevant.is_settled &= is_settled;
        if upper_bound == Some(relevant.clauses.len()) {
            return RelevantClauses { is_settled: true, ..relevant };
        }
    }
    relevant
}

/// Every set of a family, in an order whose start is a fair sample.
fn scattered(family: &Family, count: &BigUint) -> impl Iterator<Item = Vec<GroupId>> {
    let modulus = count.clone().max(1u32.into());
    let step = BigUint::from(LARGE_PRIME).modpow(&count.bits().into(), &modulus);
    let next_rank =
        move |rank: &BigUint| Some((rank + &step) % &modulus).filter(|next| *next != BigUint::ZERO);
    std::iter::successors(Some(BigUint::ZERO), next_rank).filter_map(|rank| family.window(&rank, 1).pop())
}
