//! The question, "Why does … hold?", and the plain statement of where its answer stands.

use std::time::Duration;

use leptos::prelude::*;

use super::client::{Client, Typed};
use super::navigation::Navigation;
use super::sheet::Topics;
use super::store::{Activity, Notice, Store, put, store};
use super::widgets::{fact_button, icon, icons, inline, large_number};
use crate::base::{Outcome, counted};

#[component]
pub(super) fn Question() -> impl IntoView {
    let (store, client, typed) = (store(), expect_context::<Client>(), expect_context::<Typed>());
    let navigation = expect_context::<Navigation>();
    // An empty goal stands for the program's own, which is shown unless the user is in the empty box, and may be about to type.
    let is_cleared = RwSignal::new(false);
    let shown = Memo::new(move |_| match store.doc.read().goal.as_str() {
        "" if !is_cleared.get() => store.asked.read().goal.clone(),
        goal => goal.to_owned(),
    });
    let type_goal = move |goal: String| {
        navigation.leave_bad_link();
        is_cleared.set(goal.is_empty());
        typed.0.set_value(true);
        put(store.first_row, 0);
        store.doc.update(|doc| doc.ask(goal));
    };
    let status = Memo::new(move |_| status(store));
    let is_running = Memo::new(move |_| store.is_running());
    let is_bound = move || matches!(store.tally.read().outcome, Some(Outcome::Bound | Outcome::Skipped));
    let can_rerun =
        move || status.read().0 == "stopped" && !is_bound() || *store.activity.read() == Activity::Crashed;
    view! {
        <section class="question" aria-label="Question">
            <label class="ask">
                "Why does "
                <input aria-label="Goal" data-testid="goal" spellcheck="false" autocomplete="off" autocapitalize="off" readonly=store.is_exercise
                    placeholder=move || Some(store.asked.read().goal.clone()).filter(|goal| !goal.is_empty()).unwrap_or("a fact".into())
                    aria-invalid=move || matches!(&*store.activity.read(), Activity::Invalid { goal, .. } if !goal.is_empty()).to_string()
                    style=("--letters", move || crate::base::columns(&shown.read()).max(10).to_string())
                    prop:value=shown on:input:target=move |event| type_goal(event.target().value())
                    on:focus=move |_| is_cleared.set(shown.get_untracked().is_empty()) on:blur=move |_| is_cleared.set(false) />
                " hold?"
            </label>
            <div class="standing">
                <p class="status" class:posed=store.is_exercise class:denied=move || store.asked.read().entailed == Some(false) role="status"
                    data-testid="status" data-state=move || status.read().0 aria-busy=move || is_running.get().to_string()>
                    <strong>{move || status.read().1.clone()}</strong> " " <span>{move || inline(&status.read().2)}</span>
                </p>
                <button class="stop" data-testid="stop" hidden=move || !is_running.get() on:click=move |_| client.stop()>{icon(icons::STOP)} "Stop"</button>
                <button hidden=move || !can_rerun() on:click=move |_| client.ask(Duration::ZERO)>"Run again"</button>
                <button class="narrow-only" hidden=store.is_exercise on:click=focus_editor>"Edit"</button>
            </div>
            {move || hints(store)}
            <Topics />
        </section>
    }
}

/// On a phone the editor is below the results.
fn focus_editor(_: web_sys::MouseEvent) {
    let editor = document().query_selector(".cm-content").ok().flatten();
    editor.map(|editor| wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>(editor).focus());
}

