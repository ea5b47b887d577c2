//! What users keep and pass on: the document, its form as a link, examples and lessons.

mod draft;
mod gallery;

mod lesson;
mod link;

pub(crate) use draft::Draft;
pub(crate) use gallery::{EXAMPLES, example};

pub(crate) use lesson::{Lesson, lesson_index};
pub(crate) use link::{Link, encode};
use serde::{Deserialize, Serialize};

use crate::api::Only;
use crate::draw::Scope;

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
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Document {
    /// Sets a field from its name and text, as plain links and lessons write them.
    /// It says whether there is such a field, or what is wrong with the value.
    pub fn set(&mut self, field: &str, value: &str) -> Result<bool, String> {
        fn choice<T: serde::de::DeserializeOwned>(field: &str, value: &str) -> Result<T, String> {
            T::deserialize(serde::de::value::StrDeserializer::<serde::de::value::Error>::new(value)).map_err(
                |error| format!("`{field}` has an {}", error.to_string().replace("variant", "value")),
            )
        }
        let ids = || value.split(',').map(str::trim).filter(|id| !id.is_empty()).map(String::from).collect();
        match field {
            "program" => self.program = value.into(),
            "goal" => self.goal = value.into(),
            "title" => self.title = value.into(),
            "notes" => self.notes = value.into(),
            "chosen" => self.chosen = ids(),
            "without" => self.without = ids(),
            "fix" => self.fix = ids(),
            "only" => self.only = Some(choice(field, value)?),
            "view" => self.view = choice(field, value)?,
            "scope" => self.scope = Some(choice(field, value)?),
            "exercise" => self.exercise = !matches!(value, "no" | "false" | "0"),
            _ => return Ok(false),
        }
        Ok(true)
    }
}
