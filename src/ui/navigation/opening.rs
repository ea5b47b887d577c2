//! Decides which document to open, from the address, the history entry and the drafts.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::controller::{Location, Navigation, Origin};
use super::drafts::{LoadedDraft, unique_id};
use super::history::{HistoryEntry, HistoryWrite, current_hash};
use crate::document::{
    Document, DraftWriter, EXAMPLES, Lesson, LessonAddress, Link, example, normalize_line_breaks,
};
use crate::ui::glue::fetch_text;
use crate::ui::state::fields::*;
use crate::ui::state::{Notice, OpenLesson};

const DRAFT_MISSING: &str = "The draft that was open here could not be found. It has been deleted, or the browser's storage \
                             is blocked or slow to answer: reload the page to try again.";

/// A document that is ready to be shown.
struct Destination {
    document: Document,
    location: Location,
    lesson: Option<OpenLesson>,
    notice: Option<Notice>,
}

impl Navigation {
    /// Goes to a fragment as a link would, but afresh even if it is the current one.
    pub fn go_to_fragment(self, fragment: &str) {
        self.open(HistoryEntry::default(), fragment.into(), HistoryWrite::Push);
    }

    pub fn go_to_draft(self, id: String) {
        if !self.is_open(&id) {
            self.open(HistoryEntry { id, ..HistoryEntry::default() }, String::new(), HistoryWrite::Push);
        }
    }

    /// Opens a document as a new draft, in a history entry of its own.
    pub fn open_as_new_draft(self, document: Document) {
        let location = Location::fresh(Origin::Draft, String::new());
        self.show(Destination { document, location, lesson: None, notice: None }, HistoryWrite::Push);
        self.schedule_save();
        self.save_changes();
    }

    /// Explains another goal, in a history entry of its own.
    pub fn ask_about(self, goal: String) {
        let state = self.state;
        self.leave_bad_link();
        let is_new = *state.document.goal().read_untracked() != goal
            && state.results.goal_info().read_untracked().goal != goal;
        state.reset_view();
        state.set_goal(goal);
        if is_new {
            self.record_entry(HistoryWrite::Push);
        }
    }

    /// Whether the open document has this id.
    pub fn is_open(self, id: &str) -> bool {
        self.location.read_value().writer.borrow().id == id
    }

    pub(super) fn open_current_entry(self) {
        self.history.drop_deferred();
        let entry = HistoryEntry::current();
        let fragment = self.take_modes(&current_hash());
        if self.is_open(&entry.id) || self.is_open(&entry.copy_id) {
            self.return_to_view(entry, fragment);
        } else {
            self.open(entry, fragment, HistoryWrite::Replace);
        }
    }

    /// Goes back or forward within the open document. Its text and its switches stay: they have an undo of their own.
    fn return_to_view(self, entry: HistoryEntry, fragment: String) {
        let state = self.state;
        let origin = self.location.read_value().origin;
        self.opening.set_value(None);
        self.clear_bad_link_notice();
        self.location.write_value().fragment = if origin == Origin::Link { fragment } else { String::new() };
        state.reset_view();
        state.editor.goal_revision().set(state.revision());
        if let Some(settings) = &entry.settings {
            state.update_document(|document| *document = restore_view(document, settings, origin));
        }
        self.record_entry(HistoryWrite::Replace);
    }

    /// The open document stays on screen until the other one is there.
    fn open(self, entry: HistoryEntry, fragment: String, write: HistoryWrite) {
        self.save_changes();
        let token = Some(unique_id());
        self.opening.set_value(token.clone());
        spawn_local(async move {
            let destination = match self.find(&entry, &fragment).await {
                Ok(destination) => destination,
                Err(message) => self.refuse_link(message, fragment).await,
            };
            if *self.opening.read_value() == token {
                self.show(destination, write);
            }
        });
    }

    /// The entry's draft if it has one, and otherwise what the fragment says. The error is a message for the user.
    async fn find(self, entry: &HistoryEntry, fragment: &str) -> Result<Destination, String> {
        for id in [&entry.copy_id, &entry.id].into_iter().filter(|id| !id.is_empty()) {
            if let Some(draft) = self.drafts.load(id).await {
                return Ok(self.resume_draft(draft, entry).await);
            }
        }
        let is_first_visit = entry.id.is_empty();
        let Link { document, lesson } = Link::decode(fragment)?;
        let (document, lesson) = match (document, lesson) {
            (Some(document), address) => (document, self.fetch_lesson_if_any(address).await),
            (None, Some(address)) => {
                let lesson = self.fetch_lesson(address).await?;
                (lesson.current_step().document.clone(), Some(lesson))
            }
            (None, None) if is_first_visit => return Ok(self.find_default().await),
            // An entry that was visited before, and has no draft, showed the first example then.
            (None, None) => (first_example(), None),
        };
        if is_first_visit && let Some(draft) = self.find_attempt(&document).await {
            return Ok(self.resume_draft(draft, entry).await);
        }
        let document = match &entry.settings {
            Some(settings) if !entry.is_draft => document.with_settings_of(settings),
            _ => document,
        };
        // The entry keeps its id, so that a reload finds a draft that the storage was too slow to give.
        let notice = entry.is_draft.then(|| Notice::Message(DRAFT_MISSING.into()));
        let id = if is_first_visit { unique_id() } else { entry.id.clone() };
        let location = Location::new(DraftWriter::new(id, unique_id()), Origin::Link, fragment.into());
        Ok(Destination { document, location, lesson, notice })
    }

