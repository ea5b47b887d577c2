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

/// The code of a link, unless that is too long. A click opens it across the screen, in a pop-up with the given id.
pub(super) fn qr_code(link: &str, id: &'static str) -> Option<impl IntoView + use<>> {
    let svg = (link.len() <= MAX_LINK_LEN).then(|| glue::qr_svg(link))?;
    Some(view! {
        <button class="qr" popovertarget=id aria-label="Enlarge the QR code" inner_html=svg.clone()></button>
        <div class="large-qr" id=id popover="auto" role="dialog" aria-label="QR code of the link">
            <button popovertarget=id popovertargetaction="hide" autofocus>
                <span class="qr" aria-hidden="true" inner_html=svg></span>
                <span class="close">"Close"</span>
            </button>
        </div>
    })
}

/// In projector mode, a code that takes the audience to what is on the screen.
#[component]
pub(super) fn ProjectorCode() -> impl IntoView {
    let state = use_state();
    let navigation = use_navigation();
    move || {
        if !state.page.is_projected().get() || state.document.read().text_len() >= MAX_TEXT_LEN {
            return None;
        }
        let code = qr_code(&link_to(&navigation.fragment_to_share()), "projected-code")?;
        Some(view! { <div class="projector-code">{code}</div> })
    }
}
