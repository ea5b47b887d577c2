//! The hypergraph as SVG, with its legend, its search box and a text equivalent.

mod camera;
mod nodes;

use camera::Camera;
use leptos::prelude::*;

use crate::ui::effects::{effect, on_change};

use super::share::ProjectorCode;
use super::store::{Store, put, store};
use super::widgets::{icon_button, icons};
use crate::base::grouped;
use crate::document::View;
use crate::render::drawing::{Item, Level, Link, Node, Scope};

#[component]
pub(super) fn GraphView() -> impl IntoView {
    let store = store();
    let camera = Camera::new(store);
    // The nodes are made again only when the layout changes, so that the focus stays where it is.
    let shapes = Memo::new(move |_| {
        let bare =
            |node: &Node| Node { level: Level::Whole, is_goal: false, statement: None, ..node.clone() };
        store.scene.read().drawing.nodes.iter().map(bare).collect::<Vec<_>>()
    });
    let found = Memo::new(move |_| store.scene.read().found);
    effect(move || {
        let shapes = shapes.read();
        let wanted = found.get().or_else(|| store.expanded.read_untracked().last().copied());
        match shapes.iter().find(|node| Some(node.item) == wanted.map(Item::Atom)) {
            Some(node) => camera.centre_on(node.frame.centre()),
            None => camera.open(),
        }
    });
    let lit =
        Memo::new(move |_| (store.chosen.get(), store.view.get().is_stage().then(|| store.place.get())));
    let is_due = StoredValue::new(false);
    on_change(move || lit.with(|_| ()), move || is_due.set_value(true));
    effect(move || {
        store.scene.track();
        if is_due.try_update_value(std::mem::take) == Some(true) {
            camera.follow();
        }
    });
    let link = |link: &Link| {
        let (line, arrow) = link.route.paths();
        view! { <g class=format!("link {}", link.level.name())><path d=line /><path class="arrow" d=arrow /></g> }
    };
    let is_main = Memo::new(move |_| store.view.get() == View::Graph && !store.is_exercise.get());
    view! {
        <div class="graph">
            {move || is_main.get().then(|| toolbar(store))}
            <div class="canvas" node_ref=camera.frame>
                <svg data-testid="graph" role="group" tabindex="0" viewBox=move || camera.view_box()
                    aria-label="Entailment graph. Press Enter to go to its nodes, the arrow keys to move, and plus or minus to zoom."
                    on:wheel=move |event| camera.on_wheel(&event) on:keydown=move |event| nodes::on_key(store, camera, &event)
                    on:pointerdown=move |event| camera.on_down(&event) on:pointermove=move |event| camera.on_move(&event)
                    on:pointerup=move |event| camera.on_up(&event) on:pointercancel=move |event| camera.on_up(&event)>
                    <g aria-hidden="true">{move || store.scene.read().drawing.links.iter().map(link).collect::<Vec<_>>()}</g>
                    <g>{move || shapes.read().iter().enumerate().map(|(at, node)| nodes::node(store, camera, at, node)).collect::<Vec<_>>()}</g>
                </svg>
                {move || nodes::popup(store, camera)}
                <ProjectorCode />
                <div class="zoom">
                    {icon_button(icons::PLUS, "Zoom in", move || camera.zoom(1.3, None))}
                    {icon_button(icons::MINUS, "Zoom out", move || camera.zoom(1.0 / 1.3, None))}
                    {icon_button(icons::FIT, "Fit to view", move || camera.fit())}
                </div>
                <p class="caption">{move || caption(store, is_main.get())}</p>
            </div>
            <ul class="visually-hidden" aria-label="The graph as text">{move || as_text(store)}</ul>
        </div>
    }
}

fn caption(store: Store, is_main: bool) -> String {
    let drawing = &store.scene.read().drawing;
    match &drawing.caption {
        Some(caption) if is_main && drawing.nodes.iter().any(|node| node.hidden > 0) => {
            format!("{caption}. Click a + for more.")
        }
        Some(caption) => caption.clone(),
        None if drawing.nodes.is_empty() && store.is_exercise.get() => {
            "Nothing follows yet. Start with a fact.".into()
        }
        None if !is_main => String::new(),
        None if drawing.nodes.is_empty() => "There are no facts to draw.".into(),
        None => "Click a fact to explain it, or a label for its switches.".into(),
    }
}

/// The legend, whose entries also set how much is drawn, and the search box.
fn toolbar(store: Store) -> AnyView {
    let scope = move |[label, rest]: [&'static str; 2], level: Level, own: Scope| {
        let draw = move |_| {
            put(store.expanded, Vec::new());
            store.doc.update(|doc| doc.scope = (doc.scope != Some(own)).then_some(own));
        };
        view! {
            <button class="quiet" title="Draw just this much" aria-pressed=move || (store.doc.read().scope == Some(own)).to_string() on:click=draw>
                <span class=format!("swatch {}", level.name())></span> <span>{label} <span class="wide">{rest}</span></span>
            </button>
        }
    };
    let matches = move || {
        let (matches, is_searching) = (store.scene.read().matches, !store.find.read().trim().is_empty());
        is_searching.then(|| {
            store
                .place
                .get()
                .checked_rem(matches)
                .map_or("none".into(), |at| format!("{} of {}", grouped(at + 1), grouped(matches)))
        })
    };
    view! {
        <div class="toolbar">
            <div class="legend" role="group" aria-label="Legend, and how much to draw">
                {scope(["Chosen", " explanation"], Level::Chosen, Scope::Proof)}
                {scope(["Traced", " from the goal"], Level::Traced, Scope::Trace)}
                {scope(["Whole", " graph"], Level::Whole, Scope::Whole)}
            </div>
            <label class="find">
                <input type="search" aria-label="Find a fact in the graph" placeholder="Find a fact" title="Enter goes to the next match" prop:value=store.find
                    on:input:target=move |event| { put(store.place, 0); store.find.set(event.target().value()); }
                    on:keydown=move |event| if event.key() == "Enter" { *store.place.write() += 1; } />
                <span class="aside" role="status">{matches}</span>
            </label>
        </div>
    }
    .into_any()
}

/// What a level means, for those who cannot see it.
fn level_in_words(store: Store, level: Level) -> &'static str {
    match (level, store.view.read_untracked().is_stage()) {
        _ if store.is_exercise.get_untracked() => "follows from your pick",
        (Level::Lost, _) => "lost through a switch",
        (Level::Chosen, true) => "in this step",
        (_, true) => "not in this step",
        (Level::Chosen, _) => "in the chosen explanation",
        (Level::Traced, _) => "traced from the goal",
        _ => "outside the trace",
    }
}

fn as_text(store: Store) -> Vec<AnyView> {
    let scene = store.scene.read();
    let edges = scene.drawing.nodes.iter().filter(|node| matches!(node.item, Item::Edge(_) | Item::Match(_)));
    edges
        .map(|node| {
            view! { <li>{format!("{} ({}).", node.text, level_in_words(store, node.level))}</li> }.into_any()
        })
        .collect()
}
