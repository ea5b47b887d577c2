//! The graph and the verdict of an exercise.

use super::protocol::{Attempt, Panel, Scene};
use crate::backend::GoalState;
use crate::base::Budget;
use crate::render::drawing::LayoutCache;
use crate::render::exercise::{draw_pick, verdict};
use crate::service::{derive_from, judge_subset, keep_listed};

pub(super) fn show(
    state: &GoalState,
    layouts: &mut LayoutCache,
    attempt: &Attempt,
    budget: &mut Budget,
) -> (Option<Scene>, Panel) {
    let picked = keep_listed(state, &attempt.picked);
    let drawing = draw_pick(state, &derive_from(state, &picked, budget), layouts);
    let judgement = if attempt.is_handed_in { judge_subset(state, &picked, budget) } else { None };
    let panel = judgement.map_or(Panel::Nothing, |judgement| Panel::Verdict(verdict(state.kb(), &judgement)));
    (Some(Scene { drawing, ..Scene::default() }), panel)
}
