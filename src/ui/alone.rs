//! The graph alone: it has the whole window but for one bar, and a presenter's clicker steps through it.

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent, SvgElement};

use super::graph::ScopeControl;
use super::header::ShareButton;
use super::state::fields::*;
use super::state::{AppState, use_state};
use super::widgets::{Icon, IconButton, icons, large_number};
use crate::document::Topic;
use crate::worker::protocol::{Panel, ROWS_IN_WINDOW, Row};

/// Opens the graph alone, or brings the panes back.
#[component]
pub(super) fn AloneButton() -> impl IntoView {
    let state = use_state();
    let (icon, label, key) = if untrack(|| state.is_alone()) {
        (icons::CLOSE, "Back to the panes", "Escape")
    } else {
        (icons::ENLARGE, "Graph alone", "F")
    };
    view! {
        <button
            class="quiet alone-switch"
            title=format!("{label} (key: {key})")
            aria-label=label
            aria-keyshortcuts=key
            on:click=move |_| toggle_alone(state)
        >
            <Icon path=icon />
            <span>{label}</span>
        </button>
    }
}

/// The element that had the focus may go, so the graph takes it.
fn toggle_alone(state: AppState) {
    state.page.is_alone().update(|is_alone| *is_alone = !*is_alone);
    if document().fullscreen_element().is_some() {
        document().exit_fullscreen();
    }
    request_animation_frame(|| {
        if let Ok(Some(graph)) = document().query_selector(".canvas > svg") {
            let _ = graph.unchecked_into::<SvgElement>().focus();
        }
    });
}

fn toggle_full_screen() {
    if document().fullscreen_element().is_some() {
        document().exit_fullscreen();
    } else if let Some(page) = document().document_element() {
        let _ = page.request_fullscreen();
    }
}

/// What shares the bar with the question.
#[component]
pub(super) fn AloneControls() -> impl IntoView {
    let state = use_state();
    let has_steps = move || state.shown_view().is_stage() || state.results.rows().read().len > 1;
    view! {
        <Show when=has_steps>
            <Stepper />
        </Show>
        <ScopeControl />
        <div class="actions">
            <ShareButton />
            {document()
                .fullscreen_enabled()
                .then(|| {
                    view! {
                        <IconButton icon=icons::PROJECTOR label="Full screen" action=toggle_full_screen />
                    }
                })}
            <AloneButton />
        </div>
    }
}

#[derive(Clone, Copy)]
enum Step {
    Back,
    Forward,
}

/// Goes through the explanations, or through the steps of the method while that is replayed.
#[component]
fn Stepper() -> impl IntoView {
    let state = use_state();
    let place = move || match &*state.results.view_panel().read() {
        Panel::Stage(stage) => stage.title.clone(),
        _ => {
            let rows = &state.results.rows().read().rows;
            let number =
                chosen_index(state, rows).map_or("…".into(), |index| large_number(&rows[index].number));
            format!("{number} of {}", large_number(&state.results.search_status().read().count))
        }
    };
    view! {
        <div class="stepper" role="group" aria-label="Step through the answer">
            <IconButton icon=icons::BACK label="Previous" action=move || take_step(state, Step::Back) />
            <span aria-live="polite">{place}</span>
            <IconButton icon=icons::FORWARD label="Next" action=move || take_step(state, Step::Forward) />
        </div>
    }
}

/// Which of these rows is chosen. The document knows that before the worker does, so no quick click is lost.
fn chosen_index(state: AppState, rows: &[Row]) -> Option<usize> {
    let names = state.document.chosen().read();
    let is_named = |row: &Row| {
        if names.is_empty() { row.number == "1" } else { state.statement_names(&row.statements) == *names }
    };
    let shown = state.results.chosen().read();
    rows.iter().position(is_named).or_else(|| rows.iter().position(|row| row.statements == *shown))
}

fn take_step(state: AppState, step: Step) {
    let step_from = |index: usize, count: usize| match step {
        Step::Back => index.min(count - 1).saturating_sub(1),
        Step::Forward => (index + 1).min(count - 1),
    };
    if let Panel::Stage(stage) = state.results.view_panel().get_untracked() {
        return state.view.position().update(|position| *position = step_from(*position, stage.step_count));
    }
    let window = state.results.rows().get_untracked();
    let index =
        untrack(|| chosen_index(state, &window.rows)).map_or(0, |index| step_from(index, window.rows.len()));
    if let Some(row) = window.rows.get(index) {
        // The proof that a topic has lit would stay on screen.
        if state.results.topic_panel().read_untracked().lit.is_some() {
            state.update_topic(|document| document.topic = Topic::Explanations);
        }
        state.choose_explanation(row);
        // Of a long list the page has only a window, which has to keep up.
        state.view.first_row().set_if_changed((window.first + index).saturating_sub(ROWS_IN_WINDOW / 2));
    }
}

/// F opens and leaves the graph alone, and Escape leaves it. Clickers send the page keys or the arrow keys.
pub(super) fn listen_for_presenter_keys(state: AppState) {
    window_event_listener(ev::keydown, move |event| {
        if is_taken(&event) || state.document.exercise().get_untracked() {
            return;
        }
        let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
        let is_typing = target
            .is_some_and(|target| matches!(target.closest("input, textarea, select, .editor"), Ok(Some(_))));
        match (event.key().as_str(), state.page.is_alone().get_untracked()) {
            ("Escape", true) => toggle_alone(state),
            ("PageUp", true) => take_step(state, Step::Back),
            ("PageDown", true) => take_step(state, Step::Forward),
            _ if is_typing => return,
            ("f" | "F", _) => toggle_alone(state),
            ("ArrowLeft" | "ArrowUp", true) => take_step(state, Step::Back),
            ("ArrowRight" | "ArrowDown", true) => take_step(state, Step::Forward),
            _ => return,
        }
        event.prevent_default();
    });
}

/// Whether a key is for the browser, for an open pop-up, or for an element that has dealt with it.
fn is_taken(event: &KeyboardEvent) -> bool {
    let has_popup = || matches!(document().query_selector(":popover-open, dialog[open]"), Ok(Some(_)));
    event.default_prevented() || event.ctrl_key() || event.meta_key() || event.alt_key() || has_popup()
}
