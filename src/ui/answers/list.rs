//! The list of explanations: cards while there are few, and compact rows when there are many.
//!
//! A very long list is virtual. Only a window of rows exists, placed inside an element as high as the whole list.

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent};

use super::digest::{digest, digest_lines, digest_row, shared_fold};
use super::list_order::rank;
use super::summary::ListSummary;
use super::topic_panel::TopicPanel;
use super::what_if::lost_explanations;
use crate::backend::Order;
use crate::base::{Incompleteness, counted, hash_of};
use crate::kb::StatementId;
use crate::render::contrast::{Digest, is_folded};
use crate::ui::highlight::statements_attribute;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::large_number;
use crate::worker::protocol::{ROWS_IN_WINDOW, Row, WHOLE_LIST};

/// With more explanations, the list is compact.
const MAX_CARDS: usize = 12;
/// The height of a compact row, as `www/styles/answers.css` has it.
const ROW_HEIGHT_REM: f64 = 4.5;
/// The window moves by this many rows at a time.
const WINDOW_STEP: usize = 4;

#[component]
pub(crate) fn ExplanationList() -> impl IntoView {
    let state = use_state();
    let results = state.results;
    let row_count = Memo::new(move |_| results.rows().read().len);
    let is_compact = Memo::new(move |_| results.search_status().read().capped() > MAX_CARDS);
    let is_virtual = move || row_count.get() > WHOLE_LIST;
    // The panel says why the goal does not follow, or which axioms were skipped.
    let has_panel = move || {
        results.goal_info().read().entailed != Some(true)
            || (results.search_status().read().end == Some(Incompleteness::Skipped.into()) && !is_virtual())
    };

    let shared = Memo::new(move |_| {
        let is_several = results.search_status().read().capped() > 1;
        if is_several { results.rows().read().shared.clone() } else { Vec::new() }
    });
    let is_complete = Memo::new(move |_| state.is_complete());
    // A compact row has no room for any shared statement.
    let fold = move || {
        let shared = shared.read();
        let scope = if is_complete.get() { "every explanation" } else { "all found so far" };
        let title = format!("{} in {scope}", counted(shared.len(), "statement"));
        (is_folded(&shared) || is_compact.get() && !shared.is_empty())
            .then(|| shared_fold(state, title, &shared))
    };
    let may_lack_smallest = move || {
        is_compact.get() && results.search_status().read().end.is_none_or(|end| end.stopped.is_some())
    };

    let scroller = NodeRef::<Div>::new();
    reset_scroll_on_new_list(state, scroller);
    let move_window = move |_| {
        if is_virtual()
            && let Some(scroller) = scroller.get_untracked()
        {
            state.view.first_row().set_if_changed(first_row_of_window(&scroller, row_count.get_untracked()));
        }
    };
    let height_of = |rows: usize| format!("{}rem", rows as f64 * ROW_HEIGHT_REM);
    let list_height = move || if is_virtual() { height_of(row_count.get()) } else { "auto".into() };
    view! {
        <section class="answers" aria-label="Explanations">
            <Show when=move || is_compact.get()>
                <ListSummary />
            </Show>
            <div class="result fold-above-list">{fold}</div>
            <div
                class="list result"
                class:compact=is_compact
                node_ref=scroller
                on:scroll=move_window
                on:keydown=choose_by_arrow_key
            >
                <div class="list-extent" class:virtual=is_virtual style:height=list_height>
                    <div class="list-window" style:top=move || height_of(results.rows().read().first)>
                        <For
                            each=move || results.rows().read().rows.clone()
                            key=|row| (row.number.clone(), hash_of(&row.statements))
                            children=move |row| {
                                view! { <ExplanationButton row=row shared=shared is_compact=is_compact /> }
                            }
                        />
                    </div>
                </div>
                {move || (!is_virtual()).then(|| lost_explanations(state))}
                <Show when=has_panel>
                    <TopicPanel />
                </Show>
            </div>
            <p class="aside method result" hidden=move || row_count.get() == 0>
                {move || format!("Found by {}.", results.search_status().read().method.name())}
                <button hidden=move || !may_lack_smallest() on:click=move |_| rank(state, Order::Size)>
                    "Find the smallest"
                </button>
            </p>
        </section>
    }
}

/// A new question starts the list at its first explanation, and a new start scrolls it to the top.
fn reset_scroll_on_new_list(state: AppState, scroller: NodeRef<Div>) {
    Effect::new(move || {
        state.results.goal_info().track();
        state.view.list_start().set_if_changed(String::new());
    });
    Effect::new(move || {
        state.results.goal_info().track();
        state.view.list_start().track();
        if let Some(scroller) = scroller.get_untracked() {
            scroller.set_scroll_top(0);
        }
        state.view.first_row().set_if_changed(0);
    });
}

/// The window starts a little above the first row in sight.
fn first_row_of_window(scroller: &Element, row_count: usize) -> usize {
    let fraction = f64::from(scroller.scroll_top()) / f64::from(scroller.scroll_height());
    let first_visible = (fraction * row_count as f64) as usize;
    (first_visible / WINDOW_STEP * WINDOW_STEP).saturating_sub(ROWS_IN_WINDOW / 5)
}

/// The arrow keys go to the next or the previous explanation, and choose it.
fn choose_by_arrow_key(event: KeyboardEvent) {
    let row = event_target::<Element>(&event);
    let neighbour = match event.key().as_str() {
        "ArrowDown" => row.next_element_sibling(),
        "ArrowUp" => row.previous_element_sibling(),
        _ => return,
    };
    event.prevent_default();
    if let Some(neighbour) = neighbour.map(JsCast::unchecked_into::<HtmlElement>) {
        let _ = neighbour.focus();
        neighbour.click();
    }
}

#[component]
fn ExplanationButton(row: Row, shared: Memo<Vec<StatementId>>, is_compact: Memo<bool>) -> impl IntoView {
    let state = use_state();
    let heading = format!("Explanation {}", large_number(&row.number));
    let size = match row.statements.len() {
        0 => "needs no statement".into(),
        size => counted(size, "statement"),
    };
    let statements = statements_attribute(row.statements.iter().copied());
    let row = StoredValue::new(row);
    let is_chosen = Memo::new(move |_| *state.results.chosen().read() == row.read_value().statements);
    let digest = Memo::new(move |_| digest_in_window(state, &row.read_value(), &shared.read()));
    let body = move || {
        if is_compact.get() { digest_row(state, &digest.read()) } else { digest_lines(state, &digest.read()) }
    };
    // In a compact list, Tab stops only at the first and the chosen row. The arrow keys reach the others.
    let is_first = move || {
        state.results.rows().read().rows.first().is_some_and(|first| first.number == row.read_value().number)
    };
    let tab_index = move || if is_chosen.get() || is_first() || !is_compact.get() { "0" } else { "-1" };
    view! {
        <button
            class="explanation"
            data-testid="explanation"
            data-statements=statements
            data-proof
            aria-pressed=move || is_chosen.get().to_string()
            tabindex=tab_index
            on:click=move |_| state.choose_explanation(&row.read_value())
        >
            <span class="heading">
                <strong>{heading}</strong>
                " "
                <span>{size}</span>
            </span>
            {body}
        </button>
    }
}

/// Empty for a row that has just left the window.
fn digest_in_window(state: AppState, row: &Row, shared: &[StatementId]) -> Digest {
    let rows = &state.results.rows().read().rows;
    let sets: Vec<_> = rows.iter().map(|row| &row.statements[..]).collect();
    let index = rows.iter().position(|other| other.number == row.number);
    index.map(|index| digest(state, &sets, shared, index)).unwrap_or_default()
}
