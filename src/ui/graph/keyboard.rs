//! The graph's keys. On the graph itself the arrow keys pan, and on a node they go to the nearest node that way.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, MouseEvent, SvgElement};

use super::camera::Camera;
use crate::render::drawing::{Node, NodeKey, Point};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

/// How far an arrow key pans, in pixels.
const PAN_STEP: f32 = 60.0;
/// What a sideways offset costs, against distance in the key's direction. The drawing is in layers, so left and right
/// keep to the layer, while up and down go to the next layer however far aside its nodes are.
const HORIZONTAL_DETOUR_COST: f32 = 8.0;
const VERTICAL_DETOUR_COST: f32 = 0.4;

/// A unit vector along one axis.
#[derive(Clone, Copy)]
struct Direction {
    right: f32,
    down: f32,
}

pub(super) fn handle_key(state: AppState, camera: Camera, event: &KeyboardEvent) {
    if event.ctrl_key() || event.meta_key() || event.alt_key() {
        return;
    }
    let target = event_target::<Element>(event);
    let graph = state.results.graph().read_untracked();
    let nodes = &graph.drawing.nodes;
    let focused_node =
        target.get_attribute("data-node").and_then(|index| nodes.get(index.parse::<usize>().ok()?));
    let move_towards = |direction: Direction| match focused_node {
        Some(node) => {
            if let Some(index) = nearest_node(nodes, node.frame.centre(), direction) {
                focus_node(camera, nodes, index);
            }
        }
        None => camera.pan(-direction.right * PAN_STEP, -direction.down * PAN_STEP),
    };
    match (event.key().as_str(), focused_node) {
        ("ArrowLeft", _) => move_towards(Direction { right: -1.0, down: 0.0 }),
        ("ArrowRight", _) => move_towards(Direction { right: 1.0, down: 0.0 }),
        ("ArrowUp", _) => move_towards(Direction { right: 0.0, down: -1.0 }),
        ("ArrowDown", _) => move_towards(Direction { right: 0.0, down: 1.0 }),
        ("+" | "=", _) => camera.zoom_in(),
        ("-", _) => camera.zoom_out(),
        ("0", _) => camera.fit_drawing(),
        ("Escape", _) => camera.popup_node.set(None),
        ("Enter" | " ", None) => {
            focus_node(camera, nodes, nodes.iter().position(|node| node.is_goal).unwrap_or(0))
        }
        ("Enter" | " ", Some(_)) => {
            let _ = MouseEvent::new("click").and_then(|click| target.dispatch_event(&click));
        }
        ("e" | "E", Some(&Node { key: NodeKey::Atom(atom), hidden_edges: 1.., .. })) => {
            // The node is about to be made anew, so the focus waits on the graph.
            if let Ok(Some(graph)) = target.closest("svg") {
                focus(graph);
            }
            state.view.expanded().write().push(atom);
        }
        _ => return,
    }
    event.prevent_default();
}

/// The index of the nearest node that lies in this direction from a point.
fn nearest_node(
    nodes: &[Node],
    (from_x, from_y): Point,
    Direction { right, down }: Direction,
) -> Option<usize> {
    let detour_cost = if down == 0.0 { HORIZONTAL_DETOUR_COST } else { VERTICAL_DETOUR_COST };
    let cost = |node: &Node| {
        let (x, y) = node.frame.centre();
        let ahead = (x - from_x) * right + (y - from_y) * down;
        let aside = ((x - from_x) * down + (y - from_y) * right).abs();
        (ahead > 1.0).then_some(ahead + aside * detour_cost)
    };
    let candidates = nodes.iter().enumerate().filter_map(|(index, node)| Some((index, cost(node)?)));
    candidates.min_by(|(_, left), (_, right)| left.total_cmp(right)).map(|(index, _)| index)
}

fn focus_node(camera: Camera, nodes: &[Node], index: usize) {
    let Some(node) = nodes.get(index) else { return };
    if let Some(canvas) = camera.canvas.get_untracked()
        && let Ok(Some(element)) = canvas.query_selector(&format!("[data-node='{index}']"))
    {
        focus(element);
    }
    camera.keep_in_view(node.frame.centre());
}

fn focus(element: Element) {
    let _ = element.unchecked_into::<SvgElement>().focus();
}
