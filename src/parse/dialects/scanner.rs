//! A cursor over a program in another language. It always stands after blanks and comments.
//!
//! There are no tokens, since what `<` or `.` starts depends on where it stands.

use foldhash::HashMap;

use crate::base::shortened;
use crate::kb::{DEEPEST, Diagnostic, Iris, Language, Source, Span};
use crate::parse::rules::lexer::{continues_name, is_blank, starts_name};
use crate::parse::rules::parser::Parsed;

pub(crate) struct Scanner<'a> {
    pub source: &'a Source,
    pub language: Language,
    pub at: usize,
    /// Where the statement in hand starts.
    pub start: usize,
    /// Where the last thing that was read ends.
    pub end: usize,
    /// How names are printed, and the base and the prefixes that this file has declared so far.
    pub iris: &'a Iris,
    pub own_iris: Iris,
    /// What `#const` has defined.
    pub values: HashMap<String, String>,
    pub warnings: Vec<Diagnostic>,
    /// The blanks and comments within the statement in hand.
    pub gaps: Vec<Span>,
    depth: usize,
}

/// The length of one of clingo's block comments, which nest, or 0 if it is never closed.
fn nested_comment_len(text: &str) -> usize {
    let (mut at, mut depth) = (0, 0);
    while let Some(pair) = text.as_bytes().get(at..at + 2) {
        let change = i32::from(pair == b"%*") - i32::from(pair == b"*%");
        (at, depth) = (at + 1 + usize::from(change != 0), depth + change);
        if depth == 0 {
            return at;
        }
    }
    0
}

