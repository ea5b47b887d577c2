//! Statements against explanations: what all share, where they differ, and which statement is in most.

use leptos::prelude::*;

use crate::base::{Id, counted, grouped};
use crate::desk::protocol::{COLUMNS_ON_PAGE, Table};
use crate::kb::StatementId;
use crate::ui::linking::tag;
use crate::ui::statement::line;
use crate::ui::store::Store;
use crate::ui::widgets::{empty, pager};

const MOST_SHARED_ROWS: usize = 20;

pub(super) fn table(store: Store, table: &Table) -> AnyView {
    let (total, rows) = (
        store.tally.read_untracked().count.max(table.first + table.columns.len()),
        store.rows.read_untracked(),
    );
    if table.columns.is_empty() {
        return empty("There are no explanations to compare.");
    }
    let chosen = store.chosen.read().position;
    let heading = |(position, column): (usize, &crate::desk::protocol::Packed)| {
        let (named, column) = (tag(column.statements()), column.clone());
        view! {
            <th scope="col" class:chosen=chosen == Some(position)>
                <button class="quiet" data-s=named aria-label=format!("Explanation {}", position + 1) aria-pressed=(chosen == Some(position)).to_string()
                    on:click=move |_| store.choose(position, column.statements())>{position + 1}</button>
            </th>
        }
    };
    let most = table
        .rows
        .first()
        .map(|&(_, count)| count)
        .filter(|&most| table.rows.iter().any(|&(_, count)| count < most));
    let row = |statement: StatementId, count: usize| {
        let cell = |(position, column): (usize, &crate::desk::protocol::Packed)| {
            view! { <td class:chosen=chosen == Some(position)>{if column.0.binary_search(&(statement.index() as u32)).is_ok() { "●" } else { "" }}</td> }
        };
        view! {
            <tr data-s=tag([statement])>
                <th scope="row">{line(store, statement)}</th>
                <td class="share-of" style=("--share", format!("{}%", 100.0 * count as f64 / total as f64))>
                    {grouped(count)} {(most == Some(count)).then(|| view! { <span class="tag">"most"</span> })}
                </td>
                {(table.first..).zip(&table.columns).map(cell).collect::<Vec<_>>()}
            </tr>
        }
        .into_any()
    };
    let span = (table.columns.len() + 2).to_string();
    let part = |title: &'static str, rows: Vec<AnyView>, more: usize| {
        (!rows.is_empty()).then(|| view! {
            <tbody>
                <tr><th class="part" scope="rowgroup" colspan=span.clone()>{title}</th></tr>
                {rows}
                {(more > 0).then(|| view! { <tr><td class="aside" colspan=span.clone()>{format!("and {}", counted(more, "more statement"))}</td></tr> })}
            </tbody>
        })
    };
    let shared = rows.shared.statements().take(MOST_SHARED_ROWS).map(|id| row(id, total)).collect();
    let title =
        if store.is_complete() { "In every explanation" } else { "In every explanation found so far" };
    view! {
        {pager("Explanations", table.first, COLUMNS_ON_PAGE, total)}
        <table class="matrix">
            <thead>
                <tr>
                    <th scope="col">"Statement"</th>
                    <th scope="col">{format!("In how many of {}", grouped(total))}</th>
                    {(table.first..).zip(&table.columns).map(heading).collect::<Vec<_>>()}
                </tr>
            </thead>
            {part(title, shared, rows.shared.0.len().saturating_sub(MOST_SHARED_ROWS))}
            {part("Where they differ", table.rows.iter().map(|&(id, count)| row(id, count)).collect(), table.more_rows)}
        </table>
    }
    .into_any()
}
