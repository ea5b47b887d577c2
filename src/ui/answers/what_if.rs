//! The explanations that the switches have ended.

use leptos::prelude::*;

use crate::kb::StatementId;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::statement_chips;

const MAX_CAUSE_CHIPS: usize = 4;
const MAX_LOST_CHIPS: usize = 40;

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
