//! The stage that turns the trace into a group CNF. Group 0 is always there, and each later group is one statement's.

use crate::backend::{Encoding, GoalState};
use crate::base::Id;
use crate::kb::StatementId;
use crate::mus::{ClauseId, GroupId, VarId};

/// A longer clause is shown with only this many of its negative literals.
const MAX_LITERALS: usize = 40;

/// What the clauses stand for. See [`Encoding`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EncodingKind {
    Horn,
    Ground,
    Abstraction,
}

pub(crate) fn encoding_kind(state: &GoalState) -> EncodingKind {
    match state.backend.encoding() {
        Encoding::Horn => EncodingKind::Horn,
        Encoding::Ground(_) => EncodingKind::Ground,
        Encoding::Abstraction(_) => EncodingKind::Abstraction,
    }
}

pub(crate) struct ClauseGroup {
    /// `None` for group 0.
    pub statement: Option<StatementId>,
    /// The unit clauses by which group 0 denies the goal. They are not counted among its clauses.
    pub denials: &'static [&'static str],
    /// The first few.
    pub clauses: Vec<String>,
    pub clause_count: usize,
}

/// The group with this number, which is at most the number of traced statements.
pub(crate) fn clause_group(state: &GoalState, number: usize, max_clauses: usize) -> ClauseGroup {
    let cnf = &state.cnf;
    let group = number.checked_sub(1).map(GroupId::new);
    let statement = group.map(|group| cnf.groups[group]);
    match state.backend.encoding() {
        Encoding::Horn => {
            let ids: Vec<_> = match group {
                Some(group) => cnf.by_group[group].to_vec(),
                None => cnf.clauses.ids().filter(|&clause| cnf.clauses[clause].group.is_none()).collect(),
            };
            ClauseGroup {
                statement,
                denials: if group.is_none() { &["¬the goal"] } else { &[] },
                clauses: ids
                    .iter()
                    .take(max_clauses)
                    .map(|&clause| horn_clause_text(state, clause))
                    .collect(),
                clause_count: ids.len(),
            }
        }
        Encoding::Ground(decider) | Encoding::Abstraction(decider) => {
            // The clauses of a statement that has no group are in group 0.
            let is_in_group = |source: Option<StatementId>| {
                source.filter(|&source| cnf.group(source).is_some()) == statement
            };
            let (clauses, clause_count) = decider.clause_lines(&is_in_group, max_clauses);
            let denials: &[_] = if group.is_none() { &["¬the goal", "¬false"] } else { &[] };
            ClauseGroup { statement, denials, clauses, clause_count }
        }
    }
}

/// `¬a ∨ ¬b ∨ c`.
pub(crate) fn horn_clause_text(state: &GoalState, clause: ClauseId) -> String {
    let cnf = &state.cnf;
    let name = |variable: VarId| match cnf.atoms[variable] {
        Some(atom) => state.materialization.text(atom),
        None => "the goal".into(),
    };
    let premises = cnf.bodies[clause].iter().take(MAX_LITERALS);
    premises.map(|&premise| format!("¬{} ∨ ", name(premise))).collect::<String>()
        + &name(cnf.clauses[clause].head)
}
