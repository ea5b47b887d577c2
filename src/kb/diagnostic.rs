//! One type for every error and warning, which feeds both the terminal and the editor.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Language, Source, Span};
use crate::base::shortened;

const MAX_QUOTED_CHARACTERS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Severity {
    Error,
    Warning,
}

/// Something wrong with the input: where, what, and how to mend it.
///
/// It displays as `file:line:column: message (hint)`.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) source: Source,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) hint: String,
    /// Whether the input is right in its own language, but uses a construct that Wherefore lacks.
    pub(crate) is_unsupported: bool,
    /// The format in which the source would be read as it is meant.
    pub(crate) suggested_format: Option<Language>,
    /// The hint for the page, if `hint` names a flag of the command line.
    pub(crate) page_hint: Option<&'static str>,
    pub(crate) fix: Option<Box<Fix>>,
    /// If it says how a table's first row was guessed: whether that is taken for a header.
    pub(crate) guessed_header: Option<bool>,
}

/// The one sure edit that mends what a diagnostic reports: the replacement of a span of its source.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub span: Span,
    pub replacement: String,
}

impl Fix {
    /// What it does, as a command. Backticks mark code.
    pub fn describe(&self, source: &Source) -> String {
        let quoted = |text: &str| format!("`{}`", shortened(text.trim(), MAX_QUOTED_CHARACTERS));
        let replaced = &source.text()[self.span.range()];
        match (replaced, self.replacement.as_str()) {
            ("", added) => format!("Add {}", quoted(added)),
            (deleted, "") if deleted.contains('`') || deleted.trim().contains('\n') => "Delete it".into(),
            (deleted, "") => format!("Delete {}", quoted(deleted)),
            (_, replacement) => format!("Write {}", quoted(replacement)),
        }
    }
}

impl Diagnostic {
    pub(crate) fn error(
        source: &Source,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        Self {
            severity: Severity::Error,
            source: source.clone(),
            span,
            message: message.into(),
            hint: hint.into(),
            is_unsupported: false,
            suggested_format: None,
            page_hint: None,
            fix: None,
            guessed_header: None,
        }
    }

    /// The error for a construct that Wherefore lacks. `construct` is the subject of the message.
    pub(crate) fn unsupported(source: &Source, span: Span, construct: &str, hint: impl Into<String>) -> Self {
        Self {
            is_unsupported: true,
            ..Self::error(source, span, format!("{construct} is not supported"), hint)
        }
    }

    pub(crate) fn warning(
        source: &Source,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Self {
        Self::error(source, span, message, hint).into_warning()
    }

    pub(crate) fn into_warning(self) -> Self {
        Self { severity: Severity::Warning, ..self }
    }

    pub(crate) fn with_page_hint(self, hint: &'static str) -> Self {
        Self { page_hint: Some(hint), ..self }
    }

    /// As the page words it, where there are no flags to pass.
    pub(crate) fn for_page(&self) -> Self {
        Self { hint: self.page_hint.unwrap_or(&self.hint).into(), ..self.clone() }
    }

    /// The name of the source.
    pub fn file(&self) -> &str {
        self.source.name()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.source.line_of(self.span.start)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        let before = self.source.line_around(self.span.start).start as usize..self.span.start as usize;
        self.source.text()[before].chars().count() + 1
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How to mend it.
    pub fn hint(&self) -> &str {
        &self.hint
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}:{}: {} ({})", self.file(), self.line(), self.column(), self.message, self.hint)
    }
}

/// The candidate of which `word` is most likely a misspelling, and the first of several that are as likely.
pub(crate) fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    all_nearest(word, candidates).first().copied()
}

/// The same, unless another candidate is as likely.
pub(crate) fn sole_nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let all = all_nearest(word, candidates);
    all.first().copied().filter(|first| all.iter().all(|other| other == first))
}

/// The candidates that are nearest to `word` by optimal string alignment distance, if any is near. Case and quotes are ignored.
fn all_nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    const MAX_LENGTH: usize = 200;
    let normalize = |name: &str| name.trim_matches(['"', '\'']).to_lowercase();
    let wanted = normalize(word);
    let length = wanted.chars().count();
    // Nearly every name of one letter is one edit away from every other.
    let tolerance = if length > MAX_LENGTH { 0 } else { (length + 1).div_euclid(3).min(3) };
    let distance = |candidate: &str| match normalize(candidate) {
        same if same == wanted => Some(0),
        other if tolerance == 0 || other.chars().count().abs_diff(length) > tolerance => None,
        other => Some(strsim::osa_distance(&wanted, &other)).filter(|&edits| edits <= tolerance),
    };
    let others = candidates.filter(|&candidate| candidate != word);
    let near: Vec<_> = others.filter_map(|candidate| Some((distance(candidate)?, candidate))).collect();
    let fewest_edits = near.iter().map(|&(edits, _)| edits).min();
    near.into_iter().filter(|&(edits, _)| Some(edits) == fewest_edits).map(|(_, name)| name).collect()
}
