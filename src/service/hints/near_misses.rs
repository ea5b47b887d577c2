//! The facts that come nearest to an atom of a goal that does not follow.

use std::cmp::Reverse;

use super::hint::{Hint, HintKind, MAX_SUGGESTIONS};
use crate::backend::GoalState;
use crate::graph::AtomId;
use crate::kb::{FALSE, GoalAtom, GoalTerm, HIDDEN_SUFFIX};

/// What a fact scores for having one of the atom's constants in its own column, and in another.
const SAME_COLUMN: usize = 3;
const OTHER_COLUMN: usize = 2;

/// `None` if some fact fits the atom.
pub(super) fn near_misses(state: &GoalState, atom: &GoalAtom) -> Option<Hint> {
    if atom.predicate == FALSE {
        return None;
    }
    let program = state.program();
    let atoms = &state.graph().atoms;
    let predicate = program.predicates.find(&atom.predicate)?;
    let known_constant = |(column, term): (usize, &GoalTerm)| match term {
        GoalTerm::Constant(name) => Some((column, program.constants.find(name)?)),
        GoalTerm::Variable(_) => None,
    };
    let wanted: Vec<_> = atom.terms.iter().enumerate().filter_map(known_constant).collect();
    let score = |fact: AtomId| -> usize {
        let arguments = atoms.arguments(fact);
        let points = wanted.iter().map(|&(column, constant)| {
            if arguments[column] == constant {
                SAME_COLUMN
            } else if arguments.contains(&constant) {
                OTHER_COLUMN
            } else {
                0
            }
        });
        points.sum()
    };
    let is_candidate = |&fact: &AtomId| atoms.predicate(fact) == predicate && state.what_if.holds(fact);
    let mut facts: Vec<_> = state.materialization.chase.atoms().filter(is_candidate).collect();
    facts.sort_by_cached_key(|&fact| Reverse(score(fact)));

    let name = atom.predicate.split(HIDDEN_SUFFIX).next().unwrap_or_default().to_owned();
    let kind = match facts.first() {
        None => HintKind::NoFacts(name),
        Some(&best) if score(best) == SAME_COLUMN * wanted.len() => return None,
        Some(_) => HintKind::OtherFacts(name),
    };
    let suggestions =
        facts.iter().take(MAX_SUGGESTIONS).map(|&fact| state.materialization.text(fact)).collect();
    Some(Hint { kind, suggestions })
}
