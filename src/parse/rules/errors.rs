//! What the parser says when the text is not what it expects.

use super::lexer::Token;
use super::parser::Parser;
use crate::base::shortened;
use crate::kb::{Diagnostic, Span};

impl Parser<'_> {
    #[cold]
    pub fn error(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source, span, message, hint)
    }

    pub fn missing_dot(&self) -> Diagnostic {
        if self.starts_statement() {
            let hint = "add `.` after this, or `,` if the statement goes on";
            return self.error(self.previous, "this statement has no full stop", hint);
        }
        match self.token {
            Token::If if self.current() == "<-" && self.gap().is_empty() => {
                self.error(self.span, "`<-` is an arrow", "to compare with a negative number, write `X < -1`")
            }
            Token::If | Token::Then => {
                self.error(self.span, "a second arrow", "a rule has one arrow: is a `.` missing before it?")
            }
            _ => self.unexpected("`,` or `.`", "put commas between atoms, and a full stop after the last"),
        }
    }

    pub fn unclosed(&self, predicate: &str) -> Diagnostic {
        let clings = self.gap().is_empty();
        let word_follows = self.text[self.span.end as usize..].starts_with(super::lexer::continues_name);
        match self.token {
            Token::Open if predicate == "not" => self.error(
                self.span,
                "an argument cannot have arguments",
                "write `not p(X)` without the outer brackets",
            ),
            Token::Open => self.error(
                self.span,
                "an argument cannot have arguments",
                "Datalog has no functions: is a `)` missing?",
            ),
            Token::Dot | Token::Other | Token::Number
                if clings && (word_follows || self.token == Token::Number) =>
            {
                let sign = self.current().chars().next().unwrap_or_default();
                let hint = "put the whole name in double quotes, or use `_`";
                self.error(self.span, format!("a name cannot hold `{}`", sign.escape_debug()), hint)
            }
            Token::Name | Token::Number | Token::Text if !self.starts_statement() => self.unexpected(
                "`,` or `)`",
                "put commas between arguments, and double quotes round a name with spaces",
            ),
            Token::Other | Token::UnclosedText => {
                self.unexpected("`,` or `)`", "put commas between arguments")
            }
            _ => self.error(
                self.previous,
                format!("`{}(` is never closed", shortened(predicate, 40)),
                "add `)` after this",
            ),
        }
    }

    pub fn unexpected(&self, expected: &str, hint: &str) -> Diagnostic {
        let found = format!("expected {expected}, found `{}`", shortened(self.current(), 40));
        let rest = &self.text[self.span.start as usize..];
        let (message, hint) = match (self.token, self.current()) {
            (Token::End, _) => {
                return self.error(self.previous, format!("expected {expected} after this"), hint);
            }
            (Token::UnclosedText, _) => {
                ("this string is never closed".into(), "end it with `\"` on the same line")
            }
            (Token::UnclosedLabel, _) => ("this label is never closed".into(), "end it with `]`"),
            (Token::Other, _) if ["#", "//", "/*", "--"].iter().any(|sign| rest.starts_with(sign)) => {
                (found, "a comment starts with `%`")
            }
            (Token::Other, _) if rest.starts_with("=>") || rest.starts_with(":=") => {
                (found, "the arrows are `:-`, `<-` and `->`")
            }
            (Token::Other, "'" | "‘" | "’" | "`") => (found, "a string takes double quotes"),

            (Token::Name, "is") => (found, "write `X = Y + 1` for `X is Y + 1`"),
            (Token::Other, ":") => (found, "the arrow is `:-`, with no space inside"),
            (Token::Other, "?") => (found, "a goal starts with `?-`, and a variable with a capital letter"),
            (Token::Other, "&" | "^") => (found, "join atoms with a comma or `∧`"),
            (Token::Other, ";") => (
                found,
                "use `,` for \"and\"; for \"or\", write `|` in a head, or one rule for each case of a body",
            ),
            (Token::Other, "\0") => {
                ("this is a NUL character".into(), "if the file is text, save it again as UTF-8")
            }
            (Token::Other, other) if !other.starts_with(|c: char| c.is_ascii_graphic()) => {
                let code = other.chars().next().unwrap_or_default() as u32;
                let message = format!("expected {expected}, found `{}` (U+{code:04X})", other.escape_debug());
                (message, "this character may stand only in a string, a label or a comment")
            }
            _ => (found, hint),
        };
        self.error(self.span, message, hint)
    }
}
