//! A large data file as a table, a page at a time.

use leptos::prelude::*;

use super::linking::tag;
use super::store::store;
use super::widgets::{icon_button, icons};
use crate::base::{Id, grouped, nfc};
use crate::kb::StatementId;

const ROWS_ON_PAGE: usize = 50;

/// The arguments in the text of a fact.
fn cells(fact: &str) -> Vec<String> {
    let (mut cells, mut is_quoted, mut is_escaped) = (vec![String::new()], false, false);
    let mut characters =
        fact.split_once('(').map_or("", |own| own.1.strip_suffix(").").unwrap_or(own.1)).chars().peekable();
    while let Some(own) = characters.next() {
        if own == ',' && !is_quoted && characters.next_if_eq(&' ').is_some() {
            cells.push(String::new());
        } else {
            is_quoted ^= own == '"' && !is_escaped;
            is_escaped = own == '\\' && !is_escaped;
            cells.last_mut().into_iter().for_each(|last| last.push(own));
        }
    }
    cells
}

/// The rows of the chosen explanation come first.
pub(super) fn data_table(edit: impl Fn() + 'static) -> AnyView {
    let (store, find, page) = (store(), RwSignal::new(String::new()), RwSignal::new(0));
    let matching = Memo::new(move |_| {
        let (outline, wanted, chosen) =
            (store.outline.read(), nfc(find.read().trim()).to_lowercase(), store.chosen.read());
        let all = outline.files.get(store.tab.get()).map_or(0..0, |own| own.statements.clone());
        let first = chosen.0.iter().map(|&own| own as usize).filter(|own| all.contains(own));
        let rows = first.chain(all.clone().filter(|&own| chosen.0.binary_search(&(own as u32)).is_err()));
        rows.filter(|&own| wanted.is_empty() || outline.texts.get(own).to_lowercase().contains(&wanted))
            .collect::<Vec<_>>()
    });
    let pages = move || matching.read().len().div_ceil(ROWS_ON_PAGE).max(1);
    let first = move || page.get() % pages() * ROWS_ON_PAGE;
    let row = move |&at: &usize| {
        let (outline, id) = (store.outline.read(), StatementId::new(at));
        let class = move || {
            if store.role(id) == crate::backend::Role::Off {
                "is-off"
            } else if store.chosen.read().0.contains(&(at as u32)) {
                "is-chosen"
            } else {
                ""
            }
        };
        let select = move |_| {
            if store.is_exercise.get_untracked() {
                store.switch(id, false)
            } else {
                store.selected.set(Some(id))
            }
        };
        view! {
            <tr class=class data-s=tag([id])>
                <th scope="row">{outline.lines.0[at].to_string()} " " <button class="chip" on:click=select>{outline.id(id).to_owned()}</button></th>
                {cells(outline.text(id)).into_iter().map(|cell| view! { <td>{cell}</td> }).collect::<Vec<_>>()}
            </tr>
        }
    };
    let range = move || match matching.read().len() {
        0 => "No rows".into(),
        all => format!(
            "{}–{} of {}",
            grouped(first() + 1),
            grouped(all.min(first() + ROWS_ON_PAGE)),
            grouped(all)
        ),
    };
    view! {
        <div class="data">
            <div class="pager">
                <input type="search" aria-label="Find rows" placeholder="Find rows" on:input:target=move |event| { page.set(0); find.set(event.target().value()) } />
                {icon_button(icons::BACK, "Previous rows", move || untrack(|| page.set((page.get() + pages() - 1) % pages())))}
                <span>{range}</span>
                {icon_button(icons::FORWARD, "Next rows", move || *page.write() += 1)}
                <button class="quiet" on:click=move |_| edit()>"As text"</button>
            </div>
            <div class="rows" role="group" aria-label="Rows" tabindex="0">
                <table><tbody>{move || matching.read().iter().skip(first()).take(ROWS_ON_PAGE).map(row).collect::<Vec<_>>()}</tbody></table>
            </div>
        </div>
    }
    .into_any()
}
