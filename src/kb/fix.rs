//! The ways to give a diagnostic its [`Fix`]. One gets it only where its hint names one sure edit.

use super::diagnostic::{Diagnostic, Fix};
use super::source::Span;

impl Diagnostic {
    /// It is mended by replacing this span.
    pub(crate) fn fixed_by(self, span: Span, replacement: impl Into<String>) -> Self {
        Self { fix: Some(Box::new(Fix { span, replacement: replacement.into() })), ..self }
    }

    /// It is mended by adding text before this byte.
    pub(crate) fn fixed_by_adding(self, offset: u32, text: impl Into<String>) -> Self {
        self.fixed_by(Span { start: offset, end: offset }, text)
    }

    /// It is mended by replacing what it marks.
    pub(crate) fn fixed_by_writing(self, replacement: impl Into<String>) -> Self {
        let span = self.span;
        self.fixed_by(span, replacement)
    }

    /// It is mended by putting what it marks in double quotes.
    pub(crate) fn fixed_by_quoting(self) -> Self {
        let quoted = format!("\"{}\"", &self.source.text()[self.span.range()]);
        self.fixed_by_writing(quoted)
    }

    /// It is mended by deleting what it marks, with its line if nothing else is on that.
    pub(crate) fn fixed_by_deleting(self) -> Self {
        let text = self.source.text();
        let before = text[..self.span.start as usize].trim_end_matches([' ', '\t']);
        let after = text[self.span.end as usize..].trim_start_matches([' ', '\t']);
        let span = match after.strip_prefix('\n') {
            Some(next) if before.is_empty() || before.ends_with('\n') => {
                Span::new(before.len(), text.len() - next.len())
            }
            _ => self.span,
        };
        self.fixed_by(span, "")
    }

    /// It is mended by writing `meant` for the word `written`, if there is such a name, and the word stands just once in
    /// what is marked.
    pub(crate) fn fixed_by_respelling(self, written: &str, meant: Option<&str>) -> Self {
        let marked = &self.source.text()[self.span.range()];
        let is_in_word = |character: char| character.is_alphanumeric() || matches!(character, '_' | ':');
        let starts = marked.match_indices(written).map(|(start, _)| start).filter(|&start| {
            !marked[..start].ends_with(is_in_word) && !marked[start + written.len()..].starts_with(is_in_word)
        });
        let (&[start], Some(meant)) = (&starts.take(2).collect::<Vec<_>>()[..], meant) else { return self };
        let start = self.span.start as usize + start;
        self.fixed_by(Span::new(start, start + written.len()), meant)
    }
}
