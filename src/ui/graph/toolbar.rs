//! The bar above the graph: the legend, whose entries also set how much is drawn, and the search box.

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use crate::base::grouped;
use crate::render::drawing::{Emphasis, Scope};
use crate::ui::state::fields::*;
use crate::ui::state::use_state;

#[component]
pub(super) fn GraphToolbar() -> impl IntoView {
    view! {
        <div class="toolbar">
            <div class="legend" role="group" aria-label="Legend, and how much to draw">
                <LegendEntry
                    label="Chosen"
                    suffix=" explanation"
                    emphasis=Emphasis::Chosen
                    scope=Scope::Proof
                />
                <LegendEntry
                    label="Traced"
                    suffix=" from the goal"
                    emphasis=Emphasis::Traced
                    scope=Scope::Trace
                />
                <LegendEntry label="Whole" suffix=" graph" emphasis=Emphasis::Whole scope=Scope::Whole />
            </div>
            <SearchBox />
        </div>
    }
}

/// Shows the style of `emphasis`, and limits the drawing to `scope` while it is pressed. A narrow screen hides `suffix`.
#[component]
fn LegendEntry(label: &'static str, suffix: &'static str, emphasis: Emphasis, scope: Scope) -> impl IntoView {
    let state = use_state();
    let is_pressed = move || state.document.scope().get() == Some(scope);
    let toggle = move |_| {
        state.view.expanded().set_if_changed(Vec::new());
        state.document.scope().set(if is_pressed() { None } else { Some(scope) });
    };
    view! {
        <button
            class="quiet"
            title="Draw just this much"
            aria-pressed=move || is_pressed().to_string()
            on:click=toggle
        >
            <span class=format!("swatch {}", emphasis.name())></span>
            <span>{label} <span class="wide-only">{suffix}</span></span>
        </button>
    }
}

#[component]
fn SearchBox() -> impl IntoView {
    let state = use_state();
    let search = state.view.search();
    let position = state.view.position();
    let set_search = move |event| {
        position.set_if_changed(0);
        search.set(event_target_value(&event));
    };
    let next_match_on_enter = move |event: KeyboardEvent| {
        if event.key() == "Enter" {
            *position.write() += 1;
        }
    };
    let match_counter = move || match state.results.graph().read().matches {
        _ if search.read().trim().is_empty() => None,
        0 => Some("none".to_owned()),
        matches => Some(format!("{} of {}", grouped(position.get() % matches + 1), grouped(matches))),
    };
    view! {
        <label class="find">
            <input
                type="search"
                aria-label="Find a fact in the graph"
                placeholder="Find a fact"
                title="Enter goes to the next match"
                prop:value=move || search.get()
                on:input=set_search
                on:keydown=next_match_on_enter
            />
            <span class="aside" role="status">
                {match_counter}
            </span>
        </label>
    }
}
