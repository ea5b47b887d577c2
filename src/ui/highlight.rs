//! Linked highlighting: pointing at or focusing an element that shows a statement highlights all others that show it.
//!
//! An element lists its statements in `data-statements`. One listener and one effect serve all such elements, so that
//! thousands of them need no subscription each.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, EventTarget};

use super::state::AppState;
use super::state::fields::*;
use crate::base::Id;
use crate::kb::StatementId;

/// An element lists no more statements than this.
const MAX_LISTED: usize = 200;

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
    let element = target
        .and_then(|target| target.dyn_into::<Element>().ok())
        .and_then(|element| element.closest("[data-statements]").ok()?);
    state.editor.highlighted().set_if_changed(element.as_ref().map(statements_of).unwrap_or_default());
}

/// Keeps the class `highlighted` on the elements that show a highlighted statement.
pub(super) fn sync_highlight_classes(state: AppState) {
    Effect::new(move || {
        let highlighted = state.editor.highlighted().read();
        let selector = if highlighted.is_empty() { ".highlighted" } else { "[data-statements]" };
        let Ok(nodes) = document().query_selector_all(selector) else { return };
        for element in (0..nodes.length()).filter_map(|index| nodes.get(index)?.dyn_into::<Element>().ok()) {
            // CodeMirror manages the classes inside the editor.
            if matches!(element.closest(".editor"), Ok(None)) {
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
