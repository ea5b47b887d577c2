//! One node of the graph: how it looks, and what a click does to it.

use leptos::prelude::*;

use super::camera::Camera;
use crate::base::grouped;
use crate::graph::AtomId;
use crate::render::drawing::{Click, Emphasis, Frame, Node, NodeKey, Shape};
use crate::ui::highlight::{is_ringed, statements_attribute};
use crate::ui::navigation::use_navigation;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::statement_card;

/// How far the halo of a goal or a highlighted node stands out from its box.
const HALO_MARGIN: f32 = 4.0;
/// The pop-up of a node that is lower on the canvas than this fraction goes to the top.
const POPUP_FLIP_HEIGHT: f32 = 0.6;

/// The part of a node's look that changes without a new layout.
#[derive(Clone, Copy, PartialEq)]
struct NodeStyle {
    emphasis: Emphasis,
    is_goal: bool,
    /// Whether it is the current match of the search.
    is_found: bool,
    /// Its shade of blame, or 0.
    shade: u8,
}

impl NodeStyle {
    fn of(state: AppState, index: usize) -> Self {
        let graph = state.results.graph().read();
        let Some(node) = graph.drawing.nodes.get(index) else {
            return Self { emphasis: Emphasis::Whole, is_goal: false, is_found: false, shade: 0 };
        };
        Self { emphasis: node.emphasis, is_goal: node.is_goal, is_found: node.is_found, shade: node.shade }
    }

    fn classes(self, shape: Shape) -> String {
        let shape = match shape {
            Shape::Box => "atom",
            Shape::Cloud => "atom with-null",
            Shape::Pill => "rule",
            Shape::Tab => "tab",
            Shape::Dot => "dot",
            Shape::Junction => "junction",
            Shape::Fold => "fold",
        };
        let goal = if self.is_goal { " goal" } else { "" };
        let found = if self.is_found { " found" } else { "" };
        let shade = if self.shade > 0 { format!(" shade-{}", self.shade) } else { String::new() };
        format!("node {shape} {}{goal}{found}{shade}", self.emphasis.name())
    }
}

/// The node with this index in the drawing. A click on an atom asks about it, and one on an edge opens its pop-up.
pub(super) fn node_view(state: AppState, camera: Camera, index: usize, node: &Node) -> impl IntoView + use<> {
    let navigation = use_navigation();
    let Node { key, shape, click, frame: Frame { x, y, width, height }, .. } = *node;
    let style = Memo::new(move |_| NodeStyle::of(state, index));
    let has_ring = Memo::new(move |_| {
        let graph = state.results.graph().read();
        graph.drawing.nodes.get(index).is_some_and(|node| is_ringed(state, &graph, node))
    });
    let statements = move || {
        let statement = state.results.graph().read().drawing.nodes.get(index)?.statement?;
        Some(statements_attribute([statement]))
    };
    let text = node.text.clone();
    let on_click = move |_| match click {
        _ if state.is_exercise() => {}
        Click::Ask if state.results.graph().read_untracked().unaskable.contains(&key) => {}
        Click::Ask => navigation.ask_about(text.clone()),
        Click::ShowStatement => {
            camera.popup_node.update(|open| *open = (*open != Some(index)).then_some(index))
        }
        Click::Open(atom) => state.view.expanded().write().push(atom),
        Click::Nothing => {}
    };
    let tooltip =
        if node.detail.is_empty() { node.text.clone() } else { format!("{}\n{}", node.text, node.detail) };
    let label = tooltip.replace('\n', ", ");
    let lines = node.placed_lines().enumerate().map(|(line_index, ((x, y), line))| {
        let is_note = line_index == node.lines.len();
        view! {
            <text x=x y=y class:note=is_note>
                {line.to_owned()}
            </text>
        }
    });
    let expand_button = match key {
        NodeKey::Atom(atom) if node.hidden_edges > 0 => Some(expand_button(state, atom, node)),
        _ => None,
    };
    view! {
        <g
            class=move || style.get().classes(shape) + if has_ring.get() { " highlighted" } else { "" }
            role="button"
            tabindex="-1"
            data-node=index.to_string()
            data-statements=statements
            aria-label=move || format!("{label}, {}", describe_emphasis(state, style.get().emphasis))
            on:click=on_click
        >
            <title>{tooltip}</title>
            <rect
                class="halo"
                x=x - HALO_MARGIN
                y=y - HALO_MARGIN
                width=width + 2.0 * HALO_MARGIN
                height=height + 2.0 * HALO_MARGIN
                rx=node.radius() + HALO_MARGIN
            />
            <rect x=x y=y width=width height=height rx=node.radius() />
            {lines.collect_view()}
        </g>
        {expand_button}
    }
}

/// The plus sign on the corner of an atom that has edges which are not drawn.
fn expand_button(state: AppState, atom: AtomId, node: &Node) -> impl IntoView + use<> {
    let hidden = grouped(node.hidden_edges);
    let label = format!("Show {hidden} more edges at {}", node.text);
    let corner = format!("translate({} {})", node.frame.x + node.frame.width, node.frame.y);
    view! {
        <g
            class="more"
            role="button"
            tabindex="-1"
            aria-label=label
            transform=corner
            on:click=move |_| state.view.expanded().write().push(atom)
        >
            <title>{format!("{hidden} more (key: E)")}</title>
            <circle r="9" />
            <path d="M-4 0h8M0 -4v8" />
        </g>
    }
}

/// The card of the statement whose node was clicked, on the side of the canvas away from that node.
pub(super) fn node_popup(state: AppState, camera: Camera) -> Option<impl IntoView> {
    let index = camera.popup_node.get()?;
    let graph = state.results.graph().read_untracked();
    let node = graph.drawing.nodes.get(index)?;
    let side = if camera.relative_height(node.frame.y) < POPUP_FLIP_HEIGHT { "bottom" } else { "top" };
    let card = statement_card(state, node.statement?, move || camera.popup_node.set(None));
    Some(view! {
        <div class="popup" style=(side, "2.2rem")>
            {card}
        </div>
    })
}

/// What an emphasis means, for those who cannot see its style.
pub(super) fn describe_emphasis(state: AppState, emphasis: Emphasis) -> &'static str {
    let is_stage = state.document.view().get_untracked().is_stage();
    match emphasis {
        _ if state.document.exercise().get_untracked() => "follows from your pick",
        Emphasis::Lost => "lost through a switch",
        Emphasis::Chosen if is_stage => "in this step",
        _ if is_stage => "not in this step",
        Emphasis::Chosen => "in the chosen explanation",
        Emphasis::Relevant => "in another explanation",
        Emphasis::Missing => "missing",
        Emphasis::Blocking => "blocks a rule",
        Emphasis::Traced => "traced from the goal",
        Emphasis::Whole | Emphasis::Later => "outside the trace",
    }
}
