//! Decides which document is open, from the address, the history entry and the drafts.
//!
//! Each document that is opened gets an id, which its history entries carry. At its first edit it becomes a draft under
//! that id. So opening a link writes nothing to storage, and editing one makes a new draft.

use std::mem;
use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::drafts::{Drafts, SavedDraft, unique_id};
use super::history::{
    HistoryEntry, HistoryWrite, base_url, current_hash, current_url, settings_of, with_settings,
    write_history,
};
use crate::document::{
    Document, EXAMPLES, Lesson, LessonAddress, Link, encode, example, normalize_line_breaks,
};
use crate::ui::glue::fetch_text;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, Departure, Notice, OpenLesson};

/// A longer text is too slow to pack into the address again at every change of a setting.
const MAX_LIVE_LINK_TEXT_LEN: usize = 100_000;
const SAVE_DELAY: Duration = Duration::from_millis(400);

/// Where the open document is kept.
#[derive(Default)]
struct Location {
    id: String,
    origin: Origin,
    /// The fragment for the address bar, without the display modes. It is empty if no link opens this document.
    fragment: String,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Origin {
    /// A link, an example or a lesson that has not been edited. It is not saved.
    #[default]
    Link,
    /// It is saved after every change.
    Draft,
}

#[derive(Clone, Copy)]
pub(crate) struct Navigation {
    state: AppState,
    location: StoredValue<Location>,
    drafts: StoredValue<Drafts>,
    /// Set while there are changes to save.
    save_timer: StoredValue<Option<TimeoutHandle>>,
}

/// The navigation that `App` provides.
pub(crate) fn use_navigation() -> Navigation {
    expect_context()
}

/// The opening of documents.
impl Navigation {
    /// Opens the document that the address stands for, and follows the history from then on.
    pub fn start(state: AppState) -> Self {
        let navigation = Self {
            state,
            location: StoredValue::default(),
            drafts: StoredValue::default(),
            save_timer: StoredValue::default(),
        };
        navigation.open_current_entry();
        let settings =
            Memo::new(move |_| (settings_of(&state.document.read()), state.page.is_projected().get()));
        Effect::watch(move || settings.with(|_| ()), move |_, _, _| navigation.record_settings(), false);
        Effect::new(move || {
            if state.editor.departure().get() != Departure::None {
                untrack(|| navigation.mark_edited());
            }
        });
        window_event_listener(ev::popstate, move |_| navigation.open_current_entry());
        window_event_listener(ev::pagehide, move |_| navigation.save_changes());
        window_event_listener(ev::beforeunload, move |event| {
            navigation.save_changes();
            if navigation.drafts.read_value().has_unsaved() {
                event.prevent_default();
            }
        });
        navigation
    }

    /// Goes to a fragment as a link would, but afresh even if it is the current one.
    pub fn go_to_fragment(self, fragment: &str) {
        self.push_and_open(&HistoryEntry::default(), fragment);
    }

    pub fn go_to_draft(self, id: String) {
        self.push_and_open(&HistoryEntry { id, settings: None }, "");
    }

    /// Opens a document as a new draft, in a history entry of its own.
    pub fn open_as_new_draft(self, document: Document) {
        self.save_changes();
        write_history(HistoryWrite::Push, None, Some(&self.url_with_modes("")));
        self.state.page.lesson().set(None);
        self.open_document(document, HistoryEntry::default(), String::new(), Origin::Draft);
        self.mark_edited();
    }

    /// Explains another goal, in a history entry of its own.
    pub fn ask_about(self, goal: String) {
        let state = self.state;
        self.leave_bad_link();
        if *state.document.goal().read_untracked() != goal
            && state.results.goal_info().read_untracked().goal != goal
        {
            self.record_entry(HistoryWrite::Push);
        }
        state.reset_view();
        state.set_goal(goal);
    }

    fn push_and_open(self, entry: &HistoryEntry, fragment: &str) {
        self.save_changes();
        write_history(HistoryWrite::Push, Some(entry), Some(&self.url_with_modes(fragment)));
        self.open_current_entry();
    }

