//! The explanations that the switches have ended.

use leptos::prelude::*;

use super::digest::{digest, digest_lines, shared_fold};
use crate::base::counted;
use crate::render::contrast::{is_folded, shared_statements};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::statement_chips;

const MAX_CAUSE_CHIPS: usize = 4;

/// A card for each explanation that no longer holds, naming the switches that ended it.
pub(super) fn lost_explanations(state: AppState) -> Option<impl IntoView> {
    let goal_info = state.results.goal_info().read();
    let lost = &goal_info.what_if.lost_explanations;
    if lost.is_empty() {
        return None;
    }
    // They are set against the explanations that are left, above them.
    let rows = &state.results.rows().read().rows;
    let sets: Vec<_> = rows.iter().map(|row| &row.statements).chain(lost).map(Vec::as_slice).collect();
    let shared = shared_statements(&sets);
    let card = |index: usize| {
        let mut causes = goal_info.without.clone();
        causes.retain(|off| sets[index].contains(off));
        // Through negation, a statement outside the explanation can end it too.
        if causes.is_empty() {
            causes.clone_from(&goal_info.without);
        }
        view! {
            <div class="explanation lost">
                <span class="heading">
                    <strong>"Lost without"</strong>
                    " "
                    {statement_chips(state, &causes, MAX_CAUSE_CHIPS)}
                </span>
                {digest_lines(state, &digest(state, &sets, &shared, index))}
            </div>
        }
    };
    // With several left, the list has its own fold, which holds these.
    let title = format!("{} shared", counted(shared.len(), "statement"));
    let fold = (rows.len() < 2 && is_folded(&shared)).then(|| shared_fold(state, title, &shared));
    Some(((rows.len()..sets.len()).map(card).collect_view(), fold))
}
