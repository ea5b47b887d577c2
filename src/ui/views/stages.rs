//! The replay of the method: the choice of one of its four stages, a player for its steps, and the current step in words.

use std::time::Duration;

use leptos::prelude::*;

use crate::base::grouped;
use crate::document::View;
use crate::ui::highlight::statements_attribute;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{Icon, IconButton, ToggleButton, icons, statement_chip};
use crate::worker::protocol::{Panel, ReplayRow};

const STAGES: [(View, &str); 4] = [
    (View::Chase, "1 Chase"),
    (View::Trace, "2 Trace"),
    (View::Clauses, "3 Clauses"),
    (View::Search, "4 Search"),
];
const TIME_PER_STEP: Duration = Duration::from_millis(1300);

#[component]
pub(super) fn StageControls() -> impl IntoView {
    let state = use_state();
    let is_playing = RwSignal::new(false);
    let stage_button = move |(stage, label): (View, &'static str)| {
        let is_open = Signal::derive(move || state.document.view().get() == stage);
        let open = move || {
            is_playing.set(false);
            state.open_view(stage);
        };
        view! { <ToggleButton label=label is_pressed=is_open action=open /> }
    };
    view! {
        <div class="toolbar stages">
            <div class="segments" role="group" aria-label="Stage">
                {STAGES.map(stage_button)}
            </div>
            <Player is_playing=is_playing />
        </div>
    }
}

#[component]
fn Player(is_playing: RwSignal<bool>) -> impl IntoView {
    let state = use_state();
    let position = state.view.position();
    let last_step = Memo::new(move |_| match &*state.results.view_panel().read() {
        Panel::Stage(stage) => stage.step_count - 1,
        _ => 0,
    });
    let step = move || position.get().min(last_step.get());
    Effect::new(move || {
        if is_playing.get()
            && let Ok(timer) =
                set_interval_with_handle(move || position.set(untrack(step) + 1), TIME_PER_STEP)
        {
            on_cleanup(move || timer.clear());
        }
    });
    Effect::new(move || {
        if position.get() >= last_step.get() {
            is_playing.set(false);
        }
    });

    let toggle_playing = move |_| {
        let starts = !is_playing.get();
        if starts {
            position.set(if step() == last_step.get() { 0 } else { step() + 1 });
        }
        is_playing.set(starts);
    };
    let play_label = move || {
        let (icon, label) = if is_playing.get() { (icons::PAUSE, "Pause") } else { (icons::PLAY, "Play") };
        view! {
            <Icon path=icon />
            {label}
        }
    };
    let go_to_step = move |step: usize| {
        is_playing.set(false);
        position.set(step);
    };
    view! {
        <div class="player">
            <button on:click=toggle_playing>{play_label}</button>
            <IconButton
                icon=icons::BACK
                label="Previous step"
                action=move || go_to_step(step().saturating_sub(1))
            />
            <input
                type="range"
                aria-label="Step"
                min="0"
                max=move || last_step.get().to_string()
                prop:value=move || step().to_string()
                on:input=move |event| go_to_step(event_target_value(&event).parse().unwrap_or(0))
            />
            <IconButton icon=icons::FORWARD label="Next step" action=move || go_to_step(step() + 1) />
        </div>
    }
}

/// The current step in words. It takes the place of the explanations, in the middle column.
#[component]
pub(crate) fn StepDetails() -> impl IntoView {
    let state = use_state();
    let details = move || {
        let Panel::Stage(stage) = &*state.results.view_panel().read() else { return None };
        let note = (stage.more_rows > 0).then(|| format!("and {} more", grouped(stage.more_rows)));
        Some(view! {
            <h2>{stage.title.clone()}</h2>
            <p>{stage.text.clone()}</p>
            <ul>{stage.rows.iter().map(|row| step_row(state, row)).collect_view()}</ul>
            {note.map(|note| view! { <p class="aside">{note}</p> })}
        })
    };
    view! {
        <div
            class="answers step-details result"
            tabindex="0"
            role="group"
            aria-label="This step"
            aria-live="polite"
        >
            {details}
        </div>
    }
}

fn step_row(state: AppState, row: &ReplayRow) -> impl IntoView + use<> {
    view! {
        <li data-statements=statements_attribute(
            row.statement,
        )>
            {row.statement.map(|statement| statement_chip(state, statement))}
            <div>{row.lines.iter().map(|line| view! { <code>{line.clone()}</code> }).collect_view()}</div>
            {(!row.tag.is_empty()).then(|| view! { <span class="tag">{row.tag.clone()}</span> })}
        </li>
    }
}
