//! The messages between the page and its worker. The two ship together, so this is no public format.
//!
//! No message grows with the graph or with the list of explanations: the page says what is on screen, and gets that
//! part. Counts and numbers of explanations can be of any size, so they travel as decimal text.
//!
//! `request` is what the page sends, and `response` what it gets. The parts of a [`Report`] are in `response`,
//! `program_info`, `list` and `panel`. Both ends use `finder` to tell which statement a name means.

#[cfg(feature = "web")]
mod codec;
mod finder;
mod list;
mod packed_strings;
mod panel;
mod program_info;
mod request;
mod response;

#[cfg(feature = "web")]
pub(crate) use codec::{decode, encode};
pub(crate) use finder::{StatementFinder, without_spaces};
pub(crate) use list::{ROWS_IN_WINDOW, ROWS_ON_PAGE, Row, Rows, SearchStatus, SizeBar, WHOLE_LIST};
pub(crate) use panel::{
    COLUMNS_ON_PAGE, DrawnGraph, Panel, ProofTree, SENTENCES_ON_PAGE, Sentences, StepSentence, Table,
    TableRow, TreeLine, WordedStep,
};
pub(crate) use program_info::{EditorDiagnostic, EditorFix, FileInfo, ProgramInfo, Revision};
pub(crate) use request::{Attempt, File, Question, Request, RunId, TopicOptions, ViewOptions};
pub(crate) use response::{GoalInfo, Opened, Report, Response};

pub(crate) use crate::render::exercise::Verdict;
pub(crate) use crate::render::replay::ReplayRow;
pub(crate) use crate::service::{Fact, Facts};
