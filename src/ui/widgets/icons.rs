//! Icons, as SVG paths on a grid of 24 by 24.

use leptos::prelude::*;

pub(crate) const BACK: &str = "M15 5l-7 7 7 7";
pub(crate) const CLOSE: &str = "M6 6l12 12M18 6L6 18";
pub(crate) const DOWN: &str = "M6 9l6 6 6-6";
pub(crate) const ENLARGE: &str = "M14 4h6v6M20 4l-7 7M10 20H4v-6M4 20l7-7";
pub(crate) const FIT: &str = "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5";
pub(crate) const FORWARD: &str = "M9 5l7 7-7 7";
pub(crate) const LINK: &str =
    "M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1";
pub(crate) const LOCK: &str = "M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3";
pub(crate) const LOGO: &str = "M12 4a2 2 0 1 0 .01 0zM5 16a2 2 0 1 0 .01 0zM19 16a2 2 0 1 0 .01 0z";
pub(crate) const MINUS: &str = "M5 12h14";
pub(crate) const PAUSE: &str = "M8 5v14M16 5v14";
pub(crate) const PLAY: &str = "M7 4.5v15l12-7.5z";
pub(crate) const PLUS: &str = "M5 12h14M12 5v14";
pub(crate) const POWER: &str = "M12 3v9M7 6.5a7.5 7.5 0 1 0 10 0";
pub(crate) const PROJECTOR: &str = "M3 4h18v12H3zM12 16v4M8 20h8";
pub(crate) const REDO: &str = "M15 5l5 5-5 5M20 10H9.5a4.5 4.5 0 0 0 0 9H12";
pub(crate) const STOP: &str = "M7 7h10v10H7z";
pub(crate) const THEME: &str = "M20 14.5A8.5 8.5 0 1 1 9.5 4A7 7 0 0 0 20 14.5z";
pub(crate) const UNDO: &str = "M9 5l-5 5 5 5M4 10h10.5a4.5 4.5 0 0 1 0 9H12";

#[component]
pub(crate) fn Icon(path: &'static str) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=path />
        </svg>
    }
}
