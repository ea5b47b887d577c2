//! Tokens to clauses. After an error it skips to where the next statement most likely starts.

use std::borrow::Cow;
use std::ops::Range;

use super::lexer::{Lexer, Token};
use super::literal;
use crate::base::{nfc, shortened};
use crate::kb::{Diagnostic, FALSE, Source, Span};

pub(super) struct Argument<'a> {
    pub text: Cow<'a, str>,
    pub is_variable: bool,
    pub span: Span,
}

pub(super) struct Atom<'a> {
    pub predicate: Cow<'a, str>,
    /// The predicate's span.
    pub span: Span,
    arguments: Range<usize>,
}

/// A statement or a goal as written. The parser fills the same one again for each, to save allocations.
#[derive(Default)]
pub(super) struct Clause<'a> {
    pub label: Option<(Cow<'a, str>, Span)>,
    pub weight: Option<Cow<'a, str>>,
    /// Empty in a goal.
    pub head: Vec<Atom<'a>>,
    pub body: Vec<Atom<'a>>,
    arguments: Vec<Argument<'a>>,
    pub span: Span,
    /// Where the text after the label starts.
    pub start: u32,
}

impl<'a> Clause<'a> {
    pub fn arguments(&self, atom: &Atom) -> &[Argument<'a>] {
        &self.arguments[atom.arguments.clone()]
    }
}

type Parsed<T = ()> = Result<T, Diagnostic>;

pub(super) struct Parser<'a> {
    source: &'a Source,
    text: &'a str,
    pub lexer: Lexer<'a>,
    token: Token,
    span: Span,
    previous: Span,
    pub clause: Clause<'a>,
}

impl<'a> Parser<'a> {
    /// A parser for one range of the source.
    pub fn new(source: &'a Source, range: Range<usize>) -> Self {
        let text = &source.text()[..range.end];
        let mut lexer = Lexer::new(text, range.start);
        let (token, span) = lexer.next();
        let previous = Span::new(range.start, range.start);
        Self { source, text, lexer, token, span, previous, clause: Clause::default() }
    }

    /// Reads the next statement or `?-` goal into `clause`. `None` is the end of the text.
    pub fn next_clause(&mut self) -> Option<Parsed> {
        if self.token == Token::End {
            return None;
        }
        let first = self.span;
        let parsed = self.statement();
        if parsed.is_err() {
            self.recover(first);
        }
        Some(parsed)
    }

    /// Reads the whole text as a goal, whose `?-` and full stop are optional, into the body of `clause`.
    pub fn goal(&mut self) -> Parsed {
        self.eat(Token::Ask);
        self.atoms()?;
        if !self.eat(Token::Dot) && self.current() == "?" {
            self.advance();
        }
        match self.token {
            Token::End => Ok(()),
            _ => Err(self.unexpected(
                "`,` or the end of the goal",
                "a goal is an atom, or several with commas between",
            )),
        }
    }

    /// Reads one atom into the body of `clause`, and gives the span of the token after it.
    pub fn one_atom(&mut self) -> Parsed<Span> {
        self.atom().map(|()| self.span)
    }

    fn statement(&mut self) -> Parsed {
        self.clause.head.clear();
        self.clause.body.clear();
        self.clause.arguments.clear();
        let first = self.span;
        self.clause.label = self.label()?;
        self.clause.start = self.span.start;
        self.clause.weight = self.weight()?;
        if self.token == Token::Ask {
            if self.span != first {
                return Err(self.error(
                    first,
                    "a goal takes no label and no weight",
                    "start the line with `?-`",
                ));
            }
            self.advance();
            self.atoms()?;
        } else {
            self.rule_or_fact()?;
        }
        if !self.eat(Token::Dot) {
            return Err(self.missing_dot());
        }
        self.clause.span = first.to(self.previous);
        Ok(())
    }

