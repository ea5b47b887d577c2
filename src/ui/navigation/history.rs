//! The browser's address and history, and what the page stores in a history entry.

use leptos::prelude::window;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use crate::base::{from_json, to_json};
use crate::document::Document;

/// What a history entry remembers, as JSON.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct HistoryEntry {
    /// The id of the document, which is also that of its draft. It is empty in an entry that has not been visited.
    pub id: String,
    /// See [`settings_of`].
    pub settings: Option<Document>,
}

/// Whether to add an entry to the history, or to write over the current one.
#[derive(Clone, Copy)]
pub(super) enum HistoryWrite {
    Push,
    Replace,
}

impl HistoryEntry {
    pub fn current() -> Self {
        let state = window().history().and_then(|history| history.state()).ok();
        state.and_then(|state| from_json(&state.as_string()?)).unwrap_or_default()
    }
}

/// Writes an entry into the history. A `url` of `None` keeps the address.
pub(super) fn write_history(write: HistoryWrite, entry: Option<&HistoryEntry>, url: Option<&str>) {
    let state = entry.map_or(JsValue::NULL, |entry| to_json(entry).into());
    // A browser may refuse very frequent or very large entries. Only the back button suffers then.
    let _ = window().history().and_then(|history| match write {
        HistoryWrite::Push => history.push_state_with_url(&state, "", url),
        HistoryWrite::Replace => history.replace_state_with_url(&state, "", url),
    });
}

pub(super) fn current_url() -> String {
    window().location().href().unwrap_or_default()
}

/// The fragment of the address with its `#`, or nothing.
pub(super) fn current_hash() -> String {
    window().location().hash().unwrap_or_default()
}

/// The page's address without its fragment.
pub(super) fn base_url() -> String {
    current_url().split('#').next().unwrap_or_default().to_owned()
}

/// The page's address with this fragment.
pub(crate) fn link_to(fragment: &str) -> String {
    format!("{}#{fragment}", base_url())
}

/// The document without its title, notes and files: the part that the back button restores.
pub(super) fn settings_of(document: &Document) -> Document {
    Document {
        program: "".into(),
        anchors: document.anchors.clone(),
        title: String::new(),
        notes: String::new(),
        name: String::new(),
        format: None,
        files: Vec::new(),
        goal: document.goal.clone(),
        class: document.class.clone(),
        monomial: document.monomial.clone(),
        chosen: document.chosen.clone(),
        without: document.without.clone(),
        fix: document.fix.clone(),
        preview: document.preview.clone(),
        abducible: document.abducible.clone(),
        ..*document
    }
}

/// The title, notes and files of `document`, with the rest from `settings`.
pub(super) fn with_settings(document: Document, settings: Document) -> Document {
    let Document { program, title, notes, name, format, files, .. } = document;
    Document { program, title, notes, name, format, files, ..settings }
}
