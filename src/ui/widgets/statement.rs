//! A statement as a chip with its id, as a line with its text, and as a card with its switches.

use leptos::prelude::*;

use super::buttons::IconButton;
use super::icons::{self, Icon};
use crate::backend::StatementStatus;
use crate::base::grouped;
use crate::editing::Switch;
use crate::kb::StatementId;
use crate::ui::highlight::statements_attribute;
use crate::ui::state::AppState;

pub(crate) fn statement_chip(state: AppState, statement: StatementId) -> impl IntoView {
    view! {
        <span
            class="chip"
            data-statements=statements_attribute([statement])
            title=state.statement_text(statement)
        >
            {state.statement_id(statement)}
        </span>
    }
}

/// Chips for the first `max_chips` statements, and a count of the others.
pub(crate) fn statement_chips(
    state: AppState,
    statements: impl ExactSizeIterator<Item = StatementId>,
    max_chips: usize,
) -> AnyView {
    let omitted = statements.len().saturating_sub(max_chips);
    view! {
        <span class="chips">
            {statements.take(max_chips).map(|statement| statement_chip(state, statement)).collect_view()}
            {(omitted > 0).then(|| view! { <span class="more">{format!("+{}", grouped(omitted))}</span> })}
        </span>
    }
    .into_any()
}

pub(crate) fn statement_line(state: AppState, statement: StatementId) -> impl IntoView {
    view! {
        <span class="statement" data-statements=statements_attribute([statement])>
            <span class="chip">{state.statement_id(statement)}</span>
            <code>{state.statement_text(statement)}</code>
        </span>
    }
}

/// A statement with the buttons that switch it off and lock it.
pub(crate) fn statement_card(
    state: AppState,
    statement: StatementId,
    close: impl Fn() + 'static,
) -> impl IntoView {
    let off_label = move || {
        if state.statement_status(statement) == StatementStatus::Off { "Switch on" } else { "Switch off" }
    };
    let lock_label =
        move || if state.switches.read().locked.contains(&statement) { "Unlock" } else { "Lock" };
    view! {
        <div class="statement-card" role="group" aria-label="Selected statement">
            {statement_line(state, statement)}
            <button
                on:click=move |_| state.toggle_switch(statement, Switch::Off)
                title="What if this were not there? (Alt+O in the editor)"
            >
                <Icon path=icons::POWER />
                {off_label}
            </button>
            <button
                on:click=move |_| state.toggle_switch(statement, Switch::Lock)
                title="Background is always there, and never listed (Alt+L in the editor)"
            >
                <Icon path=icons::LOCK />
                {lock_label}
            </button>
            <IconButton icon=icons::CLOSE label="Close" action=close />
        </div>
    }
}
