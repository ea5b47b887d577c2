//! The question, "Why does … hold?", and the status of its answer in plain words.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

use super::answers::TopicTabs;
use super::connection::Connection;
use super::glue;
use super::navigation::use_navigation;
use super::source::place_of;
use super::state::fields::*;
use super::state::{AppState, Notice, use_state};
use super::widgets::{Icon, fact_button, icons, inline_markup, large_number, spans};
use crate::base::{Completeness, Incompleteness, columns, counted, grouped};
use crate::kb::FALSE;
use crate::render::bounds::BoundAdvice;
use crate::render::explain::{SearchStatus, status};
use crate::render::hints;
use crate::render::verdict::question_ending;
use crate::render::warnings::contradiction_lead;
use crate::service::{Contradiction, Hint};
use crate::worker::client::{Activity, Event, Obstacle};

/// The goal's box is at least this many characters wide.
const MIN_GOAL_COLUMNS: usize = 10;

#[component]
pub(super) fn Question() -> impl IntoView {
    let state = use_state();
    view! {
        <section class="question" aria-label="Question">
            <GoalField />
            <StatusBar />
            <TopicTabs />
            {move || hints(state)}
            {move || depth_setting(state)}
        </section>
    }
}

#[component]
fn GoalField() -> impl IntoView {
    let state = use_state();
    let navigation = use_navigation();
    let answered_goal = move || state.results.goal_info().read().goal.clone();
    // An empty goal stands for the program's own. That is filled in, unless the user is in the empty box to type.
    let stays_empty = RwSignal::new(false);
    let text = Memo::new(move |_| match state.document.goal().get() {
        goal if goal.is_empty() && !stays_empty.get() => answered_goal(),
        goal => goal,
    });
    let type_goal = move |event| {
        let goal = event_target_value(&event);
        navigation.leave_bad_link();
        stays_empty.set(goal.is_empty());
        state.note_key();
        state.view.first_row().set_if_changed(0);
        state.set_goal(goal);
    };
    let placeholder =
        move || Some(answered_goal()).filter(|goal| !goal.is_empty()).unwrap_or("a fact".into());
    let is_invalid = move || matches!(&*state.results.activity().read(), Activity::Invalid { goal, .. } if !goal.is_empty());
    // Only the words after the box change, so that the box stays where it is.
    let ending = move || {
        let goal_info = state.results.goal_info().read();
        let is_inconsistent = goal_info.contradiction == Some(Contradiction::Found);
        match *state.results.activity().read() {
            Activity::Halted => question_ending(&text.read(), None, false),
            _ if goal_info.goal.is_empty() => question_ending(&text.read(), Some(true), false),
            _ => question_ending(&goal_info.goal, goal_info.entailed, is_inconsistent),
        }
    };
    view! {
        <label class="goal-field">
            "Why does "
            <input
                aria-label="Goal"
                data-testid="goal"
                spellcheck="false"
                autocomplete="off"
                autocapitalize="off"
                readonly=move || state.is_exercise()
                placeholder=placeholder
                class:result=move || state.document.goal().read().is_empty() && !text.read().is_empty()
                aria-invalid=move || is_invalid().to_string()
                style=("--columns", move || columns(&text.read()).max(MIN_GOAL_COLUMNS).to_string())
                prop:value=text
                on:input=type_goal
                on:focus=move |_| stays_empty.set(text.get_untracked().is_empty())
                on:blur=move |_| stays_empty.set(false)
            /> " " <span class="ending">{ending}</span>
        </label>
    }
}

