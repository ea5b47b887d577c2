//! The graph's nodes: how each looks, and what a click or a key does to it.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, SvgElement};

use super::camera::Camera;
use super::level_in_words;
use crate::base::{Id, grouped};
use crate::render::drawing::{Frame, Item, Level, Node, Shape};
use crate::ui::linking::tag;
use crate::ui::navigation::Navigation;
use crate::ui::statement::card;
use crate::ui::store::Store;

const KEY_STEP: f32 = 60.0;

pub(super) fn node(store: Store, camera: Camera, at: usize, node: &Node) -> AnyView {
    let navigation = expect_context::<Navigation>();
    let (item, Frame { x, y, width, height }, text) =
        (node.item, node.frame, StoredValue::new(node.text.clone()));
    let kind = match node.shape {
        Shape::Box => "atom",
        Shape::Cloud => "atom with-null",
        Shape::Pill => "rule",
        Shape::Tab => "tab",
    };
    let state = Memo::new(move |_| {
        let scene = store.scene.read();
        let (level, is_goal) =
            scene.drawing.nodes.get(at).map_or((Level::Whole, false), |node| (node.level, node.is_goal));
        // An atom is shaded only as a stated fact, which is when it has a note.
        let blamed = scene
            .drawing
            .nodes
            .get(at)
            .filter(|node| matches!(item, Item::Edge(_)) || !node.note.is_empty())
            .and_then(|node| node.statement);
        let shade = blamed.and_then(|id| store.sheet.read().shades.get(id.index()).copied()).unwrap_or(0);
        (level, is_goal, scene.found.map(Item::Atom) == Some(item), shade)
    });
    let class = move || {
        let (level, is_goal, is_found, shade) = state.get();
        let shade = if shade > 0 { format!(" shade-{shade}") } else { String::new() };
        format!(
            "node {kind} {}{}{}{shade}",
            level.name(),
            if is_goal { " goal" } else { "" },
            if is_found { " found" } else { "" }
        )
    };
    let activate = move |_| match item {
        _ if store.is_exercise.get_untracked() => {}
        Item::Atom(_) => navigation.ask_about(text.get_value()),
        Item::Edge(_) => camera.popup.update(|open| *open = (*open != Some(at)).then_some(at)),
        Item::Match(_) | Item::Goal => {}
    };
    let title =
        if node.detail.is_empty() { node.text.clone() } else { format!("{}\n{}", node.text, node.detail) };
    let label = title.replace('\n', ", ");
    let more = match item {
        Item::Atom(atom) if node.hidden > 0 => Some(view! {
            <g class="more" role="button" tabindex="-1" aria-label=format!("Show {} more edges at {}", grouped(node.hidden), node.text)
                transform=format!("translate({} {y})", x + width) on:click=move |_| store.expanded.write().push(atom)>
                <title>{format!("{} more (key: E)", grouped(node.hidden))}</title>
                <circle r="9" />
                <path d="M-4 0h8M0 -4v8" />
            </g>
        }),
        _ => None,
    };
    view! {
        <g class=class role="button" tabindex="-1" data-node=at.to_string() data-s=move || store.scene.read().drawing.nodes.get(at).and_then(|node| node.statement).map(|id| tag([id]))
            aria-label=move || format!("{label}, {}", level_in_words(store, state.get().0)) on:click=activate>
            <title>{title}</title>
            <rect class="halo" x=x - 4.0 y=y - 4.0 width=width + 8.0 height=height + 8.0 rx=node.radius() + 4.0 />
            <rect x=x y=y width=width height=height rx=node.radius() />
            {node.placed_lines().enumerate().map(|(at, ((x, y), line))| view! { <text x=x y=y class:note={at == node.lines.len()}>{line.to_owned()}</text> }).collect::<Vec<_>>()}
        </g>
        {more}
    }
    .into_any()
}

/// The card of the statement whose node was clicked, on the side of the panel away from that node.
pub(super) fn popup(store: Store, camera: Camera) -> Option<AnyView> {
    let at = camera.popup.get()?;
    let (statement, y) = store.scene.with_untracked(|scene| {
        scene.drawing.nodes.get(at).and_then(|node| Some((node.statement?, node.frame.y)))
    })?;
    let (side, place) = (if camera.height_of(y) < 0.6 { "bottom" } else { "top" }, "2.2rem");
    Some(view! { <div class="popup" style=(side, place)>{card(store, statement, move || camera.popup.set(None))}</div> }.into_any())
}

/// On the graph, the arrow keys pan. On a node, they go to the nearest node that way.
pub(super) fn on_key(store: Store, camera: Camera, event: &KeyboardEvent) {
    let target = event_target::<Element>(event);
    let scene = store.scene.read_untracked();
    let nodes = &scene.drawing.nodes;
    let current = target.get_attribute("data-node").and_then(|at| nodes.get(at.parse::<usize>().ok()?));
    let focus = |at: Option<usize>| {
        let element = camera
            .frame
            .get_untracked()
            .zip(at)
            .and_then(|(frame, at)| frame.query_selector(&format!("[data-node='{at}']")).ok()?);
        element.map(|element| element.unchecked_into::<SvgElement>().focus());
        at.inspect(|&at| camera.keep_in_view(nodes[at].frame.centre()));
    };
    let go = |right: f32, down: f32| {
        let Some((x, y)) = current.map(|node| node.frame.centre()) else {
            return camera.pan(-right * KEY_STEP, -down * KEY_STEP);
        };
        let cost = |node: &Node| {
            let (dx, dy) = (node.frame.centre().0 - x, node.frame.centre().1 - y);
            let (along, across) = (dx * right + dy * down, (dx * down + dy * right).abs());
            (along > 1.0).then_some(along + across * if down == 0.0 { 8.0 } else { 0.4 })
        };
        focus(
            nodes
                .iter()
                .enumerate()
                .filter_map(|(at, node)| Some((at, cost(node)?)))
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(at, _)| at),
        );
    };
    match (event.key().as_str(), current) {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return,
        ("ArrowLeft", _) => go(-1.0, 0.0),
        ("ArrowRight", _) => go(1.0, 0.0),
        ("ArrowUp", _) => go(0.0, -1.0),
        ("ArrowDown", _) => go(0.0, 1.0),
        ("+" | "=", _) => camera.zoom(1.3, None),
        ("-", _) => camera.zoom(1.0 / 1.3, None),
        ("0", _) => camera.fit(),
        ("Escape", _) => camera.popup.set(None),
        ("Enter" | " ", None) => {
            focus(nodes.iter().position(|node| node.is_goal).or((!nodes.is_empty()).then_some(0)))
        }
        ("Enter" | " ", Some(_)) => {
            drop(web_sys::MouseEvent::new("click").map(|click| target.dispatch_event(&click)))
        }
        ("e" | "E", Some(&Node { item: Item::Atom(atom), hidden: 1.., .. })) => {
            // The node is about to be made anew, so the focus waits on the graph.
            target.closest("svg").ok().flatten().map(|svg| svg.unchecked_into::<SvgElement>().focus());
            store.expanded.write().push(atom);
        }
        _ => return,
    }
    event.prevent_default();
}
