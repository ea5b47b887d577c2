//! The current step of a lesson.

use leptos::prelude::*;

use super::navigation::Navigation;
use super::store::store;
use super::widgets::{icon, icons, inline};

#[component]
pub(super) fn LessonCard() -> impl IntoView {
    let (store, navigation) = (store(), expect_context::<Navigation>());
    let place = move || {
        store
            .lesson
            .with(|open| open.as_ref().map_or((0, 1), |(_, lesson, step)| (*step, lesson.steps.len())))
    };
    let turn = move |forward: bool| {
        if let Some((name, _, step)) = store.lesson.get_untracked() {
            navigation.go_to_lesson_step(&name, if forward { step + 1 } else { step.saturating_sub(1) });
        }
    };
    let text = move || {
        let open = store.lesson.read();
        let (_, lesson, step) = open.as_ref()?;
        let paragraphs =
            lesson.steps[*step].text.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty());
        Some(view! {
            <p class="eyebrow">{lesson.title.clone()}</p>
            <h2>{lesson.steps[*step].title.clone()}</h2>
            {paragraphs.map(|paragraph| view! { <p>{inline(paragraph)}</p> }).collect::<Vec<_>>()}
        })
    };
    let is_last = move || place().0 + 1 == place().1;
    view! {
        <div class="lesson">
            <div aria-live="polite">{text}</div>
            <div class="buttons">
                <span class="aside">{move || format!("Step {} of {}", place().0 + 1, place().1)}</span>
                <button disabled=move || place().0 == 0 on:click=move |_| turn(false)>{icon(icons::BACK)} "Back"</button>
                <button class="primary" hidden=is_last on:click=move |_| turn(true)>"Next" {icon(icons::FORWARD)}</button>
                <button class="primary" hidden=move || !is_last() popovertarget="lessons">"More lessons"</button>
            </div>
        </div>
    }
}
