//! Questions about one set of statements that the user names or picks: whether it is an explanation, and if not,
//! why not; what follows from it; and its proof.

use num_bigint::BigUint;

use super::blockers::{Blocker, blockers};
use crate::backend::{GoalState, StatementStatus, named};
use crate::base::Budget;
use crate::graph::WhatIf;
use crate::kb::StatementId;
use crate::mus::{ClauseId, Derivation, GroupCnf, GroupId, Origin, VarId, Verdict};

/// Among this many of the explanations that have been found, the smallest inside a set is looked for.
const MAX_EXPLANATIONS_TRIED: usize = 2000;
const MAX_STATEMENTS_TRIED: usize = 100;

pub(crate) enum Judgement {
    Explanation,
    Redundant(Surplus),
    NotEntailed { shortfall: Shortfall, blockers: Vec<Blocker> },
}

/// What a set that entails the goal can spare.
pub(crate) struct Surplus {
    /// Statements that can all go at once, and leave an explanation. They are sorted.
    pub together: Vec<StatementId>,
    /// How many statements could each go if the others stay. `None` if the set is too large to try each.
    pub alone_count: Option<usize>,
}

/// Why the goal does not follow from a set.
pub(crate) enum Shortfall {
    /// A chain that leads from the goal down to an atom that the set does not give.
    MissingAtom {
        chain: Vec<BlockedStep>,
        atom: String,
        /// Whether the set has rules for that atom, but they all rest on an atom of the chain.
        is_circular: bool,
    },
    /// The set holds in a case in which the goal does not. These are the disjuncts that make that case.
    FailingCase { disjuncts: Vec<String> },
    /// No case could be shown. If the goal follows at all, then only because the set is inconsistent.
    NoConsistentCase,
}

/// A step towards the goal that lacks a premise.
pub(crate) enum BlockedStep {
    /// A match of a goal that has variables or several atoms.
    Match { missing: String },
    /// `statement` is `None` for a step that logic supplies.
    Rule { statement: Option<StatementId>, conclusion: String, missing: String },
}

/// The groups of the statements with these names, if they are an explanation. The search need not have found it.
pub(crate) fn find_named_explanation(
    state: &GoalState,
    names: &[String],
    budget: &mut Budget,
) -> Option<Vec<GroupId>> {
    if names.is_empty() {
        return None;
    }
    let statements = named(state.program(), names);
    let mut groups: Vec<_> =
        statements.into_iter().map(|statement| state.cnf.group(statement?)).collect::<Option<_>>()?;
    groups.sort_unstable();
    groups.dedup();
    matches!(state.backend.check_explanation(&groups, budget), Ok(Verdict::Minimal)).then_some(groups)
}

/// The proof of an explanation; or, without one, a case in which the goal fails, if there is one to show.
pub(crate) fn proof_or_failing_case(state: &GoalState, explanation: Option<&[GroupId]>) -> Derivation {
    match explanation {
        Some(groups) => state.backend.prove(groups),
        None => state.failing_case().unwrap_or_default().derivation,
    }
}

/// Whether all of the goal's proofs lie in one graph. If not, each proof is by cases, and is a graph by itself.
pub(crate) fn proofs_share_graph(state: &GoalState) -> bool {
    state.backend.has_exact_trace()
}

/// Those of the statements that an explanation may name, sorted. Ids from another program are passed over.
pub(crate) fn keep_listed(state: &GoalState, statements: &[StatementId]) -> Vec<StatementId> {
    let is_listed =
        |&statement: &StatementId| state.statuses.get(statement) == Some(&StatementStatus::Listed);
    let mut listed: Vec<_> = statements.iter().copied().filter(is_listed).collect();
    listed.sort_unstable();
    listed
}

/// Whether a statement is neither in a sorted set nor background.
fn is_left_out(state: &GoalState, subset: &[StatementId], statement: StatementId) -> bool {
    state.statuses[statement] != StatementStatus::Background && subset.binary_search(&statement).is_err()
}

/// What follows from a sorted set and the background. Negation is read against all the statements that are on.
pub(crate) fn derive_from(state: &GoalState, subset: &[StatementId], budget: &mut Budget) -> WhatIf {
    let is_off = |statement| is_left_out(state, subset, statement);
    WhatIf::within(state.graph(), &state.what_if, &is_off, budget).unwrap_or_default()
}

