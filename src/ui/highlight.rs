//! Linked highlighting: pointing at or focusing an element that shows a statement highlights all others that show it.
//!
//! An element lists its statements in `data-statements`. One listener and one effect serve all such elements, so that
//! thousands of them need no subscription each.
//!
//! An element that stands for a proof, such as an explanation, also has `data-proof`. While the pointer or the focus is
//! in it, the graph rings only the nodes that are sure to be in that proof, and no other use of the same rule.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, EventTarget};

use super::state::AppState;
use super::state::fields::*;
use crate::base::Id;
use crate::kb::StatementId;
use crate::render::drawing::{Emphasis, Node};
use crate::worker::protocol::DrawnGraph;

/// An element lists no more statements than this.
const MAX_LISTED: usize = 200;

/// The statements of the explanation or the term that the pointer or the focus is in. It is a context.
#[derive(Clone, Copy)]
struct PointedProof(RwSignal<Option<Vec<StatementId>>>);

/// The value of `data-statements`.
pub(super) fn statements_attribute(statements: impl IntoIterator<Item = StatementId>) -> String {
    let indices = statements.into_iter().take(MAX_LISTED).map(|statement| statement.index().to_string());
    indices.collect::<Vec<_>>().join(" ")
}

fn statements_of(element: &Element) -> Vec<StatementId> {
    let indices = element.get_attribute("data-statements").unwrap_or_default();
    indices.split(' ').filter_map(|index| index.parse().ok()).map(StatementId::new).collect()
}

/// Highlights the statements of the element that the pointer or the focus has entered, and no others.
pub(super) fn highlight_target(state: AppState, target: Option<EventTarget>) {
    let element = target.and_then(|target| target.dyn_into::<Element>().ok());
    let statements_around = |selector| Some(statements_of(&element.as_ref()?.closest(selector).ok()??));
    let PointedProof(pointed) = expect_context();
    let proof = statements_around("[data-proof]");
    if *pointed.read_untracked() != proof {
        pointed.set(proof);
    }
    state.editor.highlighted().set_if_changed(statements_around("[data-statements]").unwrap_or_default());
}

/// Whether a node of the graph gets a ring.
pub(super) fn is_ringed(state: AppState, graph: &DrawnGraph, node: &Node) -> bool {
    if !node.statement.is_some_and(|statement| state.editor.highlighted().read().contains(&statement)) {
        return false;
    }
    match &*expect_context::<PointedProof>().0.read() {
        None => true,
        Some(proof) if is_lit(state, proof) => node.emphasis == Emphasis::Chosen,
        Some(_) => graph.sole_uses.contains(&node.key),
    }
}

/// Whether the graph shows the proof of these statements.
fn is_lit(state: AppState, statements: &[StatementId]) -> bool {
    match &state.results.topic_panel().read().lit {
        Some(lit) => lit == statements,
        None => *state.results.chosen().read() == statements,
    }
}

/// Keeps the class `highlighted` on the elements that show a highlighted statement. Call it before any is made.
pub(super) fn sync_highlight_classes(state: AppState) {
    provide_context(PointedProof(RwSignal::new(None)));
    Effect::new(move || {
        let highlighted = state.editor.highlighted().read();
        let selector = if highlighted.is_empty() { ".highlighted" } else { "[data-statements]" };
        let Ok(nodes) = document().query_selector_all(selector) else { return };
        for element in (0..nodes.length()).filter_map(|index| nodes.get(index)?.dyn_into::<Element>().ok()) {
            // CodeMirror manages the classes inside the editor, and each node of the graph its own.
            if matches!(element.closest(".editor, .node"), Ok(None)) {
                let is_highlighted = is_highlighted(&statements_of(&element), &highlighted);
                let _ = element.class_list().toggle_with_force("highlighted", is_highlighted);
            }
        }
    });
}

/// A statement and a set that holds it highlight each other. Two sets do so only if they are equal.
fn is_highlighted(shown: &[StatementId], highlighted: &[StatementId]) -> bool {
    shown.iter().any(|statement| highlighted.contains(statement))
        && (shown.len() == 1 || highlighted.len() == 1 || shown == highlighted)
}
