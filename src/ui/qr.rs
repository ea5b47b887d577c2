//! QR codes of links.

use leptos::prelude::*;

use super::glue;
use super::navigation::{link_to, use_navigation};
use super::state::fields::*;
use super::state::use_state;

/// A phone's camera cannot read a denser code from a screen.
const MAX_LINK_LEN: usize = 1700;
/// A longer text would not fit even if it were compressed a hundredfold, so compressing it is not tried.
const MAX_TEXT_LEN: usize = 100 * MAX_LINK_LEN;

/// The code of a link, unless that is too long.
pub(super) fn qr_code(link: &str) -> Option<impl IntoView + use<>> {
    (link.len() <= MAX_LINK_LEN).then(|| {
        view! { <div class="qr" role="img" aria-label="QR code of the link" inner_html=glue::qr_svg(link)></div> }
    })
}

/// In projector mode, a code that takes the audience to what is on the screen.
#[component]
pub(super) fn ProjectorCode() -> impl IntoView {
    let state = use_state();
    let navigation = use_navigation();
    let is_large = RwSignal::new(false);
    move || {
        if !state.page.is_projected().get() || state.document.read().text_len() >= MAX_TEXT_LEN {
            return None;
        }
        let code = qr_code(&link_to(&navigation.fragment_to_share()))?;
        Some(view! {
            <button
                class="projector-code"
                class:large=is_large
                aria-label="Enlarge or shrink the QR code"
                on:click=move |_| is_large.update(|is_large| *is_large = !*is_large)
            >
                {code}
            </button>
        })
    }
}