#[component]
fn StatusBar() -> impl IntoView {
    let state = use_state();
    let connection = expect_context::<Connection>();
    let status = Memo::new(move |_| Status::of(state));
    let is_running = Memo::new(move |_| state.is_running());
    let can_rerun = move || {
        let cause = state.results.search_status().read().end.and_then(Completeness::main_cause);
        let would_end_alike = matches!(cause, Some(Incompleteness::Bound | Incompleteness::Skipped));
        (status.read().kind == StatusKind::Stopped && !would_end_alike)
            || matches!(
                *state.results.activity().read(),
                Activity::Crashed | Activity::NoWorker(Obstacle::Unreachable)
            )
    };
    let is_outdated = move || *state.results.activity().read() == Activity::NoWorker(Obstacle::Outdated);
    view! {
        <div class="status-bar">
            <p
                class="status"
                class:is-exercise=move || state.is_exercise()
                class:not-entailed=move || state.results.goal_info().read().entailed == Some(false)
                role="status"
                data-testid="status"
                data-state=move || status.read().kind.name()
                aria-busy=move || is_running.get().to_string()
            >
                <strong>{move || status.read().headline.clone()}</strong>
                " "
                <span>{move || inline_markup(&status.read().detail)}</span>
            </p>
            <button
                class="stop"
                data-testid="stop"
                hidden=move || !is_running.get()
                on:click=move |_| connection.dispatch(Event::Stop)
            >
                <Icon path=icons::STOP />
                "Stop"
            </button>
            <button hidden=move || !can_rerun() on:click=move |_| connection.dispatch(Event::Rerun)>
                "Run again"
            </button>
            <Show when=is_outdated>
                <button on:click=|_| glue::open_new_release()>"Reload"</button>
            </Show>
            <button class="narrow-only" hidden=move || state.is_exercise() on:click=|_| focus_editor()>
                "Edit"
            </button>
        </div>
    }
}

/// On a phone the editor is below the results, and this scrolls to it.
fn focus_editor() {
    if let Ok(Some(editor)) = document().query_selector(".cm-content") {
        let _ = editor.unchecked_into::<HtmlElement>().focus();
    }
}

#[derive(PartialEq)]
struct Status {
    kind: StatusKind,
    headline: String,
    detail: String,
}

#[derive(Clone, Copy, PartialEq)]
enum StatusKind {
    Running,
    Complete,
    Stopped,
    Error,
}

impl StatusKind {
    /// The value of `data-state`, on which other people's scripts rely.
    fn name(self) -> &'static str {
        match self {
            Self::Running => "running",
            Self::Complete => "complete",
            Self::Stopped => "stopped",
            Self::Error => "error",
        }
    }

    fn with(self, headline: impl Into<String>, detail: impl Into<String>) -> Status {
        Status { kind: self, headline: headline.into(), detail: detail.into() }
    }
}

impl Status {
    fn of(state: AppState) -> Self {
        use StatusKind::{Error, Running, Stopped};
        if let Some(Notice::BadLink(message)) = &*state.page.notice().read() {
            let detail = if message.contains("cut off") { "It is cut off or damaged." } else { "" };
            return Error.with("The link could not be opened.", detail);
        }
        let has_results = !state.results.goal_info().read().goal.is_empty();
        let stale = if has_results { " What is shown is stale: it is the last good result." } else { "" };
        match &*state.results.activity().read() {
            Activity::Working(progress) => Running.with(format!("{progress}…"), ""),
            Activity::Answered => Self::of_results(state),
            Activity::Invalid { program, goal, .. } => match goal.first() {
                Some(error) => {
                    Error.with("The goal has an error:", format!("{}; {}.{stale}", error.message, error.hint))
                }
                None if program.first().is_some_and(|error| error.is_error_for_goal) => Error.with(
                    "The goal may depend on a statement that was skipped.",
                    format!("It is on line {}. Other goals can still be asked.{stale}", program[0].line),
                ),
                None => {
                    let first = program.first().map_or(String::new(), |error| {
                        let lead = if program.len() == 1 { "At" } else { "The first is at" };
                        let place = place_of(&state.document.read_untracked(), error);
                        format!("{lead} {place}: {}.", error.message)
                    });
                    Error.with(format!("The text has {}.", counted(program.len(), "error")), first + stale)
                }
            },
            Activity::Halted => Stopped.with("Stopped before the goal was decided.", ""),
            Activity::Crashed => {
                let detail = "It may have run out of memory. Your text is safe, and it starts again when you change something.";
                Error.with("The reasoner stopped twice on this input.", detail)
            }
            Activity::NoWorker(obstacle) => Self::of_obstacle(*obstacle),
        }
    }