    /// Opens the current history entry's draft if it has one, and otherwise what its address says.
    fn open_current_entry(self) {
        self.save_changes();
        let page = self.state.page;
        let entry = HistoryEntry::current();
        let hash = current_hash();
        let fragment = hash.trim_start_matches('#');
        let link = Link::decode(fragment);
        page.is_embedded().set_if_changed(link.as_ref().is_ok_and(|link| link.embed));
        page.is_projected().set_if_changed(link.as_ref().is_ok_and(|link| link.projector));
        if self.has_bad_link() {
            page.notice().set(None);
        }

        let draft = self.drafts.write_value().load(&entry.id);
        // The lesson's card stays from one step to the next, so that it keeps the focus.
        let stays_in_lesson = draft.is_none() && matches!(&link, Ok(Link { lesson: Some(_), .. }));
        if !self.is_open(&entry.id) && !stays_in_lesson {
            page.lesson().set(None);
        }
        let fragment = strip_modes(fragment);
        match (draft, link) {
            (Some(draft), _) => self.open_document(draft, entry, String::new(), Origin::Draft),
            (None, Ok(Link { document: Some(document), .. })) => {
                self.open_document(document, entry, fragment, Origin::Link);
            }
            (None, Ok(Link { lesson: Some(address), .. })) => match page.lesson().get_untracked() {
                Some(open) if open.address.name == address.name => {
                    self.open_step(open.lesson, address, entry)
                }
                _ => spawn_local(self.fetch_lesson(address, entry, fragment)),
            },
            (None, Ok(_)) => self.open_default(entry, String::new()),
            (None, Err(message)) => self.refuse_link(message, fragment),
        }
    }

    /// The address keeps the bad link, so that the user can mend it.
    fn refuse_link(self, message: String, fragment: String) {
        self.open_default(HistoryEntry::default(), fragment);
        self.state.page.notice().set(Some(Notice::BadLink(message)));
    }

    /// Opens the newest draft, or else the first example. An entry that was visited before, and has no draft of its
    /// own, showed the example then, and shows it again.
    fn open_default(self, entry: HistoryEntry, fragment: String) {
        if entry.id.is_empty()
            && let Some(SavedDraft { id, .. }) = self.list_drafts().into_iter().next()
            && let Some(document) = self.drafts.try_update_value(|drafts| drafts.load(&id)).flatten()
        {
            return self.open_document(
                document,
                HistoryEntry { id, settings: None },
                fragment,
                Origin::Draft,
            );
        }
        let (first_example, _) = EXAMPLES[0];
        self.open_document(example(first_example).unwrap_or_default(), entry, fragment, Origin::Link);
    }

    async fn fetch_lesson(self, address: LessonAddress, entry: HistoryEntry, fragment: String) {
        let name = address.name.clone();
        let url_before = current_url();
        let text =
            if is_plain_name(&name) { fetch_text(&format!("./lessons/{name}.md")).await } else { None };
        if current_url() != url_before {
            return;
        }
        match text.as_deref().map(Lesson::read) {
            Some(Ok(lesson)) => self.open_step(lesson, address, entry),
            Some(Err(error)) => {
                self.refuse_link(format!("The lesson “{name}” cannot be read, at {error}."), fragment)
            }
            None => self.refuse_link(format!("The lesson “{name}” could not be loaded."), fragment),
        }
    }

    fn open_step(self, lesson: Lesson, mut address: LessonAddress, entry: HistoryEntry) {
        address.step = address.step.min(lesson.steps.len() - 1);
        let fragment = address.fragment();
        let open_lesson = OpenLesson { address, lesson };
        let document = open_lesson.current_step().document.clone();
        self.state.page.lesson().set(Some(open_lesson));
        self.open_document(document, entry, fragment, Origin::Link);
    }

    /// Puts a document on screen, with the settings that its history entry remembers.
    fn open_document(self, mut document: Document, entry: HistoryEntry, fragment: String, origin: Origin) {
        let state = self.state;
        document.program = normalize_line_breaks(&document.program).into();
        for file in document.files.iter_mut().filter(|file| file.text.contains('\r')) {
            file.text = normalize_line_breaks(&file.text).into();
        }
        if let Some(settings) = entry.settings {
            document = with_settings(document, settings);
        }
        state.open_document(document);
        let id = if entry.id.is_empty() { unique_id() } else { entry.id };
        self.location.set_value(Location { id, origin, fragment });
        self.record_entry(HistoryWrite::Replace);
    }
}

/// The upkeep of the address and the history.
impl Navigation {
    /// The fragment that opens what is on screen: a lesson's step if that is untouched, or else the whole document.
    pub fn fragment_to_share(self) -> String {
        let document = self.state.document.read();
        match &*self.state.page.lesson().read() {
            Some(lesson) if lesson.current_step().document == *document => lesson.address.fragment(),
            _ => encode(&document),
        }
    }

