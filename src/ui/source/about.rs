//! What stands above the editor: the document's title and notes, or the current step of a lesson.

use leptos::prelude::*;
use web_sys::MouseEvent;

use crate::ui::navigation::use_navigation;
use crate::ui::state::fields::*;
use crate::ui::state::{OpenLesson, use_state};
use crate::ui::widgets::{Icon, icons, inline_markup};

#[component]
pub(super) fn About() -> impl IntoView {
    let lesson = use_state().page.lesson();
    view! {
        <section class="about" aria-label="About this example">
            <Show when=move || lesson.read().is_some() fallback=TitleAndNotes>
                <LessonCard />
            </Show>
        </section>
    }
}

#[component]
fn TitleAndNotes() -> impl IntoView {
    let state = use_state();
    let title = state.document.title();
    let notes = state.document.notes();
    let set_title = move |event| {
        title.set(event_target_value(&event));
        state.mark_edited();
    };
    let set_notes = move |event| {
        notes.set(event_target_value(&event));
        state.mark_edited();
    };
    view! {
        <input
            class="title"
            aria-label="Title"
            placeholder="Untitled"
            readonly=move || state.is_exercise()
            prop:value=move || title.get()
            on:input=set_title
        />
        <textarea
            class="notes"
            aria-label="Notes"
            placeholder="Notes for whoever opens your link"
            rows="2"
            readonly=move || state.is_exercise()
            prop:value=move || notes.get()
            on:input=set_notes
        ></textarea>
    }
}

#[component]
fn LessonCard() -> impl IntoView {
    let lesson = use_state().page.lesson();
    let navigation = use_navigation();
    let step = move || lesson.read().as_ref().map_or(0, |open| open.address.step);
    let step_count = move || lesson.read().as_ref().map_or(1, |open| open.lesson.steps.len());
    let is_last_step = move || step() + 1 == step_count();
    let go_to_step = move |step: usize| {
        if let Some(OpenLesson { mut address, .. }) = lesson.get_untracked() {
            address.step = step;
            navigation.go_to_fragment(&address.fragment());
        }
    };
    // On the last step, the button's default action opens the menu of lessons.
    let go_forward = move |event: MouseEvent| {
        if !is_last_step() {
            event.prevent_default();
            go_to_step(step() + 1);
        }
    };
    view! {
        <div class="lesson">
            <div aria-live="polite">{move || lesson.read().as_ref().map(step_text)}</div>
            <div class="buttons">
                <span class="aside">{move || format!("Step {} of {}", step() + 1, step_count())}</span>
                <button disabled=move || step() == 0 on:click=move |_| go_to_step(step().saturating_sub(1))>
                    <Icon path=icons::BACK />
                    "Back"
                </button>
                <button
                    class="primary"
                    popovertarget=move || is_last_step().then_some("lessons")
                    on:click=go_forward
                >
                    {move || if is_last_step() { "More lessons" } else { "Next" }}
                    <Icon path=icons::FORWARD />
                </button>
            </div>
        </div>
    }
}

fn step_text(open: &OpenLesson) -> impl IntoView + use<> {
    let step = open.current_step();
    let paragraphs = step.text.split("\n\n").filter(|paragraph| !paragraph.trim().is_empty());
    view! {
        <p class="eyebrow">{open.lesson.title.clone()}</p>
        <h2>{step.title.clone()}</h2>
        {paragraphs.map(|paragraph| view! { <p>{inline_markup(paragraph)}</p> }).collect_view()}
    }
}
