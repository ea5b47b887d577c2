//! One file of a document.

use serde::{Deserialize, Serialize};

use super::shared_text::SharedText;
use crate::kb::{Language, ReadOptions, Source};

/// A file's name and text, and how the user wants it read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Attachment {
    pub name: String,
    pub text: SharedText,
    /// `None` unless the user has chosen one.
    pub format: Option<Language>,
    /// Whether a table's first row is a header. `None` unless the user has said.
    pub header: Option<bool>,
}

pub(crate) type Files = Vec<Attachment>;

impl Attachment {
    /// A file that has been read, named by the last part of its path.
    pub fn of(source: &Source) -> Self {
        let name = source.name().rsplit(['/', '\\']).next().unwrap_or_default().trim_end_matches(".gz");
        let ReadOptions { language, header, .. } = *source.options();
        Self {
            name: name.into(),
            text: normalize_line_breaks(source.text()).into(),
            format: if language == Language::of_file(name) { None } else { language },
            header,
        }
    }

    /// The format that the user chose or the name implies. `None` leaves it to the content.
    pub fn language(&self) -> Option<Language> {
        self.format.or_else(|| Language::of_file(&self.name))
    }

    pub fn is_table(&self) -> bool {
        self.language().is_some_and(Language::is_table)
    }

    pub fn source(&self) -> Source {
        Source::with_options(
            self.name.clone(),
            self.text.to_string(),
            ReadOptions { language: self.language(), header: self.header, ..ReadOptions::default() },
        )
    }
}

/// Makes every line break a `\n`. The editor does the same, and its offsets must agree with the worker's.
pub(crate) fn normalize_line_breaks(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}
