//! What the page sends to the worker.

use serde::{Deserialize, Serialize};

use super::finder::StatementFinder;
use super::program_info::{ProgramInfo, Revision};
use crate::backend::{Only, Options, Order};
use crate::document::{Anchor, Document, Files, Shade, Topic, View};
use crate::kb::StatementId;
use crate::render::drawing::{DrawOptions, Scope};
use crate::render::export::Format;
use crate::service::{PathOrder, SemiringKind};

/// Counts the questions asked, so that a late response can be told from a current one.
pub(crate) type RunId = u32;

#[derive(Serialize, Deserialize)]
pub(crate) enum Request {
    /// Replaces any earlier question.
    Ask(RunId, Question),
    /// The statements of the explanation to show, by name.
    Choose(Vec<String>),
    View(ViewOptions),
    /// Ends the search.
    Stop,
    /// A drawing without a scope is of what is on screen.
    Export(Format, Option<Scope>),
    Open(Vec<File>),
}

/// A file from the user's disk.
#[derive(Serialize, Deserialize)]
pub(crate) struct File {
    pub name: String,
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
}

/// The fields of a [`Document`] that decide which explanations there are.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Question {
    pub files: Files,
    pub revision: Revision,
    pub goal: String,
    pub only: Option<Only>,
    pub fix: Vec<String>,
    pub without: Vec<String>,
    /// The statements of a repair that is being tried out. They are off too.
    pub preview: Vec<String>,
    pub anchors: Vec<Anchor>,
    pub depth: Option<u32>,
}

impl Question {
    pub fn of(document: &Document) -> Self {
        Self {
            files: document.all_files(),
            revision: 0,
            goal: document.goal.clone(),
            only: document.only,
            fix: document.fix.clone(),
            without: document.without.clone(),
            preview: document.preview.clone(),
            anchors: document.anchors.clone(),
            depth: document.depth,
        }
    }

    /// Calls the statements what they are called in `program`, which is of this question's files.
    pub fn resolve_anchors(&mut self, program: &ProgramInfo) {
        let anchors = std::mem::take(&mut self.anchors);
        if !anchors.is_empty() {
            let finder = StatementFinder::new(program, &program.spans, &anchors);
            for names in [&mut self.fix, &mut self.without, &mut self.preview] {
                finder.rename(names);
            }
        }
    }

    /// With the previewed repair's statements still on.
    pub fn options(&self) -> Options {
        Options {
            only: self.only,
            fix: self.fix.clone(),
            without: self.without.clone(),
            depth: self.depth,
            ..Options::default()
        }
    }

    pub fn options_with_preview(&self) -> Options {
        let mut options = self.options();
        options.without.extend_from_slice(&self.preview);
        options
    }
}

/// Which part of the answer is on screen.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct ViewOptions {
    pub view: View,
    pub draw: DrawOptions,
    /// The number of the explanation with which the list's page starts, as the user typed it.
    pub list_start: String,
    /// How many rows that page is scrolled by.
    pub first_row: usize,
    /// The page of a long view, the step of a replay, or which match of `search` to show.
    pub position: usize,
    /// The text to look for among the facts.
    pub search: String,
    /// `None` unless this is an exercise.
    pub attempt: Option<Attempt>,
    pub topic: TopicOptions,
}

/// The topic that is open, with its settings.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TopicOptions {
    pub topic: Topic,
    pub semiring: Option<SemiringKind>,
    pub monomial: String,
    pub order: Order,
    pub shade: Shade,
    pub abducible: Vec<String>,
    pub class: String,
    pub is_negative: bool,
    pub path_order: PathOrder,
    /// How often the user has asked for more rows, which doubles their number.
    pub doublings: u32,
    /// Whether the user has asked for the longer time limit.
    pub is_patient: bool,
}

impl TopicOptions {
    pub fn of(document: &Document) -> Self {
        Self {
            topic: document.topic,
            semiring: document.semiring,
            monomial: document.monomial.clone(),
            order: document.order,
            shade: document.shade,
            abducible: document.abducible.clone(),
            class: document.class.clone(),
            is_negative: document.negative,
            path_order: document.paths,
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
