//! An exercise, in place of the list: the student picks statements and hands them in, and the worker judges the pick.

use leptos::prelude::*;

use crate::backend::StatementStatus;
use crate::base::{Id, grouped};
use crate::kb::StatementId;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{confirm, inline_markup, large_number, statement_chips, statement_line};
use crate::worker::protocol::{Attempt, Panel, Verdict};

/// Any further statements are picked in the editor's margin.
const MAX_CHECKBOXES: usize = 100;
const MAX_FOUND_CHIPS: usize = 20;

/// What the student has achieved on the current question.
#[derive(Default)]
struct Score {
    found: Vec<Vec<StatementId>>,
    /// Whether the latest right pick had been found before.
    is_repeat: bool,
}

#[component]
pub(crate) fn Exercise() -> impl IntoView {
    let state = use_state();
    let attempt = state.view.attempt();
    let verdict = Memo::new(move |_| match &*state.results.view_panel().read() {
        Panel::Verdict(verdict) if attempt.read().is_handed_in => Some(verdict.clone()),
        _ => None,
    });
    let score = keep_score(state, verdict);

    let task = move || match state.results.goal_info().read().entailed {
        Some(false) => "The goal does not follow, so this exercise has no answer.",
        _ => "Pick statements that are enough for the goal, with none to spare.",
    };
    let found_row = move |explanation: &Vec<StatementId>| {
        view! { <p class="found">"✓ " {statement_chips(state, explanation.iter().copied(), MAX_FOUND_CHIPS)}</p> }
    };
    let give_up = move |_| {
        if confirm("Leave the exercise, and show the answers?") {
            attempt.set(Attempt::default());
            state.document.exercise().set(false);
        }
    };
    view! {
        <section class="answers exercise" aria-label="Exercise">
            <p class="task">{task}</p>
            <div class="list">
                {move || checkboxes(state)} {move || score.read().found.iter().map(found_row).collect_view()}
            </div>
            <div role="status" data-testid="verdict">
                {move || verdict.get().map(|verdict| feedback(state, verdict, &score.read()))}
            </div>
            <div class="buttons">
                <button class="primary" on:click=move |_| attempt.write().is_handed_in = true>
                    "Check"
                </button>
                <button on:click=move |_| attempt.set(Attempt::default())>"Clear"</button>
                <button class="quiet" on:click=give_up>
                    "Give up"
                </button>
            </div>
        </section>
    }
}

/// Records each right pick, and starts afresh with each question.
fn keep_score(state: AppState, verdict: Memo<Option<Verdict>>) -> RwSignal<Score> {
    let score = RwSignal::new(Score::default());
    Effect::new(move || {
        state.results.goal_info().track();
        score.set(Score::default());
    });
    Effect::new(move || {
        if verdict.get() == Some(Verdict::Right) {
            let picked = state.view.attempt().get_untracked().picked;
            let mut score = score.write();
            score.is_repeat = score.found.contains(&picked);
            if !score.is_repeat {
                score.found.push(picked);
            }
        }
    });
    score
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

fn feedback(state: AppState, verdict: Verdict, score: &Score) -> impl IntoView + use<> {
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
            let found = score.found.len();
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