    fn of_obstacle(obstacle: Obstacle) -> Self {
        let is_framed = window().top().ok().flatten().is_some_and(|top| top != window());
        let (headline, advice) = match obstacle {
            Obstacle::Forbidden if is_framed => (
                "The reasoner cannot start in this frame.",
                "It needs a Web Worker. Open the page in a new tab, or give the frame `sandbox=\"allow-scripts allow-same-origin\"`.",
            ),
            Obstacle::Forbidden => (
                "The reasoner cannot start.",
                "It needs a Web Worker, which this browser, an extension or the site’s security policy forbids. Allow workers, or try another browser.",
            ),
            Obstacle::Unreachable => ("The reasoner could not be downloaded.", "Check your connection."),
            Obstacle::Outdated => {
                ("Wherefore was updated while this page loaded.", "Reload it to get the new version.")
            }
        };
        StatusKind::Error.with(headline, format!("{advice} Your text is kept."))
    }

    fn of_results(state: AppState) -> Self {
        use StatusKind::{Complete, Running, Stopped};
        let goal_info = state.results.goal_info().read();
        let search_status = state.results.search_status().read();
        let kind = match search_status.end {
            None => Running,
            Some(end) if end.is_complete() => Complete,
            Some(_) => Stopped,
        };
        if kind == Complete && goal_info.goal.is_empty() {
            return kind.with(
                "Nothing to explain yet.",
                "Write a fact such as `rain.` and a rule such as `wet :- rain.`",
            );
        }
        let summary = status(&SearchStatus {
            number: &large_number(&search_status.count),
            entailed: goal_info.entailed,
            end: search_status.end,
            is_inconsistent: goal_info.contradiction == Some(Contradiction::Found),
            has_switches_off: !goal_info.without.is_empty(),
            is_exercise: state.is_exercise(),
        });
        kind.with(summary.headline, summary.detail)
    }
}

/// The depth, while one is set. It is shown whatever became of the question, since it may be what stopped that.
fn depth_setting(state: AppState) -> Option<impl IntoView> {
    let depth = state.document.depth().get()?;
    let go_back = move |_| state.change_document(|document| document.depth = None);
    Some(view! {
        <div class="hints" data-testid="depth">
            <p>
                {format!("New values are bounded at a depth of {}. ", grouped(depth))}
                <button hidden=move || state.is_exercise() on:click=go_back>
                    "Use the automatic bound"
                </button>
            </p>
        </div>
    })
}

/// What may be amiss with the goal's names. It comes and goes with each key, so it stands where it moves no control.
#[component]
pub(super) fn GoalHints() -> impl IntoView {
    let state = use_state();
    let paragraph = move |hint: &Hint| {
        let lead_in = (!hint.suggestions.is_empty()).then_some(" Did you mean ");
        let suggestions = hint.suggestions.iter().map(|goal| fact_button(goal)).collect_view();
        view! { <p>{spans(state, &hints::message(hint))} {lead_in} {suggestions}</p> }.into_any()
    };
    move || hint_box(state, state.results.goal_info().read().hints.iter().map(paragraph).collect())
}

/// Other goals that the user may want, and the way past a bound.
fn hints(state: AppState) -> Option<AnyView> {
    let goal_info = state.results.goal_info().read();
    let mut hints = Vec::new();
    hints.extend(goal_info.remarks.iter().map(|remark| view! { <p>{spans(state, remark)}</p> }.into_any()));
    let program_info = state.results.program_info().read();
    let other_goals: Vec<_> = program_info
        .queries
        .iter()
        .filter(|&goal| *goal != goal_info.goal)
        .map(|goal| fact_button(goal))
        .collect();
    if !other_goals.is_empty() {
        hints.push(view! { <p>"The files also ask " {other_goals}</p> }.into_any());
    }
    if let Some(BoundAdvice { message, next_depth: depth }) = goal_info.bound.clone() {
        let message = inline_markup(&format!("{message}. "));
        let deepen = move |_| state.change_document(|document| document.depth = Some(depth));
        let label = format!("Go to depth {}", grouped(depth));
        hints.push(view! { <p>{message} <button on:click=deepen>{label}</button></p> }.into_any());
    }
    if let Some(contradiction) = goal_info.contradiction {
        hints.push(view! { <p>{contradiction_lead(contradiction)} {fact_button(FALSE)}</p> }.into_any());
    }
    hint_box(state, hints)
}

fn hint_box(state: AppState, hints: Vec<AnyView>) -> Option<AnyView> {
    let is_current = || matches!(*state.results.activity().read(), Activity::Answered | Activity::Working(_));
    (!hints.is_empty() && !state.is_exercise() && is_current())
        .then(|| view! { <div class="hints result">{hints}</div> }.into_any())
}
