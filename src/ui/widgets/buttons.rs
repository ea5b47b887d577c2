//! The kinds of button that appear all over the page.

use leptos::prelude::*;

use super::icons::{self, Icon};
use crate::ui::navigation::use_navigation;
use crate::ui::state::fields::*;
use crate::ui::state::use_state;

/// A button that shows only an icon. Its label is a tooltip.
#[component]
pub(crate) fn IconButton(
    icon: &'static str,
    label: &'static str,
    action: impl Fn() + 'static,
) -> impl IntoView {
    view! {
        <button class="quiet square" title=label aria-label=label on:click=move |_| action()>
            <Icon path=icon />
        </button>
    }
}

/// One of a group of buttons, of which one is pressed.
#[component]
pub(crate) fn ToggleButton(
    label: &'static str,
    #[prop(into)] is_pressed: Signal<bool>,
    action: impl Fn() + 'static,
) -> impl IntoView {
    view! {
        <button aria-pressed=move || is_pressed.get().to_string() on:click=move |_| action()>
            {label}
        </button>
    }
}

/// Turns the pages of the open view, if it has more than one. The last page is followed by the first.
#[component]
pub(crate) fn Pager(label: String, first_item: usize, page_size: usize, item_count: usize) -> impl IntoView {
    let position = use_state().view.position();
    let page = first_item / page_size;
    let page_count = item_count.div_ceil(page_size);
    let go_back = move || position.set((page + page_count - 1) % page_count);
    let go_forward = move || position.set((page + 1) % page_count);
    (page_count > 1).then(|| {
        view! {
            <div class="pager">
                <IconButton icon=icons::BACK label="Previous page" action=go_back />
                <span>{label}</span>
                <IconButton icon=icons::FORWARD label="Next page" action=go_forward />
            </div>
        }
    })
}

/// A fact that becomes the goal when it is clicked.
pub(crate) fn fact_button(fact: &str) -> impl IntoView + use<> {
    labelled_fact_button(fact, fact)
}

/// The same, under a label that may put the fact into words.
pub(crate) fn labelled_fact_button(fact: &str, label: &str) -> impl IntoView + use<> {
    let navigation = use_navigation();
    let is_code = fact == label;
    let goal = fact.to_owned();
    view! {
        <button
            class="fact"
            class:code=is_code
            title=format!("Ask about {fact}")
            on:click=move |_| navigation.ask_about(goal.clone())
        >
            {label.to_owned()}
        </button>
    }
}

/// Asks the user to confirm what a button is about to do.
pub(crate) fn confirm(question: &str) -> bool {
    window().confirm_with_message(question).unwrap_or(false)
}
