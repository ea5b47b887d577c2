//! The share button. It copies a link, and its pop-up offers the same as a QR code, as embed code, and as a file.
//!
//! All four are made from one [`Shared`], so they agree on whether the answers are hidden.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::base::grouped;
use crate::document::{Document, LONGEST_LINK, LinkSize, Topic, View, encode};
use crate::ui::files::save_as_file;
use crate::ui::glue;
use crate::ui::navigation::{link_to, use_navigation};
use crate::ui::qr::qr_code;
use crate::ui::state::use_state;
use crate::ui::widgets::{Icon, icons};

/// Mail and chat programs may cut a longer link.
const MAX_SAFE_LINK_LEN: usize = 8000;
/// Packing a longer text would hold up the page, and seldom makes a link that fits.
const MAX_PACKED_TEXT_LEN: usize = 6 * LONGEST_LINK;
const TOO_LARGE: &str =
    "This is too large for a link. Send one file that holds it all: it opens when dropped on the page.";

/// What the pop-up hands out.
#[derive(Clone, Copy, PartialEq)]
enum Shared {
    /// What is on screen, which may itself be an exercise.
    Screen,
    /// The question on screen, as an exercise that no one has begun.
    NewExercise,
}

/// A link that some browser opens.
#[derive(Clone)]
struct SharedLink {
    address: String,
    is_too_long_for_firefox: bool,
}

#[component]
pub(crate) fn ShareButton() -> impl IntoView {
    let state = use_state();
    let navigation = use_navigation();
    let shared = RwSignal::new(Shared::Screen);
    // `None` if the document is too large.
    let link = RwSignal::new(None::<SharedLink>);
    // The link or the embed code that was last copied.
    let copied_text = RwSignal::new(String::new());
    let status = RwSignal::new(String::new());

    let hides_answers = move || shared.get() == Shared::NewExercise || state.is_exercise();
    let shared_document = move || match shared.get_untracked() {
        Shared::Screen => state.document.get_untracked(),
        Shared::NewExercise => new_exercise(state.document.get_untracked()),
    };
    let make_link = move || {
        let document = shared_document();
        if document.text_len() >= MAX_PACKED_TEXT_LEN {
            return None;
        }
        let address = link_to(&match shared.get_untracked() {
            Shared::Screen if untrack(|| state.is_alone()) => {
                untrack(|| navigation.fragment_to_share()) + "&alone"
            }
            Shared::Screen => untrack(|| navigation.fragment_to_share()),
            Shared::NewExercise => encode(&document),
        });
        match LinkSize::of(&address, &document) {
            LinkSize::Fits => Some(SharedLink { address, is_too_long_for_firefox: false }),
            LinkSize::TooLongForFirefox => Some(SharedLink { address, is_too_long_for_firefox: true }),
            _ => None,
        }
    };
    let copy = move |text: String, description: &'static str| {
        copied_text.set(text.clone());
        status.set(String::new());
        spawn_local(async move {
            status.set(match glue::copy_text(&text).await {
                Ok(()) => format!("{description} copied."),
                Err(_) => format!("{description} ready: copy it from here."),
            });
        });
    };
    let share = move |what: Shared| {
        shared.set(what);
        link.set(make_link());
        let Some(SharedLink { address, .. }) = link.get_untracked() else {
            return status.set(TOO_LARGE.into());
        };
        if what == Shared::Screen {
            navigation.show_link_in_address();
        }
        copy(address, if untrack(hides_answers) { "Exercise link" } else { "Link" });
    };
    let copy_embed_code = move |_| {
        if let Some(SharedLink { address, .. }) = link.get_untracked() {
            let description = if untrack(hides_answers) { "Exercise embed code" } else { "Embed code" };
            copy(embed_code(&address), description);
        }
    };
    // Within an exercise there is no way to the answers.
    let other_form = move || {
        if shared.get() == Shared::NewExercise && !state.is_exercise() {
            Shared::Screen
        } else {
            Shared::NewExercise
        }
    };
    let other_form_label = move || match (other_form(), link.read().is_some()) {
        (Shared::NewExercise, true) => "Copy as an exercise",
        (Shared::NewExercise, false) => "Make it an exercise",
        (Shared::Screen, true) => "Copy with the answers",
        (Shared::Screen, false) => "Include the answers",
    };
    let summary = move || match (shared.get(), state.is_exercise()) {
        (Shared::Screen, false) => "You are sharing what you see, with its answers.",
        (Shared::Screen, true) => "You are sharing this exercise, as far as you have got.",
        (Shared::NewExercise, _) => {
            "You are sharing an exercise. The answers are hidden; the title and notes are not."
        }
    };
    let is_safe_to_send =
        move || link.read().as_ref().is_some_and(|link| link.address.len() <= MAX_SAFE_LINK_LEN);
    view! {
        <button
            class="primary"
            data-testid="share"
            popovertarget="share"
            popovertargetaction="show"
            on:click=move |_| share(Shared::Screen)
        >
            <Icon path=icons::LINK />
            <span>"Share"</span>
        </button>
        <div class="menu share" id="share" popover="auto">
            <div role="status">
                <p class="share-status">
                    <strong>{status}</strong>
                </p>
                <p class="shared" class:is-exercise=hides_answers>
                    {summary}
                </p>
            </div>
            <div class="buttons">
                <button on:click=move |_| share(untrack(other_form))>{other_form_label}</button>
                <button hidden=move || link.read().is_none() on:click=copy_embed_code>
                    "Copy embed code"
                </button>
                <button hidden=is_safe_to_send on:click=move |_| save_as_file(shared_document())>
                    "Save as one file"
                </button>
            </div>
            {move || link.read().as_ref().map(|link| link_details(link, copied_text))}
        </div>
    }
}

/// The same question as an exercise. It keeps nothing that was chosen among the answers, or that says how they were
/// shown: a monomial or a previewed repair would give one away.
fn new_exercise(document: Document) -> Document {
    Document {
        exercise: true,
        found: Vec::new(),
        chosen: Vec::new(),
        preview: Vec::new(),
        monomial: String::new(),
        topic: Topic::default(),
        view: View::default(),
        scope: None,
        pins: Vec::new(),
        semiring: None,
        ..document
    }
}

fn embed_code(link: &str) -> String {
    let source = format!("{link}&embed").replace('&', "&amp;").replace('"', "&quot;");
    format!(r#"<iframe src="{source}" title="Wherefore" width="100%" height="760"></iframe>"#)
}

fn link_details(link: &SharedLink, copied_text: RwSignal<String>) -> impl IntoView + use<> {
    let risk = if link.is_too_long_for_firefox {
        "it is over Firefox’s limit of 1 MB, and will not open there"
    } else {
        "it may get cut off in mail or chat"
    };
    let len = link.address.len();
    let warning = (len > MAX_SAFE_LINK_LEN).then(|| format!(" At {} characters, {risk}.", grouped(len)));
    let code = qr_code(&link.address);
    let code_note =
        if code.is_some() { "Click the code to fill the screen." } else { "It is too long for a QR code." };
    view! {
        <input
            readonly
            aria-label="Link"
            prop:value=move || copied_text.get()
            on:focus:target=|event| event.target().select()
        />
        <p class="aside">
            "The whole example is in the link. Nothing is uploaded." {warning} " " {code_note}
        </p>
        {code}
    }
}
