//! This tab's access to the drafts. Nothing here overwrites or deletes a draft unasked.

use std::mem;

use js_sys::{Date, Function, Math, Promise};
use leptos::prelude::*;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use super::database::{self, StorageRefused};
use super::journal;
use crate::document::{DraftWriter, Save, StoredDraft};

pub(super) fn unique_id() -> String {
    format!("{:x}{:08x}", Date::now() as u64, (Math::random() * 4e9) as u32)
}

pub(super) struct LoadedDraft {
    pub draft: StoredDraft,
    /// What goes on with it.
    pub writer: DraftWriter,
}

pub(super) struct SaveOutcome {
    /// What the database now has of it. That may have another id, or lack some files.
    pub written: Option<StoredDraft>,
    /// Whether all of it outlasts the tab.
    pub is_safe: bool,
}

/// A save that is on its way to the database, or that the database has refused.
struct Unstored {
    journal_key: String,
    save: Save,
    is_journalled: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Drafts {
    unstored: StoredValue<Vec<Unstored>>,
    /// Settles when all the work that has been asked for is done. Each piece waits for the one before.
    queue: StoredValue<Promise, LocalStorage>,
}

/// The right to use the storage. Dropping it lets the next piece of work begin.
struct Turn(Function);

impl Drop for Turn {
    fn drop(&mut self) {
        let _ = self.0.call0(&JsValue::UNDEFINED);
    }
}

impl Drafts {
    pub fn new() -> Self {
        Self {
            unstored: StoredValue::default(),
            queue: StoredValue::new_local(Promise::resolve(&JsValue::UNDEFINED)),
        }
    }

    /// Takes its place in the queue when it is called, and not when it is first polled.
    fn take_turn(self) -> impl Future<Output = Option<Turn>> {
        let mut turn = None;
        let end = Promise::new(&mut |resolve, _| turn = Some(Turn(resolve)));
        let previous = mem::replace(&mut *self.queue.write_value(), end);
        async move {
            let _ = JsFuture::from(previous).await;
            turn
        }
    }

    pub async fn load(self, id: &str) -> Option<LoadedDraft> {
        let _turn = self.take_turn().await;
        self.recover().await;
        let stored = database::read(id).await;
        let unstored = self.unstored.read_value();
        match unstored.iter().rfind(|unstored| unstored.save.draft.id == id) {
            Some(Unstored { save, .. }) => {
                let draft = save.whole_draft(stored.as_ref().map(|(draft, _)| &draft.document));
                // It keeps its key in the journal.
                Some(LoadedDraft { writer: DraftWriter::new(draft.id.clone(), save.copy_id.clone()), draft })
            }
            None => stored.map(|(draft, revision)| LoadedDraft {
                writer: DraftWriter::resume(draft.clone(), revision, unique_id()),
                draft,
            }),
        }
    }

    /// Every draft, newest first. Their files may be empty.
    pub async fn list(self) -> Vec<StoredDraft> {
        let _turn = self.take_turn().await;
        self.recover().await;
        let mut drafts = database::list().await;
        for Unstored { save, .. } in &*self.unstored.read_value() {
            drafts.retain(|draft| draft.id != save.draft.id);
            drafts.push(save.draft.clone());
        }
        drafts.sort_by(|left, right| right.saved.total_cmp(&left.saved));
        drafts
    }

    /// The journal has the save as soon as this is called.
    pub fn save(self, save: Save) -> impl Future<Output = SaveOutcome> {
        database::ask_to_keep_storage();
        let journal_key = journal::key_of(&save);
        let is_journalled = journal::write(&save);
        let mut unstored = self.unstored.write_value();
        unstored.retain(|earlier| earlier.journal_key != journal_key);
        unstored.push(Unstored { journal_key: journal_key.clone(), save: save.clone(), is_journalled });
        let turn = self.take_turn();
        async move {
            let _turn = turn.await;
            let Ok(written) = commit(&save).await else {
                return match save.reduced().filter(|_| !is_journalled) {
                    Some(reduced) => {
                        SaveOutcome { written: self.save_reduced(&reduced).await, is_safe: false }
                    }
                    None => SaveOutcome { written: None, is_safe: is_journalled },
                };
            };
            // A later save may have taken its place in the journal.
            let mut unstored = self.unstored.write_value();
            if let Some(index) = unstored.iter().position(|unstored| unstored.save == save) {
                unstored.remove(index);
                journal::remove(&journal_key);
            }
            SaveOutcome { written, is_safe: true }
        }
    }

    /// Keeps at least the typed rules of a draft whose tables find no room.
    async fn save_reduced(self, reduced: &Save) -> Option<StoredDraft> {
        let result = commit(reduced).await;
        match result {
            Ok(_) => journal::remove(&journal::key_of(reduced)),
            Err(StorageRefused) => drop(journal::write(reduced)),
        }
        result.ok().flatten()
    }

    /// Whether closing the tab would lose something.
    pub fn is_at_risk(self) -> bool {
        self.unstored
            .read_value()
            .iter()
            .any(|unstored| !unstored.is_journalled && unstored.save.copy_saved.is_some())
    }

    pub async fn delete(self, id: String) {
        let _turn = self.take_turn().await;
        for Unstored { journal_key, .. } in
            self.unstored.write_value().extract_if(.., |unstored| unstored.save.draft.id == id)
        {
            journal::remove(&journal_key);
        }
        database::delete(&id).await;
    }

    /// Redoes the saves that other tabs and earlier releases have left in the journal.
    async fn recover(self) {
        for entry in journal::entries() {
            if self.unstored.read_value().iter().any(|unstored| unstored.journal_key == entry.key) {
                continue;
            }
            match commit(&entry.save).await {
                Ok(_) => entry.remove(),
                Err(StorageRefused) => {
                    let unstored = Unstored { journal_key: entry.key, save: entry.save, is_journalled: true };
                    self.unstored.write_value().push(unstored);
                }
            }
        }
    }
}

/// Writes a save, or a copy if another tab has changed the draft. Returns what was written.
async fn commit(save: &Save) -> Result<Option<StoredDraft>, StorageRefused> {
    if database::write(save).await? {
        return Ok(Some(save.draft.clone()));
    }
    let Some(saved) = save.copy_saved else { return Ok(None) };
    let stored = if save.omitted.is_empty() { None } else { database::read(&save.draft.id).await };
    let draft = save.whole_draft(stored.as_ref().map(|(draft, _)| &draft.document));
    let mut copy = Save { draft, unchanged: Vec::new(), omitted: Vec::new(), ..save.clone() };
    copy.draft.saved = saved;
    // An earlier save may have made that copy, and another tab may have changed it since.
    for id in [save.copy_id.clone(), unique_id()] {
        copy.draft.id = id;
        if database::write(&copy).await? {
            return Ok(Some(copy.draft));
        }
    }
    Err(StorageRefused)
}
