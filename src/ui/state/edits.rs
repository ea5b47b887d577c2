//! The changes to the document that can be undone. Each goes through the [`EditSession`].

use leptos::prelude::*;

use super::app::AppState;
use super::fields::*;
use crate::document::Document;
use crate::editing::{Direction, EditSession, Switch, TextChange, TextEdit};
use crate::kb::StatementId;

impl AppState {
    /// Lets the session change the document.
    pub(super) fn with_session<T>(self, change: impl FnOnce(&mut EditSession, &mut Document) -> T) -> T {
        self.update_document(|document| change(&mut self.session.write(), document))
    }

    /// The same for a change of the user's, after which the document is a draft if its files differ.
    fn edit<T>(self, change: impl FnOnce(&mut EditSession, &mut Document) -> T) -> T {
        let revision = self.revision();
        let was_read = self.is_read();
        let result = self.with_session(change);
        if was_read && !self.is_read() {
            self.forget_results();
        }
        if self.revision() != revision {
            self.mark_edited();
        }
        self.typed_field.set_value(None);
        result
    }

    /// Makes the document a draft.
    pub fn mark_edited(self) {
        self.editor.is_edited().set(true);
    }

    /// Takes what the user has typed or pasted in the editor.
    pub fn change_text(self, change: TextChange) {
        self.note_key();
        let replaced = self.edit(|session, document| session.change_text(document, change));
        let has_lost_captions = |old: &Document| {
            self.document.with_untracked(|new| old.title != new.title || old.notes != new.notes)
        };
        if let Some(replaced) = replaced.filter(has_lost_captions) {
            self.editor.replaced().set(Some(replaced));
        }
    }

    pub fn edit_text(self, file: usize, edit: &TextEdit) {
        self.edit(|session, document| session.edit_text(document, file, edit));
    }

    /// Adds text on a new line at the end of a file, and switches statements on.
    pub fn append(self, file: usize, text: &str, switch_on: &[StatementId]) {
        if !text.is_empty() {
            self.editor.open_file().set_if_changed(file);
        }
        self.edit(|session, document| session.append(document, file, text, switch_on));
    }

    /// Gives a statement this weight, or none if that is empty.
    pub fn set_weight(self, statement: StatementId, weight: &str) {
        self.edit(|session, document| session.set_weight(document, statement, weight));
    }

    /// Flips one of a statement's switches, and clears the other. In an exercise, it picks or drops the statement.
    pub fn toggle_switch(self, statement: StatementId, switch: Switch) {
        if self.document.exercise().get_untracked() {
            return self.toggle_pick(statement);
        }
        self.edit(|session, document| session.toggle(document, statement, switch));
    }

    /// Changes the set of files, their formats, the switches, the mode or the depth.
    pub fn change_document(self, change: impl FnOnce(&mut Document)) {
        self.edit(|session, document| session.change(document, change));
    }

    pub fn can_go(self, direction: Direction) -> bool {
        self.session.read().can_go(direction) && !self.is_exercise()
    }

    /// Undoes or redoes a step, and shows the file that it changes.
    pub fn go(self, direction: Direction) {
        if !untrack(|| self.can_go(direction)) {
            return;
        }
        let changed_file = self.edit(|session, document| session.go(document, direction));
        self.editor.goal_revision().set(self.revision());
        let open_file = self.editor.open_file();
        let last_file = self.document.files().read_untracked().len();
        open_file.set_if_changed(changed_file.unwrap_or(open_file.get_untracked().min(last_file)));
    }
}
