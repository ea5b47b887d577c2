//! One node of the graph: how it looks, and what a click does to it.

use leptos::prelude::*;

use super::camera::Camera;
use super::footer::describe_emphasis;
use super::scene::Scene;
use crate::base::grouped;
use crate::graph::AtomId;
use crate::render::drawing::{Click, Frame, Node, NodeKey, Shape};
use crate::ui::highlight::{is_ringed, statements_attribute};
use crate::ui::navigation::use_navigation;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::statement_card;

/// How far the halo of a goal or a highlighted node stands out from its box.
const HALO_MARGIN: f32 = 4.0;
/// How far the box behind a fold's is shifted.
const STACK_SHIFT: f32 = 3.5;
/// The pop-up of a node that is lower on the canvas than this fraction goes to the top.
const POPUP_FLIP_HEIGHT: f32 = 0.6;

/// The node with this id, in whichever drawing is shown. Its element lasts from one drawing to the next.
pub(super) fn node_view(state: AppState, scene: Scene, camera: Camera, id: String) -> impl IntoView {
    let navigation = use_navigation();
    let attribute = id.clone();
    let id = StoredValue::new(id);
    // Its centre is at the origin, so that a move changes nothing but the transform.
    let node = Memo::new(move |_| {
        let mut node = scene.shown.read().node(&id.read_value())?.clone();
        node.frame = Frame { x: -node.frame.width / 2.0, y: -node.frame.height / 2.0, ..node.frame };
        Some(node)
    });
    let centre = Memo::new(move |_| scene.centre(&id.read_value()).unwrap_or_default());
    let transform = move || centre.with(|(x, y)| format!("translate({x:.2} {y:.2})"));
    let is_new = scene.is_arriving();
    let has_ring = Memo::new(move |_| {
        node.read().as_ref().is_some_and(|node| is_ringed(state, &state.results.graph().read(), node))
    });
    let class = move || {
        let ring = if has_ring.get() { " highlighted" } else { "" };
        Some(classes(node.read().as_ref()?) + ring + if is_new.get() { " new" } else { "" })
    };
    let label = move || {
        let node = node.read();
        let node = node.as_ref()?;
        Some(format!("{}, {}", tooltip(node).replace('\n', ", "), describe_emphasis(state, node.emphasis)))
    };
    let on_click = move |_| {
        let Some(Node { key, click, text, id, .. }) = node.get_untracked() else { return };
        match click {
            _ if state.is_exercise() => {}
            Click::Ask if state.results.graph().read_untracked().unaskable.contains(&key) => {}
            Click::Ask => navigation.ask_about(text),
            Click::ShowStatement => {
                camera.popup_node.update(|open| *open = (open.as_ref() != Some(&id)).then_some(id))
            }
            Click::Open(atom) => open(state, scene, camera, &id, atom),
            Click::Nothing => {}
        }
    };
    let expand_button = move || match node.read().as_ref()? {
        node @ &Node {
            key: NodeKey::Atom(atom), hidden_edges: 1.., shape: Shape::Box | Shape::Cloud, ..
        } => {
            let hidden = grouped(node.hidden_edges);
            let corner = (node.frame.width / 2.0, node.frame.y);
            Some(view! {
                <g
                    class="more"
                    role="button"
                    tabindex="-1"
                    aria-label=format!("Show {hidden} more edges at {}", node.text)
                    transform=move || {
                        centre.with(|(x, y)| format!("translate({} {})", x + corner.0, y + corner.1))
                    }
                    on:click=move |_| open(state, scene, camera, &id.get_value(), atom)
                >
                    <title>{format!("{hidden} more (key: E)")}</title>
                    <circle r="6.5" />
                    <path d="M-3 0h6M0 -3v6" />
                </g>
            })
        }
        _ => None,
    };
    view! {
        <g>
            <g
                class=class
                role="button"
                tabindex="-1"
                transform=transform
                data-node=attribute
                data-atom=move || {
                    node.read().as_ref().filter(|node| is_fact(node)).map(|node| node.text.clone())
                }
                data-statements=move || Some(statements_attribute([node.read().as_ref()?.statement?]))
                aria-label=label
                on:click=on_click
            >
                {move || node.read().as_ref().map(shapes_and_label)}
            </g>
            {expand_button}
        </g>
    }
}

/// Asks for more of the graph around an atom. The node with this id stays where it is on the screen.
pub(super) fn open(state: AppState, scene: Scene, camera: Camera, id: &str, atom: AtomId) {
    camera.anchor.set_value(scene.centre(id));
    state.view.expanded().write().push(atom);
}

fn is_fact(node: &Node) -> bool {
    matches!(node.shape, Shape::Box | Shape::Cloud | Shape::Dot) && node.key != NodeKey::Goal
}

fn classes(node: &Node) -> String {
    let shape = match node.shape {
        Shape::Box => "atom",
        Shape::Cloud => "atom with-null",
        Shape::Pill => "rule",
        Shape::Tab => "tab",
        Shape::Dot => "dot",
        Shape::Junction => "junction",
        Shape::Fold => "fold",
    };
    let goal = if node.is_goal { " goal" } else { "" };
    let found = if node.is_found { " found" } else { "" };
    let shade = if node.shade > 0 { format!(" shade-{}", node.shade) } else { String::new() };
    format!("node {shape} {}{goal}{found}{shade}", node.emphasis.name())
}

fn tooltip(node: &Node) -> String {
    if node.detail.is_empty() { node.text.clone() } else { format!("{}\n{}", node.text, node.detail) }
}

fn shapes_and_label(node: &Node) -> impl IntoView + use<> {
    let Node { frame, shape, .. } = *node;
    let rectangle = |class: Option<&'static str>, Frame { x, y, width, height }: Frame, radius: f32| {
        view! { <rect class=class x=x y=y width=width height=height rx=radius /> }
    };
    let behind = Frame { x: frame.x + STACK_SHIFT, y: frame.y - STACK_SHIFT, ..frame };
    let lines = node.placed_lines().enumerate().map(|(index, ((x, y), line))| {
        let is_note = index == node.lines.len();
        view! {
            <text x=x y=y class:note=is_note>
                {line.to_owned()}
            </text>
        }
    });
    view! {
        <title>{tooltip(node)}</title>
        {rectangle(Some("halo"), frame.padded(HALO_MARGIN), node.radius() + HALO_MARGIN)}
        {(shape == Shape::Fold).then(|| rectangle(None, behind, node.radius()))}
        {rectangle(None, frame, node.radius())}
        {lines.collect_view()}
    }
}

/// The card of the statement whose node was clicked, on the side of the canvas away from that node.
pub(super) fn node_popup(state: AppState, scene: Scene, camera: Camera) -> Option<impl IntoView> {
    let id = camera.popup_node.get()?;
    let shown = scene.shown.get_untracked();
    let node = shown.node(&id)?;
    let side =
        if untrack(|| camera.relative_height(node.frame.y)) < POPUP_FLIP_HEIGHT { "bottom" } else { "top" };
    let card = statement_card(state, node.statement?, move || camera.popup_node.set(None));
    Some(view! {
        <div class="popup" style=(side, "0.6rem")>
            {card}
        </div>
    })
}
