//! Where the open document is kept, and the events on which that changes.
//!
//! Each document that is opened gets an id, which its history entries carry. At its first edit it becomes a draft under
//! that id. So opening a link writes no draft, and editing one makes a new draft.

use std::cell::RefCell;
use std::rc::Rc;

use leptos::ev;
use leptos::prelude::*;

use super::drafts::{Drafts, unique_id};
use super::history::{History, HistoryWrite};
use crate::document::{Document, DraftWriter};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

/// Where the open document is kept.
pub(super) struct Location {
    /// A save that is on its way still has it after another document has been opened.
    pub writer: Rc<RefCell<DraftWriter>>,
    pub origin: Origin,
    /// The fragment for the address bar, without the display modes. It is empty if no link opens this document.
    pub fragment: String,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// A link, an example or a lesson that has not been edited. It is not saved.
    Link,
    /// It is saved after every change.
    Draft,
}

impl Location {
    pub fn new(writer: DraftWriter, origin: Origin, fragment: String) -> Self {
        Self { writer: Rc::new(RefCell::new(writer)), origin, fragment }
    }

    /// Of a document that has no id yet.
    pub fn fresh(origin: Origin, fragment: String) -> Self {
        Self::new(DraftWriter::new(unique_id(), unique_id()), origin, fragment)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Navigation {
    pub(super) state: AppState,
    pub(super) location: StoredValue<Location, LocalStorage>,
    pub(super) history: History,
    pub(super) drafts: Drafts,
    /// Set while a document is being fetched: a token that tells it from any that was asked for earlier.
    pub(super) opening: StoredValue<Option<String>>,
    /// Set while there are changes to save.
    pub(super) save_timer: StoredValue<Option<TimeoutHandle>>,
    /// Whether the user has been told that the storage refuses this document.
    pub(super) has_warned: StoredValue<bool>,
}

/// The navigation that `App` provides.
pub(crate) fn use_navigation() -> Navigation {
    expect_context()
}

impl Navigation {
    /// Opens the document that the address stands for, and follows the history from then on.
    pub fn start(state: AppState) -> Self {
        let navigation = Self {
            state,
            location: StoredValue::new_local(Location::fresh(Origin::Link, String::new())),
            history: History::new(),
            drafts: Drafts::new(),
            opening: StoredValue::default(),
            save_timer: StoredValue::default(),
            has_warned: StoredValue::default(),
        };
        navigation.open_current_entry();
        navigation.follow_document();
        window_event_listener(ev::popstate, move |_| navigation.open_current_entry());
        // A phone may end a hidden page without any further event.
        window_event_listener(ev::visibilitychange, move |_| navigation.write_all());
        window_event_listener(ev::pagehide, move |_| navigation.write_all());
        window_event_listener(ev::beforeunload, move |event| {
            navigation.write_all();
            if navigation.drafts.is_at_risk() {
                event.prevent_default();
            }
        });
        navigation
    }

    fn follow_document(self) {
        let state = self.state;
        let settings = Memo::new(move |_| {
            let modes = self.modes().map(|(_, is_on)| is_on.get());
            (Document::default().with_settings_of(&state.document.read()), modes)
        });
        Effect::new(move || {
            settings.with(|_| ());
            let is_edited = state.editor.is_edited().get();
            untrack(|| {
                if is_edited {
                    *state.editor.is_edited().write_untracked() = false;
                    self.make_draft();
                }
                self.record_entry(HistoryWrite::Replace);
                self.schedule_save();
            });
        });
    }

    fn write_all(self) {
        self.save_changes();
        self.history.flush();
    }
}
