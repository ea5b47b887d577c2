//! What the switches have changed: which statements are off or locked, and which facts and explanations that costs.

use leptos::prelude::*;

use crate::base::{counted, grouped};
use crate::kb::StatementId;
use crate::service::FactCounts;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::statement_chips;
use crate::worker::protocol::GoalInfo;

const MAX_SWITCHED_CHIPS: usize = 8;
const MAX_CAUSE_CHIPS: usize = 4;
const MAX_LOST_CHIPS: usize = 40;

/// Lists the statements that are off or locked, if there are any.
pub(super) fn switch_summary(state: AppState) -> Option<impl IntoView> {
    let goal_info = state.results.goal_info().read();
    if goal_info.without.is_empty() && goal_info.fix.is_empty() {
        return None;
    }
    let list = |label: &'static str, statements: &[StatementId]| {
        let chips = statement_chips(state, statements.iter().copied(), MAX_SWITCHED_CHIPS);
        (!statements.is_empty()).then(|| view! { <p>{label} {chips}</p> })
    };
    let reset = move |_| {
        state.change_document(|document| {
            document.without.clear();
            document.fix.clear();
            document.preview.clear();
        });
    };
    Some(view! {
        <div class="what-if">
            <div>
                {list("Off: ", &goal_info.without)} {list("Locked: ", &goal_info.fix)}
                <p class="aside">{describe_lost_facts(&goal_info)}</p>
            </div>
            <button on:click=reset>"Reset"</button>
        </div>
    })
}

fn describe_lost_facts(goal_info: &GoalInfo) -> Option<String> {
    let FactCounts { total, lost, gained } = goal_info.what_if.facts?;
    let gain = if gained > 0 { format!(", {} gained", grouped(gained)) } else { String::new() };
    (!goal_info.without.is_empty())
        .then(|| format!("{} of {} lost{gain}.", grouped(lost), counted(total, "fact")))
}

/// A card for each explanation that no longer holds, naming the switches that ended it.
pub(super) fn lost_explanations(state: AppState) -> impl IntoView {
    let goal_info = state.results.goal_info().read();
    let card = |explanation: &[StatementId]| {
        let mut causes = goal_info.without.clone();
        causes.retain(|off| explanation.contains(off));
        // Through negation, a statement outside the explanation can end it too.
        if causes.is_empty() {
            causes.clone_from(&goal_info.without);
        }
        view! {
            <div class="explanation lost">
                <span class="heading">
                    <strong>"Lost"</strong>
                    " "
                    <span>"with " {statement_chips(state, causes.into_iter(), MAX_CAUSE_CHIPS)} " off"</span>
                </span>
                {statement_chips(state, explanation.iter().copied(), MAX_LOST_CHIPS)}
            </div>
        }
    };
    goal_info.what_if.lost_explanations.iter().map(Vec::as_slice).map(card).collect_view()
}
