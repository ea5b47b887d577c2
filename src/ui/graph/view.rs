//! The graph's component: the drawing, its controls, its caption and its text equivalent.

use std::mem;

use leptos::prelude::*;

use super::camera::Camera;
use super::keyboard::handle_key;
use super::node::{describe_emphasis, node_popup, node_view};
use super::pointer::Gestures;
use super::toolbar::GraphToolbar;
use crate::document::View;
use crate::render::drawing::{Emphasis, Link, Node, NodeKey};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{IconButton, icons};

#[component]
pub(crate) fn GraphView() -> impl IntoView {
    let state = use_state();
    let graph = state.results.graph();
    let camera = Camera::new(state);
    let gestures = Gestures::new(state, camera);
    // The nodes less what a choice changes. They are made anew only with a new layout, so the focus stays where it is.
    let layout = Memo::new(move |_| {
        let unstyled = |node: &Node| Node {
            emphasis: Emphasis::Whole,
            is_goal: false,
            statement: None,
            shade: 0,
            is_found: false,
            ..node.clone()
        };
        graph.read().drawing.nodes.iter().map(unstyled).collect::<Vec<_>>()
    });
    frame_each_layout(state, camera, layout);
    follow_chosen_part(state, camera);

    let links = move || graph.read().drawing.links.iter().map(link_view).collect_view();
    let nodes = move || {
        layout
            .read()
            .iter()
            .enumerate()
            .map(|(index, node)| node_view(state, camera, index, node))
            .collect_view()
    };
    view! {
        <div class="graph">
            <Show when=move || is_explorable(state) && !state.is_alone()>
                <GraphToolbar />
            </Show>
            <div class="canvas" node_ref=camera.canvas>
                <svg
                    data-testid="graph"
                    role="group"
                    tabindex="0"
                    viewBox=move || camera.view_box()
                    aria-label="Entailment graph. Press Enter to go to its nodes, the arrow keys to move, and plus or minus to zoom."
                    on:keydown=move |event| handle_key(state, camera, &event)
                    on:wheel=move |event| gestures.on_wheel(&event)
                    on:pointerdown=move |event| gestures.on_pointer_down(&event)
                    on:pointermove=move |event| gestures.on_pointer_move(&event)
                    on:pointerup=move |event| gestures.on_pointer_up(&event)
                    on:pointercancel=move |event| gestures.on_pointer_up(&event)
                >
                    <g aria-hidden="true">{links}</g>
                    <g>{nodes}</g>
                </svg>
                {move || node_popup(state, camera)}
                <div class="zoom">
                    <IconButton icon=icons::PLUS label="Zoom in" action=move || camera.zoom_in() />
                    <IconButton icon=icons::MINUS label="Zoom out" action=move || camera.zoom_out() />
                    <IconButton icon=icons::FIT label="Fit to view" action=move || camera.fit_drawing() />
                </div>
                <p class="caption">{move || caption(state)}</p>
            </div>
            <ul class="visually-hidden" aria-label="The graph as text">
                {move || edges_as_text(state)}
            </ul>
        </div>
    }
}

/// Whether the graph is the view itself, and does not illustrate an exercise or a stage of the method.
fn is_explorable(state: AppState) -> bool {
    state.shown_view() == View::Graph && !state.is_exercise()
}

/// Points the camera at the atom that was searched for or last expanded, or else at the drawing.
fn frame_each_layout(state: AppState, camera: Camera, layout: Memo<Vec<Node>>) {
    let found_atom = Memo::new(move |_| state.results.graph().read().found);
    Effect::new(move || {
        let atom = found_atom.get().or_else(|| state.view.expanded().read_untracked().last().copied());
        match layout.read().iter().find(|node| Some(node.key) == atom.map(NodeKey::Atom)) {
            Some(node) => camera.centre_on(node.frame.centre()),
            None => camera.show_readably(),
        }
    });
}

/// When another explanation or another step of a stage is chosen, brings it into view as soon as it is drawn.
fn follow_chosen_part(state: AppState, camera: Camera) {
    let choice = Memo::new(move |_| {
        let step = state.document.view().get().is_stage().then(|| state.view.position().get());
        (state.results.chosen().get(), step)
    });
    let awaits_drawing = StoredValue::new(false);
    Effect::watch(move || choice.with(|_| ()), move |_, _, _| awaits_drawing.set_value(true), false);
    Effect::new(move || {
        state.results.graph().track();
        if mem::take(&mut *awaits_drawing.write_value()) {
            camera.keep_chosen_in_view();
        }
    });
}

fn link_view(link: &Link) -> impl IntoView + use<> {
    let line = link.route.line_path();
    let arrowhead = link.route.arrow_path().unwrap_or_default();
    view! {
        <g class=format!("link {}", link.emphasis.name())>
            <path d=line />
            <path class="arrow" d=arrowhead />
        </g>
    }
}

fn caption(state: AppState) -> String {
    let drawing = &state.results.graph().read().drawing;
    let is_explorable = is_explorable(state);
    match &drawing.caption {
        Some(caption) if is_explorable && drawing.nodes.iter().any(|node| node.hidden_edges > 0) => {
            format!("{caption}. Click a + for more.")
        }
        Some(caption) => caption.clone(),
        None if drawing.nodes.is_empty() && state.is_exercise() => {
            "Nothing follows yet. Start with a fact.".into()
        }
        None if !is_explorable => String::new(),
        None if drawing.nodes.is_empty() => "There are no facts to draw.".into(),
        None => "Click a fact to explain it, or a label for its switches.".into(),
    }
}

/// A sentence for each edge, for screen readers.
fn edges_as_text(state: AppState) -> impl IntoView {
    let graph = state.results.graph().read();
    let edges =
        graph.drawing.nodes.iter().filter(|node| matches!(node.key, NodeKey::Edge(_) | NodeKey::Match(_)));
    edges
        .map(|edge| view! { <li>{format!("{} ({}).", edge.text, describe_emphasis(state, edge.emphasis))}</li> })
        .collect_view()
}
