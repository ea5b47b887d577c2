//! What users keep and pass on: the document, its form as a link, examples and lessons.

mod draft;
mod files;
mod gallery;

mod lesson;
mod link;

pub(crate) use draft::Draft;
pub(crate) use files::{Attachment, Files};
pub(crate) use gallery::{EXAMPLES, example};

pub(crate) use lesson::{Lesson, lesson_index};
pub(crate) use link::{LONGEST_LINK, Link, encode};
use serde::{Deserialize, Serialize};

use crate::backend::{Only, Order};
use crate::base::{from_json, to_json};
use crate::render::drawing::Scope;
use crate::service::{PathOrder, Valuation};

/// What the page's main panel shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum View {
    #[default]
    Graph,
    Proof,
    Sentences,
    Table,
    Facts,
    Chase,
    Trace,
    Clauses,
    Search,
}

impl View {
    /// Whether this is one of the four stages of the method.
    pub fn is_stage(self) -> bool {
        matches!(self, Self::Chase | Self::Trace | Self::Clauses | Self::Search)
    }
}

/// What the page says about the goal, beside the graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Topic {
    #[default]
    Explanations,
    Ranking,
    Provenance,
    Probability,
    Repairs,
    Blame,
    Termination,
    Classes,
    Paths,
    Rewriting,
}

/// What blame shades the statements by.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Shade {
    #[default]
    Responsibility,
    Share,
    Standing,
}

/// An example with all its settings. Links and drafts store it as JSON, so a field may be added,
/// with a default, but never renamed or given a new meaning.
///
/// A statement is named by its label or, if it has none, by its text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Document {
    pub program: String,
    /// Empty means the program's own `?-` goal.
    #[serde(skip_serializing_if = "is_default")]
    pub goal: String,
    #[serde(skip_serializing_if = "is_default")]
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub notes: String,
    /// The statements of the chosen explanation. Empty means the first.
    #[serde(skip_serializing_if = "is_default")]
    pub chosen: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub without: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub fix: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub only: Option<Only>,
    #[serde(skip_serializing_if = "is_default")]
    pub view: View,
    #[serde(skip_serializing_if = "is_default")]
    pub scope: Option<Scope>,
    /// The answers are hidden, and the reader looks for them.
    #[serde(skip_serializing_if = "is_default")]
    pub exercise: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub topic: Topic,
    /// `None` compares them.
    #[serde(skip_serializing_if = "is_default")]
    pub semiring: Option<Valuation>,
    #[serde(skip_serializing_if = "is_default")]
    pub monomial: String,
    #[serde(skip_serializing_if = "is_default")]
    pub order: Order,
    #[serde(skip_serializing_if = "is_default")]
    pub shade: Shade,
    /// A repair, whose statements are off as well.
    #[serde(skip_serializing_if = "is_default")]
    pub preview: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub abducible: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub depth: Option<u32>,
    /// Where the hierarchy of classes is open.
    #[serde(skip_serializing_if = "is_default")]
    pub class: String,
    /// Whether paths show that the goal cannot hold.
    #[serde(skip_serializing_if = "is_default")]
    pub negative: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub paths: PathOrder,
    /// The name of the program's file, whose extension may give its format.
    #[serde(skip_serializing_if = "is_default")]
    pub name: String,
    /// The program's format, if the user has chosen it.
    #[serde(skip_serializing_if = "is_default")]
    pub format: Option<crate::kb::Language>,
    /// The files that come after the program.
    #[serde(skip_serializing_if = "is_default")]
    pub files: Vec<Attachment>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Document {
    /// Of the stored formats. A release that knows only version 1 would pass over the other files and the format, and answer wrongly.
    pub fn version(&self) -> u32 {
        if self.name.is_empty() && self.format.is_none() && self.files.is_empty() { 1 } else { 2 }
    }

    /// Changes the goal, and forgets what was picked for the old one. What a preview has switched off stays off.
    pub fn ask(&mut self, goal: String) {
        (self.goal, self.chosen, self.monomial) = (goal, Vec::new(), String::new());
        self.without.append(&mut self.preview);
    }

    /// Sets a field from its name and text, as plain links and lessons write them.
    /// It says whether there is such a field, or what is wrong with the value.
    pub fn set(&mut self, field: &str, value: &str) -> Result<bool, String> {
        fn choice<T: serde::de::DeserializeOwned>(field: &str, value: &str) -> Result<T, String> {
            from_json(&to_json(&value)).ok_or_else(|| format!("`{field}` has an unknown value `{value}`"))
        }
        let ids = || value.split(',').map(str::trim).filter(|id| !id.is_empty()).map(String::from).collect();
        match field {
            "program" => self.program = value.into(),
            "goal" => self.goal = value.into(),
            "format" => self.format = Some(choice(field, value)?),
            "title" => self.title = value.into(),
            "notes" => self.notes = value.into(),
            "chosen" => self.chosen = ids(),
            "without" => self.without = ids(),
            "fix" => self.fix = ids(),
            "only" => self.only = Some(choice(field, value)?),
            "view" => self.view = choice(field, value)?,
            "scope" => self.scope = Some(choice(field, value)?),
            "exercise" => self.exercise = !matches!(value, "no" | "false" | "0"),
            "topic" => self.topic = choice(field, value)?,
            "semiring" => self.semiring = (!value.is_empty()).then(|| choice(field, value)).transpose()?,
            "monomial" => self.monomial = value.into(),
            "order" => self.order = choice(field, value)?,
            "shade" => self.shade = choice(field, value)?,
            "preview" => self.preview = ids(),
            "abducible" => self.abducible = ids(),
            "class" => self.class = value.into(),
            "negative" => self.negative = !matches!(value, "no" | "false" | "0"),
            "paths" => self.paths = choice(field, value)?,
            "depth" => {
                self.depth = (!value.is_empty())
                    .then(|| value.trim().parse())
                    .transpose()
                    .or(Err("`depth` is not a whole number"))?
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
