//! How reading fails, and the collector of its errors and warnings.

use super::limits::{MAX_DIAGNOSTICS, MAX_MEGABYTES};
use crate::base::StopReason;
use crate::kb::{Diagnostic, Severity, Source, Span};

/// The result of parsing a piece of text.
pub(super) type Parsed<T = ()> = Result<T, Diagnostic>;

/// Why the sources gave no knowledge base.
pub(crate) enum ReadError {
    Invalid(Vec<Diagnostic>),
    /// The budget ran out.
    Stopped(StopReason),
}

impl From<StopReason> for ReadError {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

impl From<Diagnostic> for ReadError {
    fn from(error: Diagnostic) -> Self {
        Self::Invalid(vec![error])
    }
}

/// Collects up to [`MAX_DIAGNOSTICS`] errors and as many warnings. One more of each says that the list is cut short.
///
/// Guesses at headers do not count: a table has at most one, and the front ends put them all into one question.
#[derive(Default)]
pub(crate) struct Diagnostics {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    header_guesses: usize,
}

impl Diagnostics {
    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        if diagnostic.guessed_header.is_some() {
            self.header_guesses += 1;
            return self.warnings.push(diagnostic);
        }
        let (list, noun, limit) = match diagnostic.severity {
            Severity::Error => (&mut self.errors, "errors", MAX_DIAGNOSTICS),
            Severity::Warning => (&mut self.warnings, "warnings", MAX_DIAGNOSTICS + self.header_guesses),
        };
        if list.len() == limit {
            diagnostic.message = format!("more {noun} follow from here on");
            diagnostic.hint = format!("only the first {MAX_DIAGNOSTICS} are listed");
            diagnostic.page_hint = None;
            diagnostic.fix = None;
        }
        if list.len() <= limit {
            list.push(diagnostic);
        }
    }

    pub fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.push(diagnostic);
        }
    }
}

/// An error about a file as a whole.
pub(super) fn file_error(name: &str, message: impl Into<String>, hint: &str) -> Diagnostic {
    Diagnostic::error(&Source::new(name, ""), Span::default(), message, hint)
}

pub(super) fn too_large(name: &str) -> Diagnostic {
    file_error(name, format!("the file is over {MAX_MEGABYTES} MB"), "split it into files")
}
