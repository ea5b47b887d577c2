//! The graph and the panel of a step in the replay of the method.

use super::protocol::{Panel, Scene};
use crate::backend::GoalState;
use crate::document::View;
use crate::mus::Derivation;
use crate::render::drawing::{DrawOptions, LayoutCache};
use crate::render::replay::{Stage, replay};

pub(super) fn show(
    state: &GoalState,
    derivation: &Derivation,
    layouts: &mut LayoutCache,
    options: &DrawOptions,
    view: View,
    step: usize,
) -> (Option<Scene>, Panel) {
    let stage = match view {
        View::Chase => Stage::Chase,
        View::Trace => Stage::Trace,
        View::Clauses => Stage::Clauses,
        _ => Stage::Search,
    };
    let (step, drawing) = replay(state, derivation, stage, step, options, layouts);
    (Some(Scene { drawing, ..Scene::default() }), Panel::Stage(step))
}
