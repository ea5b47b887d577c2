//! An exercise, in place of the list: the student picks statements and hands them in, and the worker judges the pick.

use leptos::prelude::*;

use super::digest::{digest, digest_lines, shared_fold};
use crate::backend::StatementStatus;
use crate::base::{Id, counted, grouped};
use crate::kb::StatementId;
use crate::render::contrast::{is_folded, shared_statements};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{confirm, inline_markup, large_number, statement_line};
use crate::worker::protocol::{Attempt, Panel, Verdict};

/// Any further statements are picked in the editor's margin.
const MAX_CHECKBOXES: usize = 100;

#[component]
pub(crate) fn Exercise() -> impl IntoView {
    let state = use_state();
    let attempt = state.view.attempt();
    let verdict = Memo::new(move |_| match &*state.results.view_panel().read() {
        Panel::Verdict(verdict) if attempt.read().is_handed_in => Some(verdict.clone()),
        _ => None,
    });
    let is_repeat = record_right_picks(state, verdict);
    let found = Memo::new(move |_| found_explanations(state));

    let task = move || match state.results.goal_info().read().entailed {
        Some(false) => "The goal does not follow, so this exercise has no answer.",
        _ => "Pick statements that are enough for the goal, with none to spare.",
    };
    let give_up = move |_| {
        if confirm("Leave the exercise, and show the answers?") {
            attempt.set(Attempt::default());
            state.document.found().set(Vec::new());
            state.document.exercise().set(false);
        }
    };
    let start_again = move |_| {
        if confirm("Forget the explanations that you have found?") {
            attempt.set(Attempt::default());
            state.document.found().set(Vec::new());
        }
    };
    view! {
        <section class="answers exercise" aria-label="Exercise">
            <p class="task">{task}</p>
            <div class="list">{move || checkboxes(state)} {move || found_list(state, &found.read())}</div>
            <div role="status" data-testid="verdict">
                {move || {
                    verdict
                        .get()
                        .map(|verdict| feedback(
                            state,
                            verdict,
                            Score {
                                found: found.read().len(),
                                is_repeat: is_repeat.get(),
                            },
                        ))
                }}
            </div>
            <div class="buttons">
                <button class="primary" on:click=move |_| attempt.write().is_handed_in = true>
                    "Check"
                </button>
                <button on:click=move |_| attempt.set(Attempt::default())>"Clear"</button>
                <button class="quiet" hidden=move || found.read().is_empty() on:click=start_again>
                    "Start again"
                </button>
                <button class="quiet" on:click=give_up>
                    "Give up"
                </button>
            </div>
        </section>
    }
}

/// Adds each right pick to the document, which keeps it as a draft. Says whether the latest had been found before.
fn record_right_picks(state: AppState, verdict: Memo<Option<Verdict>>) -> RwSignal<bool> {
    let is_repeat = RwSignal::new(false);
    Effect::new(move || {
        if verdict.get() == Some(Verdict::Right) {
            let picked = state.view.attempt().get_untracked().picked;
            let was_found = untrack(|| found_explanations(state)).contains(&picked);
            is_repeat.set(was_found);
            if !was_found {
                let names = state.statement_names(&picked);
                state.document.found().write().push(names);
                state.mark_edited();
            }
        }
    });
    is_repeat
}

fn found_explanations(state: AppState) -> Vec<Vec<StatementId>> {
    let session = state.session.read();
    let statements = |names: &Vec<String>| session.outline().find(&[], names).into_iter().collect();
    state.document.found().read().iter().filter_map(statements).collect()
}

fn found_list(state: AppState, found: &[Vec<StatementId>]) -> impl IntoView + use<> {
    let sets: Vec<_> = found.iter().map(Vec::as_slice).collect();
    let shared = shared_statements(&sets);
    let card = |index: usize| {
        view! {
            <div class="explanation found">
                <strong>{format!("✓ Found {}", index + 1)}</strong>
                {digest_lines(state, &digest(state, &sets, &shared, index))}
            </div>
        }
    };
    let title = format!("{} in all that you found", counted(shared.len(), "statement"));
    ((0..sets.len()).map(card).collect_view(), is_folded(&shared).then(|| shared_fold(state, title, &shared)))
}

fn checkboxes(state: AppState) -> impl IntoView {
    let checkbox = |statement: StatementId| {
        let is_picked = move || state.view.attempt().read().picked.contains(&statement);
        view! {
            <label class="option">
                <input
                    type="checkbox"
                    prop:checked=is_picked
                    on:change=move |_| state.toggle_pick(statement)
                />
                {statement_line(state, statement)}
            </label>
        }
    };
    let statement_count = state.results.program_info().read().len();
    let mut pickable = (0..statement_count)
        .map(StatementId::new)
        .filter(|&statement| state.statement_status(statement) == StatementStatus::Listed);
    let checkboxes = pickable.by_ref().take(MAX_CHECKBOXES).map(checkbox).collect_view();
    let has_more = pickable.next().is_some();
    (
        checkboxes,
        has_more.then(|| view! { <p class="aside">"Pick further statements in the editor's margin."</p> }),
    )
}

/// What the student has achieved.
struct Score {
    /// How many explanations they have found.
    found: usize,
    /// Whether the latest right pick had been found before.
    is_repeat: bool,
}

fn feedback(state: AppState, verdict: Verdict, score: Score) -> impl IntoView + use<> {
    match verdict {
        Verdict::NotEnough(reasons) => verdict_box("wrong", "Not enough.".into(), reasons),
        Verdict::Spare { count: 1, sentences } => {
            verdict_box("almost", "Enough, but one is spare.".into(), sentences)
        }
        Verdict::Spare { count, sentences } => {
            verdict_box("almost", format!("Enough, but {} are spare.", grouped(count)), sentences)
        }
        Verdict::Right => {
            let search_status = state.results.search_status().read();
            let found = score.found;
            let total = if state.is_complete() {
                large_number(&search_status.count)
            } else {
                format!("at least {}", grouped(search_status.capped().max(found)))
            };
            let advice = if score.is_repeat {
                "You had this one already."
            } else if state.is_complete() && found == search_status.capped() {
                "That is all of them."
            } else {
                "Now look for another."
            };
            verdict_box("right", format!("Right: {found} of {total} found."), vec![advice.into()])
        }
    }
}

fn verdict_box(class: &'static str, heading: String, paragraphs: Vec<String>) -> impl IntoView {
    view! {
        <div class=format!("verdict {class}")>
            <strong>{heading}</strong>
            {paragraphs.iter().map(|paragraph| view! { <p>{inline_markup(paragraph)}</p> }).collect_view()}
        </div>
    }
}
