//! Parses terms, arithmetic and comparisons.
//!
//! Arithmetic is parsed by Dijkstra's shunting-yard algorithm. Operators wait on a stack, so brackets may nest to any depth.

use std::borrow::Cow;

use super::lexer::{PRIMES, Token, is_one_name};
use super::tokens::Tokens;
use crate::base::{nfc, shortened};
use crate::kb::owl::Literal;
use crate::kb::{
    Comparison, Convention, Diagnostic, Expression, FALSE, Operator, Relation, Span, Symbol, Value,
    in_single_quotes, is_letter, unquoted,
};
use crate::parse::error::Parsed;
use crate::parse::syntax::{
    Argument, LiteralError, ParsedComparison, ParsedExpression, canonical_number, canonical_string,
};

/// An entry on the operator stack.
enum Waiting {
    Bracket,
    Operator(Operator),
}

/// Moves operators that bind at least as tightly as `min_rank` to the output, down to the nearest bracket.
fn pop_operators(stack: &mut Vec<Waiting>, output: &mut Vec<Symbol<Argument>>, min_rank: u8) {
    while let Some(&Waiting::Operator(operator)) = stack.last()
        && operator.rank() >= min_rank
    {
        stack.pop();
        output.push(Symbol::Operator(operator));
    }
}

/// A name in NFC, with a `'` at its end for each prime.
#[inline]
fn canonical_name(name: &str) -> Cow<'_, str> {
    if name.bytes().all(|byte| byte.is_ascii() && byte != b'\'') {
        return name.into();
    }
    // An ontology's names have quotes of their own.
    if !name.contains(PRIMES) || name.starts_with(['\'', '<']) || name.contains(':') {
        return nfc(name);
    }
    let prime_count =
        name.matches(PRIMES).count() + name.matches('″').count() + 2 * name.matches('‴').count();
    (nfc(name).replace(PRIMES, "") + &"'".repeat(prime_count)).into()
}

