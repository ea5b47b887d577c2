//! A menu: a button, and a native popover below it.

use js_sys::Reflect;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, Event, MouseEvent};

use crate::ui::widgets::{Icon, icons};

/// `content` is called each time that the menu opens, and what it shows does not change while the menu is open.
#[component]
pub(super) fn Menu(id: &'static str, label: &'static str, content: fn() -> AnyView) -> impl IntoView {
    let times_opened = RwSignal::new(0);
    let button_left = RwSignal::new(0.0);
    let measure_button = move |event: MouseEvent| {
        if let Some(button) = event.current_target() {
            button_left.set(button.unchecked_into::<Element>().get_bounding_client_rect().left());
        }
    };
    let count_opening = move |event: Event| {
        if Reflect::get(&event, &"newState".into()).is_ok_and(|new_state| new_state == "open") {
            *times_opened.write() += 1;
        }
    };
    view! {
        <button class="quiet" popovertarget=id on:click=measure_button>
            {label}
            <Icon path=icons::DOWN />
        </button>
        <div
            class="menu"
            id=id
            popover="auto"
            on:beforetoggle=count_opening
            style=("--left", move || format!("{}px", button_left.get()))
        >
            {move || (times_opened.get() > 0).then(|| untrack(content))}
        </div>
    }
}

/// An entry that closes the menu with the id `menu` when it is clicked.
#[component]
pub(super) fn MenuEntry(
    menu: &'static str,
    #[prop(into)] title: String,
    #[prop(into, optional)] detail: String,
    action: impl Fn() + 'static,
) -> impl IntoView {
    view! {
        <button class="entry" popovertarget=menu popovertargetaction="hide" on:click=move |_| action()>
            <strong>{title}</strong>
            <span>{detail}</span>
        </button>
    }
}
