//! The handle on all the stores, and what is read from them in several places.

use leptos::prelude::*;
use reactive_stores::{Patch, Store};
use web_sys::EventTarget;

use super::editor::EditorState;
use super::fields::*;
use super::page::{Notice, PageState};
use super::results::Results;
use super::view::ViewState;
use crate::backend::StatementStatus;
use crate::base::{Completeness, Id, shortened};
use crate::document::{Document, Topic, View};
use crate::editing::{EditSession, Switches};
use crate::kb::StatementId;
use crate::worker::client::{Activity, Offers};
use crate::worker::protocol::Revision;

/// A statement's text is cut to this length wherever it is shown outside the editor.
const MAX_STATEMENT_CHARS: usize = 400;

#[derive(Clone, Copy)]
pub(crate) struct AppState {
    /// What links and drafts hold.
    pub document: Store<Document>,
    pub page: Store<PageState>,
    pub editor: Store<EditorState>,
    pub view: Store<ViewState>,
    pub results: Store<Results>,
    pub session: RwSignal<EditSession>,
    /// What the document says of the switches. It holds at once, and also while the text has an error.
    pub switches: Memo<Switches>,
    /// What decides which controls are offered. It stays as it is while the user types.
    pub offers: Memo<Offers>,
    /// The box in which the user has typed since the latest step of the undo history.
    pub typed_field: StoredValue<Option<EventTarget>, LocalStorage>,
}

/// The state that `App` provides.
pub(crate) fn use_state() -> AppState {
    expect_context()
}

impl AppState {
    pub fn new() -> Self {
        let document = Store::new(Document::default());
        let session = RwSignal::new(EditSession::default());
        let switches = Memo::new(move |_| {
            document.without().track();
            document.fix().track();
            document.preview().track();
            session.read().switches(&document.read_untracked())
        });
        let editor = Store::new(EditorState::default());
        let results = Store::new(Results::default());
        let offers = Memo::new(move |previous: Option<&Offers>| {
            let is_settled =
                editor.recent_keys().get() == 0 && *results.activity().read() == Activity::Answered;
            let current = Offers::of(&results.program_info().read(), &results.search_status().read());
            current.filter(|_| is_settled).or(previous.copied()).unwrap_or_default()
        });
        Self {
            offers,
            document,
            session,
            switches,
            typed_field: StoredValue::new_local(None),
            page: Store::new(PageState::default()),
            editor,
            view: Store::new(ViewState::default()),
            results,
        }
    }

    /// Changes the document, and notifies the readers of only those fields that then differ.
    ///
    /// Its files and switches are changed by the methods in `edits.rs` instead.
    pub fn update_document<T>(self, change: impl FnOnce(&mut Document) -> T) -> T {
        let mut document = self.document.get_untracked();
        let result = change(&mut document);
        self.document.patch(document);
        result
    }

    /// The revision of the document's files.
    pub fn revision(self) -> Revision {
        self.session.read_untracked().outline().revision()
    }

    /// Subscribes to the fields that make up the document's files.
    pub fn track_files(self) {
        self.document.program().track();
        self.document.name().track();
        self.document.format().track();
        self.document.files().track();
    }

    pub fn show_message(self, message: impl Into<String>) {
        self.page.notice().set(Some(Notice::Message(message.into())));
    }

    /// Whether the first document has been opened. A draft takes a moment to load.
    pub fn has_document(self) -> bool {
        self.editor.document_count().get() > 0
    }

    pub fn is_exercise(self) -> bool {
        self.document.exercise().get()
    }

    /// Whether the graph has the whole window. An exercise needs its panes.
    pub fn is_alone(self) -> bool {
        self.page.is_alone().get() && !self.is_exercise()
    }

    /// The document's view, unless the page has room only for a graph.
    pub fn shown_view(self) -> View {
        let view = self.document.view().get();
        if self.is_exercise() || (self.is_alone() && !view.is_stage()) { View::Graph } else { view }
    }

    /// Whether the mode and the locks bear on what the middle column shows.
    pub fn heeds_background(self) -> bool {
        let is_about_all_statements = matches!(
            self.document.topic().get(),
            Topic::Termination | Topic::Classes | Topic::Paths | Topic::Rewriting
        );
        !is_about_all_statements || self.document.view().get().is_stage() || self.is_exercise()
    }

    /// Whether the worker is still at the question, with or without results so far.
    pub fn is_running(self) -> bool {
        match *self.results.activity().read() {
            Activity::Working(_) => true,
            Activity::Answered => self.results.search_status().read().end.is_none(),
            _ => false,
        }
    }

    /// Whether every explanation has been found.
    pub fn is_complete(self) -> bool {
        self.results.search_status().read().end == Some(Completeness::COMPLETE)
    }

    pub fn statement_status(self, statement: StatementId) -> StatementStatus {
        let switches = self.switches.read();
        let goal_info = self.results.goal_info().read();
        if switches.off.contains(&statement) {
            StatementStatus::Off
        } else if switches.locked.contains(&statement) {
            StatementStatus::Background
        } else {
            goal_info.unswitched_statuses.get(statement.index()).copied().unwrap_or(StatementStatus::Listed)
        }
    }

    /// The status of every statement, in order.
    pub fn statement_statuses(self) -> Vec<StatementStatus> {
        let mut statuses = self.results.goal_info().read().unswitched_statuses.clone();
        statuses.resize(self.results.program_info().read().len(), StatementStatus::Listed);
        let Switches { off, locked, .. } = &*self.switches.read();
        for (statements, status) in [(locked, StatementStatus::Background), (off, StatementStatus::Off)] {
            for statement in statements {
                statuses[statement.index()] = status;
            }
        }
        statuses
    }

    /// The statement's label, or else the id that it was given, such as `r2`.
    pub fn statement_id(self, statement: StatementId) -> String {
        self.results.program_info().read().id(statement).to_owned()
    }

    /// The statement on one line.
    pub fn statement_text(self, statement: StatementId) -> String {
        let program_info = self.results.program_info().read();
        let text = shortened(program_info.text(statement), MAX_STATEMENT_CHARS);
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// The names by which a document refers to these statements.
    pub fn statement_names(self, statements: &[StatementId]) -> Vec<String> {
        let program_info = self.results.program_info().read_untracked();
        statements.iter().copied().map(|statement| program_info.name(statement).to_owned()).collect()
    }
}
