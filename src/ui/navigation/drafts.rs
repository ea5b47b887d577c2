//! Drafts in the browser's storage, one key for each. Nothing here overwrites or deletes a draft unasked.

use js_sys::{Date, Math};
use leptos::prelude::window;
use web_sys::Storage;

use crate::document::{Document, Draft};
use crate::ui::glue::store_json;

const DRAFT_PREFIX: &str = "wherefore.draft.";
/// Beside each draft is its revision, a random token that changes with every save. It is quick to read, however long
/// the draft is.
const REVISION_PREFIX: &str = "wherefore.mark.";

#[derive(Clone)]
pub(crate) struct SavedDraft {
    pub id: String,
    pub draft: Draft,
}

/// The storage is full or blocked.
pub(super) struct StorageRefused;

/// This tab's access to the drafts, which all tabs share.
#[derive(Default)]
pub(super) struct Drafts {
    /// The draft that this tab last loaded or saved, and its revision at that time.
    last_id: String,
    last_revision: Option<String>,
    /// Drafts that the storage refused. They last as long as the tab.
    in_memory: Vec<SavedDraft>,
}

pub(super) fn unique_id() -> String {
    format!("{:x}{:06x}", Date::now() as u64, (Math::random() * 16e6) as u32)
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn read_draft(id: &str) -> Option<Draft> {
    Draft::decode(&storage()?.get_item(&format!("{DRAFT_PREFIX}{id}")).ok()??)
}

fn read_revision(id: &str) -> Option<String> {
    storage()?.get_item(&format!("{REVISION_PREFIX}{id}")).ok()?
}

fn stored_ids() -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    (0..storage.length().unwrap_or(0))
        .filter_map(|index| Some(storage.key(index).ok()??.strip_prefix(DRAFT_PREFIX)?.to_owned()))
        .collect()
}

impl Drafts {
    pub fn load(&mut self, id: &str) -> Option<Document> {
        if let Some(saved) = self.in_memory.iter().find(|saved| saved.id == id) {
            return Some(saved.draft.document.clone());
        }
        let draft = read_draft(id)?;
        self.remember_revision(id);
        Some(draft.document)
    }

    /// Saves a draft. One that the storage refuses is kept in memory.
    pub fn save(&mut self, id: &str, document: Document) -> Result<(), StorageRefused> {
        let draft = Draft::new(document, Date::now());
        let is_stored = serde_wasm_bindgen::to_value(&draft)
            .is_ok_and(|value| store_json(&format!("{DRAFT_PREFIX}{id}"), &value).is_ok());
        self.in_memory.retain(|saved| saved.id != id);
        if !is_stored {
            self.in_memory.push(SavedDraft { id: id.into(), draft });
            return Err(StorageRefused);
        }
        if let Some(storage) = storage() {
            let _ = storage.set_item(&format!("{REVISION_PREFIX}{id}"), &unique_id());
        }
        self.remember_revision(id);
        Ok(())
    }

    fn remember_revision(&mut self, id: &str) {
        self.last_id = id.into();
        self.last_revision = read_revision(id);
    }

    /// Whether another tab has saved this draft since this tab loaded or saved it.
    pub fn is_changed_elsewhere(&self, id: &str) -> bool {
        let revision = read_revision(id);
        revision.is_some() && (self.last_id != id || self.last_revision != revision)
    }

    /// Whether closing the tab would lose a draft.
    pub fn has_unsaved(&self) -> bool {
        !self.in_memory.is_empty()
    }

    pub fn delete(&mut self, id: &str) {
        self.in_memory.retain(|saved| saved.id != id);
        if let Some(storage) = storage() {
            for prefix in [DRAFT_PREFIX, REVISION_PREFIX] {
                let _ = storage.remove_item(&format!("{prefix}{id}"));
            }
        }
    }

    /// Every draft, newest first.
    pub fn list(&self) -> Vec<SavedDraft> {
        let mut drafts: Vec<_> = stored_ids()
            .into_iter()
            .filter(|id| self.in_memory.iter().all(|saved| saved.id != *id))
            .filter_map(|id| Some(SavedDraft { draft: read_draft(&id)?, id }))
            .chain(self.in_memory.iter().cloned())
            .collect();
        drafts.sort_by(|left, right| right.draft.saved.total_cmp(&left.draft.saved));
        drafts
    }
}
