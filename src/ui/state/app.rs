//! The handle on all the stores, and what is read from them in several places.

use leptos::prelude::*;
use reactive_stores::{Patch, Store};

use super::editor::EditorState;
use super::fields::*;
use super::page::{Notice, PageState};
use super::results::Results;
use super::view::ViewState;
use crate::backend::StatementStatus;
use crate::base::{Completeness, Id, shortened};
use crate::document::Document;
use crate::kb::StatementId;
use crate::worker::client::Activity;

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
}

/// The state that `App` provides.
pub(crate) fn use_state() -> AppState {
    expect_context()
}

impl AppState {
    pub fn new() -> Self {
        Self {
            document: Store::new(Document::default()),
            page: Store::new(PageState::default()),
            editor: Store::new(EditorState::default()),
            view: Store::new(ViewState::default()),
            results: Store::new(Results::default()),
        }
    }

    /// Changes the document, and notifies the readers of only those fields that then differ.
    pub fn update_document(self, change: impl FnOnce(&mut Document)) {
        let mut document = self.document.get_untracked();
        change(&mut document);
        self.document.patch(document);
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

    pub fn is_exercise(self) -> bool {
        self.document.exercise().get()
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
        self.results
            .goal_info()
            .read()
            .statuses
            .get(statement.index())
            .copied()
            .unwrap_or(StatementStatus::Listed)
    }

    /// The status of every statement, in order.
    pub fn statement_statuses(self) -> Vec<StatementStatus> {
        self.results.goal_info().read().statuses.clone()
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
