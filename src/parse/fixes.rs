//! The fixes for slips that are alike in several formats.

use super::syntax::continues_name;
use crate::kb::{Diagnostic, Span};

/// Gives a fix to the error for a string that is never closed, if it is plainly an atom's last argument. The error's span
/// starts at the opening quote.
pub(super) fn fix_unclosed_string(error: Diagnostic) -> Diagnostic {
    let line_end = error.source.line_around(error.span.start).end as usize;
    let string = &error.source.text()[error.span.start as usize..line_end];
    let Some(len) = string.find([',', '(', ')']).filter(|&len| string[len..].starts_with(')')) else {
        return error;
    };
    let opening = string.chars().next().unwrap_or('"');
    // It may have been closed by a quote of another kind.
    let content = string[opening.len_utf8()..len].trim_end_matches(['"', '\'', '’', '”', '\\']);
    let closing = match opening {
        '"' | '\'' => opening,
        '‘' | '’' => '’',
        _ => '”',
    };
    let start = error.span.start as usize;
    let span = Span::new(start + opening.len_utf8() + content.len(), start + len);
    error.fixed_by(span, closing)
}

/// Gives a fix to the error for a label that is never closed, if its first word is plainly all of it. The error's span
/// starts at the bracket.
pub(super) fn fix_unclosed_label(error: Diagnostic) -> Diagnostic {
    let label = &error.source.text()[error.span.start as usize + 1..];
    let len = label.find(|character| !continues_name(character)).unwrap_or(0);
    let end = error.span.start + 1 + len as u32;
    if len > 0 && label[len..].starts_with(' ') { error.fixed_by_adding(end, "]") } else { error }
}

/// Gives a fix to the error for a text in quotes that the format lacks. The error's span starts at the opening quote.
pub(super) fn fix_wrong_quotes(error: Diagnostic) -> Diagnostic {
    let start = error.span.start as usize;
    let line = &error.source.text()[start..error.source.line_around(error.span.start).end as usize];
    let Some(quote) = line.chars().next().filter(char::is_ascii) else { return error };
    let Some((content, _)) = line[1..].split_once(quote).filter(|(content, _)| !content.contains('"')) else {
        return error;
    };
    let (span, string) = (Span::new(start, start + content.len() + 2), format!("\"{content}\""));
    error.fixed_by(span, string)
}

/// The length of the slip for `:-` with which a text starts, if it does.
pub(super) fn misspelt_arrow_len(text: &str) -> Option<usize> {
    [":=", ": -", "<=", "<-"].into_iter().find(|slip| text.starts_with(slip)).map(str::len)
}
