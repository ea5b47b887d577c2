//! QR codes of links.

use leptos::prelude::*;

use super::glue;

/// A phone's camera cannot read a denser code from a screen.
const MAX_LINK_LEN: usize = 1700;

/// The code of a link, unless that is too long. A click opens it across the screen.
pub(super) fn qr_code(link: &str) -> Option<impl IntoView + use<>> {
    let id = "large-qr";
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
