//! What the switches have changed: which statements are off or locked, and which facts and explanations that costs.

use leptos::prelude::*;

use crate::base::{counted, grouped};
use crate::kb::StatementId;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::statement_chips;
use crate::worker::protocol::{Asked, Packed};

const MAX_SWITCHED_CHIPS: usize = 8;
const MAX_CAUSE_CHIPS: usize = 4;
const MAX_LOST_CHIPS: usize = 40;

/// Lists the statements that are off or locked, if there are any.
pub(super) fn switch_summary(state: AppState) -> Option<impl IntoView> {
    let asked = state.results.asked().read();
    if asked.without.is_empty() && asked.fix.is_empty() {
        return None;
    }
    let list = |label: &'static str, statements: &[StatementId]| {
        let chips = statement_chips(state, statements.iter().copied(), MAX_SWITCHED_CHIPS);
        (!statements.is_empty()).then(|| view! { <p>{label} {chips}</p> })
    };
    let reset = move |_| {
        state.update_document(|document| {
            document.without.clear();
            document.fix.clear();
            document.preview.clear();
        });
    };
    Some(view! {
        <div class="what-if">
            <div>
                {list("Off: ", &asked.without)} {list("Locked: ", &asked.fix)}
                <p class="aside">{describe_lost_facts(&asked)}</p>
            </div>
            <button on:click=reset>"Reset"</button>
        </div>
    })
}

fn describe_lost_facts(asked: &Asked) -> Option<String> {
    let (total, lost, gained) = asked.facts?;
    let gain = if gained > 0 { format!(", {} gained", grouped(gained)) } else { String::new() };
    (!asked.without.is_empty())
        .then(|| format!("{} of {} lost{gain}.", grouped(lost), counted(total, "fact")))
}

/// A card for each explanation that no longer holds, naming the switches that ended it.
pub(super) fn lost_explanations(state: AppState) -> impl IntoView {
    let asked = state.results.asked().read();
    let card = |explanation: &Packed| {
        let mut causes = asked.without.clone();
        causes.retain(|&off| explanation.statements().any(|statement| statement == off));
        // Through negation, a statement outside the explanation can end it too.
        if causes.is_empty() {
            causes.clone_from(&asked.without);
        }
        view! {
            <div class="explanation lost">
                <span class="heading">
                    <strong>"Lost"</strong>
                    " "
                    <span>"with " {statement_chips(state, causes.into_iter(), MAX_CAUSE_CHIPS)} " off"</span>
                </span>
                {statement_chips(state, explanation.statements(), MAX_LOST_CHIPS)}
            </div>
        }
    };
    asked.lost.iter().map(card).collect_view()
}
