//! Keeps the address and the history entry in step with the open document.

use leptos::prelude::*;
use reactive_stores::Field;

use super::controller::{Navigation, Origin};
use super::history::{HistoryEntry, HistoryWrite};
use crate::document::{Document, encode};
use crate::ui::state::Notice;
use crate::ui::state::fields::*;

/// A longer text is too slow to pack into the address again at every change of a setting.
const MAX_LIVE_LINK_TEXT_LEN: usize = 100_000;

impl Navigation {
    /// The fragment that opens what is on screen. That of a lesson's step is short while the step is untouched.
    pub fn fragment_to_share(self) -> String {
        let document = self.state.document.read();
        match &*self.state.page.lesson().read() {
            Some(lesson) if lesson.current_step().document == *document => lesson.address.fragment(),
            Some(lesson) => format!("{}&{}", encode(&document), lesson.address.fragment()),
            None => encode(&document),
        }
    }

    /// Puts a link to the document into the address bar.
    pub fn show_link_in_address(self) {
        self.leave_bad_link();
        self.location.write_value().fragment = untrack(|| self.fragment_to_share());
        self.record_entry(HistoryWrite::Replace);
        self.history.flush();
    }

    /// If the address holds a link that could not be opened, clears it and its notice.
    pub fn leave_bad_link(self) {
        if self.has_bad_link() {
            self.clear_bad_link_notice();
            self.location.write_value().fragment.clear();
            self.record_entry(HistoryWrite::Replace);
        }
    }

    pub(super) fn clear_bad_link_notice(self) {
        if self.has_bad_link() {
            self.state.page.notice().set(None);
        }
    }

    fn has_bad_link(self) -> bool {
        matches!(*self.state.page.notice().read_untracked(), Some(Notice::BadLink(_)))
    }

    /// Writes the document's id and settings into the history, unless that has moved on to another document.
    pub(super) fn record_entry(self, write: HistoryWrite) {
        if self.opening.read_value().is_some() {
            return;
        }
        // A packed link in the address bar keeps up, so that copying it from there never sends an older state.
        let has_packed_link = self.location.read_value().fragment.starts_with('v') && !self.has_bad_link();
        if has_packed_link && self.state.document.read_untracked().text_len() < MAX_LIVE_LINK_TEXT_LEN {
            self.location.write_value().fragment = untrack(|| self.fragment_to_share());
        }
        let location = self.location.read_value();
        let writer = location.writer.borrow();
        let entry = HistoryEntry {
            id: writer.id.clone(),
            copy_id: writer.copy_id.clone(),
            is_draft: location.origin == Origin::Draft,
            settings: Some(Document::default().with_settings_of(&self.state.document.read_untracked())),
        };
        self.history.write(
            write,
            (!self.has_bad_link()).then_some(&entry),
            self.with_modes(&location.fragment),
        );
    }

    /// The fragment with the current display modes.
    fn with_modes(self, fragment: &str) -> String {
        let modes = self.modes().into_iter().filter(|(_, is_on)| is_on.get_untracked()).map(|(name, _)| name);
        [fragment].into_iter().chain(modes).filter(|part| !part.is_empty()).collect::<Vec<_>>().join("&")
    }

    /// Sets the display modes that an address names, and gives the rest of its fragment.
    pub(super) fn take_modes(self, hash: &str) -> String {
        let mut pairs: Vec<_> = hash.trim_start_matches('#').split('&').collect();
        for (name, is_on) in self.modes() {
            let pair_count = pairs.len();
            pairs.retain(|pair| pair.split('=').next() != Some(name));
            is_on.set_if_changed(pairs.len() < pair_count);
        }
        pairs.join("&")
    }

    /// Each display mode, by its name in a link.
    pub(super) fn modes(self) -> [(&'static str, Field<bool>); 3] {
        let page = self.state.page;
        [
            ("embed", page.is_embedded().into()),
            ("projector", page.is_projected().into()),
            ("alone", page.is_alone().into()),
        ]
    }
}