    /// The newest draft, or else the first example.
    async fn find_default(self) -> Destination {
        if let Some(newest) = self.drafts.list().await.first()
            && let Some(draft) = self.drafts.load(&newest.id).await
        {
            return self.resume_draft(draft, &HistoryEntry::default()).await;
        }
        let location = Location::fresh(Origin::Link, String::new());
        Destination { document: first_example(), location, lesson: None, notice: None }
    }

    /// The address keeps the bad link, so that the user can mend it.
    async fn refuse_link(self, message: String, fragment: String) -> Destination {
        let mut destination = self.find_default().await;
        destination.location.fragment = fragment;
        Destination { notice: Some(Notice::BadLink(message)), ..destination }
    }

    /// The draft in which the user has begun this exercise.
    async fn find_attempt(self, exercise: &Document) -> Option<LoadedDraft> {
        if !exercise.exercise || !exercise.found.is_empty() {
            return None;
        }
        let is_attempt_at = |attempt: &Document, exercise: &Document| {
            !attempt.found.is_empty() && Document { found: Vec::new(), ..attempt.clone() } == *exercise
        };
        let without_texts = exercise.without_texts();
        for listed in self.drafts.list().await {
            if is_attempt_at(&listed.document.without_texts(), &without_texts)
                && let Some(loaded) = self.drafts.load(&listed.id).await
                && is_attempt_at(&loaded.draft.document, exercise)
            {
                return Some(loaded);
            }
        }
        None
    }

    async fn resume_draft(
        self,
        LoadedDraft { draft, writer }: LoadedDraft,
        entry: &HistoryEntry,
    ) -> Destination {
        let document = match &entry.settings {
            Some(settings) => restore_view(&draft.document, settings, Origin::Draft),
            None => draft.document.clone(),
        };
        let lesson = self.fetch_lesson_if_any(draft.lesson.clone()).await;
        let notice = (!draft.left_out.is_empty()).then(|| {
            let names = draft.left_out.join(", ");
            Notice::Message(format!(
                "The browser's storage had no room for {names}, so that is empty here. Add it again."
            ))
        });
        Destination {
            document,
            location: Location::new(writer, Origin::Draft, String::new()),
            lesson,
            notice,
        }
    }

    /// A document that was begun in a lesson opens even if the lesson does not.
    async fn fetch_lesson_if_any(self, address: Option<LessonAddress>) -> Option<OpenLesson> {
        self.fetch_lesson(address?).await.ok()
    }

    async fn fetch_lesson(self, mut address: LessonAddress) -> Result<OpenLesson, String> {
        let name = &address.name;
        let lesson = match self.state.page.lesson().get_untracked() {
            Some(open) if open.address.name == *name => open.lesson,
            _ => {
                let text = if is_plain_name(name) {
                    fetch_text(&format!("./lessons/{name}.md")).await
                } else {
                    None
                };
                let text = text.ok_or_else(|| format!("The lesson “{name}” could not be loaded."))?;
                Lesson::read(&text)
                    .map_err(|error| format!("The lesson “{name}” cannot be read, at {error}."))?
            }
        };
        address.step = address.step.min(lesson.steps.len() - 1);
        Ok(OpenLesson { address, lesson })
    }

    fn show(self, Destination { mut document, location, lesson, notice }: Destination, write: HistoryWrite) {
        let state = self.state;
        self.save_changes();
        for file in 0..=document.files.len() {
            if document.text(file).contains('\r') {
                document.set_text(file, normalize_line_breaks(document.text(file)).into());
            }
        }
        self.clear_bad_link_notice();
        if notice.is_some() {
            state.page.notice().set(notice);
        }
        state.page.lesson().set(lesson);
        state.open_document(document);
        self.location.set_value(location);
        self.has_warned.set_value(false);
        self.opening.set_value(None);
        self.record_entry(write);
    }
}

/// The document as a history entry last saw it. The text of a draft may have changed since, so its preview has lapsed.
fn restore_view(document: &Document, settings: &Document, origin: Origin) -> Document {
    let mut restored = document.with_view_of(settings);
    if origin == Origin::Draft && restored.preview != document.preview {
        restored.preview.clear();
    }
    restored
}

fn first_example() -> Document {
    let (name, _) = EXAMPLES[0];
    example(name).unwrap_or_default()
}

/// Whether a name can go into a path without leading out of its folder.
fn is_plain_name(name: &str) -> bool {
    name.chars().all(|character| {
        character.is_ascii_alphanumeric() || "-_".contains(character) || !character.is_ascii()
    })
}
