//! The page, in Leptos. Its components show the worker's answers, and do no reasoning.
//!
//! The open document is the source of truth: the worker's question, the draft and the link all derive from it.
//!
//! | Module | Holds |
//! |---|---|
//! | `state/` | the reactive stores, and the actions that change them |
//! | `connection.rs` | the worker, driven by the state machine in `worker/client/` |
//! | `navigation/` | which document is open: the address, the history and the drafts |
//! | `files.rs` | the opening and saving of files |
//! | `undo.rs` | the keys and buttons that undo and redo |
//! | `glue.rs` | bindings to the TypeScript in `www/glue/` |
//! | `highlight.rs`, `qr.rs`, `widgets/` | what several parts of the page share |
//! | `app.rs` | the frame, which lays out the parts below |
//! | `panes.rs`, `alone.rs` | the widths of its panes; and the graph without them |
//! | `header/` | the menus and the share button |
//! | `source/` | the left column: the title or the lesson, the files and the editor |
//! | `question.rs` | the goal, and the status of its answer |
//! | `answers/` | the middle column: the explanations, a topic's panel, or an exercise |
//! | `views/`, `graph/` | the right column: the graph, the proof, the table, the facts, and the replay of the method |
//!
//! A component's body runs once, untracked. A plain function that returns a view is tracked by the closure that calls
//! it, and so runs again whenever what it reads has changed.

mod alone;
mod answers;
mod app;
mod connection;
mod files;
mod glue;
mod graph;
mod header;
mod highlight;
mod navigation;
mod panes;
mod qr;
mod question;
mod source;
mod state;
mod undo;
mod views;
mod widgets;

use leptos::mount::mount_to_body;
use leptos::prelude::document;

/// Puts the page into the document's body.
pub fn start() {
    console_error_panic_hook::set_once();
    if let Some(placeholder) = document().get_element_by_id("loading") {
        placeholder.remove();
    }
    mount_to_body(app::App);
}