impl<'a> Scanner<'a> {
    pub fn new(source: &'a Source, language: Language, iris: &'a Iris, at: usize) -> Self {
        let (own_iris, values, warnings, gaps) = Default::default();
        let mut scanner = Self {
            source,
            language,
            at,
            start: at,
            end: at,
            iris,
            own_iris,
            values,
            warnings,
            gaps,
            depth: 0,
        };
        scanner.take(0);
        scanner
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text()[self.at..]
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    /// Moves on by some bytes, and gives them.
    pub fn take(&mut self, len: usize) -> &'a str {
        let taken = &self.rest()[..len];
        self.at += len;
        self.end = self.at;
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            let comment = self.comment_len(rest);
            self.at = self.source.text().len() - rest.len() + comment;
            if comment == 0 {
                self.gaps.extend((self.at > self.end).then(|| Span::new(self.end, self.at)));
                return taken;
            }
        }
    }

    /// A comment that is never closed has no length, so that it is met as an error.
    fn comment_len(&self, text: &str) -> usize {
        let block = |close| text[2..].find(close).map_or(0, |end| end + 4);
        let line = || text.find(['\n', '\r']).unwrap_or(text.len());
        match (text.as_bytes(), self.language) {
            ([b'%', b'*', ..], Language::Clingo) => nested_comment_len(text),
            ([b'/', b'*', ..], Language::Souffle | Language::Nemo | Language::Problog) => block("*/"),
            ([b'/', b'/', ..], Language::Souffle | Language::Nemo) => line(),
            ([b'%', ..], language) if language != Language::Souffle => line(),
            _ => 0,
        }
    }

    pub fn sees(&self, sign: &str) -> bool {
        self.rest().starts_with(sign)
    }

    pub fn eat(&mut self, sign: &str) -> bool {
        self.sees(sign) && !self.take(sign.len()).is_empty()
    }

    pub fn expect(&mut self, sign: &str, hint: &str) -> Parsed {
        if self.eat(sign) { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"), hint)) }
    }

    /// The word that starts this many bytes on, which may be empty.
    pub fn word_after(&self, skipped: usize) -> &'a str {
        let is_mark = |own| own == '?' && self.language == Language::Souffle;
        let rest = self
            .rest()
            .get(skipped..)
            .filter(|rest| rest.starts_with(|own| starts_name(own) || is_mark(own)))
            .unwrap_or_default();
        &rest[..rest.find(|own| !continues_name(own) && !is_mark(own)).unwrap_or(rest.len())]
    }

    pub fn word(&self) -> &'a str {
        self.word_after(0)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    pub fn take_word(&mut self, expected: &str, hint: &str) -> Parsed<&'a str> {
        match self.word().len() {
            0 => Err(self.unexpected(expected, hint)),
            len => Ok(self.take(len)),
        }
    }

    /// The name of the directive that starts here with this sign.
    pub fn directive(&mut self, sign: &str) -> Option<&'a str> {
        let name = Some(self.word_after(1)).filter(|name| self.sees(sign) && !name.is_empty())?;
        self.take(1 + name.len());
        Some(name)
    }

    /// Reads items with commas between, up to a closing bracket.
    pub fn list<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.unexpected(
                    &format!("`,` or `{close}`"),
                    "put commas between the items, and quotes round text with spaces or signs",
                ));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn full_stop(&mut self) -> Parsed {
        if self.is_done() || !self.sees(".") && self.source.text()[self.end..self.at].contains(['\n', '\r']) {
            return Err(self.error(
                self.last(),
                "this statement has no full stop",
                "add `.` after this, or `,` if the statement goes on",
            ));
        }
        self.expect(".", "put commas between atoms, and a full stop after the last")
    }

    /// Reads something in brackets, which recurses.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == DEEPEST {
            return Err(self.error(
                self.next(),
                format!("this is nested more than {DEEPEST} deep"),
                "give a part of it a rule of its own",
            ));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// Goes back to where `at` and `end` once were.
    pub fn rewind(&mut self, (at, end): (usize, usize)) {
        (self.at, self.end) = (at, end);
        self.gaps.truncate(self.gaps.partition_point(|gap| gap.end as usize <= at));
    }

    /// After an error, goes to where the next statement most likely starts: after a line that ends in a full stop, or at a directive.
    pub fn recover(&mut self, start: usize) {
        if self.end > start && self.source.text()[..self.end].ends_with('.') {
            return;
        }
        // A directive of Soufflé or DLGP ends with its line.
        let is_line = matches!(
            (self.language, self.source.text().as_bytes()[start]),
            (Language::Souffle, b'.' | b'#') | (Language::Dlgp, b'@')
        );
        if is_line && self.end > start && self.source.text()[self.end..self.at].contains(['\n', '\r']) {
            return;
        }
        while !self.is_done() {
            let line = self.take(self.rest().find(['\n', '\r']).unwrap_or(self.rest().len()));
            if is_line || line.trim_end().ends_with('.') || self.rest().starts_with(['.', '@', '#']) {
                return;
            }
        }
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.end.max(start))
    }

    /// The word, or else the character, that comes next.
    pub fn next(&self) -> Span {
        Span::new(
            self.at,
            self.at + self.word().len().max(self.rest().chars().next().map_or(0, char::len_utf8)),
        )
    }

    fn last(&self) -> Span {
        Span::new(
            self.end - self.source.text()[..self.end].chars().next_back().map_or(0, char::len_utf8),
            self.end,
        )
    }

    /// The text of a part of the statement in hand, on one line and without comments.
    pub fn wording(&self, span: Span) -> String {
        let (text, mut at, mut words) = (self.source.text(), span.start as usize, String::new());
        for gap in self.gaps.iter().filter(|gap| span.start <= gap.start && gap.end < span.end) {
            words += &text[at..gap.start as usize];
            at = gap.end as usize;
            words += if text[at..].starts_with([',', ')']) || at + 1 == span.end as usize { "" } else { " " };
        }
        words + &text[at..span.end as usize]
    }

    pub fn error(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source, span, message, hint)
    }

    /// `what` is a construct of the language, as the subject of a sentence.
    pub fn unsupported(&self, span: Span, what: &str, hint: &str) -> Diagnostic {
        self.error(span, format!("{what} is not supported"), hint)
    }

    pub fn unexpected(&self, expected: &str, hint: &str) -> Diagnostic {
        let Some(first) = self.rest().chars().next() else {
            return self.error(self.last(), format!("expected {expected} after this"), hint);
        };
        if self.sees("/*") && self.language != Language::Dlgp && self.language != Language::Clingo
            || self.sees("%*")
        {
            return self.error(
                self.next(),
                "this comment is never closed",
                if first == '%' { "end it with `*%`" } else { "end it with `*/`" },
            );
        }
        let follows_word = self.at == self.end && self.source.text()[..self.at].ends_with(continues_name);
        let construct = match (first, self.language) {
            ('\'', Language::Clingo) if follows_word => {
                Some(("a prime in a name", "write a digit in its place"))
            }
            (';', Language::Clingo) if expected == "`)`" => {
                Some(("a pool in brackets of its own", "pool whole rows, as in `p(1, a; 2, b).`"))
            }
            ('.', Language::Souffle) if follows_word && !self.word_after(1).is_empty() => {
                Some(("a name with a dot in it", "write `_` in its place"))
            }
            _ => None,
        };
        if let Some((what, hint)) = construct {
            return self.unsupported(self.next(), what, hint);
        }
        let found = shortened(&self.source.text()[self.next().range()], 40);
        let code = if first.is_ascii_graphic() || starts_name(first) {
            String::new()
        } else {
            format!(" (U+{:04X})", first as u32)
        };
        let hint =
            if code.is_empty() { hint } else { "a word processor may have put it there: type it again" };
        let hint = format!("{hint}; this is read as {}", self.language.name());
        self.error(
            self.next(),
            format!("expected {expected}, found `{}`{code}", found.replace(char::is_control, "")),
            hint,
        )
    }
}
