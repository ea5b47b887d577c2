//! A program's statements and diagnostics. Offsets are in UTF-16 units, as the editor counts.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::packed_strings::PackedStrings;
use crate::base::Id;
use crate::kb::{Language, Severity, StatementId};

/// Counts the changes that the page has made to its files, so that it can tell which text an answer is about.
pub(crate) type Revision = u32;

/// It is sent once for each revision. All other messages name a statement by its index in these lists.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProgramInfo {
    pub revision: Revision,
    pub ids: PackedStrings,
    /// As typed, without the label.
    pub texts: PackedStrings,
    /// As typed, or empty.
    pub weights: PackedStrings,
    pub is_labelled: Vec<bool>,
    pub is_fact: Vec<bool>,
    /// Each statement's start and end in its file.
    pub spans: Vec<[u32; 2]>,
    pub lines: Vec<u32>,
    /// For each file of the document.
    pub files: Vec<FileInfo>,
    /// The goals that the files ask, if there are several.
    pub queries: Vec<String>,
    pub warnings: Vec<EditorDiagnostic>,
    /// The `?-` goal, or empty.
    pub goal: String,
    pub has_axioms: bool,
    pub has_weights: bool,
    pub chase_may_not_end: bool,
    /// For completion, one to a line.
    pub predicates: String,
    pub constants: String,
}

impl ProgramInfo {
    /// The number of statements.
    pub fn len(&self) -> usize {
        self.is_labelled.len()
    }

    pub fn statements(&self) -> impl Iterator<Item = StatementId> + use<> {
        (0..self.len()).map(StatementId::new)
    }

    /// The file that holds the statement.
    pub fn file_of(&self, statement: StatementId) -> Option<&FileInfo> {
        self.files.iter().find(|file| file.statements.contains(&statement.index()))
    }

    pub fn id(&self, statement: StatementId) -> &str {
        self.ids.get(statement.index())
    }

    pub fn text(&self, statement: StatementId) -> &str {
        self.texts.get(statement.index())
    }

    pub fn is_labelled(&self, statement: StatementId) -> bool {
        self.is_labelled.get(statement.index()) == Some(&true)
    }

    pub fn is_fact(&self, statement: StatementId) -> bool {
        self.is_fact.get(statement.index()) == Some(&true)
    }

    /// The name by which a document refers to the statement: its label, or else its text.
    pub fn name(&self, statement: StatementId) -> &str {
        if self.is_labelled(statement) { self.id(statement) } else { self.text(statement) }
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FileInfo {
    pub name: String,
    pub language: Language,
    /// The indexes of its statements.
    pub statements: Range<usize>,
    /// Whether it is a table, or is imported as one.
    pub is_data: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EditorDiagnostic {
    /// The index of its file in the document.
    pub file: usize,
    pub from: u32,
    pub to: u32,
    pub line: usize,
    pub severity: Severity,
    pub message: String,
    pub hint: String,
    /// The format in which the file would be read as it is meant.
    pub suggested_format: Option<Language>,
    pub fix: Option<EditorFix>,
    /// If it is about a table's first row: whether that was guessed to be a header.
    pub guessed_header: Option<bool>,
    /// Whether it is about a statement that is skipped, and is an error only because the goal may depend on that.
    pub is_error_for_goal: bool,
}

/// The replacement of a range of the diagnostic's file that mends it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EditorFix {
    pub from: u32,
    pub to: u32,
    pub text: String,
    /// What it does. Backticks mark code.
    pub label: String,
}
