//! Splits a table into rows and cells.
//!
//! The `csv` crate takes a quote that is never closed for a cell that runs to the end of the file, and gives no place for a cell.

use std::borrow::Cow;

use crate::base::grouped;
use crate::kb::{Diagnostic, Source, Span};
use crate::parse::limits::MOST_COLUMNS;

pub(crate) struct Rows<'a> {
    source: &'a Source,
    at: usize,
    delimiter: u8,
    has_quotes: bool,
    pub cells: Vec<Cow<'a, str>>,
}

impl<'a> Rows<'a> {
    /// A first line such as `sep=;`, which Excel understands, overrides the delimiter.
    pub fn new(source: &'a Source, delimiter: u8, has_quotes: bool) -> Self {
        let (at, delimiter) = match source.text().as_bytes() {
            [b's', b'e', b'p', b'=', own @ 0..0x80, b'\r' | b'\n', ..] => (5, *own),
            _ => (0, delimiter),
        };
        Self { source, at, delimiter, has_quotes, cells: Vec::new() }
    }

    /// Reads the next line that is not empty into `cells`, and gives its span.
    pub fn next(&mut self) -> Option<Result<Span, Diagnostic>> {
        let text = self.source.text();
        self.at += text[self.at..].find(|own| !matches!(own, '\n' | '\r'))?;
        self.cells.clear();
        let start = self.at;
        loop {
            match self.cell() {
                Ok(cell) if self.cells.len() < MOST_COLUMNS => self.cells.push(cell),
                Ok(_) => {
                    self.at = text.len();
                    let message = format!("this row has more than {} cells", grouped(MOST_COLUMNS));
                    let (span, hint) = (Span::new(start, start), "put each fact on a line of its own");
                    return Some(Err(Diagnostic::error(self.source, span, message, hint)));
                }
                Err(error) => {
                    self.at = text.len();
                    return Some(Err(error));
                }
            }
            if text.as_bytes().get(self.at) != Some(&self.delimiter) {
                return Some(Ok(Span::new(start, self.at)));
            }
            self.at += 1;
        }
    }

    /// Whether the row in hand is one of those that a spreadsheet writes for an empty one.
    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.trim().is_empty())
    }

    fn plain_len(&self, text: &str) -> usize {
        text.bytes()
            .position(|own| own == self.delimiter || own == b'\n' || own == b'\r')
            .unwrap_or(text.len())
    }

    /// The text of a cell in a word processor's quotes, if one starts here, and the length of the cell.
    fn curly(&self, text: &'a str) -> Option<(&'a str, usize)> {
        let inner = text.strip_prefix(['“', '„'])?;
        let end = inner.find(['”', '“', '„', '\n', '\r'])?;
        let after = inner[end..].strip_prefix(['”', '“'])?;
        let blanks = &after[..self.plain_len(after)];
        blanks.trim().is_empty().then(|| (&inner[..end], text.len() - after.len() + blanks.len()))
    }

    fn cell(&mut self) -> Result<Cow<'a, str>, Diagnostic> {
        let (text, rest) = (self.source.text(), &self.source.text()[self.at..]);
        let plain = &rest[..self.plain_len(rest)];
        let opening = self.at + plain.len() - plain.trim_start().len();
        if let Some((inner, len)) = self.curly(&text[opening..]).filter(|_| self.has_quotes) {
            self.at = opening + len;
            return Ok(inner.into());
        } else if !self.has_quotes || !plain.trim_start().starts_with('"') {
            self.at += plain.len();
            return Ok(plain.into());
        }
        let mut end = opening + 1;
        loop {
            let hint = "a quoted cell ends with `\"`, and a quote inside it is doubled";
            end += text[end..].find('"').ok_or_else(|| {
                Diagnostic::error(
                    self.source,
                    Span::new(opening, opening + 1),
                    "this quote is never closed",
                    hint,
                )
            })?;
            if !text[end..].starts_with("\"\"") {
                break;
            }
            end += 2;
        }
        let (inner, after) = (&text[opening + 1..end], &text[end + 1..]);
        self.at = end + 1 + self.plain_len(after);
        if text[end + 1..self.at].trim().is_empty() {
            Ok(if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() })
        } else if inner.contains(['\n', '\r']) {
            Err(Diagnostic::error(
                self.source,
                Span::new(opening, opening + 1),
                "this quote is never closed",
                "the next quote, on a later line, does not end a cell",
            ))
        } else {
            // Quotes that are part of the text, as in `"chat"@fr`.
            Ok(text[opening..self.at].into())
        }
    }
}

/// The delimiter under which most of the first rows have one width, and that a width of two or more.
pub(crate) fn likely_delimiter(source: &Source, usual: u8) -> u8 {
    let score = |&delimiter: &u8| {
        let mut rows = Rows::new(source, delimiter, true);
        let widths: Vec<_> =
            std::iter::from_fn(|| rows.next()?.ok().map(|_| rows.cells.len())).take(50).collect();
        let most = widths
            .iter()
            .filter(|&&width| width > 1)
            .map(|width| widths.iter().filter(|&own| own == width).count())
            .max()
            .unwrap_or(0);
        // A sign in a few rows of one column is text.
        if 2 * most >= widths.len() || delimiter == usual { most } else { 0 }
    };
    // The last wins a tie. Commas stand in numbers and in names, and tabs and semicolons seldom do.
    b"|,;\t".iter().copied().filter(|own| score(own) > 0).max_by_key(score).unwrap_or(usual)
}
