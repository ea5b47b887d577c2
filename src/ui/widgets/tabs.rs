//! A row of tabs for the choices that apply, and a menu, "More", for the others.

use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, MouseEvent};

use super::buttons::ToggleButton;
use super::icons::{self, Icon};
use crate::worker::client::Prominence;

#[derive(Clone, Copy)]
pub(crate) struct Choice {
    pub label: &'static str,
    /// What the menu says of it.
    pub summary: &'static str,
    pub is_open: Signal<bool>,
    pub open: Callback<()>,
}

/// The open choice always has a tab. If it would have none otherwise, that comes last, so that no other tab moves.
#[component]
pub(crate) fn TabRow(
    /// The id of the menu.
    menu: &'static str,
    /// What the button that opens the menu is called for those who cannot see where it is.
    menu_label: &'static str,
    choices: Vec<(Choice, Signal<Prominence>)>,
    /// More of the menu.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    let choices = StoredValue::new(choices);
    let with_prominence = move |is_wanted: fn(Prominence) -> bool| -> Vec<Choice> {
        let choices = choices.read_value();
        choices
            .iter()
            .filter(|(_, prominence)| is_wanted(prominence.get()))
            .map(|&(choice, _)| choice)
            .collect()
    };
    let tabs = move || {
        let others = with_prominence(|prominence| prominence != Prominence::Tab);
        let mut tabs = with_prominence(|prominence| prominence == Prominence::Tab);
        tabs.extend(others.into_iter().filter(|choice| choice.is_open.get()));
        tabs
    };
    let tab = |Choice { label, is_open, open, .. }| {
        view! { <ToggleButton label=label is_pressed=is_open action=move || open.run(()) /> }
    };
    let entries = move || {
        let choices = with_prominence(|prominence| prominence == Prominence::Menu);
        choices.into_iter().map(|choice| choice_entry(menu, choice)).collect_view()
    };
    let corner = RwSignal::new((0.0, 0.0));
    let measure_button = move |event: MouseEvent| {
        if let Some(button) = event.current_target() {
            let bounds = button.unchecked_into::<Element>().get_bounding_client_rect();
            corner.set((bounds.left(), bounds.bottom()));
        }
    };
    view! {
        <For each=tabs key=|choice| choice.label children=tab />
        <button class="more-tabs" aria-label=menu_label popovertarget=menu on:click=measure_button>
            "More"
            <Icon path=icons::DOWN />
        </button>
        <div
            class="menu under-tabs"
            id=menu
            popover="auto"
            style=("--left", move || format!("{}px", corner.get().0))
            style=("--top", move || format!("{}px", corner.get().1))
        >
            {entries}
            {children.map(|children| children())}
        </div>
    }
}

/// An entry of the menu with this id, which it closes.
pub(crate) fn choice_entry(menu: &'static str, Choice { label, summary, is_open, open }: Choice) -> AnyView {
    view! {
        <button
            class="entry"
            aria-label=label
            aria-description=summary
            aria-current=move || is_open.get().to_string()
            popovertarget=menu
            popovertargetaction="hide"
            on:click=move |_| open.run(())
        >
            <strong>{label}</strong>
            <span>{summary}</span>
        </button>
    }
    .into_any()
}
