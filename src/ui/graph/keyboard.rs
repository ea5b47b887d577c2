//! The graph's keys. On the graph itself the arrow keys pan. On a node they go to the nearest node that way, or with
//! Shift move the node.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, MouseEvent, SvgElement};

use super::camera::Camera;
use super::node::open;
use super::scene::Scene;
use crate::render::drawing::{Drawing, Node, NodeKey};
use crate::ui::state::AppState;

/// How far an arrow key pans, and how far it moves a node, in pixels.
const PAN_STEP: f32 = 60.0;
const DRAG_STEP: f32 = 16.0;
/// What a sideways offset costs, against distance in the key's direction. A link is followed even far aside.
const DETOUR_COST: f32 = 3.0;
const DETOUR_COST_ALONG_LINK: f32 = 1.0;

/// A unit vector along one axis.
#[derive(Clone, Copy)]
struct Direction {
    right: f32,
    down: f32,
}

impl Direction {
    fn of_key(key: &str) -> Option<Self> {
        match key {
            "ArrowLeft" => Some(Self { right: -1.0, down: 0.0 }),
            "ArrowRight" => Some(Self { right: 1.0, down: 0.0 }),
            "ArrowUp" => Some(Self { right: 0.0, down: -1.0 }),
            "ArrowDown" => Some(Self { right: 0.0, down: 1.0 }),
            _ => None,
        }
    }
}

pub(super) fn handle_key(state: AppState, scene: Scene, camera: Camera, event: &KeyboardEvent) {
    if event.ctrl_key() || event.meta_key() || event.alt_key() {
        return;
    }
    let shown = scene.shown.get_untracked();
    let nodes = &shown.drawing.nodes;
    let focused_node = focused_node_id().and_then(|id| shown.node(&id));
    let go_to = |node: Option<&Node>| {
        if let Some(node) = node {
            focus_node(camera, &node.id);
            camera.bring_into_view(node.frame);
        }
    };
    let key = event.key();
    match (key.as_str(), Direction::of_key(&key), focused_node) {
        (_, Some(Direction { right, down }), Some(node)) if event.shift_key() => {
            let step = DRAG_STEP / camera.target().scale;
            scene.drag(&node.id, (right * step, down * step));
            scene.drop_dragged();
        }
        (_, Some(direction), Some(node)) => go_to(nearest_node(&shown.drawing, node, direction)),
        // There is nowhere to pan to, so the keys step through the explanations.
        (_, Some(_), None) if state.is_alone() && camera.shows_whole_drawing() => return,
        (_, Some(Direction { right, down }), None) => camera.pan(-right * PAN_STEP, -down * PAN_STEP),
        ("+" | "=", ..) => camera.zoom_in(),
        ("-", ..) => camera.zoom_out(),
        ("0", ..) => camera.fit_drawing(),
        ("Escape", ..) if camera.popup_node.read_untracked().is_some() => camera.popup_node.set(None),
        ("Enter" | " ", _, None) => go_to(nodes.iter().find(|node| node.is_goal).or(nodes.first())),
        ("Enter" | " ", _, Some(_)) => {
            let _ = MouseEvent::new("click")
                .and_then(|click| event_target::<Element>(event).dispatch_event(&click));
        }
        ("e" | "E", _, Some(node @ &Node { key: NodeKey::Atom(atom), hidden_edges: 1.., .. })) => {
            open(state, scene, camera, &node.id, atom);
        }
        _ => return,
    }
    event.prevent_default();
}

/// The nearest node that lies in this direction from another.
fn nearest_node<'a>(
    drawing: &'a Drawing,
    from: &Node,
    Direction { right, down }: Direction,
) -> Option<&'a Node> {
    let (from_x, from_y) = from.frame.centre();
    let cost = |node: &Node| {
        let (x, y) = node.frame.centre();
        let ahead = (x - from_x) * right + (y - from_y) * down;
        let aside = ((x - from_x) * down + (y - from_y) * right).abs();
        let ends = [[from.key, node.key], [node.key, from.key]];
        let is_linked = drawing.links.iter().any(|link| ends.contains(&[link.from, link.to]));
        (ahead > 1.0).then_some(ahead + aside * if is_linked { DETOUR_COST_ALONG_LINK } else { DETOUR_COST })
    };
    let candidates = drawing.nodes.iter().filter_map(|node| Some((node, cost(node)?)));
    candidates.min_by(|(_, left), (_, right)| left.total_cmp(right)).map(|(node, _)| node)
}

pub(super) fn focused_node_id() -> Option<String> {
    document().active_element()?.get_attribute("data-node")
}

/// Gives the focus to the node with this id, or to the graph if there is no such node.
pub(super) fn focus_node(camera: Camera, id: &str) {
    let Some(Some(canvas)) = camera.canvas.try_get_untracked() else { return };
    let Ok(found) = canvas.query_selector_all("[data-node]") else { return };
    let mut nodes = (0..found.length()).filter_map(|index| found.get(index)?.dyn_into::<Element>().ok());
    let node = nodes.find(|node| node.get_attribute("data-node").as_deref() == Some(id));
    if let Some(element) = node.or_else(|| canvas.first_element_child()) {
        let _ = element.unchecked_into::<SvgElement>().focus();
    }
}
