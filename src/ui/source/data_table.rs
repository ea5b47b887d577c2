//! A large data file as a table, a page at a time, in place of the editor.

use std::mem;

use leptos::prelude::*;

use crate::backend::StatementStatus;
use crate::base::{Id, grouped, nfc};
use crate::kb::StatementId;
use crate::ui::highlight::statements_attribute;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{IconButton, icons};

/// Data of more bytes is shown as a table.
const MAX_BYTES_IN_EDITOR: usize = 10_000;
const ROWS_ON_PAGE: usize = 50;

pub(super) fn is_large_data(state: AppState, file: usize) -> bool {
    let is_read_as_data =
        || state.results.program_info().read().files.get(file).is_some_and(|file| file.is_data);
    state.document.read().attachment(file).is_some_and(|attachment| {
        attachment.text.len() > MAX_BYTES_IN_EDITOR && (attachment.is_table() || is_read_as_data())
    })
}

#[component]
pub(super) fn DataTable(file: usize, show_as_text: impl Fn() + 'static) -> impl IntoView {
    let state = use_state();
    let search = RwSignal::new(String::new());
    // Taken modulo the number of pages, so that the last page is followed by the first.
    let page = RwSignal::new(0);
    let facts = Memo::new(move |_| matching_facts(state, file, &search.read()));
    let page_count = move || facts.read().len().div_ceil(ROWS_ON_PAGE).max(1);
    let first_row = move || page.get() % page_count() * ROWS_ON_PAGE;

    let set_search = move |event| {
        page.set(0);
        search.set(event_target_value(&event));
    };
    let go_back = move || page.set((page.get() + page_count() - 1) % page_count());
    let range = move || match facts.read().len() {
        0 => "No rows".into(),
        total => {
            let last = total.min(first_row() + ROWS_ON_PAGE);
            format!("{}–{} of {}", grouped(first_row() + 1), grouped(last), grouped(total))
        }
    };
    let rows = move || {
        facts
            .read()
            .iter()
            .skip(first_row())
            .take(ROWS_ON_PAGE)
            .map(|&fact| fact_row(state, fact))
            .collect_view()
    };
    view! {
        <div class="data">
            <div class="pager">
                <input type="search" aria-label="Find rows" placeholder="Find rows" on:input=set_search />
                <IconButton icon=icons::BACK label="Previous rows" action=go_back />
                <span>{range}</span>
                <IconButton icon=icons::FORWARD label="Next rows" action=move || *page.write() += 1 />
                <button class="quiet" on:click=move |_| show_as_text()>
                    "As text"
                </button>
            </div>
            <div class="rows" role="group" aria-label="Rows" tabindex="0">
                <table>
                    <tbody>{rows}</tbody>
                </table>
            </div>
        </div>
    }
}

/// The file's facts that contain the search text, with those of the chosen explanation first.
fn matching_facts(state: AppState, file: usize, search: &str) -> Vec<StatementId> {
    let program_info = state.results.program_info().read();
    let chosen = state.results.chosen().read();
    let search = nfc(search.trim()).to_lowercase();
    let indices = program_info.files.get(file).map_or(0..0, |file| file.statements.clone());
    let chosen_facts = chosen.iter().copied().filter(|fact| indices.contains(&fact.index()));
    let other_facts =
        indices.clone().map(StatementId::new).filter(|fact| chosen.binary_search(fact).is_err());
    chosen_facts
        .chain(other_facts)
        .filter(|&fact| search.is_empty() || program_info.text(fact).to_lowercase().contains(&search))
        .collect()
}

fn fact_row(state: AppState, fact: StatementId) -> impl IntoView {
    let program_info = state.results.program_info().read();
    let class = move || {
        if state.statement_status(fact) == StatementStatus::Off {
            "is-off"
        } else if state.results.chosen().read().contains(&fact) {
            "is-chosen"
        } else {
            ""
        }
    };
    let select = move |_| {
        if state.is_exercise() {
            state.toggle_pick(fact);
        } else {
            state.editor.selected().set(Some(fact));
        }
    };
    view! {
        <tr class=class data-statements=statements_attribute([fact])>
            <th scope="row">
                {program_info.lines[fact.index()].to_string()} " " <button class="chip" on:click=select>
                    {program_info.id(fact).to_owned()}
                </button>
            </th>
            {split_arguments(program_info.text(fact))
                .into_iter()
                .map(|cell| view! { <td>{cell}</td> })
                .collect_view()}
        </tr>
    }
}

/// The arguments in the text of a fact, such as `a` and `"b, c"` in `p(a, "b, c").`
fn split_arguments(fact: &str) -> Vec<String> {
    let list = fact.split_once('(').map_or("", |(_, rest)| rest.strip_suffix(").").unwrap_or(rest));
    let mut arguments = Vec::new();
    let mut argument = String::new();
    let mut is_quoted = false;
    let mut is_escaped = false;
    let mut characters = list.chars().peekable();
    while let Some(character) = characters.next() {
        if character == ',' && !is_quoted && characters.next_if_eq(&' ').is_some() {
            arguments.push(mem::take(&mut argument));
        } else {
            is_quoted ^= character == '"' && !is_escaped;
            is_escaped = character == '\\' && !is_escaped;
            argument.push(character);
        }
    }
    arguments.push(argument);
    arguments
}
