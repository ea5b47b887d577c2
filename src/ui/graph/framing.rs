//! What the scene, the camera and the focus do when the worker sends a drawing.

use leptos::prelude::*;

use super::camera::{Camera, Framing, Viewpoint};
use super::keyboard::{focus_node, focused_node_id};
use super::scene::{IndexedDrawing, Scene};
use crate::render::drawing::{Drawing, Emphasis, Node, Point, distance};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

pub(super) fn follow_drawings(state: AppState, scene: Scene, camera: Camera) {
    // With another subject or in another mode, the user's moves of the camera no longer apply.
    let subject = Memo::new(move |_| {
        let modes = [state.is_alone(), state.page.is_projected().get()];
        let goal = state.results.goal_info().read().goal.clone();
        (state.editor.document_count().get(), goal, state.document.scope().get(), state.shown_view(), modes)
    });
    Effect::watch(move || subject.with(|_| ()), move |_, _, _| camera.reset(Framing::Readable), true);
    Effect::new(move || {
        let drawing = state.results.graph().read().drawing.clone();
        untrack(|| show(scene, camera, drawing));
    });
}

fn show(scene: Scene, camera: Camera, drawing: Drawing) {
    let last = scene.shown.get();
    if let Some(id) = focused_node_id() {
        // The focus falls to the body if its element goes.
        request_animation_frame(move || {
            if document().active_element().as_ref() == document().body().as_deref() {
                focus_node(camera, &id);
            }
        });
    }
    scene.show(drawing);
    let shown = scene.shown.get();
    let anchor = camera.anchor.write_value().take();
    let has_new_choice = !chosen_ids(&last).eq(chosen_ids(&shown));
    match anchor {
        Some(anchor) => {
            camera.framing.set_value(Framing::Free);
            let is_same_layout = last.frame() == shown.frame() && last.node_ids() == shown.node_ids();
            let scale = if is_same_layout { camera.target().scale } else { camera.scale_for_detail() };
            if let Some(kept) = keep_in_place(camera, &last, &shown, Viewpoint { centre: anchor, scale })
                && !is_same_layout
            {
                camera.back_away_from(kept);
            }
        }
        None if last.drawing.focus != shown.drawing.focus => camera.reset(Framing::Readable),
        None if camera.framing.get_value() != Framing::Free => camera.frame_drawing(),
        None => {
            if last.frame() != shown.frame() {
                keep_in_place(camera, &last, &shown, camera.target());
            }
            if has_new_choice && camera.chosen_bounds().is_some_and(|chosen| !camera.sees(chosen)) {
                camera.reset(Framing::Readable);
            }
        }
    }
    if let Some(node) = found(&shown)
        && found(&last).is_none_or(|last| last.id != node.id)
    {
        camera.bring_into_view(node.frame);
    }
    if last.drawing.nodes.is_empty() {
        camera.motion.finish();
    }
    if camera.popup_node.read().as_ref().is_some_and(|id| shown.node(id).is_none()) {
        camera.popup_node.set(None);
    }
}

fn chosen_ids(shown: &IndexedDrawing) -> impl Iterator<Item = &str> {
    shown.drawing.nodes.iter().filter(|node| node.emphasis == Emphasis::Chosen).map(|node| node.id.as_str())
}

fn found(shown: &IndexedDrawing) -> Option<&Node> {
    shown.drawing.nodes.iter().find(|node| node.is_found)
}

/// Of the nodes that both drawings have, the one nearest to `near.centre` in the last stays where it is on the screen,
/// while the scale becomes `near.scale`. This gives its new centre.
fn keep_in_place(
    camera: Camera,
    last: &IndexedDrawing,
    shown: &IndexedDrawing,
    near: Viewpoint,
) -> Option<Point> {
    let places = |node: &Node| Some((node.frame.centre(), shown.node(&node.id)?.frame.centre()));
    let gap = |&(old, _): &(Point, Point)| distance(old, near.centre);
    let nearest =
        last.drawing.nodes.iter().filter_map(places).min_by(|left, right| gap(left).total_cmp(&gap(right)));
    let Some(((old_x, old_y), (x, y))) = nearest else {
        camera.reset(Framing::Readable);
        return None;
    };
    let Viewpoint { centre: (middle_x, middle_y), scale } = camera.target();
    let ratio = scale / near.scale;
    camera.ease_to(Viewpoint {
        centre: (x + (middle_x - old_x) * ratio, y + (middle_y - old_y) * ratio),
        ..near
    });
    Some((x, y))
}