    fn rule_or_fact(&mut self) -> Parsed {
        if self.token == Token::If {
            self.push_false();
        } else {
            self.atoms()?;
        }
        std::mem::swap(&mut self.clause.head, &mut self.clause.body);
        if self.eat(Token::If) {
            self.atoms()?;
        } else if self.eat(Token::Then) {
            self.atoms()?;
            std::mem::swap(&mut self.clause.head, &mut self.clause.body);
        } else if let (Some(second), Token::Dot) = (self.clause.head.get(1), self.token) {
            let hint = "end each fact with a full stop, or add `:-` to make a rule";
            return Err(self.error(second.span, "a fact is a single atom", hint));
        }
        Ok(())
    }

    fn label(&mut self) -> Parsed<Option<(Cow<'a, str>, Span)>> {
        if self.token != Token::Label {
            return Ok(None);
        }
        let label = self.current()[1..self.current().len() - 1].trim();
        if label.is_empty() || label.contains(char::is_control) {
            let fault =
                if label.is_empty() { "is empty" } else { "holds a tab or another control character" };
            return Err(self.error(
                self.span,
                format!("this label {fault}"),
                "write a name in it, as in `[f1]`",
            ));
        }
        self.advance();
        Ok(Some((nfc(label), self.previous)))
    }

    fn weight(&mut self) -> Parsed<Option<Cow<'a, str>>> {
        if self.token != Token::Number {
            return Ok(None);
        }
        let weight = self.literal(literal::number)?;
        if !self.eat(Token::Weight) {
            let hint = "a statement starts with a name, or with a weight as in `0.9 :: road(a, b).`";
            return Err(self.error(self.previous, "a statement cannot start with a number", hint));
        }
        Ok(Some(weight))
    }

    /// Reads a conjunction into the body.
    fn atoms(&mut self) -> Parsed {
        self.atom()?;
        while self.eat(Token::Comma) {
            self.atom()?;
        }
        Ok(())
    }

    fn push_false(&mut self) {
        self.clause.body.push(Atom { predicate: FALSE.into(), span: self.span, arguments: 0..0 });
    }

    fn atom(&mut self) -> Parsed {
        if self.token == Token::Bang {
            self.push_false();
            self.advance();
            return if self.token == Token::Name {
                Err(self.unsupported(self.previous, "negation"))
            } else {
                Ok(())
            };
        }
        if self.token != Token::Name {
            return Err(self.unexpected("an atom", "an atom looks like `rain` or `likes(ann, X)`"));
        }
        let (predicate, span) = (nfc(self.current()), self.span);
        self.advance();
        match (&*predicate, self.token) {
            ("not", Token::Name) => return Err(self.unsupported(span, "negation")),
            ("exists", Token::Name) => return Err(self.unsupported(span, "an existential variable")),
            _ => {}
        }
        let first = self.clause.arguments.len();
        if self.eat(Token::Open) && !self.eat(Token::Close) {
            self.argument()?;
            while self.eat(Token::Comma) {
                self.argument()?;
            }
            if !self.eat(Token::Close) {
                return Err(self.unclosed(&predicate));
            }
        }
        self.clause.body.push(Atom { predicate, span, arguments: first..self.clause.arguments.len() });
        Ok(())
    }

    fn argument(&mut self) -> Parsed {
        let (token, span) = (self.token, self.span);
        let text = match token {
            Token::Name => self.literal(|name| Ok(nfc(name)))?,
            Token::Number => self.literal(literal::number)?,
            Token::Text => self.literal(literal::string)?,
            _ => {
                return Err(self.unexpected(
                    "an argument",
                    "an argument is a name, a Variable, a number or a \"string\"",
                ));
            }
        };
        let is_variable = token == Token::Name && literal::is_variable(&text);
        self.clause.arguments.push(Argument { text, is_variable, span });
        Ok(())
    }

    #[inline]
    fn literal(
        &mut self,
        read: impl Fn(&'a str) -> Result<Cow<'a, str>, literal::Complaint>,
    ) -> Parsed<Cow<'a, str>> {
        let text = read(self.current()).map_err(|(message, hint)| self.error(self.span, message, hint))?;
        self.advance();
        Ok(text)
    }

    #[inline]
    fn current(&self) -> &'a str {
        &self.text[self.span.range()]
    }

    fn advance(&mut self) {
        self.previous = self.span;
        (self.token, self.span) = self.lexer.next();
    }

    #[inline]
    fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    fn gap(&self) -> &'a str {
        &self.text[self.previous.end as usize..self.span.start as usize]
    }

    /// Whether the token looks like the start of a statement: a label or `?-`, or a name on a new line.
    fn starts_statement(&self) -> bool {
        match self.token {
            Token::Label | Token::Ask | Token::End => true,
            Token::Name | Token::Number => self.gap().contains(['\n', '\r']),
            _ => false,
        }
    }

    fn recover(&mut self, first: Span) {
        if self.token == Token::Other && self.span == first {
            self.lexer.skip_line();
            return self.advance();
        }
        loop {
            let on_new_line = self.gap().contains(['\n', '\r']);
            let after_connective =
                self.text[self.previous.range()].ends_with([',', '-', '>', '(', '←', '→', '∧']);
            let resumes = self.span != first && on_new_line && !after_connective && self.starts_statement();
            if resumes || self.token == Token::End || self.eat(Token::Dot) && self.starts_after_dot() {
                return;
            }
            self.advance();
        }
    }

    /// The dot in `p(example.org)` ends no statement.
    fn starts_after_dot(&self) -> bool {
        !self.gap().is_empty() || self.token != Token::Name
    }
}

