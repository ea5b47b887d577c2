//! A cursor over a program in one of the dialects. It always stands after any blanks and comments.
//!
//! There are no tokens, since what `<` or `.` starts depends on where it stands.

use std::rc::Rc;

use super::{clingo, problog};
use crate::base::shortened;
use crate::kb::owl::MAX_DEPTH;
use crate::kb::{Diagnostic, Iris, Language, Source, Span};
use crate::parse::error::Parsed;
use crate::parse::fixes::{fix_wrong_quotes, misspelt_arrow_len};
use crate::parse::syntax::{LINE_BREAKS, continues_name, is_blank, starts_name};

pub(crate) struct Scanner<'a> {
    pub source: &'a Source,
    pub language: Language,
    pub position: usize,
    /// Where the last thing that was consumed ends, before the blanks after it.
    pub consumed_end: usize,
    pub statement_start: usize,
    /// The base and the prefixes of all the files, with which IRIs are printed.
    pub shared_iris: &'a Iris,
    /// The base and the prefixes that this file has declared so far, with which IRIs are read.
    pub file_iris: Iris,
    pub clingo_constants: Rc<clingo::Constants>,
    /// Whether clingo's last `#program` started a part that is not grounded.
    pub is_outside_base_program: bool,
    pub problog_names: Rc<problog::Names>,
    pub warnings: Vec<Diagnostic>,
    /// A goal has its strings and blank nodes as Wherefore prints them, whatever the dialect.
    pub is_in_goal: bool,
    /// The runs of blanks and comments in the current statement.
    gaps: Vec<Span>,
    depth: usize,
}

/// A position to backtrack to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    position: usize,
    consumed_end: usize,
}

