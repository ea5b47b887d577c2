//! Tokens to clauses. After an error it skips to where the next statement most likely starts.

use std::borrow::Cow;
use std::ops::Range;

use super::lexer::{Lexer, Token};
use crate::base::nfc;
use crate::kb::{Diagnostic, FALSE, Literal, Source, Span, Vocabulary};
use crate::parse::syntax::clause::{Argument, Bar, Clause, ParsedAtom};
use crate::parse::syntax::literal;

pub(crate) type Parsed<T = ()> = Result<T, Diagnostic>;

pub(crate) struct Parser<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    pub lexer: Lexer<'a>,
    pub token: Token,
    pub span: Span,
    pub previous: Span,
    pub clause: Clause<'a>,
    /// The names of the OWL documents, if there are any.
    pub vocabulary: Option<&'a Vocabulary>,
    /// Where the last statement starts, and where it does after its label and weight.
    pub first: usize,
    pub opening: usize,
}

impl<'a> Parser<'a> {
    /// A parser for one range of the source.
    pub fn new(source: &'a Source, range: Range<usize>, vocabulary: Option<&'a Vocabulary>) -> Self {
        let text = &source.text()[..range.end];
        let mut lexer = Lexer::new(text, range.start, vocabulary);
        let (token, span) = lexer.next();
        let previous = Span::new(range.start, range.start);
        Self {
            source,
            text,
            lexer,
            token,
            span,
            previous,
            clause: Clause::default(),
            vocabulary,
            first: 0,
            opening: 0,
        }
    }

    /// Goes on from a byte, after something else has read up to there.
    pub fn resume(&mut self, at: usize) {
        self.lexer.go_to(at);
        self.span = Span::new(at, at);
        self.advance();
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
        self.literals()?;
        self.check_body()?;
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
        let name = self.name()?;
        self.atom(name).map(|()| self.span)
    }

    fn statement(&mut self) -> Parsed {
        self.clause.head.clear();
        self.clause.body.clear();
        self.clause.arguments.clear();
        self.clause.inlined.clear();
        let first = self.span;
        (self.first, self.opening) = (first.start as usize, first.start as usize);
        self.clause.label = self.label()?;
        self.clause.start = self.span.start;
        self.clause.weight = self.weight()?;
        self.opening = self.span.start as usize;
        if self.token == Token::Ask {
            if self.span != first {
                return Err(self.error(
                    first,
                    "a goal takes no label and no weight",
                    "start the line with `?-`",
                ));
            }
            self.advance();
            self.literals()?;
        } else {
            self.rule_or_fact()?;
        }
        if !self.eat(Token::Dot) {
            return Err(self.missing_dot());
        }
        self.clause.span = first.to(self.previous);
        self.check_body()?;
        self.check_head()
    }

