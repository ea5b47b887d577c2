//! Statements against explanations: what all share, where they differ, and which statement is in most.

use leptos::prelude::*;

use crate::base::{Id, counted, grouped};
use crate::kb::StatementId;
use crate::ui::linking::tag;
use crate::ui::statement::line;
use crate::ui::store::Store;
use crate::ui::widgets::{empty, large_number, pager};
use crate::worker::protocol::{COLUMNS_ON_PAGE, Row, Table};

const MOST_SHARED_ROWS: usize = 20;

pub(super) fn table(store: Store, table: &Table) -> AnyView {
    let (total, rows) = (store.tally.get_untracked().count, store.rows.read_untracked());
    let Some((first, last)) = table.columns.first().zip(table.columns.last()) else {
        return empty("There are no explanations to compare.");
    };
    let is_chosen: Vec<_> =
        table.columns.iter().map(|column| column.statements == *store.chosen.read()).collect();
    let heading = |(column, &is_chosen): (&Row, &bool)| {
        let (named, label, column) = (
            tag(column.statements.statements()),
            format!("Explanation {}", large_number(&column.number)),
            column.clone(),
        );
        // The last digits are enough to tell the columns of one page apart.
        let short = column.number[column.number.len().saturating_sub(3)..].to_owned();
        view! {
            <th scope="col" class:chosen=is_chosen>
                <button class="quiet" data-s=named aria-label=label aria-pressed=is_chosen.to_string() on:click=move |_| store.choose(&column)>{short}</button>
            </th>
        }
    };
    let most = table
        .rows
        .first()
        .map(|(_, count, _)| count)
        .filter(|&most| table.rows.iter().any(|(_, count, _)| count != most));
    let row = |statement: StatementId, count: &String, share: f32| {
        let cell = |(column, &is_chosen): (&Row, &bool)| {
            view! { <td class:chosen=is_chosen>{if column.statements.0.binary_search(&(statement.index() as u32)).is_ok() { "●" } else { "" }}</td> }
        };
        let percent = format!("{}%", (share * 100.0).round() as u32);
        view! {
            <tr data-s=tag([statement])>
                <th scope="row">{line(store, statement)}</th>
                <td class="share-of" title=large_number(count) style=("--share", percent.clone())>
                    {if total.len() > 7 { percent.clone() } else { grouped(count) }} {(most == Some(count)).then(|| view! { <span class="tag">"most"</span> })}
                </td>
                {table.columns.iter().zip(&is_chosen).map(cell).collect::<Vec<_>>()}
            </tr>
        }
        .into_any()
    };
    let range = format!("Explanations {}–{}", large_number(&first.number), large_number(&last.number));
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
    let shared = rows.shared.statements().take(MOST_SHARED_ROWS).map(|id| row(id, &total, 1.0)).collect();
    let title =
        if store.is_complete() { "In every explanation" } else { "In every explanation found so far" };
    view! {
        {pager(range, table.first, COLUMNS_ON_PAGE, rows.len)}
        <table class="matrix">
            <thead>
                <tr>
                    <th scope="col">"Statement"</th>
                    <th scope="col">"In how many"</th>
                    {table.columns.iter().zip(&is_chosen).map(heading).collect::<Vec<_>>()}
                </tr>
            </thead>
            {part(title, shared, rows.shared.0.len().saturating_sub(MOST_SHARED_ROWS))}
            {part("Where they differ", table.rows.iter().map(|(id, count, share)| row(*id, count, *share)).collect(), table.more_rows)}
        </table>
    }
    .into_any()
}
