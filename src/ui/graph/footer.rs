//! The bar below the canvas: a legend of what is in the picture, a caption, and the zoom buttons.

use leptos::prelude::*;

use super::camera::Camera;
use crate::document::View;
use crate::render::drawing::{Click, Emphasis, Shape};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{IconButton, icons};

/// In the legend's order.
const EMPHASES: [Emphasis; 8] = [
    Emphasis::Chosen,
    Emphasis::Relevant,
    Emphasis::Traced,
    Emphasis::Whole,
    Emphasis::Missing,
    Emphasis::Blocking,
    Emphasis::Lost,
    Emphasis::Later,
];

#[component]
pub(super) fn GraphFooter(camera: Camera) -> impl IntoView {
    let state = use_state();
    let has_pins = move || {
        let pins = state.document.pins().read();
        state
            .results
            .graph()
            .read()
            .drawing
            .nodes
            .iter()
            .any(|node| pins.iter().any(|pin| pin.node == node.id))
    };
    view! {
        <div class="graph-footer">
            <div class="key">
                <ul class="legend" aria-label="Legend">
                    {move || legend(state)}
                </ul>
                <p class="caption">{move || state.results.graph().read().drawing.caption.clone()}</p>
                <p
                    class="caption"
                    class:advice=move || !state.results.graph().read().drawing.nodes.is_empty()
                >
                    {move || advice(state)}
                </p>
            </div>
            <Show when=has_pins>
                <button
                    title="Put the dragged nodes back"
                    on:click=move |_| state.document.pins().set(Vec::new())
                >
                    "Put back"
                </button>
            </Show>
            <div class="zoom">
                <IconButton icon=icons::MINUS label="Zoom out" action=move || camera.zoom_out() />
                <IconButton icon=icons::PLUS label="Zoom in" action=move || camera.zoom_in() />
                <IconButton icon=icons::FIT label="Fit to view" action=move || camera.fit_drawing() />
            </div>
        </div>
    }
}

fn legend(state: AppState) -> impl IntoView {
    let graph = state.results.graph().read();
    let nodes = &graph.drawing.nodes;
    let mut entries: Vec<_> = EMPHASES
        .into_iter()
        .filter(|&emphasis| nodes.iter().any(|node| node.emphasis == emphasis))
        .map(|emphasis| (emphasis.name(), describe_emphasis(state, emphasis)))
        .collect();
    entries.dedup_by_key(|(_, words)| *words);
    let shapes = [
        (Shape::Cloud, "with-null", "has a made-up value"),
        (Shape::Dot, "dot", "a fact: click to read it"),
        (Shape::Fold, "fold", "folded: click to open"),
    ];
    let drawn = shapes.into_iter().filter(|&(shape, ..)| nodes.iter().any(|node| node.shape == shape));
    entries.extend(drawn.map(|(_, class, words)| (class, words)));
    let entry = |(class, words)| {
        view! {
            <li>
                <span class=format!("swatch {class}")></span>
                {words}
            </li>
        }
    };
    entries.into_iter().map(entry).collect_view()
}

/// What an emphasis means, for the legend and for those who cannot see its style.
pub(super) fn describe_emphasis(state: AppState, emphasis: Emphasis) -> &'static str {
    let view = state.shown_view();
    let holds = state.results.goal_info().read().entailed == Some(true);
    let is_lit_by_topic = state.results.topic_panel().read().lit.is_some();
    match (emphasis, view) {
        _ if state.is_exercise() => "follows from your pick",
        (Emphasis::Lost, _) => "lost through a switch",
        (Emphasis::Missing, _) => "missing",
        (Emphasis::Blocking, _) => "holds, and so blocks a rule",
        (Emphasis::Later, _) => "not derived yet",
        (Emphasis::Chosen, View::Graph) if is_lit_by_topic => "picked out by this topic",
        (Emphasis::Chosen, View::Graph) if holds => "in the chosen explanation",
        (Emphasis::Relevant, View::Graph) if holds => "in another explanation",
        (Emphasis::Traced, View::Graph) if holds => "also leads to the goal",
        (Emphasis::Whole, View::Graph) if holds => "does not lead to it",
        (_, View::Graph) => "holds",
        (Emphasis::Chosen, _) => "in this step",
        (Emphasis::Traced, View::Chase | View::Trace) => "from an earlier step",
        (_, View::Trace) => "not reached",
        _ => "not in this step",
    }
}

/// What the user can do, unless the drawing has a caption of its own.
fn advice(state: AppState) -> &'static str {
    let drawing = &state.results.graph().read().drawing;
    let is_askable = drawing.nodes.iter().any(|node| node.click == Click::Ask);
    match (drawing.nodes.is_empty(), state.is_exercise()) {
        _ if drawing.caption.is_some() || state.shown_view() != View::Graph => "",
        (true, true) => "Nothing follows yet. Start with a fact.",
        (true, false) => "There are no facts to draw.",
        (false, false) if is_askable => "Click a fact to explain it, or a label for its switches.",
        (false, _) => "",
    }
}