/// Error messages.
impl Parser<'_> {
    #[cold]
    fn error(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source, span, message, hint)
    }

    fn unsupported(&self, span: Span, construct: &str) -> Diagnostic {
        let hint = "Wherefore reads positive Datalog: facts, and rules whose atoms are joined by commas";
        self.error(span, format!("{construct} is not supported"), hint)
    }

    fn missing_dot(&self) -> Diagnostic {
        if self.starts_statement() {
            let hint = "add `.` after this, or `,` if the statement goes on";
            return self.error(self.previous, "this statement has no full stop", hint);
        }
        match self.token {
            Token::If | Token::Then => {
                self.error(self.span, "a second arrow", "a rule has one arrow: is a `.` missing before it?")
            }
            _ => self.unexpected("`,` or `.`", "put commas between atoms, and a full stop after the last"),
        }
    }

    fn unclosed(&self, predicate: &str) -> Diagnostic {
        let clings = self.gap().is_empty();
        let word_follows = self.text[self.span.end as usize..].starts_with(super::lexer::continues_name);
        match self.token {
            Token::Open => self.error(
                self.span,
                "an argument cannot have arguments",
                "Datalog has no functions: is a `)` missing?",
            ),
            Token::Dot | Token::Other | Token::Number
                if clings && (word_follows || self.token == Token::Number) =>
            {
                let sign = self.current().chars().next().unwrap_or_default();
                let hint = "put the whole name in double quotes, or use `_`; arithmetic is not supported";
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

    fn unexpected(&self, expected: &str, hint: &str) -> Diagnostic {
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

            (Token::Other, _) if rest.starts_with("\\=") => {
                return self.unsupported(self.span, "a comparison");
            }
            (Token::Other, ":") => (found, "the arrow is `:-`, with no space inside"),
            (Token::Other, "?") => (found, "a goal starts with `?-`, and a variable with a capital letter"),
            (Token::Other, "&" | "^") => (found, "join atoms with a comma or `∧`"),
            (Token::Other, ";") => (found, "use `,` for \"and\"; for \"or\", write one rule for each case"),
            (Token::Other, "|" | "∨") => return self.unsupported(self.span, "disjunction"),
            (Token::Other, "\\" | "~" | "¬") => return self.unsupported(self.span, "negation"),
            (Token::Other, "∃") => return self.unsupported(self.span, "an existential variable"),
            (Token::Other, "=") => return self.unsupported(self.span, "equality"),
            (Token::Other, "<" | ">" | "!=" | "≠" | "≤" | "≥") => {
                return self.unsupported(self.span, "a comparison");
            }
            (Token::Other, "+" | "-" | "*" | "/") => return self.unsupported(self.span, "arithmetic"),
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
