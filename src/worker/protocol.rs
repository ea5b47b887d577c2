//! The messages between the page and its worker. The two ship together, so this is no public format.
//!
//! No message grows with the graph or the list: the page says what is on screen, and gets that part.

use serde::{Deserialize, Serialize};

pub(crate) use super::packed::{Packed, Texts};
use super::sheet::Sheet;
use crate::backend::{Only, Order};
use crate::base::{Id, Outcome, Progress};
use crate::document::{Document, Files, Shade, Topic, View};
use crate::graph::AtomId;
use crate::kb::{Language, Severity, StatementId};
use crate::mus::Method;
use crate::render::drawing::{Drawing, Picture, Scope};
pub(crate) use crate::render::exercise::Verdict;
use crate::render::export::Format;
pub(crate) use crate::render::replay::{ReplayRow as StageRow, ReplayStep};
use crate::service::{Branch, Hint, PathOrder, ProofStep, Valuation};
pub(crate) use crate::service::{Fact, Facts};

/// Up to this many explanations are sent at once. Beyond it, the list is virtual.
pub(crate) const WHOLE_LIST: usize = 70;
pub(crate) const ROWS_IN_WINDOW: usize = 44;
/// The list scrolls through this many, and then has another page.
pub(crate) const ROWS_ON_PAGE: usize = 100_000;
pub(crate) const SENTENCES_ON_PAGE: usize = 100;
pub(crate) const COLUMNS_ON_PAGE: usize = 20;

/// Counts the questions asked, so that a late answer can be told from a current one.
pub(crate) type Run = u32;

#[derive(Serialize, Deserialize)]
pub(crate) enum Request {
    /// Replaces any earlier question.
    Ask(Run, Question),
    /// The statements of the explanation to show, by name.
    Choose(Vec<String>),
    Look(Look),
    Stop,
    Export(Format, Option<Scope>),
    Open(Vec<File>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct File {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Opened {
    /// As JSON, since a document leaves out fields, which this encoding cannot.
    pub saved: Option<String>,
    pub files: Files,
    pub has_axioms: bool,
    /// What the user should know about how they were read.
    pub remark: Option<String>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Question {
    pub files: Files,
    pub goal: String,
    pub only: Option<Only>,
    pub fix: Vec<String>,
    pub without: Vec<String>,
    pub preview: Vec<String>,
    pub depth: Option<u32>,
}

impl Question {
    pub fn of(document: &Document) -> Self {
        let Document { goal, only, fix, without, preview, depth, .. } = document;
        Self {
            files: document.all_files(),
            goal: goal.clone(),
            only: *only,
            fix: fix.clone(),
            without: without.clone(),
            preview: preview.clone(),
            depth: *depth,
        }
    }
}

/// What is on screen.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Look {
    pub view: View,
    pub picture: Picture,
    /// The number of the explanation with which the list starts, and how far it is scrolled from there.
    pub start: String,
    pub first_row: usize,
    /// The page of a long view, the step of a stage, or which match of `find` to show.
    pub place: usize,
    pub find: String,
    pub attempt: Option<Attempt>,
    pub study: Study,
}

/// The topic that is open, with its settings.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Study {
    pub topic: Topic,
    pub semiring: Option<Valuation>,
    pub monomial: String,
    pub order: Order,
    pub shade: Shade,
    pub abducible: Vec<String>,
    pub class: String,
    pub is_negative: bool,
    pub path_order: PathOrder,
    /// How often its lists have been asked to show more.
    pub doublings: u32,
    pub is_patient: bool,
}

impl Study {
    pub fn of(document: &Document) -> Self {
        let Document { topic, semiring, order, shade, .. } = *document;
        Self {
            topic,
            semiring,
            order,
            shade,
            monomial: document.monomial.clone(),
            class: document.class.clone(),
            is_negative: document.negative,
            path_order: document.paths,
            abducible: document.abducible.clone(),
            ..Self::default()
        }
    }
}

/// What a student has picked in an exercise.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Attempt {
    pub picked: Vec<StatementId>,
    pub is_handed_in: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Answer {
    /// The worker has nothing to do. Its first message is this.
    Idle,
    Busy(Run, Progress),
    /// The question has errors. The last good one still answers to `Look`.
    Invalid {
        run: Run,
        program: Vec<Mark>,
        goal: Vec<Mark>,
        /// The format in which each file was read.
        languages: Vec<Language>,
    },
    Report(Run, Box<Report>),
    /// The text of an export, or why there is none.
    File(Result<String, String>),
    Opened(Result<Opened, String>),
}

/// A message as bytes, which take far less code to read than JavaScript's values.
#[cfg(feature = "web")]
pub(crate) fn encode(message: &impl Serialize) -> wasm_bindgen::JsValue {
    js_sys::Uint8Array::from(&postcard::to_allocvec(message).expect("a message is plain data")[..]).into()
}

#[cfg(feature = "web")]
pub(crate) fn decode<T: serde::de::DeserializeOwned>(message: &wasm_bindgen::JsValue) -> Option<T> {
    postcard::from_bytes(&js_sys::Uint8Array::new(message).to_vec()).ok()
}

/// The parts of the screen that have changed.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Report {
    pub outline: Option<Outline>,
    pub asked: Option<Asked>,
    pub tally: Option<Tally>,
    pub rows: Option<Rows>,
    pub chosen: Option<Packed>,
    pub scene: Option<Scene>,
    pub panel: Option<Panel>,
    pub sheet: Option<Sheet>,
}

/// A diagnostic, placed as an editor counts: in UTF-16 units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    /// The place of its file among the document's.
    pub file: usize,
    pub from: u32,
    pub to: u32,
    pub line: usize,
    pub severity: Severity,
    pub message: String,
    pub hint: String,
}

