//! What stands above the middle column, whatever that holds: the mode, and the statements that are off or locked.
//!
//! It shows just the switches that bear on the open topic or view. An exercise shows them, and lets none be changed.

use leptos::prelude::*;

use crate::backend::Only;
use crate::document::Topic;
use crate::kb::StatementId;
use crate::render::switches::{lost_facts, mode};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{ToggleButton, statement_chips};

const MAX_CHIPS: usize = 8;

#[component]
pub(crate) fn SwitchBar() -> impl IntoView {
    let state = use_state();
    let heeds_background = Memo::new(move |_| {
        let is_about_all_statements = matches!(
            state.document.topic().get(),
            Topic::Termination | Topic::Classes | Topic::Paths | Topic::Rewriting
        );
        !is_about_all_statements || state.document.view().get().is_stage() || state.is_exercise()
    });
    view! {
        <Show when=move || heeds_background.get() && !state.is_exercise()>
            <div class="segments modes" role="group" aria-label="Explain by">
                <ModeButton label="Rules and facts" only=None />
                <ModeButton label="Facts only" only=Some(Only::Facts) />
                <ModeButton label="Rules only" only=Some(Only::Rules) />
            </div>
        </Show>
        {move || switch_summary(state, heeds_background.get())}
    }
}

/// Chooses which kinds of statement explanations are made of.
#[component]
fn ModeButton(label: &'static str, only: Option<Only>) -> impl IntoView {
    let state = use_state();
    let document = state.document;
    let choose = move || {
        state.change_document(|document| {
            document.only = only;
            document.chosen.clear();
            // What was a repair may now hold background.
            document.preview.clear();
        });
    };
    view! {
        <ToggleButton
            label=label
            is_pressed=Signal::derive(move || document.only().get() == only)
            action=choose
        />
    }
}

/// `None` if no switch is set that bears on what is shown.
fn switch_summary(state: AppState, heeds_background: bool) -> Option<impl IntoView> {
    let goal_info = state.results.goal_info().read();
    let only = state.document.only().get().filter(|_| heeds_background);
    let switches = state.switches.read();
    let (previewed, off): (Vec<_>, Vec<_>) =
        switches.off.iter().partition(|statement| switches.previewed.contains(statement));
    let mut locked = if heeds_background { switches.locked.clone() } else { Vec::new() };
    locked.retain(|statement| !switches.off.contains(statement));
    let is_any_switched = !switches.off.is_empty() || !locked.is_empty();
    if !is_any_switched && only.is_none() {
        return None;
    }
    let list = |label: &'static str, statements: Vec<StatementId>| {
        let is_empty = statements.is_empty();
        (!is_empty)
            .then(|| view! { <p>{label} {statement_chips(state, statements.into_iter(), MAX_CHIPS)}</p> })
    };
    let has_axioms = state.results.program_info().read().has_axioms;
    let losses = lost_facts(&goal_info.what_if, has_axioms).filter(|_| !state.is_exercise());
    let reset = move |_| {
        state.change_document(|document| {
            document.without.clear();
            document.preview.clear();
            if heeds_background {
                document.fix.clear();
            }
        });
    };
    let can_reset = is_any_switched && !state.is_exercise();
    Some(view! {
        <div class="what-if" data-testid="switches">
            <div>
                {only.map(|only| view! { <p>{mode(only)}</p> })} {list("Off: ", off)}
                {list("Off, in preview: ", previewed)} {list("Locked: ", locked)}
                {losses.map(|words| view! { <p class="aside result">{words}</p> })}
            </div>
            {can_reset.then(|| view! { <button on:click=reset>"Reset"</button> })}
        </div>
    })
}
