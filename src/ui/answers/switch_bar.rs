//! What stands above the middle column, whatever that holds: the mode, and the statements that are off or locked.
//!
//! It shows just the switches that bear on the open topic or view. An exercise shows them, and lets none be changed.

use leptos::prelude::*;

use crate::kb::StatementId;
use crate::render::switches::{lost_facts, mode};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::statement_chips;

const MAX_CHIPS: usize = 6;

#[component]
pub(crate) fn SwitchBar() -> impl IntoView {
    let state = use_state();
    let heeds_background = Memo::new(move |_| state.heeds_background());
    move || switch_summary(state, heeds_background.get())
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
    if switches.off.is_empty() && locked.is_empty() && only.is_none() {
        return None;
    }
    let list = |label: &'static str, statements: Vec<StatementId>| {
        let is_empty = statements.is_empty();
        (!is_empty).then(|| view! { <p>{label} {statement_chips(state, &statements, MAX_CHIPS)}</p> })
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
            if only.is_some() {
                document.set_mode(None);
            }
        });
    };
    let can_reset = !state.is_exercise();
    Some(view! {
        <div class="what-if" data-testid="switches">
            <div>
                {only.map(|only| view! { <p>{mode(only)}</p> })} {list("Off: ", off)}
                {list("Off, to try a repair: ", previewed)} {list("Taken for granted: ", locked)}
                {losses.map(|words| view! { <p class="aside result">{words}</p> })}
            </div>
            {can_reset.then(|| view! { <button on:click=reset>"Reset"</button> })}
        </div>
    })
}
