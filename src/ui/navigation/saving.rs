//! Keeps the draft of the open document up to date.

use std::rc::Rc;
use std::time::Duration;

use js_sys::Date;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::controller::{Location, Navigation, Origin};
use super::drafts::{SaveOutcome, unique_id};
use super::history::HistoryWrite;
use crate::document::{Document, StoredDraft};
use crate::ui::state::fields::*;

const SAVE_DELAY: Duration = Duration::from_millis(400);

impl Navigation {
    /// Every draft, newest first. Their files may be empty.
    pub async fn list_drafts(self) -> Vec<StoredDraft> {
        self.save_changes();
        self.drafts.list().await
    }

    pub fn delete_draft(self, id: String) {
        spawn_local(self.drafts.delete(id));
    }

    /// Makes the document a draft, after a change to its title, notes or files. No link opens it any more.
    pub(super) fn make_draft(self) {
        self.leave_bad_link();
        let replaced = self.state.editor.replaced().write_untracked().take();
        if let Some(replaced) = replaced {
            if self.location.read_value().origin == Origin::Draft {
                self.save(replaced);
            }
            self.location.set_value(Location::fresh(Origin::Draft, String::new()));
        }
        let mut location = self.location.write_value();
        location.origin = Origin::Draft;
        location.fragment.clear();
    }

    pub(super) fn schedule_save(self) {
        if self.location.read_value().origin == Origin::Draft && self.save_timer.read_value().is_none() {
            self.save_timer.set_value(set_timeout_with_handle(move || self.save_changes(), SAVE_DELAY).ok());
        }
    }

    /// Saves the draft now, if a save is scheduled.
    pub(super) fn save_changes(self) {
        let Some(timer) = self.save_timer.write_value().take() else { return };
        timer.clear();
        self.save(self.state.document.get_untracked());
    }

    fn save(self, document: Document) {
        let writer = Rc::clone(&self.location.read_value().writer);
        let lesson = self.state.page.lesson().read_untracked().as_ref().map(|lesson| lesson.address.clone());
        let save = writer.borrow_mut().prepare(document, lesson, Date::now(), unique_id());
        let Some(save) = save else { return };
        let saving = self.drafts.save(save);
        spawn_local(async move {
            let SaveOutcome { written, is_safe } = saving.await;
            if !is_safe {
                self.warn_of_loss(written.as_ref());
            }
            writer.borrow_mut().finish(written, unique_id());
            // If another tab has changed the draft, this tab's is now a copy, with another id.
            self.record_entry(HistoryWrite::Replace);
        });
    }

    fn warn_of_loss(self, written: Option<&StoredDraft>) {
        if !std::mem::replace(&mut *self.has_warned.write_value(), true) {
            let loss = match written {
                Some(draft) => format!(
                    "has no room for {}, so the draft is saved without that",
                    draft.left_out.join(", ")
                ),
                None => "is full or blocked, so this draft lasts only as long as the tab".into(),
            };
            self.state.show_message(format!("The browser's storage {loss}. Keep a copy with Export."));
        }
    }
}
