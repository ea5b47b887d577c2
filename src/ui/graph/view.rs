//! The graph's component: the drawing between its two bars, and its text equivalent.

use leptos::prelude::*;

use super::camera::Camera;
use super::footer::{GraphFooter, describe_emphasis};
use super::framing::follow_drawings;
use super::keyboard::handle_key;
use super::link::link_view;
use super::node::{node_popup, node_view};
use super::pointer::Gestures;
use super::scene::Scene;
use super::size::follow_sizes;
use super::toolbar::GraphToolbar;
use crate::document::View;
use crate::render::drawing::{NodeKey, Shape};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};

#[component]
pub(crate) fn GraphView() -> impl IntoView {
    let state = use_state();
    let scene = Scene::new(state);
    let camera = Camera::new(state, scene);
    let gestures = Gestures::new(state, scene, camera);
    let space = NodeRef::new();
    follow_sizes(state, camera, space);
    follow_drawings(state, scene, camera);

    // An exercise or a stage of the method chooses what is drawn, and the graph alone has a bar of its own.
    let has_toolbar = move || state.shown_view() == View::Graph && !state.is_exercise() && !state.is_alone();
    let is_busy = Memo::new(move |_| {
        scene.motion.is_running() || camera.motion.is_running() || camera.is_resizing.get()
    });
    let link_ids =
        move || scene.shown.read().drawing.links.iter().map(|link| link.id.clone()).collect::<Vec<_>>();
    view! {
        <div class="graph">
            <Show when=has_toolbar>
                <GraphToolbar />
            </Show>
            <div class="graph-body">
                <div class="space" node_ref=space></div>
                <div class="canvas" node_ref=camera.canvas>
                    <svg
                        data-testid="graph"
                        role="group"
                        tabindex="0"
                        class:unlabelled=move || !camera.has_readable_labels()
                        viewBox=move || camera.view_box()
                        aria-busy=move || is_busy.get().to_string()
                        aria-label="Entailment graph. Press Enter to go to its nodes, the arrow keys to move, Shift with an arrow key to move a node, and plus or minus to zoom."
                        on:keydown=move |event| handle_key(state, scene, camera, &event)
                        on:wheel=move |event| gestures.on_wheel(&event)
                        on:pointerdown=move |event| gestures.on_pointer_down(&event)
                        on:pointermove=move |event| gestures.on_pointer_move(&event)
                        on:pointerup=move |event| gestures.on_pointer_up(&event)
                        on:pointercancel=move |event| gestures.on_pointer_cancel(&event)
                    >
                        <g aria-hidden="true">
                            <For each=link_ids key=String::clone children=move |id| link_view(scene, id) />
                        </g>
                        <g>
                            <For
                                each=move || scene.shown.read().node_ids()
                                key=String::clone
                                children=move |id| node_view(state, scene, camera, id)
                            />
                        </g>
                    </svg>
                    {move || node_popup(state, scene, camera)}
                </div>
                <GraphFooter camera=camera />
            </div>
            <ul class="visually-hidden" aria-label="The graph as text">
                {move || edges_as_text(state)}
            </ul>
        </div>
    }
}

/// A sentence for each edge and each fold, for screen readers.
fn edges_as_text(state: AppState) -> impl IntoView {
    let graph = state.results.graph().read();
    let edges = graph.drawing.nodes.iter().filter(|node| {
        matches!(node.key, NodeKey::Edge(_))
            || matches!(node.shape, Shape::Pill | Shape::Junction | Shape::Fold)
    });
    edges
        .map(|edge| view! { <li>{format!("{} ({}).", edge.text, describe_emphasis(state, edge.emphasis))}</li> })
        .collect_view()
}