/// The length of one of clingo's block comments, or 0 if it is never closed. They nest, and a `%` in one hides the
/// rest of its line.
fn nested_comment_len(text: &str) -> usize {
    let mut len = 0;
    let mut depth = 0;
    while let Some(pair) = text.as_bytes().get(len..len + 2) {
        let change = i32::from(pair == b"%*") - i32::from(pair == b"*%");
        len += match pair[0] {
            _ if change != 0 => 2,
            b'%' => text[len..].find(LINE_BREAKS).unwrap_or(text.len()),
            _ => 1,
        };
        depth += change;
        if depth == 0 {
            return len;
        }
    }
    0
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source, language: Language, shared_iris: &'a Iris, position: usize) -> Self {
        let mut scanner = Self {
            source,
            language,
            position,
            consumed_end: position,
            statement_start: position,
            shared_iris,
            file_iris: Iris::default(),
            clingo_constants: Rc::default(),
            is_outside_base_program: false,
            problog_names: Rc::default(),
            warnings: Vec::new(),
            is_in_goal: false,
            gaps: Vec::new(),
            depth: 0,
        };
        scanner.skip_blanks();
        scanner
    }

    pub fn start_statement(&mut self) {
        self.gaps.clear();
        self.statement_start = self.position;
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text()[self.position..]
    }

    /// The source's text in a span.
    pub fn written(&self, span: Span) -> &'a str {
        &self.source.text()[span.range()]
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// Whether no blank or comment follows what was last consumed.
    pub fn is_adjacent(&self) -> bool {
        self.position == self.consumed_end
    }

    pub fn is_on_new_line(&self) -> bool {
        self.source.text()[self.consumed_end..self.position].contains(LINE_BREAKS)
    }

    /// Consumes some bytes and the blanks after them, and returns those bytes.
    pub fn take(&mut self, len: usize) -> &'a str {
        let taken = &self.rest()[..len];
        self.position += len;
        self.consumed_end = self.position;
        self.skip_blanks();
        taken
    }

    /// Consumes the text before the first character that `stops`, or else all of it.
    pub fn take_until(&mut self, stops: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest().find(stops).unwrap_or(self.rest().len()))
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            let comment_len = self.comment_len(rest);
            self.position = self.source.text().len() - rest.len() + comment_len;
            if comment_len == 0 {
                break;
            }
        }
        if !self.is_adjacent() {
            self.gaps.push(Span::new(self.consumed_end, self.position));
        }
    }

    /// The length of the comment that `text` starts with. It is 0 for one that is never closed, which is then met as an error.
    fn comment_len(&self, text: &str) -> usize {
        let block = || text[2..].find("*/").map_or(0, |end| end + 4);
        let line = || text.find(LINE_BREAKS).unwrap_or(text.len());
        match (text.as_bytes(), self.language) {
            ([b'%', b'*', ..], Language::Clingo) => nested_comment_len(text),
            ([b'#', b'!', ..], Language::Clingo | Language::Problog) => line(),
            ([b'/', b'*', ..], Language::Souffle | Language::Nemo | Language::Problog) => block(),
            ([b'/', b'/', ..], Language::Souffle | Language::Nemo) => line(),
            ([b'%', ..], language) if language != Language::Souffle => line(),
            _ => 0,
        }
    }

    /// Whether this sign comes next.
    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    /// Consumes this sign if it comes next.
    pub fn eat(&mut self, sign: &str) -> bool {
        let found = self.sees(sign);
        if found {
            self.take(sign.len());
        }
        found
    }

    pub fn expect(&mut self, sign: &str, hint: &str) -> Parsed {
        if self.eat(sign) {
            Ok(())
        } else {
            Err(self.fix_unclosed(self.unexpected(&format!("`{sign}`"), hint), sign))
        }
    }

    /// Gives a fix to the error for a missing sign, if that is a `)` and its atom or statement plainly ends here.
    pub fn fix_unclosed(&self, error: Diagnostic, sign: &str) -> Diagnostic {
        let ends_statement = self.sees(".") && self.word_after(1).is_empty() || self.is_at_end();
        if sign == ")" && (ends_statement || self.sees(":-")) {
            error.fixed_by_adding(self.consumed_end as u32, sign)
        } else {
            error
        }
    }

    /// The word that starts this many bytes ahead. It is empty if none does.
    pub fn word_after(&self, skipped: usize) -> &'a str {
        // These may stand anywhere in a name.
        let is_extra = |character| {
            matches!((character, self.language), ('?', Language::Souffle) | ('\'', Language::Clingo))
        };
        let rest = self.rest().get(skipped..).unwrap_or_default();
        if !rest.starts_with(|first| starts_name(first) || is_extra(first)) {
            return "";
        }
        &rest[..rest
            .find(|character| !self.continues_word(character) && !is_extra(character))
            .unwrap_or(rest.len())]
    }

    /// In Nemo, a `%` straight after a name is part of it, and starts no comment.
    pub fn continues_word(&self, character: char) -> bool {
        continues_name(character) || character == '%' && self.language == Language::Nemo
    }

    /// The word that comes next. It is empty if none does.
    pub fn word(&self) -> &'a str {
        self.word_after(0)
    }

    /// Whether this sign comes after the next word, and any white space.
    pub fn sees_after_word(&self, sign: &str) -> bool {
        self.rest()[self.word().len()..].trim_start().starts_with(sign)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    pub fn expect_word(&mut self, expected: &str, hint: &str) -> Parsed<&'a str> {
        match self.word().len() {
            0 => Err(self.unexpected(expected, hint)),
            len => Ok(self.take(len)),
        }
    }

    /// Consumes a one-byte sign and the name after it, as in `@prefix`, and returns the name.
    pub fn eat_directive(&mut self, sign: &str) -> Option<&'a str> {
        let name = self.word_after(1);
        if !self.sees(sign) || name.is_empty() {
            return None;
        }
        self.take(1 + name.len());
        Some(name)
    }

    /// Parses one or more elements with commas between.
    pub fn separated<T>(&mut self, mut element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = vec![element(self)?];
        while self.eat(",") {
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    /// Parses any number of elements with commas between, and the bracket that closes them.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        while !self.eat(close) {
            if !elements.is_empty() && !self.eat(",") {
                let hint = "put commas between the items, and quotes round text with spaces or signs";
                return Err(self.fix_unclosed(self.unexpected(&format!("`,` or `{close}`"), hint), close));
            }
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    pub fn expect_full_stop(&mut self) -> Parsed {
        let consumed = &self.source.text()[self.statement_start..self.consumed_end.max(self.statement_start)];
        if let Some(len) = misspelt_arrow_len(self.rest()).filter(|_| !consumed.contains(":-")) {
            let error = self.unexpected("`.`", "the arrow is `:-`");
            return Err(error.fixed_by(Span::new(self.position, self.position + len), ":-"));
        }
        if self.is_at_end() || !self.sees(".") && self.is_on_new_line() {
            let hint = "add `.` after this, or `,` if the statement goes on";
            let error = self.error(self.last_span(), "this statement has no full stop", hint);
            return Err(error.fixed_by_adding(self.consumed_end as u32, "."));
        }
        self.expect(".", "put commas between atoms, and a full stop after the last")
    }

    /// Runs a parser that recurses, and bounds the depth.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.descend()?;
        let result = parse(self);
        self.ascend();
        result
    }

    /// The two halves of [`Scanner::nested`], for a parser that wraps the scanner.
    pub fn descend(&mut self) -> Parsed {
        if self.depth == MAX_DEPTH {
            let message = format!("this is nested more than {MAX_DEPTH} deep");
            return Err(self.error(self.next_span(), message, "give a part of it a rule of its own"));
        }
        self.depth += 1;
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { position: self.position, consumed_end: self.consumed_end }
    }

    pub fn rewind(&mut self, checkpoint: Checkpoint) {
        self.position = checkpoint.position;
        self.consumed_end = checkpoint.consumed_end;
        self.gaps.truncate(self.gaps.partition_point(|gap| gap.end as usize <= checkpoint.position));
    }

    pub fn rewind_to_statement_start(&mut self) {
        self.rewind(Checkpoint { position: self.statement_start, consumed_end: self.statement_start });
    }

    /// After an error, skips to where the next statement most likely starts: after a line that ends in a full
    /// stop, or at a directive.
    pub fn recover(&mut self) {
        let text = self.source.text();
        let has_advanced = self.consumed_end > self.statement_start;
        if has_advanced && text[..self.consumed_end].ends_with('.') {
            return;
        }
        // A directive of Soufflé or DLGP ends with its line.
        let ends_with_line = matches!(
            (self.language, text.as_bytes()[self.statement_start]),
            (Language::Souffle, b'.' | b'#') | (Language::Dlgp, b'@')
        );
        if ends_with_line && has_advanced && self.is_on_new_line() {
            return;
        }
        while !self.is_at_end() {
            let line = self.take_until(|character| LINE_BREAKS.contains(&character));
            if ends_with_line || line.trim_end().ends_with('.') || self.rest().starts_with(['.', '@', '#']) {
                return;
            }
        }
    }

    /// The span of what has been consumed since `start`.
    pub fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.consumed_end.max(start))
    }

    /// The span of the word, or else the character, that comes next.
    pub fn next_span(&self) -> Span {
        let character_len = self.rest().chars().next().map_or(0, char::len_utf8);
        Span::new(self.position, self.position + self.word().len().max(character_len))
    }

    /// The span of the last character that was consumed.
    fn last_span(&self) -> Span {
        let len = self.source.text()[..self.consumed_end].chars().next_back().map_or(0, char::len_utf8);
        Span::new(self.consumed_end - len, self.consumed_end)
    }

    /// The text of a part of the current statement, on one line and without comments.
    pub fn one_line_text(&self, span: Span) -> String {
        let text = self.source.text();
        let mut line = String::new();
        let mut copied_to = span.start as usize;
        for gap in self.gaps.iter().filter(|gap| span.start <= gap.start && gap.end < span.end) {
            line += &text[copied_to..gap.start as usize];
            copied_to = gap.end as usize;
            let precedes_punctuation = text[copied_to..].starts_with([',', ')']) || gap.end + 1 == span.end;
            if !precedes_punctuation {
                line.push(' ');
            }
        }
        line + &text[copied_to..span.end as usize]
    }

    pub fn error(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source, span, message, hint)
    }

    /// The error for a construct of the dialect that Wherefore lacks. `construct` is the subject of the message.
    pub fn unsupported(&self, span: Span, construct: &str, hint: &str) -> Diagnostic {
        Diagnostic::unsupported(self.source, span, construct, hint)
    }

    /// The same error, for a construct that comes next.
    pub fn unsupported_next(&self, construct: &str, hint: &str) -> Diagnostic {
        self.unsupported(self.next_span(), construct, hint)
    }

    /// The error for whatever comes next, where `expected` should.
    pub fn unexpected(&self, expected: &str, hint: &str) -> Diagnostic {
        let Some(first) = self.rest().chars().next() else {
            return self.error(self.last_span(), format!("expected {expected} after this"), hint);
        };
        if self.sees("/*") && !matches!(self.language, Language::Dlgp | Language::Clingo) || self.sees("%*") {
            let hint = if first == '%' { "end it with `*%`" } else { "end it with `*/`" };
            return self.error(self.next_span(), "this comment is never closed", hint);
        }
        let follows_word =
            self.is_adjacent() && self.source.text()[..self.position].ends_with(continues_name);
        if first == '.'
            && self.language == Language::Souffle
            && follows_word
            && !self.word_after(1).is_empty()
        {
            return self.unsupported_next("a name with a dot in it", "write `_` in its place");
        }
        let found = shortened(self.written(self.next_span()), 40).replace(char::is_control, "");
        let mut message = format!("expected {expected}, found `{found}`");
        let mut hint = hint;
        if !first.is_ascii_graphic() && !starts_name(first) {
            message += &format!(" (U+{:04X})", first as u32);
            hint = "a word processor may have put it there: type it again";
        }
        let is_quote = matches!(first, '\'' | '`') && !follows_word;
        if is_quote {
            hint = "a string takes double quotes";
        }
        let error = self.error(
            self.next_span(),
            message,
            format!("{hint}; this is read as {}", self.language.name()),
        );
        if is_quote { fix_wrong_quotes(error) } else { error }
    }
}
