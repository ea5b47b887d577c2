//! Drafts in the browser's storage, one key for each. Nothing here overwrites or deletes a draft unasked.

use leptos::prelude::window;
use web_sys::Storage;

use crate::share::{Document, Draft};

const PREFIX: &str = "wherefore.draft.";

#[derive(Default)]
pub(super) struct Drafts {
    /// The open draft's id, and when it had been saved as this tab last saw it.
    seen: (String, f64),
    /// Drafts that the storage refused. They last as long as the tab.
    unsaved: Vec<(String, Draft)>,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

fn stored(id: &str) -> Option<Draft> {
    Draft::decode(&storage()?.get_item(&format!("{PREFIX}{id}")).ok()??)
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
        self.seen = (id.into(), draft.saved);
        Some(draft.document)
    }

    /// Whether another tab has saved this draft since this one last did.
    pub fn is_taken(&self, id: &str) -> bool {
        stored(id).is_some_and(|draft| self.seen != (id.into(), draft.saved))
    }

    /// Says whether the storage took it.
    pub fn save(&mut self, id: &str, document: Document) -> bool {
        let draft = Draft::new(document, js_sys::Date::now());
        let is_stored = storage()
            .is_some_and(|storage| storage.set_item(&format!("{PREFIX}{id}"), &draft.encode()).is_ok());
        self.unsaved.retain(|(own, _)| own != id);
        if is_stored {
            self.seen = (id.into(), draft.saved);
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
        storage().map(|storage| storage.remove_item(&format!("{PREFIX}{id}")));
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
        crate::base::sort_by_numbers(&mut all, |(_, draft)| {
            (!((draft.saved / 1e3) as usize), !((draft.saved % 1e3) as usize))
        });
        all
    }
}
