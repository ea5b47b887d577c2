//! "Did you mean": what to try when a goal does not follow, or may not say what its author meant.
//!
//! `hint` has the types. `names` and `entities` look for slips in the names of a goal of atoms and of an axiom, and
//! `near_misses` for the goal's arguments in another order.

mod entities;
mod hint;
mod names;
mod near_misses;

pub(crate) use hint::{Hint, HintKind, Mismatch, UnknownName};
pub(super) use names::capitalised_constant;

use crate::backend::GoalState;
use crate::kb::Language;
use hint::MAX_ATOMS;

pub(crate) fn hints(state: &GoalState) -> Vec<Hint> {
    let goal = state.typed_goal();
    let mut hints = Vec::new();
    if let Some(axiom) = &goal.axiom {
        if state.entailed != Some(true) {
            hints.extend(entities::unknown_entity(state.program(), axiom));
        }
        return hints;
    }
    if state.entailed == Some(false) || state.entailed.is_none() && state.is_partial() {
        hints.extend(names::unknown_names(state, goal));
        let graph_has_all_facts = !state.is_partial() && state.backend.has_exact_trace();
        if hints.is_empty() && graph_has_all_facts {
            let atoms = goal.body.positive_atoms().take(MAX_ATOMS);
            hints.extend(atoms.filter_map(|atom| near_misses::near_misses(state, atom)));
        }
    }
    hints.extend(capitalised_constant(state.program(), goal));
    // Here "not entailed" is easily taken for something else.
    if state.entailed == Some(false) {
        if state.backend.is_paraconsistent() {
            hints.push(HintKind::OnlyContradictions.into());
        } else if state.goal().is_false() && state.kb().languages.values() == [Language::Dimacs] {
            hints.push(HintKind::Satisfiable.into());
        }
    }
    hints
}
