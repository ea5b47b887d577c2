//! A statement as a chip, as a line, and as a card with its switches.

use leptos::prelude::*;

use super::linking::tag;
use super::store::Store;
use super::widgets::{icon, icon_button, icons};
use crate::backend::Role;
use crate::base::grouped;
use crate::kb::StatementId;

pub(super) fn chip(store: Store, statement: StatementId) -> AnyView {
    view! { <span class="chip" data-s=tag([statement]) title=store.text(statement)>{store.id(statement)}</span> }.into_any()
}

/// Chips for the first `most` statements, and a count of the others.
pub(super) fn chips(
    store: Store,
    statements: impl ExactSizeIterator<Item = StatementId>,
    most: usize,
) -> AnyView {
    let more = (statements.len() > most)
        .then(|| view! { <span class="more">{format!("+{}", grouped(statements.len() - most))}</span> });
    view! { <span class="chips">{statements.take(most).map(|id| chip(store, id)).collect::<Vec<_>>()} {more}</span> }.into_any()
}

pub(super) fn line(store: Store, statement: StatementId) -> AnyView {
    view! {
        <span class="statement" data-s=tag([statement])>
            <span class="chip">{store.id(statement)}</span>
            <code>{store.text(statement)}</code>
        </span>
    }
    .into_any()
}

/// A statement with the buttons that switch it off and lock it.
pub(super) fn card(store: Store, statement: StatementId, close: impl Fn() + 'static) -> AnyView {
    let is_off = move || store.role(statement) == Role::Off;
    let is_locked = move || store.asked.read().fix.contains(&statement);
    view! {
        <div class="card-bar" role="group" aria-label="Selected statement">
            {line(store, statement)}
            <button on:click=move |_| store.switch(statement, false) title="What if this were not there? (Alt+O in the editor)">
                {icon(icons::POWER)} {move || if is_off() { "Switch on" } else { "Switch off" }}
            </button>
            <button on:click=move |_| store.switch(statement, true) title="Background is always there, and never listed (Alt+L in the editor)">
                {icon(icons::LOCK)} {move || if is_locked() { "Unlock" } else { "Lock" }}
            </button>
            {icon_button(icons::CLOSE, "Close", close)}
        </div>
    }
    .into_any()
}
