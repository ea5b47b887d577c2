//! Above a long list: what all explanations share, the spread of their sizes, and the way to any of them.

use leptos::prelude::*;

use super::statement::chips;
use super::store::store;
use super::widgets::{icon_button, icons, large_number};
use crate::worker::protocol::Bar;

#[component]
pub(super) fn Spread() -> impl IntoView {
    let store = store();
    let bar = move |bar: &Bar| {
        let sizes = if bar.sizes.0 == bar.sizes.1 {
            bar.sizes.0.to_string()
        } else {
            format!("{} to {}", bar.sizes.0, bar.sizes.1)
        };
        let (label, first) = (format!("{} of size {sizes}", large_number(&bar.count)), bar.first.clone());
        let (title, height) = (label.clone(), format!("{}%", (bar.height * 100.0) as u32));
        view! { <button title=title aria-label=label style=("--height", height) on:click=move |_| store.start.set(first.clone())></button> }
    };
    let spread = move || {
        let bars = &store.tally.read().spread;
        let (least, most) = (bars.first()?.sizes.0, bars.last()?.sizes.1);
        Some(if least == most {
            view! { <p>{format!("Each has {least} statements.")}</p> }.into_any()
        } else {
            view! { <div class="bars" role="group" aria-label="Sizes"><b>{format!("Size {least}")}</b> {bars.iter().map(bar).collect::<Vec<_>>()} <b>{most}</b></div> }.into_any()
        })
    };
    let shared = move || {
        let shared = &store.rows.read().shared;
        (!shared.0.is_empty()).then(|| view! { <p>"In each: " {chips(store, shared.statements(), 8)}</p> })
    };
    let turn = move |path, label, is_later: bool| {
        let target = Memo::new(move |_| {
            store.rows.with(|rows| if is_later { rows.later.clone() } else { rows.earlier.clone() })
        });
        view! { <span hidden=move || target.read().is_none()>{icon_button(path, label, move || store.start.set(target.get_untracked().unwrap_or_default()))}</span> }
    };
    view! {
        <div class="spread result">
            {spread} {shared}
            <div class="buttons">
                <input type="search" inputmode="numeric" aria-label="Start the list at explanation number" placeholder="Go to number"
                    prop:value=store.start on:input:target=move |event| store.start.set(event.target().value()) />
                {turn(icons::BACK, "Earlier explanations", false)} {turn(icons::FORWARD, "Later explanations", true)}
            </div>
        </div>
    }
}
