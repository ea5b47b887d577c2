//! The share button with its pop-up, and the QR code for a projector.

use leptos::html::Div;
use leptos::prelude::*;

use super::glue;
use super::navigation::{Navigation, base_url};
use super::store::store;
use super::widgets::{icon, icons};
use crate::base::grouped;
use crate::document::{Document, LONGEST_LINK, encode};

/// A phone's camera cannot read a denser code from a screen.
const LONGEST_IN_CODE: usize = 1700;
/// Mail and chat programs may cut a longer link.
const LONG_LINK: usize = 8000;
/// Packing more than this would hold up the page, and seldom makes a link that fits.
const MOST_PACKED: usize = 6 * LONGEST_LINK;

fn link_to(fragment: String) -> String {
    format!("{}#{fragment}", base_url())
}

fn qr_code(link: String) -> Option<AnyView> {
    (link.len() <= LONGEST_IN_CODE).then(|| {
        let frame = NodeRef::<Div>::new();
        frame.on_load(move |frame| glue::draw_qr(&frame, &link));
        view! { <div class="qr" role="img" aria-label="QR code of the link" node_ref=frame></div> }.into_any()
    })
}

#[component]
pub(super) fn Share() -> impl IntoView {
    let (store, navigation) = (store(), expect_context::<Navigation>());
    let (link, outcome) = (RwSignal::new(String::new()), RwSignal::new(String::new()));
    let copy = move |text: String, what: &'static str| {
        link.set(text.clone());
        leptos::task::spawn_local(async move {
            let is_copied = glue::copy(&text).await.is_ok();
            outcome.set(if is_copied {
                format!("{what} copied.")
            } else {
                format!("{what} ready: copy it from here.")
            });
        });
    };
    let share = move |_| {
        let text = (store.doc.read_untracked().bytes() < MOST_PACKED)
            .then(|| link_to(untrack(|| navigation.fragment())));
        let Some(text) = text.filter(|own| own.len() <= LONGEST_LINK) else {
            link.set(String::new());
            return outcome.set("This is too large for a link. Send one file that holds it all: it opens when dropped on the page.".into());
        };
        navigation.share();
        copy(text, "Link");
    };
    let exercise = move |_| {
        copy(
            link_to(encode(&Document { exercise: true, chosen: Vec::new(), ..store.doc.get_untracked() })),
            "Exercise link",
        )
    };
    let embed = move |_| {
        let address = (link_to(untrack(|| navigation.fragment())) + "&embed")
            .replace('&', "&amp;")
            .replace('"', "&quot;");
        copy(
            format!(r#"<iframe src="{address}" title="Wherefore" width="100%" height="760"></iframe>"#),
            "Embed code",
        );
    };
    let details = move || {
        let text = link.get();
        (!text.is_empty()).then(|| view! {
            <input readonly aria-label="Link" prop:value=text.clone() on:focus:target=|event| event.target().select() />
            <p class="aside">"The whole example is in the link. Nothing is uploaded."</p>
            {(text.len() > LONG_LINK).then(|| view! {
                <p class="aside">{format!("At {} characters, it may get cut off in mail or chat.", grouped(text.len()))}</p>
            })}
            {text.starts_with("http").then(|| qr_code(text.clone()))}
        })
    };
    view! {
        <button class="primary" data-testid="share" popovertarget="share" popovertargetaction="show" on:click=share>{icon(icons::LINK)} "Share"</button>
        <div class="menu share" id="share" popover="auto">
            <p role="status"><strong>{outcome}</strong></p>
            {details}
            <div class="buttons" hidden=move || link.read().is_empty()>
                <button on:click=exercise>"Copy as an exercise"</button>
                <button on:click=embed>"Copy embed code"</button>
            </div>
            <div class="buttons" hidden=move || (1..=LONG_LINK).contains(&link.read().len())>
                <button on:click=move |_| super::files::save_all(store)>"Save as one file"</button>
            </div>
        </div>
    }
}

/// In projector mode, a code that takes the room to what is on the screen.
#[component]
pub(super) fn ProjectorCode() -> impl IntoView {
    let (store, navigation, is_large) = (store(), expect_context::<Navigation>(), RwSignal::new(false));
    move || {
        // No text packs to a hundredth of its size and is still a class's example.
        let fits = store.projector.get() && store.doc.read().bytes() < 100 * LONGEST_IN_CODE;
        let code = fits.then(|| qr_code(link_to(navigation.fragment())))??;
        Some(view! {
            <button class="projector-code" class:large=is_large aria-label="Enlarge or shrink the QR code" on:click=move |_| is_large.update(|large| *large = !*large)>
                {code}
            </button>
        })
    }
}
