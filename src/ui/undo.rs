//! The keys and the buttons that undo and redo.
//!
//! Wherever the focus is, they act on the document's one history. The exception is a box such as the goal's, in which
//! the user has typed since the latest step: there the browser undoes that typing.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent};

use super::state::{AppState, use_state};
use super::widgets::{IconButton, icons};
use crate::editing::Direction;

pub(super) fn listen_for_undo(state: AppState) {
    let go = move |event: &Event, direction: Option<Direction>| {
        if let Some(direction) = direction
            && (event.target().is_none() || *state.typed_field.read_value() != event.target())
        {
            event.prevent_default();
            state.go(direction);
        }
    };
    window_event_listener(ev::input, move |event| {
        let is_box = |target: &Element| target.matches("textarea, input:not([type=range])") == Ok(true);
        state.typed_field.set_value(event.target().filter(|target| target.dyn_ref().is_some_and(is_box)));
    });
    window_event_listener(ev::keydown, move |event| go(&event, direction_of_key(&event)));
    // This comes from the browser's Edit menu, and from shaking a phone.
    window_event_listener(ev::beforeinput, move |event| match event.input_type().as_str() {
        "historyUndo" => go(&event, Some(Direction::Undo)),
        "historyRedo" => go(&event, Some(Direction::Redo)),
        _ => {}
    });
}

/// The key's code is that of the Latin letter on every layout.
fn direction_of_key(event: &KeyboardEvent) -> Option<Direction> {
    match char::from_u32(event.key_code())? {
        _ if event.alt_key() => None,
        'Z' if event.ctrl_key() || event.meta_key() => {
            Some(if event.shift_key() { Direction::Redo } else { Direction::Undo })
        }
        'Y' if event.ctrl_key() && !event.shift_key() => Some(Direction::Redo),
        _ => None,
    }
}

/// They appear with the first change.
#[component]
pub(super) fn UndoButtons() -> impl IntoView {
    let state = use_state();
    let button = move |direction, icon, label| {
        let is_idle = move || !state.can_go(direction);
        view! { <IconButton icon=icon label=label action=move || state.go(direction) attr:disabled=is_idle /> }
    };
    view! {
        <span hidden=move || {
            !state.can_go(Direction::Undo) && !state.can_go(Direction::Redo)
        }>{button(Direction::Undo, icons::UNDO, "Undo")} {button(Direction::Redo, icons::REDO, "Redo")}</span>
    }
}
