//! Every fact that holds, to pick a goal from.

use leptos::prelude::*;

use crate::base::{counted, grouped};
use crate::ui::linking::tag;
use crate::ui::store::{Store, store};
use crate::ui::widgets::{empty, fact_button};
use crate::worker::protocol::{Fact, Facts};

#[component]
pub(super) fn Filter() -> impl IntoView {
    let find = store().find;
    view! {
        <div class="toolbar">
            <input type="search" aria-label="Filter the facts" placeholder="Filter" prop:value=find on:input:target=move |event| find.set(event.target().value()) />
            <span class="aside">"Click a fact to ask why it holds."</span>
        </div>
    }
}

pub(super) fn facts(store: Store, found: &Facts) -> AnyView {
    if found.facts.is_empty() {
        return empty(if store.find.read_untracked().is_empty() {
            "No fact holds yet."
        } else {
            "No fact matches."
        });
    }
    let item = |fact: &Fact| {
        let lost = (!fact.holds).then(|| view! { <span class="tag">"lost"</span> });
        view! { <li class:lost=!fact.holds data-s=tag(fact.statement)>{fact_button(fact.text.clone(), fact.text.clone())} {lost}</li> }
    };
    let round = |facts: &[Fact]| {
        let title = if facts[0].round == 0 {
            "Stated".into()
        } else {
            format!("Derived in round {}", grouped(facts[0].round))
        };
        view! { <h2 class="eyebrow">{title}</h2> <ul class="facts">{facts.iter().map(item).collect::<Vec<_>>()}</ul> }
    };
    let more = found.total - found.facts.len();
    view! {
        {found.facts.chunk_by(|a, b| a.round == b.round).map(round).collect::<Vec<_>>()}
        {(more > 0).then(|| view! { <p class="aside">{format!("And {}. Type in the filter to find one.", counted(more, "more fact"))}</p> })}
    }
    .into_any()
}