    /// Puts a link to the document into the address bar.
    pub fn show_link_in_address(self) {
        self.leave_bad_link();
        self.location.write_value().fragment = untrack(|| self.fragment_to_share());
        self.record_entry(HistoryWrite::Replace);
    }

    /// If the address holds a link that could not be opened, clears it and its notice.
    pub fn leave_bad_link(self) {
        if self.has_bad_link() {
            self.state.page.notice().set(None);
            self.location.write_value().fragment.clear();
            self.record_entry(HistoryWrite::Replace);
        }
    }

    fn has_bad_link(self) -> bool {
        matches!(*self.state.page.notice().read_untracked(), Some(Notice::BadLink(_)))
    }

    /// The address of a fragment in the current display modes.
    fn url_with_modes(self, fragment: &str) -> String {
        let mut parts = Vec::new();
        if !fragment.is_empty() {
            parts.push(fragment);
        }
        if self.state.page.is_embedded().get_untracked() {
            parts.push("embed");
        }
        if self.state.page.is_projected().get_untracked() {
            parts.push("projector");
        }
        if parts.is_empty() { base_url() } else { format!("#{}", parts.join("&")) }
    }

    /// Writes the document's id and settings into the history.
    fn record_entry(self, write: HistoryWrite) {
        let location = self.location.read_value();
        let settings = settings_of(&self.state.document.read_untracked());
        let entry = HistoryEntry { id: location.id.clone(), settings: Some(settings) };
        let url = self.url_with_modes(&location.fragment);
        // Handing the browser a long address takes a frame or two, even if it is unchanged.
        let changed_url = (url != current_hash()).then_some(url.as_str());
        write_history(write, (!self.has_bad_link()).then_some(&entry), changed_url);
    }

    fn record_settings(self) {
        // A packed link in the address bar keeps up, so that copying it from there never sends an older state.
        let has_packed_link = self.location.read_value().fragment.starts_with('v') && !self.has_bad_link();
        if has_packed_link && self.state.document.read_untracked().text_len() < MAX_LIVE_LINK_TEXT_LEN {
            self.location.write_value().fragment = encode(&self.state.document.read_untracked());
        }
        self.record_entry(HistoryWrite::Replace);
        if self.location.read_value().origin == Origin::Draft {
            self.schedule_save();
        }
    }
}

/// The upkeep of the drafts.
impl Navigation {
    /// Makes the document a draft, after a change to its title, notes or files. No link opens it any more.
    fn mark_edited(self) {
        self.leave_bad_link();
        self.location.write_value().origin = Origin::Draft;
        let old_fragment = mem::take(&mut self.location.write_value().fragment);
        self.schedule_save();
        if !old_fragment.is_empty() {
            self.record_entry(HistoryWrite::Replace);
        }
    }

    /// Every draft, newest first.
    pub fn list_drafts(self) -> Vec<SavedDraft> {
        self.save_changes();
        self.drafts.read_value().list()
    }

    /// Whether the open document has this id.
    pub fn is_open(self, id: &str) -> bool {
        self.location.read_value().id == id
    }

    pub fn delete_draft(self, id: &str) {
        self.drafts.write_value().delete(id);
    }

    fn schedule_save(self) {
        if self.save_timer.read_value().is_none() {
            self.save_timer.set_value(set_timeout_with_handle(move || self.save_changes(), SAVE_DELAY).ok());
        }
    }

    /// Saves the draft now, if a save is scheduled. If another tab has changed it, this tab's version gets a new id.
    fn save_changes(self) {
        let Some(timer) = self.save_timer.write_value().take() else { return };
        timer.clear();
        let mut drafts = self.drafts.write_value();
        if drafts.is_changed_elsewhere(&self.location.read_value().id) {
            self.location.write_value().id = unique_id();
            self.record_entry(HistoryWrite::Replace);
        }
        let has_warned = drafts.has_unsaved();
        let result = drafts.save(&self.location.read_value().id, self.state.document.get_untracked());
        if result.is_err() && !has_warned {
            self.state.show_message(
                "The browser's storage is full or blocked, so this draft lasts only as long as the tab. Keep a copy with Export.",
            );
        }
    }
}

fn strip_modes(fragment: &str) -> String {
    fragment.split('&').filter(|pair| !["embed", "projector"].contains(pair)).collect::<Vec<_>>().join("&")
}

/// Whether a name can go into a path without leading out of its folder.
fn is_plain_name(name: &str) -> bool {
    name.chars().all(|character| {
        character.is_ascii_alphanumeric() || "-_".contains(character) || !character.is_ascii()
    })
}
