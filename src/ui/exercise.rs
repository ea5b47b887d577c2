//! An exercise, in place of the list: the student picks statements, and hands them in.

use leptos::prelude::*;

use crate::ui::effects::effect;

use super::statement::{chips, line};
use super::store::{Store, store};
use super::widgets::{inline, large_number};
use crate::backend::Role;
use crate::base::{Id, grouped};
use crate::kb::StatementId;
use crate::worker::protocol::{Attempt, Panel, Verdict};

/// Any others are picked in the editor's margin.
const MOST_OFFERED: usize = 100;

#[component]
pub(super) fn Exercise() -> impl IntoView {
    let store = store();
    let found = RwSignal::new(Vec::<Vec<StatementId>>::new());
    let is_repeat = RwSignal::new(false);
    effect(move || {
        store.asked.track();
        found.set(Vec::new());
    });
    let verdict = Memo::new(move |_| match &*store.panel.read() {
        Panel::Verdict(verdict) if store.attempt.read().is_handed_in => Some(verdict.clone()),
        _ => None,
    });
    effect(move || {
        if verdict.get() == Some(Verdict::Right) {
            let picked = store.attempt.get_untracked().picked;
            is_repeat.set(found.read_untracked().contains(&picked));
            found.write().extend((!is_repeat.get_untracked()).then_some(picked));
        }
    });
    let offered = move || {
        let listed = (0..store.outline.read().len())
            .map(StatementId::new)
            .filter(|&id| store.role(id) == Role::Listed);
        let mut options: Vec<_> = listed.take(MOST_OFFERED + 1).map(|id| option(store, id)).collect();
        if options.len() > MOST_OFFERED {
            options[MOST_OFFERED] =
                view! { <p class="aside">"Pick further statements in the editor's margin."</p> }.into_any();
        }
        options
    };
    let feedback = move || {
        let (class, heading, lines) = match verdict.get()? {
            Verdict::NotEnough(lines) => ("wrong", "Not enough.".into(), lines),
            Verdict::Spare(id) => (
                "almost",
                "Enough, but one is spare.".into(),
                vec![format!("The goal still follows without `{}`.", store.id(id))],
            ),
            Verdict::Right => {
                let (have, total) = (found.read().len(), store.tally.read().capped());
                let of = if store.is_complete() {
                    large_number(&store.tally.read().count)
                } else {
                    format!("at least {}", grouped(total.max(have)))
                };
                let line = match is_repeat.get() {
                    true => "You had this one already.",
                    false if store.is_complete() && have == total => "That is all of them.",
                    false => "Now look for another.",
                };
                ("right", format!("Right: {have} of {of} found."), vec![line.into()])
            }
        };
        let lines: Vec<_> = lines.iter().map(|line| view! { <p>{inline(line)}</p> }).collect();
        Some(view! { <div class=format!("verdict {class}")><strong>{heading}</strong> {lines}</div> })
    };
    view! {
        <section class="answers exercise" aria-label="Exercise">
            <p class="task">{move || match store.asked.read().entailed {
                Some(false) => "The goal does not follow, so this exercise has no answer.",
                _ => "Pick statements that are enough for the goal, with none to spare.",
            }}</p>
            <div class="list">
                {offered}
                {move || found.get().into_iter().map(|set| view! { <p class="found">"✓ " {chips(store, set.into_iter(), 20)}</p> }).collect::<Vec<_>>()}
            </div>
            <div role="status" data-testid="verdict">{feedback}</div>
            <div class="buttons">
                <button class="primary" on:click=move |_| store.attempt.write().is_handed_in = true>"Check"</button>
                <button on:click=move |_| store.attempt.set(Attempt::default())>"Clear"</button>
                <button class="quiet" on:click=move |_| {
                    if window().confirm_with_message("Leave the exercise, and show the answers?").unwrap_or(false) {
                        store.attempt.set(Attempt::default());
                        store.doc.write().exercise = false;
                    }
                }>"Give up"</button>
            </div>
        </section>
    }
}

fn option(store: Store, statement: StatementId) -> AnyView {
    view! {
        <label class="option">
            <input type="checkbox" prop:checked=move || store.attempt.read().picked.contains(&statement) on:change=move |_| store.switch(statement, false) />
            {line(store, statement)}
        </label>
    }
    .into_any()
}
