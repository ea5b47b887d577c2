//! The page. Its components render the worker's answers, and do no reasoning.
//!
//! One signal holds the document. The worker's question, the draft and the link all derive from it.

mod app;
mod client;
mod data;
mod drafts;
mod editor;
mod effects;
mod exercise;
mod files;
mod glue;
mod graph;
mod header;
mod lesson;
mod linking;
mod list;
mod navigation;
mod question;
mod share;
mod sheet;
mod spread;
mod statement;
mod store;
mod tabs;
mod views;
mod widgets;

/// Puts the page into the document's body.
pub fn start() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = leptos::prelude::document().get_element_by_id("loading") {
        placeholder.remove();
    }
    leptos::mount::mount_to_body(app::App);
}