/// The value of `data-state`, a headline, and a detail.
fn status(store: Store) -> (&'static str, String, String) {
    let (asked, tally) = (store.asked.read(), store.tally.read());
    let stale =
        if asked.goal.is_empty() { "" } else { " What is shown is stale: it is the last good result." };
    let count =
        format!("{} explanation{}", large_number(&tally.count), if tally.count == "1" { "" } else { "s" });
    if let Some(Notice::BadLink(message)) = &*store.notice.read() {
        return (
            "error",
            "The link could not be opened.".into(),
            if message.contains("cut off") { "It is cut off or damaged." } else { "" }.into(),
        );
    }
    match (&*store.activity.read(), tally.outcome) {
        (Activity::Working(progress), _) => ("running", format!("{progress}…"), String::new()),
        (Activity::Invalid { program, goal, .. }, _) => match goal.first() {
            Some(mark) => {
                ("error", "The goal has an error:".into(), format!("{}; {}.{stale}", mark.message, mark.hint))
            }
            None => ("error", format!("The text has {}.", counted(program.len(), "error")), stale.into()),
        },
        (Activity::Halted, _) => ("stopped", "Stopped before the goal was decided.".into(), stale.into()),
        (Activity::Crashed, _) => {
            let detail = "It may have run out of memory, or failed to load. Your text is safe, and it starts again when you change something.";
            ("error", "The reasoner stopped twice on this input.".into(), format!("{detail}{stale}"))
        }
        (Activity::Answered, None) => ("running", format!("{count} so far."), "Still searching…".into()),
        (Activity::Answered, Some(Outcome::Complete)) if asked.goal.is_empty() => (
            "complete",
            "Nothing to explain yet.".into(),
            "Write a fact such as `rain.` and a rule such as `wet :- rain.`".into(),
        ),
        (Activity::Answered, Some(Outcome::Complete)) if asked.entailed == Some(false) => {
            let from =
                if asked.without.is_empty() { "these rules and facts" } else { "the statements that are on" };
            ("complete", "Not entailed.".into(), format!("It does not follow from {from}."))
        }
        (Activity::Answered, Some(Outcome::Complete)) if store.is_exercise.get() => (
            "complete",
            format!("It has {count}."),
            format!("Can you find {}?", if tally.count == "1" { "it" } else { "them all" }),
        ),
        (Activity::Answered, Some(Outcome::Complete)) => {
            ("complete", format!("{count}."), "The list is complete.".into())
        }
        (Activity::Answered, Some(Outcome::Skipped)) if asked.entailed.is_none() => (
            "stopped",
            "Unknown.".into(),
            "It does not follow from what is supported, but something was skipped.".into(),
        ),
        (Activity::Answered, Some(Outcome::Skipped)) => (
            "stopped",
            format!("{count} found."),
            "With the axioms that were skipped there may be more.".into(),
        ),
        (Activity::Answered, Some(stopped)) if asked.entailed.is_none() => (
            "stopped",
            "Unknown.".into(),
            format!("The run ended before the goal was decided, because {}.", stopped.reason()),
        ),
        (Activity::Answered, Some(Outcome::Bound)) => (
            "stopped",
            format!("{count} found."),
            "Beyond the bound there may be more, or smaller ones.".into(),
        ),
        (Activity::Answered, Some(stopped)) => (
            "stopped",
            format!("{count} found."),
            format!("The list may be incomplete: the search ended because {}.", stopped.reason()),
        ),
    }
}

fn hints(store: Store) -> Option<AnyView> {
    let asked = store.asked.read();
    let goal = |goal: &String| fact_button(goal.clone(), goal.clone());
    let mut hints: Vec<_> = (asked.hints.iter())
        .map(|hint| {
            let lead = (!hint.suggestions.is_empty()).then_some(" Did you mean ");
            view! { <p>{inline(&hint.message)} {lead} {hint.suggestions.iter().map(goal).collect::<Vec<_>>()}</p> }.into_any()
        })
        .collect();
    let others: Vec<_> =
        store.outline.read().queries.iter().filter(|&own| *own != asked.goal).map(goal).collect();
    if !others.is_empty() {
        hints.push(view! { <p>"The files also ask " {others}</p> }.into_any());
    }
    if let Some((message, depth)) = asked.bound.clone() {
        let deepen = move |_| store.doc.write().depth = Some(depth);
        let label = format!("Go to depth {}", crate::base::grouped(depth));
        hints.push(
            view! { <p>{inline(&(message + ". "))} <button on:click=deepen>{label}</button></p> }.into_any(),
        );
    }
    if asked.is_inconsistent && asked.goal != crate::kb::FALSE {
        hints.push(
            view! { <p>"These statements are inconsistent. Ask why " {goal(&crate::kb::FALSE.into())}</p> }
                .into_any(),
        );
    }
    (!hints.is_empty()
        && !store.is_exercise.get()
        && matches!(*store.activity.read(), Activity::Answered | Activity::Working(_)))
    .then(|| view! { <div class="hints result">{hints}</div> }.into_any())
}
