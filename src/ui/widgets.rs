//! Small parts that several components share.

use leptos::prelude::*;

use super::navigation::Navigation;
use super::store::store;
use crate::base::grouped;

/// Line drawings on a grid of 24 by 24.
pub(super) mod icons {
    pub const BACK: &str = "M15 5l-7 7 7 7";
    pub const CLOSE: &str = "M6 6l12 12M18 6L6 18";
    pub const DOWN: &str = "M6 9l6 6 6-6";
    pub const FIT: &str = "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5";
    pub const FORWARD: &str = "M9 5l7 7-7 7";
    pub const LINK: &str =
        "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1";
    pub const LOCK: &str = "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3";
    pub const LOGO: &str = "M12 4a2 2 0 1 0 .01 0zM5 16a2 2 0 1 0 .01 0zM19 16a2 2 0 1 0 .01 0z";
    pub const MINUS: &str = "M5 12h14";
    pub const PAUSE: &str = "M8 5v14M16 5v14";
    pub const PLAY: &str = "M7 4.5v15l12-7.5z";
    pub const PLUS: &str = "M5 12h14M12 5v14";
    pub const POWER: &str = "M12 3v9M7 6.5a7.5 7.5 0 1 0 10 0";
    pub const PROJECTOR: &str = "M3 4h18v12H3zM12 16v4M8 20h8";
    pub const STOP: &str = "M7 7h10v10H7z";
    pub const THEME: &str = "M20 14.5A8.5 8.5 0 1 1 9.5 4A7 7 0 0 0 20 14.5z";
}

pub(super) fn icon(path: &'static str) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=path /></svg> }
}

pub(super) fn icon_button(path: &'static str, label: &'static str, action: impl Fn() + 'static) -> AnyView {
    let action: Box<dyn Fn()> = Box::new(action);
    view! { <button class="quiet square" title=label aria-label=label on:click=move |_| action()>{icon(path)}</button> }.into_any()
}

/// One of several buttons of which one is on.
pub(super) fn choice(label: &'static str, is_on: Signal<bool>, action: impl Fn() + 'static) -> AnyView {
    let action: Box<dyn Fn()> = Box::new(action);
    view! { <button aria-pressed=move || is_on.get().to_string() on:click=move |_| action()>{label}</button> }
        .into_any()
}

/// A fact that asks about itself when clicked.
pub(super) fn fact_button(fact: String, shown: String) -> AnyView {
    let navigation = expect_context::<Navigation>();
    let (title, is_code) = (format!("Ask about {fact}"), fact == shown);
    view! { <button class="fact" class:code=is_code title=title on:click=move |_| navigation.ask_about(fact.clone())>{shown}</button> }.into_any()
}

/// A line of text in which backticks mark code, and double asterisks bold type.
pub(super) fn inline(text: &str) -> AnyView {
    let is_odd = || [false, true].into_iter().cycle();
    let mut parts = Vec::new();
    for (run, is_code) in text.split('`').zip(is_odd()) {
        if is_code {
            parts.push(view! { <code>{run.to_owned()}</code> }.into_any());
            continue;
        }
        for (words, is_bold) in run.split("**").map(str::to_owned).zip(is_odd()) {
            parts.push(if is_bold {
                view! { <strong>{words}</strong> }.into_any()
            } else {
                words.into_any()
            });
        }
    }
    parts.into_any()
}

/// A decimal number with its thousands marked, or rounded down if it would fill a line.
pub(super) fn large_number(digits: &str) -> String {
    match digits.len() {
        ..=33 => grouped(digits),
        len => format!("{}.{}… × 10^{}", &digits[..1], &digits[1..4], len - 1),
    }
}

pub(super) fn empty(text: impl Into<String>) -> AnyView {
    view! { <p class="empty">{text.into()}</p> }.into_any()
}

/// Turns the pages of the open view, if it has more than one.
pub(super) fn pager(label: String, first: usize, size: usize, total: usize) -> AnyView {
    if total <= size {
        return ().into_any();
    }
    let (place, page, pages) = (store().place, first / size, total.div_ceil(size));
    view! {
        <div class="pager">
            {icon_button(icons::BACK, "Previous page", move || place.set((page + pages - 1) % pages))}
            <span>{label}</span>
            {icon_button(icons::FORWARD, "Next page", move || place.set((page + 1) % pages))}
        </div>
    }
    .into_any()
}
