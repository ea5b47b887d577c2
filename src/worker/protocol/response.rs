//! What the worker sends to the page.

use serde::{Deserialize, Serialize};

use super::list::{Rows, SearchStatus};
use super::panel::{DrawnGraph, Panel};
use super::program_info::{EditorDiagnostic, ProgramInfo};
use super::request::RunId;
use crate::backend::StatementStatus;
use crate::base::Progress;
use crate::document::Files;
use crate::kb::{Language, StatementId};
use crate::render::bounds::BoundAdvice;
use crate::render::prose::Sentence;
use crate::service::{Contradiction, Hint, WhatIfReport};
use crate::worker::topic_panel::TopicPanel;

#[derive(Serialize, Deserialize)]
pub(crate) enum Response {
    /// The worker has nothing to do. This is also its first message.
    Idle,
    Busy(RunId, Progress),
    /// The question has errors. Requests for other views are still answered from the last one without any.
    Invalid {
        run: RunId,
        program: Vec<EditorDiagnostic>,
        goal: Vec<EditorDiagnostic>,
        /// The format in which each file was read.
        languages: Vec<Language>,
    },
    Report(RunId, Box<Report>),
    /// The text of an export, or why there is none.
    File(Result<String, String>),
    Opened(Result<Opened, String>),
}

/// The parts of the screen that have changed.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Report {
    pub program_info: Option<ProgramInfo>,
    /// In the first report of each run, and in no other.
    pub goal_info: Option<GoalInfo>,
    pub search_status: Option<SearchStatus>,
    pub rows: Option<Rows>,
    /// The statements of the explanation whose proof is shown, sorted.
    pub chosen: Option<Vec<StatementId>>,
    pub graph: Option<DrawnGraph>,
    pub panel: Option<Panel>,
    pub topic_panel: Option<TopicPanel>,
}

/// What is known about a question as soon as its goal is traced.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct GoalInfo {
    /// Empty if none was given, and the program has no fact to ask about.
    pub goal: String,
    /// `None` if it is not known.
    pub entailed: Option<bool>,
    pub hints: Vec<Hint>,
    /// Warnings about the goal itself.
    pub remarks: Vec<Sentence>,
    pub contradiction: Option<Contradiction>,
    /// For each statement, what the mode and its format make of it while its switches are not set.
    pub unswitched_statuses: Vec<StatementStatus>,
    /// The statements that are switched off by name.
    pub without: Vec<StatementId>,
    pub what_if: WhatIfReport,
    pub bound: Option<BoundAdvice>,
    /// What the chase ran into.
    pub warnings: Vec<EditorDiagnostic>,
}

/// The user's files, as the editor is to show them.
#[derive(Serialize, Deserialize)]
pub(crate) struct Opened {
    /// A saved document, if one of the files is one. It stays JSON, since postcard cannot leave out fields.
    pub saved: Option<String>,
    pub files: Files,
    pub has_axioms: bool,
    /// What the user should know about how they were read.
    pub remark: Option<String>,
}