    fn rule_or_fact(&mut self) -> Parsed {
        if self.token == Token::If {
            self.push_false();
        } else {
            self.literals()?;
        }
        std::mem::swap(&mut self.clause.head, &mut self.clause.body);
        if self.eat(Token::If) {
            self.literals()?;
        } else if self.eat(Token::Then) {
            self.literals()?;
            std::mem::swap(&mut self.clause.head, &mut self.clause.body);
        } else if self.token == Token::Dot {
            self.check_fact()?;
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

    /// Reads conjunctions, with bars between them, into the body.
    fn literals(&mut self) -> Parsed {
        self.conjunct()?;
        while self.eat(Token::Comma) || self.bar()? {
            self.conjunct()?;
        }
        Ok(())
    }

    fn bar(&mut self) -> Parsed<bool> {
        if self.token != Token::Other || !matches!(self.current(), "|" | "∨") {
            return Ok(false);
        }
        let side = &mut self.clause.body;
        side.bars.push(Bar {
            span: self.span,
            literals: side.order.len(),
            existentials: side.existentials.len(),
        });
        self.advance();
        Ok(true)
    }

    fn push(&mut self, atom: ParsedAtom<'a>) {
        let side = &mut self.clause.body;
        side.order.push(Literal::Atom(side.atoms.len()));
        side.atoms.push(atom);
    }

    fn push_false(&mut self) {
        self.push(ParsedAtom { predicate: FALSE.into(), span: self.span, arguments: 0..0 });
    }

    fn conjunct(&mut self) -> Parsed {
        // A loop, since `exists` stands before an atom and not in place of one.
        loop {
            let sign = if self.token == Token::Other { self.current() } else { "" };
            if self.eat(Token::Bang) {
                if self.token == Token::Name {
                    return self.negated();
                }
                self.push(ParsedAtom { predicate: FALSE.into(), span: self.previous, arguments: 0..0 });
                return Ok(());
            } else if matches!(sign, "¬" | "~" | "\\+") {
                self.advance();
                return self.negated();
            } else if sign == "∃" {
                self.advance();
                self.existentials()?;
                continue;
            } else if matches!(self.token, Token::Number | Token::Text)
                || self.starts_arithmetic() && !self.text[self.span.start as usize..].starts_with("--")
            {
                return self.comparison(None);
            }
            let name = self.name()?;
            match (&*name.text, self.token) {
                (_, Token::Open | Token::Dot | Token::Comma) => return self.atom(name),
                ("not", Token::Name) => return self.negated(),
                ("exists", Token::Name) => self.existentials()?,
                _ if self.relation().is_some() || self.operator().is_some() && name.is_variable => {
                    return self.comparison(Some(name));
                }
                _ => return self.atom(name),
            }
        }
    }

    fn negated(&mut self) -> Parsed {
        let name = self.name()?;
        if self.relation().is_some() || name.text == "not" && self.token == Token::Name {
            return Err(self.error(
                name.span,
                "only an atom can be negated",
                "write the opposite: `X != Y` for `not X = Y`",
            ));
        }
        self.atom(name)?;
        let side = &mut self.clause.body;
        side.order.pop();
        side.order.push(Literal::Negated(side.negated.len()));
        side.negated.extend(side.atoms.pop());
        Ok(())
    }

    /// Reads `X, Y:`.
    fn existentials(&mut self) -> Parsed {
        const HINT: &str = "write it as in `exists Y, Z: p(X, Y, Z) :- q(X).`";
        loop {
            if self.token != Token::Name || !literal::is_variable(self.current()) || self.current() == "_" {
                return Err(self.unexpected("a variable", HINT));
            }
            let variable = self.name()?;
            self.clause.body.existentials.push(variable);
            if self.current() == ":" {
                self.advance();
                return Ok(());
            } else if !self.eat(Token::Comma) {
                return Err(self.unexpected("`,` or `:`", HINT));
            }
        }
    }

    #[inline]
    fn name(&mut self) -> Parsed<Argument<'a>> {
        if self.token != Token::Name {
            return Err(self.unexpected("an atom", "an atom looks like `rain` or `likes(ann, X)`"));
        }
        self.operand("")
    }

    /// Reads the rest of the atom that starts with this name.
    fn atom(&mut self, name: Argument<'a>) -> Parsed {
        let first = self.clause.arguments.len();
        if self.eat(Token::Open) && !self.eat(Token::Close) {
            self.argument()?;
            while self.eat(Token::Comma) {
                self.argument()?;
            }
            if !self.eat(Token::Close) {
                return Err(self.unclosed(&name.text));
            }
        }
        self.push(ParsedAtom {
            predicate: self.resolved(name.text),
            span: name.span,
            arguments: first..self.clause.arguments.len(),
        });
        Ok(())
    }

    fn argument(&mut self) -> Parsed {
        let is_number = self.token == Token::Number;
        let mut argument =
            if self.starts_arithmetic() { self.inlined(None)? } else { self.operand("an argument")? };
        if !matches!(self.token, Token::Comma | Token::Close)
            && (is_number || argument.is_variable)
            && self.operator().is_some()
        {
            argument = self.inlined(Some(argument))?;
        }
        self.clause.arguments.push(argument);
        Ok(())
    }

    #[inline]
    pub fn operand(&mut self, expected: &str) -> Parsed<Argument<'a>> {
        let (token, span) = (self.token, self.span);
        if let Some(meaning) = self.lexer.foreign.as_mut().and_then(|own| own.meaning.take()) {
            self.advance();
            return Ok(Argument { text: meaning.text.into(), is_variable: meaning.is_variable, span });
        }
        let text = match token {
            Token::Name => self.literal(|name| Ok(nfc(name)))?,
            Token::Number => self.literal(literal::number)?,
            Token::Text => self.literal(literal::string)?,
            _ => {
                return Err(self.unexpected(
                    expected,
                    &format!("{expected} is a name, a Variable, a number or a \"string\""),
                ));
            }
        };
        let is_variable = token == Token::Name
            && literal::is_variable(&text)
            && !(self.vocabulary.is_some() && text.contains(':'));
        Ok(Argument {
            text: if token == Token::Name && !is_variable { self.resolved(text) } else { text },
            is_variable,
            span,
        })
    }

    #[inline]
    fn resolved(&self, name: Cow<'a, str>) -> Cow<'a, str> {
        let vocabulary = self.vocabulary.filter(|_| name != FALSE);
        vocabulary.map(|own| own.resolve(&name).to_string().into()).unwrap_or(name)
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
    pub fn current(&self) -> &'a str {
        &self.text[self.span.range()]
    }

    pub fn advance(&mut self) {
        self.previous = self.span;
        (self.token, self.span) = self.lexer.next();
    }

    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    pub fn gap(&self) -> &'a str {
        &self.text[self.previous.end as usize..self.span.start as usize]
    }

    /// Whether the token looks like the start of a statement: a label or `?-`, or a name on a new line.
    pub fn starts_statement(&self) -> bool {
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
                self.text[self.previous.range()].ends_with([',', '-', '>', '(', '←', '→', '∧', '|', '∨']);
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
