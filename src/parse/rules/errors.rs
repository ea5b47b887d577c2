//! The messages and hints for a token that the parser did not expect.

use super::lexer::Token;
use super::prolog::META_PREDICATES;
use super::tokens::Tokens;
use crate::base::shortened;
use crate::kb::{Diagnostic, Span};
use crate::parse::fixes::{fix_unclosed_label, fix_unclosed_string, fix_wrong_quotes, misspelt_arrow_len};
use crate::parse::syntax::{LINE_BREAKS, continues_name};

pub(super) const DIRECTIVES: [&str; 3] = ["dynamic", "discontiguous", "table"];
const AGGREGATES: [&str; 5] = ["count", "sum", "min", "max", "mean"];

/// Of the errors of two readings, that of the one that got further.
pub(super) fn further(first: Diagnostic, second: Diagnostic) -> Diagnostic {
    if first.span.start > second.span.start { first } else { second }
}

impl Tokens<'_> {
    fn previous_text(&self) -> &str {
        &self.text[self.previous.range()]
    }

    /// The error for a token that stands where the statement's full stop should.
    pub fn missing_dot(&self) -> Diagnostic {
        if self.starts_statement() {
            let hint = "add `.` after this, or `,` if the statement goes on";
            let error = self.error(self.previous, "this statement has no full stop", hint);
            return error.fixed_by_adding(self.previous.end, ".");
        }
        let follows_atom = self.previous_text() == ")";
        let follows_variable = self.convention.is_variable(self.previous_text());
        match self.token {
            Token::If if self.current() == "<-" && self.gap().is_empty() => {
                let hint = "to compare with a negative number, write `X < -1`";
                let error = self.error(self.span, "`<-` is an arrow", hint);
                if follows_variable { error.fixed_by_writing(" < -") } else { error }
            }
            Token::Then if self.current() == "=>" => {
                let hint = "a rule has one arrow; for \"at least\", write `>=`";
                let error = self.error(self.span, "`=>` is an arrow", hint);
                if follows_variable { error.fixed_by_writing(">=") } else { error }
            }
            Token::Name | Token::Open if DIRECTIVES.contains(&self.previous_text()) => {
                let construct = format!("the directive `{}`", self.previous_text());
                Diagnostic::unsupported(
                    self.source,
                    self.previous,
                    &construct,
                    "leave it out: nothing needs declaring",
                )
            }
            Token::Other if self.current() == "{" && AGGREGATES.contains(&self.previous_text()) => {
                let construct = format!("the aggregate `{}`", self.previous_text());
                let hint = "work the value out beforehand, and give it as a fact";
                Diagnostic::unsupported(self.source, self.previous, &construct, hint)
            }
            Token::Other if self.current() == "<=" => {
                let error = self.unexpected("`,` or `.`", "the arrows are `:-`, `<-` and `->`");
                if follows_atom { error.fixed_by_writing(":-") } else { error }
            }
            Token::If | Token::Then => {
                self.error(self.span, "a second arrow", "a rule has one arrow: is a `.` missing before it?")
            }
            _ => self.unexpected("`,` or `.`", "put commas between atoms, and a full stop after the last"),
        }
    }

    /// The error for a token that stands where an atom's `)` should.
    pub fn unclosed_atom(&self, predicate: &str) -> Diagnostic {
        let is_adjacent = self.gap().is_empty();
        let word_follows = self.text[self.span.end as usize..].starts_with(continues_name);
        match self.token {
            Token::Open if META_PREDICATES.contains(&predicate) => Diagnostic::unsupported(
                self.source,
                self.span,
                &format!("Prolog's `{predicate}`"),
                "a premise is an atom, its negation, or a comparison",
            ),
            Token::Open => self.error(
                self.span,
                "an argument cannot have arguments",
                "Datalog has no functions: is a `)` missing?",
            ),
            Token::Dot | Token::Other | Token::Number
                if is_adjacent && (word_follows || self.token == Token::Number) =>
            {
                let sign = self.current().chars().next().unwrap_or_default();
                let hint = "put the whole name in double quotes, or use `_`";
                let error =
                    self.error(self.span, format!("a name cannot hold `{}`", sign.escape_debug()), hint);
                match self.rest_of_argument() {
                    Some(name) => error.fixed_by(name, format!("\"{}\"", &self.text[name.range()])),
                    None => error,
                }
            }
            Token::Name | Token::Number | Token::String | Token::Quoted | Token::Date
                if !self.starts_statement() =>
            {
                self.unexpected(
                    "`,` or `)`",
                    "put commas between arguments, and double quotes round a name with spaces",
                )
            }
            Token::Other | Token::And | Token::Or | Token::UnclosedString | Token::UnclosedComment => {
                self.unexpected("`,` or `)`", "put commas between arguments")
            }
            _ => {
                let message = format!("`{}(` is never closed", shortened(predicate, 40));
                self.error(self.previous, message, "add `)` after this")
                    .fixed_by_adding(self.previous.end, ")")
            }
        }
    }

    /// From the previous token to the end of its argument, if that is one word with signs in it.
    fn rest_of_argument(&self) -> Option<Span> {
        let start = self.previous.start as usize;
        let rest = &self.text[start..];
        let len = rest.find(|next: char| next.is_whitespace() || "(),\"'\\".contains(next))?;
        (len > 0 && rest[len..].starts_with([',', ')'])).then(|| Span::new(start, start + len))
    }

    /// The error for a token that stands where the `)` of a group or of arithmetic should.
    pub fn unclosed_bracket(&self, expected: &str) -> Diagnostic {
        let error = self.unexpected(expected, "close the bracket");
        let ends_statement = matches!(self.token, Token::Dot | Token::End);
        if ends_statement { error.fixed_by_adding(self.previous.end, ")") } else { error }
    }

    /// The error for any other token. If the token suggests a common mistake, a hint about that replaces `hint`.
    pub fn unexpected(&self, expected: &str, hint: &str) -> Diagnostic {
        let found = format!("expected {expected}, found `{}`", shortened(self.current(), 40));
        let rest = self.rest();
        let (message, hint) = match (self.token, self.current()) {
            (Token::End, _) => {
                return self.error(self.previous, format!("expected {expected} after this"), hint);
            }
            (Token::UnclosedString, _) if rest.starts_with(['\'', '‘', '’']) => {
                ("this quote is never closed".into(), "end it with `'` on the same line")
            }
            (Token::UnclosedString, _) => {
                ("this string is never closed".into(), "end it with `\"` on the same line")
            }
            (Token::UnclosedComment, _) => ("this comment is never closed".into(), "end it with `*/`"),
            (Token::OtherDate, date) => (
                format!("`{}` looks like a date, a time or a code", shortened(date, 40)),
                "put it in double quotes; for arithmetic, put spaces round the signs",
            ),
            (Token::Label, _) if !self.gap().contains(LINE_BREAKS) => {
                (found, "there are no lists: state the members as facts")
            }
            (Token::UnclosedLabel, _) => ("this label is never closed".into(), "end it with `]`"),
            (Token::Other, "//") => {
                (found, "to divide whole numbers, write `div` or `quot`; a comment starts with `%`")
            }
            (Token::Other, _) if rest.starts_with('#') || rest.starts_with("--") => {
                (found, "a comment starts with `%`")
            }
            (Token::Other, _) if rest.starts_with(":=") => (found, "the arrows are `:-`, `<-` and `->`"),
            (Token::Other, _) if rest.starts_with("```") => {
                (found, "delete Markdown's fences round the rules")
            }
            (Token::Other, "`") => (found, "a string takes double quotes"),
            (Token::Other, ":") => (found, "the arrow is `:-`, with no space inside"),
            (Token::Other, "?") => (found, "a goal is `?- p(X).` or `p(X)?`, and a variable needs no `?`"),
            (Token::Other, "^" | "**") => (found, "there is no operator for powers: write `X * X`"),
            (Token::Other, "@") => (found, "`<`, `<=`, `>` and `>=` compare names too"),
            (Token::Other, "∀") => (found, "`∀` may stand only at the start of a rule"),
            (Token::Other, "\0") => {
                ("this is a NUL character".into(), "if the file is text, save it again as UTF-8")
            }
            (Token::Other, other) if !other.starts_with(|first: char| first.is_ascii_graphic()) => {
                let code = other.chars().next().unwrap_or_default() as u32;
                let message = format!("expected {expected}, found `{}` (U+{code:04X})", other.escape_debug());
                (message, "this character may stand only in a string, a label or a comment")
            }
            _ => (found, hint),
        };
        self.fix_token(self.error(self.span, message, hint))
    }

    /// Gives a fix to the error for an unexpected token, if that is a slip with one sure mending.
    fn fix_token(&self, error: Diagnostic) -> Diagnostic {
        let rest = self.rest();
        let next = |len| Span::new(self.span.start as usize, self.span.start as usize + len);
        match self.token {
            Token::UnclosedString => fix_unclosed_string(error),
            Token::UnclosedLabel => fix_unclosed_label(error),
            Token::OtherDate => error.fixed_by_quoting(),
            Token::Other if rest.starts_with("--") => error.fixed_by(next(2), "%"),
            Token::Other if rest.starts_with("```") => {
                error.fixed_by(next(rest.find(LINE_BREAKS).unwrap_or(rest.len())), "")
            }
            Token::Other if rest.starts_with('`') => fix_wrong_quotes(error),
            Token::Other if rest.starts_with(':') => match misspelt_arrow_len(rest) {
                Some(len) => error.fixed_by(next(len), ":-"),
                None => error,
            },
            _ => error,
        }
    }
}
