//! Statements against explanations: what all share, where they differ, and which statement is in most.

use leptos::prelude::*;

use crate::base::{counted, grouped};
use crate::kb::StatementId;
use crate::ui::highlight::statements_attribute;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::{Pager, empty_state, large_number, statement_line};
use crate::worker::protocol::{COLUMNS_ON_PAGE, Row, Table};

const MAX_SHARED_ROWS: usize = 20;
/// If the number of explanations has more digits, counts are shown as percentages.
const MAX_COUNT_DIGITS: usize = 7;
/// A column is headed by the last digits of its explanation's number, which tell the columns of one page apart.
const HEADING_DIGITS: usize = 3;

struct Column<'a> {
    explanation: &'a Row,
    is_chosen: bool,
}

/// What the rows of one page of the table have in common.
struct TablePage<'a> {
    state: AppState,
    columns: Vec<Column<'a>>,
    /// The number of explanations, in decimal digits.
    total: String,
    /// The highest count among the statements that differ, unless all have the same.
    top_count: Option<&'a str>,
}

pub(super) fn explanation_table(state: AppState, table: &Table) -> AnyView {
    let (Some(first), Some(last)) = (table.columns.first(), table.columns.last()) else {
        return empty_state("There are no explanations to compare.");
    };
    let page = TablePage::new(state, table);
    let list = state.results.rows().read_untracked();
    let shared_title =
        if state.is_complete() { "In every explanation" } else { "In every explanation found so far" };
    let shared_rows = list
        .shared
        .iter()
        .copied()
        .take(MAX_SHARED_ROWS)
        .map(|statement| page.row(statement, &page.total, 1.0));
    let shared = page.row_group(
        shared_title,
        shared_rows.collect(),
        list.shared.len().saturating_sub(MAX_SHARED_ROWS),
    );
    let differing_rows = table.rows.iter().map(|row| page.row(row.statement, &row.count, row.share));
    let differing = page.row_group("Where they differ", differing_rows.collect(), table.more_rows);

    let range = format!("Explanations {}–{}", large_number(&first.number), large_number(&last.number));
    let first_column = table.first;
    let column_count = list.len;
    view! {
        <Pager label=range first_item=first_column page_size=COLUMNS_ON_PAGE item_count=column_count />
        <table class="matrix">
            <thead>
                <tr>
                    <th scope="col">"Statement"</th>
                    <th scope="col">"In how many"</th>
                    {page.columns.iter().map(|column| column_heading(state, column)).collect_view()}
                </tr>
            </thead>
            {shared}
            {differing}
        </table>
    }
    .into_any()
}

fn column_heading(state: AppState, &Column { explanation, is_chosen }: &Column) -> impl IntoView + use<> {
    let number = &explanation.number;
    let label = format!("Explanation {}", large_number(number));
    let last_digits = number[number.len().saturating_sub(HEADING_DIGITS)..].to_owned();
    let statements = statements_attribute(explanation.statements.iter().copied());
    let explanation = explanation.clone();
    view! {
        <th scope="col" class:chosen=is_chosen>
            <button
                class="quiet"
                data-statements=statements
                data-proof
                aria-label=label
                aria-pressed=is_chosen.to_string()
                on:click=move |_| state.choose_explanation(&explanation)
            >
                {last_digits}
            </button>
        </th>
    }
}

impl<'a> TablePage<'a> {
    fn new(state: AppState, table: &'a Table) -> Self {
        let chosen = state.results.chosen().read();
        let column =
            |explanation: &'a Row| Column { explanation, is_chosen: explanation.statements == *chosen };
        // The rows come with the highest count first.
        let mut counts = table.rows.iter().map(|row| row.count.as_str());
        Self {
            state,
            columns: table.columns.iter().map(column).collect(),
            total: state.results.search_status().read_untracked().count.clone(),
            top_count: counts.next().filter(|&top| counts.any(|count| count != top)),
        }
    }

    /// The row of a statement that is in `count` explanations, which are the fraction `share` of all.
    fn row(&self, statement: StatementId, count: &str, share: f32) -> AnyView {
        let cell = |&Column { explanation, is_chosen }: &Column| {
            let is_member = explanation.statements.binary_search(&statement).is_ok();
            view! { <td class:chosen=is_chosen>{if is_member { "●" } else { "" }}</td> }
        };
        let percentage = format!("{}%", (share * 100.0).round() as u32);
        let figure = if self.total.len() > MAX_COUNT_DIGITS { percentage.clone() } else { grouped(count) };
        view! {
            <tr data-statements=statements_attribute([statement])>
                <th scope="row">{statement_line(self.state, statement)}</th>
                <td class="frequency" title=large_number(count) style=("--share", percentage)>
                    {figure}
                    {(self.top_count == Some(count)).then(|| view! { <span class="tag">"most"</span> })}
                </td>
                {self.columns.iter().map(cell).collect_view()}
            </tr>
        }
        .into_any()
    }

    /// Rows under a title, with a note of how many more were left out. Without rows, there is no title either.
    fn row_group(&self, title: &'static str, rows: Vec<AnyView>, omitted: usize) -> Option<AnyView> {
        if rows.is_empty() {
            return None;
        }
        let width = self.columns.len() + 2;
        let note = (omitted > 0).then(|| format!("and {}", counted(omitted, "more statement")));
        let group = view! {
            <tbody>
                <tr>
                    <th class="row-group" scope="rowgroup" colspan=width>
                        {title}
                    </th>
                </tr>
                {rows}
                {note
                    .map(|note| {
                        view! {
                            <tr>
                                <td class="aside" colspan=width>
                                    {note}
                                </td>
                            </tr>
                        }
                    })}
            </tbody>
        };
        Some(group.into_any())
    }
}
