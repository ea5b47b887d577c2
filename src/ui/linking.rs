//! Links all that shows one statement: pointing at or focusing one such element marks the others.
//!
//! An element names its statements in `data-s`. One listener serves them all, so that thousands of
//! elements need no subscription each.

use leptos::prelude::*;

use crate::ui::effects::effect;
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::store::{Store, put};
use crate::base::Id;
use crate::kb::StatementId;

/// An element names no more statements than this.
const MOST_NAMED: usize = 200;

/// The value of `data-s`.
pub(super) fn tag(statements: impl IntoIterator<Item = StatementId>) -> String {
    statements.into_iter().take(MOST_NAMED).map(|id| id.index().to_string()).collect::<Vec<_>>().join(" ")
}

fn named_by(element: &Element) -> Vec<StatementId> {
    let names = element.get_attribute("data-s").unwrap_or_default();
    names.split(' ').filter_map(|index| index.parse().ok()).map(StatementId::new).collect()
}

pub(super) fn point_at(store: Store, target: Option<web_sys::EventTarget>) {
    let source = target
        .and_then(|target| target.dyn_into::<Element>().ok())
        .and_then(|element| element.closest("[data-s]").ok()?);
    put(store.linked, source.as_ref().map(named_by).unwrap_or_default());
}

pub(super) fn mark_linked(store: Store) {
    effect(move || {
        let linked = store.linked.read();
        let Ok(elements) =
            document().query_selector_all(if linked.is_empty() { ".linked" } else { "[data-s]" })
        else {
            return;
        };
        for element in (0..elements.length()).filter_map(|at| elements.get(at)?.dyn_into::<Element>().ok()) {
            // The editor keeps its own classes. An explanation does not mark the others that share its statements.
            if element.closest(".editor").is_ok_and(|editor| editor.is_none()) {
                let own = named_by(&element);
                let is_linked = own.iter().any(|id| linked.contains(id))
                    && (own.len() == 1 || linked.len() == 1 || own == *linked);
                let _ = element.class_list().toggle_with_force("linked", is_linked);
            }
        }
    });
}
