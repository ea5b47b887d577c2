//! The bar at the top of the page.
//!
//! | File | Holds |
//! |---|---|
//! | `menu.rs` | a button with its pop-up |
//! | `open.rs` | the menus of examples, lessons and drafts |
//! | `export.rs` | the menu of exports |
//! | `share.rs` | the share button |

mod export;
mod menu;
mod open;
mod share;

use export::ExportMenu;
use leptos::prelude::*;
use open::{DraftsMenu, ExamplesMenu, LessonsMenu};
pub(super) use share::ShareButton;

use super::glue;
use super::navigation::{link_to, use_navigation};
use super::state::fields::*;
use super::state::use_state;
use super::widgets::{Icon, IconButton, icons};

#[component]
pub(super) fn Header() -> impl IntoView {
    let is_projected = use_state().page.is_projected();
    let navigation = use_navigation();
    let open_in_new_tab = move |_| {
        let link = link_to(&untrack(|| navigation.fragment_to_share()));
        let _ = window().open_with_url_and_target(&link, "_blank");
    };
    view! {
        <header>
            <h1>
                <Icon path=icons::LOGO />
                "Wherefore"
            </h1>
            <nav aria-label="Open">
                <ExamplesMenu />
                <LessonsMenu />
                <DraftsMenu />
                <ExportMenu />
            </nav>
            <div class="actions">
                <a class="manual-link" href="./manual/index.html" target="_blank">
                    "Manual"
                </a>
                <button
                    class="quiet square projector-switch"
                    title="Projector mode"
                    aria-label="Projector mode"
                    aria-pressed=move || is_projected.get().to_string()
                    on:click=move |_| is_projected.update(|is_on| *is_on = !*is_on)
                >
                    <Icon path=icons::PROJECTOR />
                </button>
                <IconButton icon=icons::THEME label="Light or dark" action=glue::switch_theme />
                <ShareButton />
            </div>
            <button class="quiet embed-only" on:click=open_in_new_tab>
                "Open in a new tab"
            </button>
        </header>
    }
}
