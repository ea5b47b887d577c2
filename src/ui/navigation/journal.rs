//! The saves that the database does not have yet, in `localStorage`.
//!
//! A write to IndexedDB takes time, and is lost if the page closes first. A write to `localStorage` is done at once,
//! but there is little room. So each save is journalled here, and any tab redoes the saves that it finds. The drafts
//! that earlier releases kept here move to the database in the same way.

use leptos::prelude::window;
use web_sys::Storage;

use crate::base::to_json;
use crate::document::{Draft, Save, StoredDraft};

const PREFIX: &str = "wherefore.unsaved.";
const OLD_DRAFT_PREFIX: &str = "wherefore.draft.";
const OLD_REVISION_PREFIX: &str = "wherefore.mark.";
/// Browsers give a site about five million characters, so writing more is not tried.
const MAX_TEXT_LEN: usize = 2_000_000;

pub(super) struct Entry {
    pub key: String,
    pub save: Save,
    json: String,
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}

/// Each tab has its own key for a draft.
pub(super) fn key_of(save: &Save) -> String {
    format!("{PREFIX}{}", save.copy_id)
}

/// Says whether there was room.
pub(super) fn write(save: &Save) -> bool {
    let entry = save.for_journal();
    entry.draft.document.text_len() <= MAX_TEXT_LEN
        && storage().is_some_and(|storage| storage.set_item(&key_of(save), &to_json(&entry)).is_ok())
}

pub(super) fn remove(key: &str) {
    let Some(storage) = storage() else { return };
    let _ = storage.remove_item(key);
    if let Some(id) = key.strip_prefix(OLD_DRAFT_PREFIX) {
        let _ = storage.remove_item(&format!("{OLD_REVISION_PREFIX}{id}"));
    }
}

impl Entry {
    /// Leaves it if another tab has written over it since it was read.
    pub fn remove(&self) {
        if storage().and_then(|storage| storage.get_item(&self.key).ok()?).as_ref() == Some(&self.json) {
            remove(&self.key);
        }
    }
}

/// The entries that this release can read, oldest first.
pub(super) fn entries() -> Vec<Entry> {
    let Some(storage) = storage() else { return Vec::new() };
    let read = |key: String| {
        let old_id = key.strip_prefix(OLD_DRAFT_PREFIX);
        let json =
            (old_id.is_some() || key.starts_with(PREFIX)).then(|| storage.get_item(&key).ok()?)??;
        let save = match old_id {
            Some(id) => migrate(id, Draft::decode(&json)?),
            None => Save::from_journal(&json)?,
        };
        Some(Entry { key, save, json })
    };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let mut entries: Vec<_> = keys.filter_map(read).collect();
    entries.sort_by(|left, right| left.save.draft.saved.total_cmp(&right.save.draft.saved));
    entries
}

/// Nothing here is random, so two tabs that migrate a draft at the same time write the same.
fn migrate(id: &str, Draft { saved, document, .. }: Draft) -> Save {
    let revision = format!("{id}-{}", saved as u64);
    Save::of_new(StoredDraft::new(id.into(), saved, document, None), revision.clone(), revision)
}
