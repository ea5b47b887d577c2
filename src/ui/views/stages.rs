//! The replay of the method: its four stages, the slider through each, and the account of the current step.

use std::time::Duration;

use leptos::prelude::*;

use crate::ui::effects::effect;

use crate::base::grouped;
use crate::document::View;
use crate::ui::linking::tag;
use crate::ui::statement::chip;
use crate::ui::store::store;
use crate::ui::widgets::{choice, icon, icon_button, icons};
use crate::worker::protocol::{Panel, StageRow};

const TIME_FOR_STEP: Duration = Duration::from_millis(1300);

#[component]
pub(super) fn Controls() -> impl IntoView {
    let store = store();
    let last =
        Memo::new(move |_| if let Panel::Stage(stage) = &*store.panel.read() { stage.steps - 1 } else { 0 });
    let step = move || store.place.get().min(last.get());
    let is_playing = RwSignal::new(false);
    effect(move || {
        if is_playing.get() {
            let timer = set_interval_with_handle(move || store.place.set(untrack(step) + 1), TIME_FOR_STEP);
            on_cleanup(move || timer.into_iter().for_each(|timer| timer.clear()));
        }
    });
    effect(move || {
        if store.place.get() >= last.get() {
            is_playing.set(false);
        }
    });
    let play = move |_| {
        if !is_playing.get_untracked() {
            store.place.set(untrack(|| if step() == last.get() { 0 } else { step() + 1 }));
        }
        is_playing.update(|playing| *playing = !*playing);
    };
    let go = move |step: usize| {
        is_playing.set(false);
        store.place.set(step);
    };
    let stage = move |label, own: View| {
        choice(label, Signal::derive(move || store.view.get() == own), move || {
            is_playing.set(false);
            store.show(own);
        })
    };
    view! {
        <div class="toolbar stages">
            <div class="segments" role="group" aria-label="Stage">
                {stage("1 Chase", View::Chase)} {stage("2 Trace", View::Trace)} {stage("3 Clauses", View::Clauses)} {stage("4 Search", View::Search)}
            </div>
            <div class="player">
                <button on:click=play>{move || if is_playing.get() { (icon(icons::PAUSE), "Pause") } else { (icon(icons::PLAY), "Play") }}</button>
                {icon_button(icons::BACK, "Previous step", move || go(untrack(step).saturating_sub(1)))}
                <input type="range" aria-label="Step" min="0" max=move || last.get().to_string() prop:value=move || step().to_string()
                    on:input:target=move |event| go(event.target().value().parse().unwrap_or(0)) />
                {icon_button(icons::FORWARD, "Next step", move || go(untrack(step) + 1))}
            </div>
        </div>
    }
}

#[component]
pub(in crate::ui) fn Account() -> impl IntoView {
    let store = store();
    let row = move |row: &StageRow| {
        view! {
            <li data-s=tag(row.statement) class:marked=!row.tag.is_empty()>
                {row.statement.map(|id| chip(store, id))}
                <div>{row.lines.iter().map(|line| view! { <code>{line.clone()}</code> }).collect::<Vec<_>>()}</div>
                {(!row.tag.is_empty()).then(|| view! { <span class="tag">{row.tag.clone()}</span> })}
            </li>
        }
    };
    let account = move || {
        let Panel::Stage(stage) = &*store.panel.read() else { return None };
        Some(view! {
            <h2>{stage.title.clone()}</h2>
            <p>{stage.text.clone()}</p>
            <ul>{stage.rows.iter().map(row).collect::<Vec<_>>()}</ul>
            {(stage.more_rows > 0).then(|| view! { <p class="aside">{format!("and {} more", grouped(stage.more_rows))}</p> })}
        })
    };
    view! { <div class="answers account result" tabindex="0" role="group" aria-label="This step" aria-live="polite">{account}</div> }
}
