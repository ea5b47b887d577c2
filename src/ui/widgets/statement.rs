//! A statement as a chip, as a line with its text, and as a card with its switches.

use leptos::prelude::*;

use super::buttons::IconButton;
use super::icons::{self, Icon};
use crate::backend::StatementStatus;
use crate::base::grouped;
use crate::editing::Switch;
use crate::kb::StatementId;
use crate::ui::highlight::statements_attribute;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

/// The statement's id, by which a sentence cites it.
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

/// What stands for a statement where there is little room: the label of a rule that has one, and else its text.
pub(crate) fn brief_text(state: AppState, statement: StatementId) -> String {
    let program_info = state.results.program_info().read();
    if program_info.is_labelled(statement) && !program_info.is_fact(statement) {
        state.statement_id(statement)
    } else {
        state.statement_text(statement).trim_end_matches('.').into()
    }
}

/// Chips with the brief texts of the first `max_chips` statements, and a count of the others.
pub(crate) fn statement_chips(state: AppState, statements: &[StatementId], max_chips: usize) -> AnyView {
    let omitted = statements.len().saturating_sub(max_chips);
    let chip = |&statement: &StatementId| {
        view! {
            <span
                class="chip"
                data-statements=statements_attribute([statement])
                title=state.statement_text(statement)
            >
                {brief_text(state, statement)}
            </span>
        }
    };
    view! {
        <span class="chips">
            {statements.iter().take(max_chips).map(chip).collect_view()}
            {(omitted > 0).then(|| view! { <span class="more">{format!("+{}", grouped(omitted))}</span> })}
        </span>
    }
    .into_any()
}

/// A line that leaves out the id of a fact without a label, since that tells the reader nothing.
pub(crate) fn plain_statement_line(state: AppState, statement: StatementId) -> AnyView {
    let program_info = state.results.program_info().read();
    if program_info.is_labelled(statement) || !program_info.is_fact(statement) {
        return statement_line(state, statement).into_any();
    }
    view! {
        <span
            class="statement"
            data-statements=statements_attribute([statement])
            title=state.statement_id(statement)
        >
            <code>{state.statement_text(statement)}</code>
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
                title="Take it for granted, and leave it out of the explanations (Alt+L in the editor)"
            >
                <Icon path=icons::LOCK />
                {lock_label}
            </button>
            <IconButton icon=icons::CLOSE label="Close" action=close />
        </div>
    }
}
