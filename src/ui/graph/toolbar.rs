//! The bar above the graph: the choice of scope, and the search box.

use leptos::prelude::*;
use web_sys::KeyboardEvent;

use super::scope::ScopeControl;
use crate::base::grouped;
use crate::ui::state::fields::*;
use crate::ui::state::use_state;

#[component]
pub(super) fn GraphToolbar() -> impl IntoView {
    view! {
        <div class="toolbar">
            <ScopeControl />
            <SearchBox />
        </div>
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
