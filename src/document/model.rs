//! The document: a program, its attached files, and every setting that a link carries.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::anchor::Anchor;
use super::attachment::{Attachment, Files};
use super::settings::{Shade, Topic, View};
use super::shared_text::SharedText;
use crate::backend::{Only, Order};
use crate::base::{from_json, to_json};
use crate::kb::Language;
use crate::render::drawing::{Pin, Scope};
use crate::service::{PathOrder, SemiringKind};

/// A program with its files and settings. Links and drafts store it as JSON, so a field may be added,
/// with a default, but never renamed or given a new meaning.
///
/// A statement is named by its label or, if it has none, by its text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "page", derive(reactive_stores::Store, reactive_stores::Patch))]
#[serde(default)]
pub(crate) struct Document {
    pub program: SharedText,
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
    /// The statements that are switched off.
    #[serde(skip_serializing_if = "is_default")]
    pub without: Vec<String>,
    /// The statements that are locked as background.
    #[serde(skip_serializing_if = "is_default")]
    pub fix: Vec<String>,
    /// Where the named statements are, if the files have been edited since they were read.
    #[serde(skip_serializing_if = "is_default")]
    pub anchors: Vec<Anchor>,
    #[serde(skip_serializing_if = "is_default")]
    pub only: Option<Only>,
    #[serde(skip_serializing_if = "is_default")]
    pub view: View,
    #[serde(skip_serializing_if = "is_default")]
    pub scope: Option<Scope>,
    /// The nodes that have been dragged.
    #[serde(skip_serializing_if = "is_default")]
    pub pins: Vec<Pin>,
    /// The answers are hidden, and the reader looks for them.
    #[serde(skip_serializing_if = "is_default")]
    pub exercise: bool,
    /// The explanations that the reader of an exercise has found.
    #[serde(skip_serializing_if = "is_default")]
    pub found: Vec<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub topic: Topic,
    /// `None` shows the semirings side by side.
    #[serde(skip_serializing_if = "is_default")]
    pub semiring: Option<SemiringKind>,
    #[serde(skip_serializing_if = "is_default")]
    pub monomial: String,
    #[serde(skip_serializing_if = "is_default")]
    pub order: Order,
    #[serde(skip_serializing_if = "is_default")]
    pub shade: Shade,
    /// The statements of the repair that is being previewed. They are off, like those in `without`.
    #[serde(skip_serializing_if = "is_default")]
    pub preview: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub abducible: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub depth: Option<u32>,
    /// The class at which the hierarchy is open.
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
    pub format: Option<Language>,
    /// The files that come after the program.
    #[serde(skip_serializing_if = "is_default")]
    pub files: Vec<Attachment>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Why a setting could not be read from its text.
pub(crate) enum SettingError {
    UnknownField,
    /// Holds a message for the user.
    BadValue(String),
}

impl Document {
    /// The lowest version of the stored formats that can hold this document.
    ///
    /// A reader of version 1 would ignore the attached files and the format, and so would answer wrongly.
    pub fn version(&self) -> u32 {
        if self.name.is_empty() && self.format.is_none() && self.files.is_empty() { 1 } else { 2 }
    }

    /// Changes the goal, and forgets what was chosen and previewed for the old one.
    pub fn set_goal(&mut self, goal: String) {
        self.goal = goal;
        self.chosen.clear();
        self.monomial.clear();
        self.preview.clear();
    }

    /// Changes the mode, and forgets what was chosen and previewed, which may now hold background.
    pub fn set_mode(&mut self, only: Option<Only>) {
        self.only = only;
        self.chosen.clear();
        self.preview.clear();
    }

    /// This document, looked at as `other` is: with its goal, topic, view and so on. That is what the back button restores.
    pub fn with_view_of(&self, other: &Self) -> Self {
        let Self { without, fix, anchors, only, depth, exercise, found, .. } = self.clone();
        Self { without, fix, anchors, only, depth, exercise, found, ..self.with_settings_of(other) }
    }

    /// The title, notes and files of this document, with all else from `other`.
    pub fn with_settings_of(&self, other: &Self) -> Self {
        let Self { title, notes, program, name, format, files, .. } = self.clone();
        Self { title, notes, program, name, format, files, ..other.clone() }
    }

    /// Whether the two have the same title, notes and files.
    pub fn has_writing_of(&self, other: &Self) -> bool {
        self.with_settings_of(other) == *other
    }

    /// The lists that name statements.
    pub fn statement_lists_mut(&mut self) -> [&mut Vec<String>; 4] {
        [&mut self.without, &mut self.fix, &mut self.preview, &mut self.chosen]
    }