/// The statements of a program. All other messages name them by their place in this.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Outline {
    pub ids: Texts,
    /// As typed, without the label.
    pub texts: Texts,
    /// Whether each statement has a label: 1 or 0.
    #[serde(with = "serde_bytes")]
    pub labelled: Vec<u8>,
    /// Each statement's start and end in its file, in UTF-16 units, and its line.
    pub spans: Packed,
    pub lines: Packed,
    pub files: Vec<FileOutline>,
    /// The goals that the files ask, if there are several.
    pub queries: Vec<String>,
    pub warnings: Vec<Mark>,
    /// The `?-` goal, if there is one.
    pub goal: String,
    pub has_axioms: bool,
    /// For completion, one to a line.
    pub predicates: String,
    pub constants: String,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct FileOutline {
    pub language: Language,
    pub statements: std::ops::Range<usize>,
    /// Whether it is a table, or is imported as one.
    pub is_data: bool,
}

impl Outline {
    pub fn len(&self) -> usize {
        self.labelled.len()
    }

    pub fn id(&self, statement: StatementId) -> &str {
        self.ids.get(statement.index())
    }

    pub fn text(&self, statement: StatementId) -> &str {
        self.texts.get(statement.index())
    }

    /// The name by which a document refers to the statement.
    pub fn name(&self, statement: StatementId) -> &str {
        if self.labelled.get(statement.index()) == Some(&1) {
            self.id(statement)
        } else {
            self.text(statement)
        }
    }
}

/// What is known about a question as soon as its goal is traced.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Asked {
    /// Empty if the program has no facts to ask about.
    pub goal: String,
    pub entailed: Option<bool>,
    pub hints: Vec<Hint>,
    pub is_inconsistent: bool,
    /// Each statement's [`crate::backend::Role`], as a number.
    #[serde(with = "serde_bytes")]
    pub roles: Vec<u8>,
    /// The statements that are switched off or locked by name.
    pub without: Vec<StatementId>,
    pub fix: Vec<StatementId>,
    /// How many facts hold with every statement on, and how many the switches take and give, if that is known.
    pub facts: Option<(usize, usize, usize)>,
    /// What a bound has stopped, if that bears on the goal, and a depth that would go further.
    pub bound: Option<(String, u32)>,
    /// What the chase ran into.
    pub warnings: Vec<Mark>,
    /// Some explanations that the switches have ended.
    pub lost: Vec<Packed>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tally {
    pub count: String,
    /// `None` while the search goes on.
    pub outcome: Option<Outcome>,
    pub method: Method,
    pub spread: Vec<Bar>,
}

impl Tally {
    /// The count, or the largest `usize` if it is more.
    pub fn capped(&self) -> usize {
        self.count.parse().unwrap_or(if self.count.is_empty() { 0 } else { usize::MAX })
    }
}

/// The explanations of one size, or of a range of sizes.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bar {
    pub sizes: (usize, usize),
    pub count: String,
    /// As a share of the tallest.
    pub height: f32,
    /// The number of the first of them.
    pub first: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Row {
    pub number: String,
    pub statements: Packed,
}

/// A window on one page of the list of explanations.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rows {
    /// Where the window starts on the page, and how long the page is.
    pub first: usize,
    pub len: usize,
    pub rows: Vec<Row>,
    /// The statements that every explanation found so far holds.
    pub shared: Packed,
    /// The numbers with which the neighbouring pages start.
    pub earlier: Option<String>,
    pub later: Option<String>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scene {
    pub drawing: Drawing,
    /// The match of `find` that is shown, and how many there are.
    pub found: Option<AtomId>,
    pub matches: usize,
}

/// The content of the view that is open.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Panel {
    #[default]
    Nothing,
    Tree(Tree),
    Sentences(Sentences),
    Table(Table),
    Facts(Facts),
    Stage(ReplayStep),
    Verdict(Verdict),
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Tree {
    /// The values of the goal's variables.
    pub values: String,
    pub lines: Vec<(Branch, ProofStep)>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sentences {
    pub total: usize,
    /// Each step, with its premises in words.
    pub steps: Vec<(ProofStep, String)>,
}

/// Statements against one page of explanations.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Table {
    pub first: usize,
    pub columns: Vec<Row>,
    /// The statements that are in some explanations but not all, the most used first, each with its count and share.
    pub rows: Vec<(StatementId, String, f32)>,
    pub more_rows: usize,
}