impl<'a> Tokens<'a> {
    /// Parses a variable or a constant. `expected` says what it is for, if there is none.
    #[inline]
    pub fn term(&mut self, expected: &str) -> Parsed<Argument<'a>> {
        let span = self.span;
        let text = match self.token {
            Token::Name => {
                let is_quoted = self.lexer.vocabulary.is_some() && self.current().starts_with('\'');
                let term = self.name();
                // Beside an ontology, single quotes hold a label. What is none is read as it is elsewhere.
                if !(is_quoted && (term.text.starts_with('\'') || is_letter(&term.text))) {
                    return Ok(term);
                }
                self.quoted_constant(span)?.into()
            }
            Token::Number => self.literal(canonical_number).map_err(|error| {
                let is_meant_as_name = self.current().parse::<f64>().is_err();
                if is_meant_as_name { error.fixed_by_quoting() } else { error }
            })?,
            Token::String => self.literal(canonical_string)?,
            Token::TaggedString => self.tagged_string()?.into(),
            Token::Date => self.literal(|date| Ok(Value::String(date).to_string().into()))?,
            Token::Quoted => {
                self.advance();
                self.quoted_constant(span)?.into()
            }
            _ => {
                let hint = format!("{expected} is a name, a variable, a number or a \"string\"");
                return Err(self.unexpected(expected, &hint));
            }
        };
        Ok(Argument { text, is_variable: false, span })
    }

    /// Consumes the current token, which is a name.
    #[inline]
    pub fn name(&mut self) -> Argument<'a> {
        let span = self.span;
        let foreign = self.lexer.take_foreign_term();
        let name = canonical_name(self.current());
        self.advance();
        if let Some(term) = foreign {
            return Argument { text: term.text.into(), is_variable: term.is_variable, span };
        }
        let is_variable =
            self.convention.is_variable(&name) && !(self.lexer.vocabulary.is_some() && name.contains(':'));
        Argument { text: if is_variable { name } else { self.resolve(name) }, is_variable, span }
    }

    /// The constant that is in single quotes at `span`. As in Prolog it is a name, if its text can be one.
    fn quoted_constant(&self, span: Span) -> Parsed<String> {
        let mut inner = self.text[span.range()].chars();
        inner.next();
        inner.next_back();
        let string = canonical_string(&format!("“{}”", inner.as_str().replace("''", "'")))
            .map_err(|error| self.error(span, error.message, error.hint))?
            .into_owned();
        let text = unquoted(&string);
        Ok(match self.convention {
            _ if !is_one_name(&text) || text.starts_with('_') => string,
            Convention::Prolog if self.convention.is_variable(&text) => string,
            Convention::Textbook if is_letter(&text) => in_single_quotes(&text),
            _ => canonical_name(&text).into_owned(),
        })
    }

    /// Consumes an RDF literal, and returns the constant for its value.
    fn tagged_string(&mut self) -> Parsed<String> {
        let written = self.current();
        let (quoted, tag) = match written.rsplit_once("^^").filter(|(_, datatype)| !datatype.contains('"')) {
            Some((quoted, _)) => written.split_at(quoted.len()),
            None => written.split_at(written.rfind('@').unwrap_or(written.len())),
        };
        let text =
            canonical_string(quoted).map_err(|error| self.error(self.span, error.message, error.hint))?;
        let literal = match tag.strip_prefix("^^") {
            Some(datatype) => Literal::with_datatype(&unquoted(&text), self.resolve(datatype.into()).into()),
            None => Literal::with_language(&unquoted(&text), tag.trim_start_matches('@')),
        };
        literal.check().map_err(|error| self.error(self.span, error.message, error.hint))?;
        self.advance();
        Ok(literal.constant_text())
    }

    /// Consumes the current token, and returns its canonical spelling.
    #[inline]
    pub fn literal(
        &mut self,
        canonical: impl Fn(&'a str) -> Result<Cow<'a, str>, LiteralError>,
    ) -> Parsed<Cow<'a, str>> {
        let text =
            canonical(self.current()).map_err(|error| self.error(self.span, error.message, error.hint))?;
        self.advance();
        Ok(text)
    }

    /// The spelling that the OWL documents have for a name.
    #[inline]
    pub fn resolve(&self, name: Cow<'a, str>) -> Cow<'a, str> {
        match self.lexer.vocabulary {
            Some(vocabulary) if name != FALSE => vocabulary.resolve(&name).to_string().into(),
            _ => name,
        }
    }

    /// The current token as a relation.
    pub fn relation(&self) -> Option<Relation> {
        Some(match (self.token, self.current()) {
            (Token::Other, "=" | "==" | "=:=") => Relation::Equal,
            (Token::Name, _) if self.sees_word(&["is"]) => Relation::Equal,
            (Token::Other, "!=" | "!==" | "≠" | "\\=" | "\\==" | "=\\=" | "=/=" | "/=" | "<>") => {
                Relation::Unequal
            }
            (Token::Other, "<") => Relation::Less,
            (Token::Other, ">") => Relation::Greater,
            (Token::Other, "<=" | "≤" | "⩽" | "≦" | "=<") => Relation::AtMost,
            (Token::Other, ">=" | "≥" | "⩾" | "≧") => Relation::AtLeast,
            _ => return None,
        })
    }

    /// The current token as a binary operator. In `X -1`, the operator is the sign of the number.
    pub fn operator(&self) -> Option<Operator> {
        Some(match (self.token, self.current()) {
            (Token::Other, "+") => Operator::Add,
            (Token::Other, "-" | "−") => Operator::Subtract,
            (Token::Number, number) if number.starts_with(['-', '−']) => Operator::Subtract,
            (Token::Other, "*" | "×") => Operator::Multiply,
            (Token::Other, "/" | "÷") => Operator::Divide,
            (Token::Name, "div") => Operator::Quotient,
            (Token::Name, "mod") => Operator::Remainder,
            (Token::Name, "quot") => Operator::Truncate,
            (Token::Name, "rem") => Operator::Rest,
            _ => return None,
        })
    }

    /// Whether the current token is an opening bracket or a unary minus.
    pub fn starts_arithmetic(&self) -> bool {
        self.token == Token::Open || self.token == Token::Other && self.operator() == Some(Operator::Subtract)
    }

    /// Whether the current token starts a comparison, and cannot start an atom.
    #[inline]
    pub fn starts_comparison(&self) -> bool {
        use Token::{Date, Number, OtherDate, Quoted, String, TaggedString};
        matches!(self.token, Number | String | TaggedString | Quoted | Date | OtherDate)
            || self.starts_arithmetic() && !self.rest().starts_with("--")
    }

    /// Parses an expression. `operand` is its first operand, if that has been consumed already.
    pub fn expression(&mut self, mut operand: Option<Argument<'a>>) -> Parsed<ParsedExpression<'a>> {
        let mut output = Vec::new();
        let mut stack = Vec::new();
        let mut open_brackets = 0;
        loop {
            while operand.is_none() && self.starts_arithmetic() {
                if self.token == Token::Open {
                    open_brackets += 1;
                    stack.push(Waiting::Bracket);
                } else {
                    stack.push(Waiting::Operator(Operator::Negate));
                }
                self.advance();
            }
            output.push(Symbol::Term(match operand.take() {
                Some(operand) => operand,
                None => self.term("a value")?,
            }));
            if self.token == Token::Open && self.gap().is_empty() {
                let construct =
                    format!("the function `{}`", shortened(&self.text[self.previous.range()], 40));
                let hint =
                    "arithmetic has `+`, `-`, `*`, `/`, `div` and `mod`; define any other function by rules";
                return Err(Diagnostic::unsupported(self.source, self.previous, &construct, hint));
            }
            while open_brackets > 0 && self.eat(Token::Close) {
                pop_operators(&mut stack, &mut output, 0);
                stack.pop();
                open_brackets -= 1;
            }
            let Some(operator) = self.operator() else { break };
            pop_operators(&mut stack, &mut output, operator.rank());
            stack.push(Waiting::Operator(operator));
            if self.token == Token::Number {
                // Its sign was the operator.
                let number = self.term("a value")?;
                operand =
                    Some(Argument { text: number.text.trim_start_matches('-').to_owned().into(), ..number });
            } else {
                self.advance();
            }
        }
        if open_brackets > 0 {
            return Err(self.unclosed_bracket("an operator or `)`"));
        }
        pop_operators(&mut stack, &mut output, 0);
        let expression = Expression::exact(output);
        if expression.term().is_none()
            && let Some(name) = expression.terms().find(|term| !term.is_variable && !term.is_number())
        {
            let hint = "arithmetic takes numbers and variables; a name with a sign in it needs double quotes";
            return Err(self.error(
                name.span,
                format!("`{}` is not a number", shortened(&name.text, 40)),
                hint,
            ));
        }
        Ok(expression)
    }

    /// Parses a comparison. `first` is its first operand, if that has been consumed already.
    pub fn comparison(&mut self, first: Option<Argument<'a>>) -> Parsed<ParsedComparison<'a>> {
        let start = first.as_ref().map_or(self.span, |first| first.span);
        let left = self.expression(first)?;
        let Some(relation) = self.relation() else {
            let hint = "the comparisons are `=`, `!=`, `<`, `<=`, `>` and `>=`";
            return Err(self.unexpected("a comparison", hint));
        };
        self.advance();
        let right = self.expression(None)?;
        if self.relation().is_some() {
            return Err(self.error(self.span, "a second comparison", "write `1 < X < 5` as `1 < X, X < 5`"));
        }
        Ok(ParsedComparison {
            comparison: Comparison { left, relation, right },
            span: start.to(self.previous),
        })
    }
}