    /// Sets a field from its name and its text, as plain links and lessons write them.
    pub fn set_field(&mut self, field: &str, value: &str) -> Result<(), SettingError> {
        let names =
            || value.split(',').map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect();
        let flag = !matches!(value, "no" | "false" | "0");
        match field {
            "program" => self.program = value.into(),
            "goal" => self.goal = value.into(),
            "format" => self.format = Some(parse_variant(field, value)?),
            "title" => self.title = value.into(),
            "notes" => self.notes = value.into(),
            "chosen" => self.chosen = names(),
            "without" => self.without = names(),
            "fix" => self.fix = names(),
            "only" => self.only = Some(parse_variant(field, value)?),
            "view" => self.view = parse_variant(field, value)?,
            "scope" => self.scope = Some(parse_variant(field, value)?),
            "exercise" => self.exercise = flag,
            "topic" => self.topic = parse_variant(field, value)?,
            "semiring" if value.is_empty() => self.semiring = None,
            "semiring" => self.semiring = Some(parse_variant(field, value)?),
            "monomial" => self.monomial = value.into(),
            "order" => self.order = parse_variant(field, value)?,
            "shade" => self.shade = parse_variant(field, value)?,
            "preview" => self.preview = names(),
            "abducible" => self.abducible = names(),
            "class" => self.class = value.into(),
            "negative" => self.negative = flag,
            "paths" => self.paths = parse_variant(field, value)?,
            "depth" if value.is_empty() => self.depth = None,
            "depth" => match value.trim().parse() {
                Ok(depth) => self.depth = Some(depth),
                Err(_) => return Err(SettingError::BadValue("`depth` is not a whole number".into())),
            },
            _ => return Err(SettingError::UnknownField),
        }
        Ok(())
    }
}

/// Reads a variant of an enum by the name under which it is stored.
fn parse_variant<T: DeserializeOwned>(field: &str, value: &str) -> Result<T, SettingError> {
    from_json(&to_json(&value))
        .ok_or_else(|| SettingError::BadValue(format!("`{field}` has an unknown value `{value}`")))
}

/// The files of a document are numbered from 0: first the program, then the attachments.
impl Document {
    /// The name of the program's file.
    pub fn file_name(&self) -> &str {
        if self.name.is_empty() { "rules.dl" } else { &self.name }
    }

    pub fn all_files(&self) -> Files {
        let program = Attachment {
            name: self.file_name().into(),
            text: self.program.clone(),
            format: self.format,
            header: None,
        };
        [program].into_iter().chain(self.files.iter().cloned()).collect()
    }

    /// The name of each file.
    pub fn file_names(&self) -> impl Iterator<Item = &str> {
        [self.file_name()].into_iter().chain(self.files.iter().map(|file| file.name.as_str()))
    }

    /// The number of the file with this name.
    pub fn find_file(&self, name: &str) -> Option<usize> {
        self.file_names().position(|candidate| candidate == name)
    }

    /// Empty if there is no such file.
    pub fn text_of(&self, name: &str) -> &str {
        self.find_file(name).map_or("", |file| self.text(file))
    }

    /// The file of this number, unless it is the program.
    pub fn attachment(&self, file: usize) -> Option<&Attachment> {
        self.files.get(file.checked_sub(1)?)
    }

    pub fn attachment_mut(&mut self, file: usize) -> Option<&mut Attachment> {
        self.files.get_mut(file.checked_sub(1)?)
    }

    pub fn text(&self, file: usize) -> &SharedText {
        self.attachment(file).map_or(&self.program, |attachment| &attachment.text)
    }

    pub fn set_text(&mut self, file: usize, text: SharedText) {
        match self.attachment_mut(file) {
            Some(attachment) => attachment.text = text,
            None => self.program = text,
        }
    }

    /// The format that the user has chosen for a file.
    pub fn chosen_format(&self, file: usize) -> Option<Language> {
        self.attachment(file).map_or(self.format, |attachment| attachment.format)
    }

    pub fn choose_format(&mut self, file: usize, format: Option<Language>) {
        match self.attachment_mut(file) {
            Some(attachment) => attachment.format = format,
            None => self.format = format,
        }
    }

    /// Adds a file, in place of any of the same name. If there is no program yet, a file that is no table becomes it.
    pub fn attach(&mut self, file: Attachment) {
        let has_no_program = self.program.is_empty() && self.name.is_empty();
        if let Some(namesake) = self.files.iter_mut().find(|attached| attached.name == file.name) {
            *namesake = file;
        } else if (has_no_program && !file.is_table()) || file.name == self.file_name() {
            self.program = file.text;
            self.name = file.name;
            self.format = file.format;
        } else {
            self.files.push(file);
        }
    }

    /// Whether the two have the same files, to be read in the same way.
    pub fn has_files_of(&self, other: &Self) -> bool {
        (&self.name, self.format, &self.program, &self.files)
            == (&other.name, other.format, &other.program, &other.files)
    }

    /// The same with every file empty.
    pub fn without_texts(&self) -> Self {
        let empty = |file: &Attachment| Attachment { text: SharedText::default(), ..file.clone() };
        Self { program: SharedText::default(), files: self.files.iter().map(empty).collect(), ..self.clone() }
    }

    /// The length of all files together, in bytes.
    pub fn text_len(&self) -> usize {
        self.program.len() + self.files.iter().map(|file| file.text.len()).sum::<usize>()
    }
}
