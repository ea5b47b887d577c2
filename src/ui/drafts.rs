//! Drafts in the browser's storage, one key for each. Nothing here overwrites or deletes a draft unasked.

use leptos::prelude::window;
use web_sys::Storage;

use super::glue::store_json;
use crate::document::{Document, Draft};

const PREFIX: &str = "wherefore.draft.";
/// Beside each draft is a mark that changes with every save. It is quick to read, however long the draft.
const MARK_PREFIX: &str = "wherefore.mark.";

#[derive(Default)]
pub(super) struct Drafts {
    /// The open draft's id, and its mark as this tab last saw it.
    seen: (String, Option<String>),
    /// Drafts that the storage refused. They last as long as the tab.
    unsaved: Vec<(String, Draft)>,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn stored(id: &str) -> Option<Draft> {
    Draft::decode(&storage()?.get_item(&format!("{PREFIX}{id}")).ok()??)
}

fn mark(id: &str) -> Option<String> {
    storage()?.get_item(&format!("{MARK_PREFIX}{id}")).ok()?
}

pub(super) fn fresh_id() -> String {
    format!("{:x}{:06x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 16e6) as u32)
}

impl Drafts {
    pub fn load(&mut self, id: &str) -> Option<Document> {
        if let Some((_, draft)) = self.unsaved.iter().find(|(own, _)| own == id) {
            return Some(draft.document.clone());
        }
        let draft = stored(id)?;
        self.seen = (id.into(), mark(id));
        Some(draft.document)
    }

    /// Whether another tab has saved this draft since this one last did.
    pub fn is_taken(&self, id: &str) -> bool {
        mark(id).is_some_and(|mark| self.seen != (id.into(), Some(mark)))
    }

    /// Says whether the storage took it.
    pub fn save(&mut self, id: &str, document: Document) -> bool {
        let draft = Draft::new(document, js_sys::Date::now());
        let is_stored = serde_wasm_bindgen::to_value(&draft)
            .is_ok_and(|draft| store_json(&format!("{PREFIX}{id}"), &draft).is_ok());
        self.unsaved.retain(|(own, _)| own != id);
        if is_stored {
            storage().map(|storage| storage.set_item(&format!("{MARK_PREFIX}{id}"), &fresh_id()));
            self.seen = (id.into(), mark(id));
        } else {
            self.unsaved.push((id.into(), draft));
        }
        is_stored
    }

    pub fn has_unsaved(&self) -> bool {
        !self.unsaved.is_empty()
    }

    pub fn delete(&mut self, id: &str) {
        self.unsaved.retain(|(own, _)| own != id);
        for prefix in [PREFIX, MARK_PREFIX] {
            storage().map(|storage| storage.remove_item(&format!("{prefix}{id}")));
        }
    }

    /// Newest first.
    pub fn all(&self) -> Vec<(String, Draft)> {
        let keys = storage().map(|storage| {
            (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?).collect::<Vec<_>>()
        });
        let ids = keys.iter().flatten().filter_map(|key| key.strip_prefix(PREFIX));
        let ids = ids.filter(|id| self.unsaved.iter().all(|(own, _)| own != id));
        let mut all: Vec<_> =
            ids.filter_map(|id| Some((id.to_owned(), stored(id)?))).chain(self.unsaved.clone()).collect();
        all.sort_by(|(_, a), (_, b)| b.saved.total_cmp(&a.saved));
        all
    }
}
