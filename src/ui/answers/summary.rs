//! What stands above a long list: a histogram of sizes, and the way to any explanation.

use leptos::either::Either;
use leptos::prelude::*;

use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{IconButton, icons, large_number};
use crate::worker::protocol::{SizeBar, WHOLE_LIST};

#[component]
pub(super) fn ListSummary() -> impl IntoView {
    let state = use_state();
    let rows = state.results.rows();
    let list_start = state.view.list_start();
    let earlier = Memo::new(move |_| rows.read().earlier.clone());
    let later = Memo::new(move |_| rows.read().later.clone());
    let is_all_in_reach =
        move || state.results.search_status().read().capped() <= WHOLE_LIST && list_start.read().is_empty();
    view! {
        <div class="list-summary result">
            {move || size_histogram(state)} <div class="buttons" hidden=is_all_in_reach>
                <input
                    type="search"
                    inputmode="numeric"
                    aria-label="Start the list at explanation number"
                    placeholder="Go to number"
                    prop:value=move || list_start.get()
                    on:input=move |event| list_start.set(event_target_value(&event))
                />
                <PageButton icon=icons::BACK label="Earlier explanations" start=earlier />
                <PageButton icon=icons::FORWARD label="Later explanations" start=later />
            </div>
        </div>
    }
}

/// Goes to the page of the list that starts with the explanation numbered `start`, if there is such a page.
#[component]
fn PageButton(icon: &'static str, label: &'static str, start: Memo<Option<String>>) -> impl IntoView {
    let list_start = use_state().view.list_start();
    let go_to_page = move || list_start.set(start.get_untracked().unwrap_or_default());
    view! {
        <span hidden=move || start.read().is_none()>
            <IconButton icon=icon label=label action=go_to_page />
        </span>
    }
}

fn size_histogram(state: AppState) -> Option<impl IntoView> {
    let bars = &state.results.search_status().read().histogram;
    let min_size = bars.first()?.min_size;
    let max_size = bars.last()?.max_size;
    Some(if min_size == max_size {
        Either::Left(view! { <p>{format!("Each has {min_size} statements.")}</p> })
    } else {
        Either::Right(view! {
            <div class="histogram" role="group" aria-label="Sizes">
                <b>{format!("Size {min_size}")}</b>
                {bars.iter().map(|bar| histogram_bar(state, bar)).collect_view()}
                <b>{max_size}</b>
            </div>
        })
    })
}

/// A click on a bar starts the list at its first explanation.
fn histogram_bar(state: AppState, bar: &SizeBar) -> impl IntoView + use<> {
    let SizeBar { min_size, max_size, .. } = *bar;
    let sizes = if min_size == max_size { min_size.to_string() } else { format!("{min_size} to {max_size}") };
    let label = format!("{} of size {sizes}", large_number(&bar.count));
    let tooltip = label.clone();
    let height = format!("{}%", (bar.height * 100.0) as u32);
    let first = bar.first.clone();
    view! {
        <button
            title=tooltip
            aria-label=label
            style=("--height", height)
            on:click=move |_| state.view.list_start().set(first.clone())
        ></button>
    }
}
