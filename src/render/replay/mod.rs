//! One step of the replay of the method, in words and as a drawing. There is a file for each kind of stage, as
//! in the service, and `step` has what they all give.

mod clauses;
mod graph;
mod search;
mod step;

pub(crate) use step::{ReplayRow, ReplayStep};

use super::drawing::{AnnotatedGraph, DrawOptions, Drawing, Emphasis, LayoutCache, Scope};
use crate::backend::GoalState;
use crate::mus::Derivation;
use crate::service::proofs_share_graph;

#[derive(Clone, Copy)]
pub(crate) enum Stage {
    Chase,
    Trace,
    Clauses,
    Search,
}

/// The step of a stage with this number, counted from 0, or else its last. `derivation` is the chosen proof.
pub(crate) fn replay(
    state: &GoalState,
    derivation: &Derivation,
    stage: Stage,
    step: usize,
    options: &DrawOptions,
    layouts: &mut LayoutCache,
) -> (ReplayStep, Drawing) {
    // A replay shows the graph of the chase. A proof by cases is not in it, and nor are atoms expanded in such a proof.
    let no_proof = Derivation::default();
    let annotated =
        AnnotatedGraph::new(state, if derivation.case_graph().is_some() { &no_proof } else { derivation });
    let annotated = AnnotatedGraph { lights_trace: true, ..annotated };
    let options = if proofs_share_graph(state) {
        options
    } else {
        &DrawOptions { scope: None, expanded: Vec::new(), ..options.clone() }
    };

    let shown = match stage {
        Stage::Chase => graph::show_chase(state, step),
        Stage::Trace => graph::show_trace(state, step),
        Stage::Clauses => clauses::show(state, &annotated, step),
        Stage::Search => search::show(state, &annotated, step),
    };
    let highlight = |key| match annotated.emphasis(key) {
        Emphasis::Lost => Emphasis::Lost,
        _ => (shown.highlight)(key),
    };
    let drawing = match stage {
        Stage::Chase => {
            let rounds = state.rounds();
            layouts.draw_chase(&annotated, rounds, step.min(rounds.len() - 1), options, &highlight)
        }
        // These stages go through all of the trace.
        _ => {
            let scope = options.scope.map(|scope| scope.min(Scope::Trace));
            layouts.draw(&annotated, &DrawOptions { scope, ..options.clone() }, &highlight)
        }
    };
    (shown.step, drawing)
}
