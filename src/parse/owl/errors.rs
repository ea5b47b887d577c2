//! What the readers of OWL share in reporting errors.

use crate::kb::owl::MAX_DEPTH;
use crate::kb::{Diagnostic, Source, Span};

/// The span of the character that holds the byte at `offset`.
pub(crate) fn span_at(source: &Source, offset: usize) -> Span {
    let text = source.text();
    let start = (0..=offset.min(text.len())).rfind(|&index| text.is_char_boundary(index)).unwrap_or(0);
    Span::new(start, start + text[start..].chars().next().map_or(0, char::len_utf8))
}

pub(super) fn error_at(source: &Source, offset: usize, message: impl Into<String>, hint: &str) -> Diagnostic {
    Diagnostic::error(source, span_at(source, offset), message, hint)
}

pub(super) fn too_deep(source: &Source, span: Span) -> Diagnostic {
    let message = format!("this is nested more than {MAX_DEPTH} deep");
    Diagnostic::error(source, span, message, "give a part of it a name, with an equivalence")
}

/// Whether a name may stand in two tags, so that no one edit respells it.
pub(super) fn is_xml(source: &Source) -> bool {
    source.text().trim_end().ends_with('>')
}
