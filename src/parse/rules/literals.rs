//! Parses one side of a rule: its atoms and comparisons, and the connectives, brackets and quantifiers round them.

use super::errors::further;
use super::formula::{Step, negate};
use super::lexer::Token;
use super::parser::Parser;
use super::prolog::NEGATIONS;
use super::tokens::{self, Tokens};
use crate::base::shortened;
use crate::kb::owl::MAX_DEPTH;
use crate::kb::{Comparison, Convention, Diagnostic, Expression, FALSE, Relation, Span};
use crate::parse::error::Parsed;
use crate::parse::syntax::{Argument, Bar, ParsedAtom, ParsedComparison, ParsedLiteral, is_name};

/// A place to go back to, if what follows is not what it first seemed.
struct Checkpoint<'a> {
    tokens: tokens::Checkpoint<'a>,
    argument_count: usize,
    inlined_count: usize,
}

impl<'a> Parser<'a> {
    fn checkpoint(&self) -> Checkpoint<'a> {
        Checkpoint {
            tokens: self.tokens.checkpoint(),
            argument_count: self.clause.arguments.len(),
            inlined_count: self.clause.inlined.len(),
        }
    }

    fn rewind(&mut self, checkpoint: Checkpoint<'a>) {
        self.tokens.rewind(checkpoint.tokens);
        self.clause.arguments.truncate(checkpoint.argument_count);
        self.clause.inlined.truncate(checkpoint.inlined_count);
    }

    /// Parses a disjunction of conjunctions into the body.
    pub(super) fn side(&mut self) -> Parsed {
        self.conjunction()?;
        while self.tokens.token == Token::Or || self.tokens.sees_word(&["or", "OR", "Or"]) {
            let side = &mut self.clause.body;
            side.bars.push(Bar {
                span: self.tokens.span,
                literals_before: side.literals.len(),
                existentials_before: side.existentials.len(),
            });
            self.tokens.advance();
            self.conjunction()?;
            self.body.steps.push(Step::Or);
        }
        Ok(())
    }

    fn conjunction(&mut self) -> Parsed {
        self.operand()?;
        while self.sees_and() {
            self.tokens.advance();
            self.operand()?;
            self.body.steps.push(Step::And);
        }
        Ok(())
    }

    fn sees_and(&self) -> bool {
        match self.tokens.token {
            Token::Comma | Token::And => true,
            // After a comparison it would be a power.
            Token::Other if self.tokens.current() == "^" => {
                !matches!(self.clause.body.literals.last(), Some(ParsedLiteral::Comparison(_)))
            }
            _ => self.tokens.sees_word(&["and", "AND", "And"]),
        }
    }

    fn push(&mut self, literal: ParsedLiteral<'a>) {
        self.clause.body.literals.push(literal);
        self.body.steps.push(Step::Literal);
    }

    pub(super) fn push_false(&mut self, span: Span) {
        self.push(ParsedLiteral::Positive(ParsedAtom { predicate: FALSE.into(), span, arguments: 0..0 }));
    }

    /// Parses an atom, a comparison, a negation or a group in brackets, with any `exists` before it.
    fn operand(&mut self) -> Parsed {
        loop {
            let Tokens { token, span, .. } = self.tokens;
            let sign = if token == Token::Other { self.tokens.current() } else { "" };
            if matches!(sign, "¬" | "~" | "∼" | "\\+") {
                self.tokens.advance();
                return self.negation(span);
            } else if token == Token::Bang || sign == "⊥" {
                self.tokens.advance();
                if token == Token::Bang && matches!(self.tokens.token, Token::Name | Token::Open) {
                    return self.negation(span);
                }
                self.push_false(span);
                return Ok(());
            } else if sign == "∃" {
                self.tokens.advance();
                self.existentials()?;
                continue;
            } else if token == Token::Open {
                return self.comparison_or_group();
            } else if self.tokens.starts_comparison() {
                return self.comparison(None);
            }
            let name = self.name()?;
            let is_negation = NEGATIONS.contains(&&*name.text);
            match self.tokens.token {
                Token::Open if is_negation => return self.negation_or_atom(name),
                Token::Open | Token::Dot | Token::Comma => return self.positive_atom(name),
                Token::Name | Token::Bang if is_negation => return self.negation(span),
                Token::Name if name.text == "exists" => self.existentials()?,
                _ if self.tokens.relation().is_some()
                    || self.tokens.operator().is_some() && name.is_variable =>
                {
                    return self.comparison(Some(name));
                }
                _ if is_negation && self.tokens.starts_comparison() => return self.negation(span),
                _ => return self.positive_atom(name),
            }
        }
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed) -> Parsed {
        if self.depth == MAX_DEPTH {
            let message = format!("this is nested more than {MAX_DEPTH} deep");
            return Err(self.tokens.error(self.tokens.span, message, "give a part of it a rule of its own"));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Parses what follows the sign of a negation, which is at `span`.
    fn negation(&mut self, span: Span) -> Parsed {
        let first_step = self.body.steps.len();
        self.nested(Self::operand)?;
        match self.clause.body.literals.last_mut() {
            Some(only) if self.body.steps.len() == first_step + 1 => negate(only, self.source)?,
            _ => self.body.steps.push(Step::Not(span)),
        }
        Ok(())
    }

    /// Parses what follows `not` and a bracket. `not(a, b)` is an atom, such as a gate of a circuit.
    fn negation_or_atom(&mut self, not: Argument<'a>) -> Parsed {
        let span = not.span;
        let checkpoint = self.checkpoint();
        if let Ok(atom) = self.atom(not) {
            let is_proposition = matches!(self.clause.arguments(&atom), [only] if is_name(&only.text));
            if self.definitions.has_not || !is_proposition {
                self.push(ParsedLiteral::Positive(atom));
                return Ok(());
            }
        }
        self.rewind(checkpoint);
        self.negation(span)
    }

    /// A bracket starts arithmetic, or else groups literals.
    fn comparison_or_group(&mut self) -> Parsed {
        let checkpoint = self.checkpoint();
        let Err(as_comparison) = self.comparison(None) else { return Ok(()) };
        self.rewind(checkpoint);
        self.group().map_err(|as_group| further(as_comparison, as_group))
    }

    fn group(&mut self) -> Parsed {
        self.body.first_group.get_or_insert(self.tokens.span);
        self.tokens.advance();
        self.nested(Self::side)?;
        match self.tokens.token {
            Token::Close => self.tokens.advance(),
            Token::If | Token::Then => {
                let hint = "write one rule with the condition, and one with its negation";
                return Err(self.tokens.error(
                    self.tokens.span,
                    "an arrow cannot stand inside brackets",
                    hint,
                ));
            }
            _ => return Err(self.tokens.unclosed_bracket("`,` or `)`")),
        }
        Ok(())
    }

    fn comparison(&mut self, first_operand: Option<Argument<'a>>) -> Parsed {
        let comparison = self.tokens.comparison(first_operand)?;
        self.push(ParsedLiteral::Comparison(comparison));
        Ok(())
    }

    pub(super) fn positive_atom(&mut self, name: Argument<'a>) -> Parsed {
        let atom = self.atom(name)?;
        if atom.predicate != "dif" || self.definitions.has_dif || atom.arguments.len() != 2 {
            self.push(ParsedLiteral::Positive(atom));
            return Ok(());
        }
        let [left, right] = [0, 1].map(|column| Expression::of(self.clause.arguments(&atom)[column].clone()));
        self.clause.arguments.truncate(atom.arguments.start);
        let comparison = Comparison { left, relation: Relation::Unequal, right };
        self.push(ParsedLiteral::Comparison(ParsedComparison { comparison, span: atom.span }));
        let message = "no fact or rule supplies `dif`, so it is read as in Prolog, as `!=`";
        self.warnings.push(Diagnostic::warning(self.source, atom.span, message, "write `X != Y` to say so"));
        Ok(())
    }

    fn existentials(&mut self) -> Parsed {
        let variables = self.quantified_variables()?;
        self.clause.body.existentials.extend(variables);
        Ok(())
    }

    /// Parses the `X, Y:` after a quantifier. A full stop may stand for the colon, or nothing at all.
    pub(super) fn quantified_variables(&mut self) -> Parsed<Vec<Argument<'a>>> {
        let mut variables = Vec::new();
        loop {
            let before = self.tokens.checkpoint();
            match self.name() {
                Ok(variable) if variable.is_named_variable() => variables.push(variable),
                _ => {
                    self.tokens.rewind(before);
                    let hint = match self.tokens.convention {
                        Convention::Prolog => "write it as in `exists Y, Z: p(X, Y, Z) :- q(X).`",
                        Convention::Textbook => "write it as in `exists y, z: P(x, y, z) :- Q(x).`",
                    };
                    return Err(self.tokens.unexpected("a variable", hint));
                }
            }
            if !self.tokens.eat(Token::Comma) {
                break;
            }
        }
        if !self.tokens.eat_sign(":") {
            self.tokens.eat(Token::Dot);
            self.quantified.extend_from_slice(&variables);
        }
        Ok(variables)
    }

    #[inline]
    pub(super) fn name(&mut self) -> Parsed<Argument<'a>> {
        if self.tokens.token != Token::Name {
            return Err(self.tokens.unexpected("an atom", "an atom looks like `rain` or `likes(ann, X)`"));
        }
        Ok(self.tokens.name())
    }

    /// Parses the rest of the atom that starts with this name.
    #[inline]
    fn atom(&mut self, name: Argument<'a>) -> Parsed<ParsedAtom<'a>> {
        let first = self.clause.arguments.len();
        if self.tokens.eat(Token::Open) && !self.tokens.eat(Token::Close) {
            self.argument()?;
            while self.tokens.eat(Token::Comma) {
                self.argument()?;
            }
            if !self.tokens.eat(Token::Close) {
                return Err(self.tokens.unclosed_atom(&name.text));
            }
        }
        let arguments = first..self.clause.arguments.len();
        Ok(ParsedAtom { predicate: self.tokens.resolve(name.text), span: name.span, arguments })
    }

    fn argument(&mut self) -> Parsed {
        let is_number = self.tokens.token == Token::Number;
        let mut argument = if self.tokens.starts_arithmetic() {
            self.arithmetic_argument(None)?
        } else {
            self.tokens.term("an argument")?
        };
        if !matches!(self.tokens.token, Token::Comma | Token::Close)
            && (is_number || argument.is_variable)
            && self.tokens.operator().is_some()
        {
            argument = self.arithmetic_argument(Some(argument))?;
        }
        self.clause.arguments.push(argument);
        Ok(())
    }

    /// Parses arithmetic in an atom, and returns the variable that stands for it.
    fn arithmetic_argument(&mut self, first_operand: Option<Argument<'a>>) -> Parsed<Argument<'a>> {
        let start = first_operand.as_ref().map_or(self.tokens.span, |operand| operand.span);
        let expression = self.tokens.expression(first_operand)?;
        if let Some(term) = expression.term() {
            return Ok(term.clone());
        }
        let span = start.to(self.tokens.previous);
        let written = &self.tokens.text[span.range()];
        if written.contains('-')
            && written.chars().all(|character| character == '-' || character.is_ascii_digit())
        {
            let message = format!("`{}` is neither a number nor a name", shortened(written, 40));
            let hint = "put a date or a code in double quotes; to subtract, put spaces round the `-`";
            return Err(self.tokens.error(span, message, hint));
        }
        Ok(self.clause.inline(expression, span))
    }
}
