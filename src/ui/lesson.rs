//! The current step of a lesson.

use leptos::prelude::*;

use super::navigation::{Navigation, step_fragment};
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
            navigation.go(&step_fragment(&name, if forward { step + 1 } else { step.saturating_sub(1) }));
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
    let next = move |event: web_sys::MouseEvent| {
        if !untrack(is_last) {
            event.prevent_default();
            turn(true);
        }
    };
    view! {
        <div class="lesson">
            <div aria-live="polite">{text}</div>
            <div class="buttons">
                <span class="aside">{move || format!("Step {} of {}", place().0 + 1, place().1)}</span>
                <button disabled=move || place().0 == 0 on:click=move |_| turn(false)>{icon(icons::BACK)} "Back"</button>
                <button class="primary" popovertarget=move || is_last().then_some("lessons") on:click=next>
                    {move || if is_last() { "More lessons" } else { "Next" }} {icon(icons::FORWARD)}
                </button>
            </div>
        </div>
    }
}
