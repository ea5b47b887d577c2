//! Every fact that holds, by the round of the chase that derived it, to pick a goal from.

use leptos::prelude::*;

use crate::base::{counted, grouped};
use crate::ui::highlight::statements_attribute;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{empty_state, fact_button};
use crate::worker::protocol::{Fact, Facts};

#[component]
pub(super) fn FactFilter() -> impl IntoView {
    let search = use_state().view.search();
    view! {
        <div class="toolbar">
            <input
                type="search"
                aria-label="Filter the facts"
                placeholder="Filter"
                prop:value=move || search.get()
                on:input=move |event| search.set(event_target_value(&event))
            />
            <span class="aside">"Click a fact to ask why it holds."</span>
        </div>
    }
}

pub(super) fn fact_list(state: AppState, Facts { total, facts }: &Facts) -> AnyView {
    if facts.is_empty() {
        let is_filtered = !state.view.search().read_untracked().is_empty();
        return empty_state(if is_filtered { "No fact matches." } else { "No fact holds yet." });
    }
    let omitted = total - facts.len();
    let note = (omitted > 0)
        .then(|| format!("And {}. Type in the filter to find one.", counted(omitted, "more fact")));
    view! {
        {facts.chunk_by(|left, right| left.round == right.round).map(round_section).collect_view()}
        {note.map(|note| view! { <p class="aside">{note}</p> })}
    }
    .into_any()
}

/// The facts of one round, or those that are lost, of which there is at least one.
fn round_section(facts: &[Fact]) -> impl IntoView + use<> {
    let title = match facts[0].round {
        None => "Lost with what is switched off".into(),
        Some(0) => "Stated".into(),
        Some(round) => format!("Derived in round {}", grouped(round)),
    };
    let list_item = |fact: &Fact| {
        let is_lost = fact.round.is_none();
        view! {
            <li class:lost=is_lost data-statements=statements_attribute(fact.statement)>
                {fact_button(&fact.text)}
            </li>
        }
    };
    view! {
        <h2 class="eyebrow">{title}</h2>
        <ul class="facts">{facts.iter().map(list_item).collect_view()}</ul>
    }
}
