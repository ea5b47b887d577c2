//! What to say of an atom that does not follow although all its names exist. No other name is suggested for it.

use super::hint::{Hint, HintKind, MAX_SUGGESTIONS};
use crate::backend::GoalState;
use crate::graph::AtomId;
use crate::kb::{FALSE, GoalAtom, GoalTerm, HIDDEN_SUFFIX};

/// That its predicate has no facts at all, or that it holds with its arguments in another order.
pub(super) fn near_misses(state: &GoalState, atom: &GoalAtom) -> Option<Hint> {
    if atom.predicate == FALSE {
        return None;
    }
    let program = state.program();
    let atoms = &state.graph().atoms;
    let predicate = program.predicates.find(&atom.predicate)?;
    let is_candidate = |&fact: &AtomId| atoms.predicate(fact) == predicate && state.what_if.holds(fact);
    let mut facts: Vec<_> = state.materialization.chase.atoms().filter(is_candidate).collect();
    if facts.is_empty() {
        let name = atom.predicate.split(HIDDEN_SUFFIX).next().unwrap_or_default();
        return Some(HintKind::NoFacts(name.into()).into());
    }

    let constant = |term: &GoalTerm| match term {
        GoalTerm::Constant(name) => program.constants.find(name),
        GoalTerm::Variable(_) => None,
    };
    let wanted = atom.terms.iter().map(constant).collect::<Option<Vec<_>>>()?;
    facts.retain(|&fact| {
        let arguments = atoms.arguments(fact);
        wanted.iter().all(|constant| arguments.contains(constant))
            && arguments.iter().all(|constant| wanted.contains(constant))
    });
    if facts.is_empty() || facts.iter().any(|&fact| atoms.arguments(fact) == wanted) {
        return None;
    }
    let suggestions =
        facts.iter().take(MAX_SUGGESTIONS).map(|&fact| state.materialization.text(fact)).collect();
    Some(Hint { kind: HintKind::OtherOrder, suggestions })
}