/// Judges a sorted set of listed statements. `None` if the goal is not traced, or the budget ends.
pub(crate) fn judge_subset(
    state: &GoalState,
    subset: &[StatementId],
    budget: &mut Budget,
) -> Option<Judgement> {
    state.require_trace().ok()?;
    let groups: Vec<_> = subset.iter().filter_map(|&statement| state.cnf.group(statement)).collect();
    let shortfall = match state.backend.check_explanation(&groups, budget).ok()? {
        Verdict::Minimal if groups.len() == subset.len() => return Some(Judgement::Explanation),
        Verdict::Minimal => return Some(Judgement::Redundant(surplus(state, subset, groups, budget))),
        Verdict::Redundant(redundant) => {
            let explanation = groups.into_iter().filter(|group| !redundant.contains(group)).collect();
            return Some(Judgement::Redundant(surplus(state, subset, explanation, budget)));
        }
        Verdict::NotEntailed { chain, is_circular } if state.backend.has_exact_trace() => {
            let last = chain.last().map_or(GroupCnf::goal(), |blocked| blocked.missing);
            Shortfall::MissingAtom {
                chain: chain
                    .iter()
                    .filter_map(|blocked| blocked_step(state, blocked.clause, blocked.missing))
                    .collect(),
                atom: variable_text(state, last),
                is_circular,
            }
        }
        Verdict::NotEntailed { .. } => match state.backend.failing_case(&groups) {
            Some(case) => {
                Shortfall::FailingCase { disjuncts: case.sides.into_iter().map(|side| side.chosen).collect() }
            }
            None => Shortfall::NoConsistentCase,
        },
    };
    let has_negation = state.program().has_negation() || state.goal().body.has_negation();
    let blockers = if has_negation {
        let derived = derive_from(state, subset, budget);
        blockers(state, &|statement| is_left_out(state, subset, statement), &derived, budget)
    } else {
        Vec::new()
    };
    Some(Judgement::NotEntailed { shortfall, blockers })
}

/// What a sorted set can spare, given one explanation inside it. A smaller one that the search has found takes its place.
fn surplus(
    state: &GoalState,
    subset: &[StatementId],
    explanation: Vec<GroupId>,
    budget: &mut Budget,
) -> Surplus {
    let is_inside = |groups: &Vec<GroupId>| {
        state.statements(groups).all(|statement| subset.binary_search(&statement).is_ok())
    };
    let found = state.found.window(&BigUint::ZERO, MAX_EXPLANATIONS_TRIED).into_iter().filter(is_inside);
    let smallest = found
        .fold(explanation, |smallest, other| if other.len() < smallest.len() { other } else { smallest });
    let kept: Vec<_> = state.statements(&smallest).collect();
    let together: Vec<_> = subset.iter().copied().filter(|statement| !kept.contains(statement)).collect();
    let can_go = |dropped: &&StatementId| {
        let rest: Vec<_> = subset.iter().copied().filter(|statement| statement != *dropped).collect();
        state.backend.still_entails(&rest, budget)
    };
    let alone_count =
        (kept.len() <= MAX_STATEMENTS_TRIED).then(|| together.len() + kept.iter().filter(can_go).count());
    Surplus { together, alone_count }
}

/// `None` for the step from a goal that is one fact to that fact, which says nothing.
fn blocked_step(state: &GoalState, clause: ClauseId, missing: VarId) -> Option<BlockedStep> {
    let clause = &state.cnf.clauses[clause];
    let missing = variable_text(state, missing);
    match clause.origin {
        Origin::Edge(edge) => Some(BlockedStep::Rule {
            statement: state.graph().edge(edge).statement,
            conclusion: variable_text(state, clause.head),
            missing,
        }),
        Origin::Match(_) if state.goal().is_one_fact() => None,
        Origin::Match(_) => Some(BlockedStep::Match { missing }),
    }
}

fn variable_text(state: &GoalState, variable: VarId) -> String {
    match state.cnf.atoms[variable] {
        Some(atom) => state.materialization.text(atom),
        None => state.goal().to_string(),
    }
}
