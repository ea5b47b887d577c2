//! Parses comparisons and arithmetic. Operators wait on a stack, so brackets may nest to any depth.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use crate::base::shortened;
use crate::kb::{Comparison, Expression, Literal, Operator, Relation, Span, Symbol, expression_text};
use crate::parse::syntax::clause::Argument;

impl<'a> Parser<'a> {
    pub fn relation(&self) -> Option<Relation> {
        Some(match (self.token, self.current()) {
            (Token::Other, "=" | "==") => Relation::Equal,
            (Token::Other, "!=" | "≠" | "\\=" | "<>") => Relation::Unequal,
            (Token::Other, "<") => Relation::Less,
            (Token::Other, ">") => Relation::Greater,
            (Token::Other, "<=" | "≤" | "=<") => Relation::AtMost,
            (Token::Other, ">=" | "≥") => Relation::AtLeast,
            _ => return None,
        })
    }

    /// The operator that the token is, after an operand. In `X -1`, it is the start of a number.
    pub fn operator(&self) -> Option<Operator> {
        Some(match (self.token, self.current()) {
            (Token::Other, "+") => Operator::Add,
            (Token::Other, "-" | "−") => Operator::Subtract,
            (Token::Number, number) if number.starts_with(['-', '−']) => Operator::Subtract,
            (Token::Other, "*" | "×") => Operator::Multiply,
            (Token::Other, "/") => Operator::Divide,
            (Token::Name, "div") => Operator::Quotient,
            (Token::Name, "mod") => Operator::Remainder,
            (Token::Name, "quot") => Operator::Truncate,
            (Token::Name, "rem") => Operator::Rest,
            _ => return None,
        })
    }

    pub fn starts_arithmetic(&self) -> bool {
        self.token == Token::Open || self.token == Token::Other && self.operator() == Some(Operator::Subtract)
    }

    /// Reads an expression, of which the first operand may have been read already.
    fn expression(&mut self, mut operand: Option<Argument<'a>>) -> Parsed<Expression<Argument<'a>>> {
        // `None` is an open bracket.
        let (mut symbols, mut waiting, mut brackets) = (Vec::new(), Vec::new(), 0);
        let release = |waiting: &mut Vec<Option<Operator>>, symbols: &mut Vec<_>, least: u8| {
            while let Some(Some(operator)) = waiting.pop_if(|top| top.is_some_and(|own| own.rank() >= least))
            {
                symbols.push(Symbol::Operator(operator));
            }
        };
        loop {
            while operand.is_none() && self.starts_arithmetic() {
                brackets += usize::from(self.token == Token::Open);
                waiting.push((self.token != Token::Open).then_some(Operator::Negate));
                self.advance();
            }
            symbols.push(Symbol::Term(operand.take().map_or_else(|| self.operand("a value"), Ok)?));
            while brackets > 0 && self.eat(Token::Close) {
                release(&mut waiting, &mut symbols, 0);
                waiting.pop();
                brackets -= 1;
            }
            let Some(operator) = self.operator() else { break };
            release(&mut waiting, &mut symbols, operator.rank());
            waiting.push(Some(operator));
            if self.token == Token::Number {
                let number = self.operand("a value")?;
                operand =
                    Some(Argument { text: number.text.trim_start_matches('-').to_owned().into(), ..number });
            } else {
                self.advance();
            }
        }
        if brackets > 0 {
            return Err(self.unexpected("an operator or `)`", "brackets group arithmetic, and not atoms"));
        }
        release(&mut waiting, &mut symbols, 0);
        let expression = Expression(symbols);
        let is_word = |own: &&Argument| {
            !own.is_variable && !own.text.starts_with(|c: char| c == '-' || c.is_ascii_digit())
        };
        if let Some(word) = expression.terms().find(is_word).filter(|_| expression.term().is_none()) {
            let hint = "arithmetic takes numbers and variables; a name with a sign in it needs double quotes";
            return Err(self.error(
                word.span,
                format!("`{}` is not a number", shortened(&word.text, 40)),
                hint,
            ));
        }
        Ok(expression)
    }

    pub fn comparison(&mut self, first: Option<Argument<'a>>) -> Parsed {
        let start = first.as_ref().map_or(self.span, |first| first.span);
        let left = self.expression(first)?;
        let Some(relation) = self.relation() else {
            return Err(
                self.unexpected("a comparison", "the comparisons are `=`, `!=`, `<`, `<=`, `>` and `>=`")
            );
        };
        self.advance();
        let right = self.expression(None)?;
        if self.relation().is_some() {
            return Err(self.error(self.span, "a second comparison", "write `1 < X < 5` as `1 < X, X < 5`"));
        }
        let side = &mut self.clause.body;
        side.order.push(Literal::Comparison(side.comparisons.len()));
        side.comparisons.push((Comparison { left, relation, right }, start.to(self.previous)));
        Ok(())
    }

    /// Reads arithmetic in an atom, and gives the variable that stands for it.
    pub fn inlined(&mut self, first: Option<Argument<'a>>) -> Parsed<Argument<'a>> {
        let start = first.as_ref().map_or(self.span, |first| first.span);
        let right = self.expression(first)?;
        let span: Span = start.to(self.previous);
        if let Some(term) = right.term() {
            return Ok(term.clone());
        }
        let typed = &self.text[span.range()];
        if typed.contains('-')
            && typed.chars().all(|character| character == '-' || character.is_ascii_digit())
        {
            let hint = "put a date or a code in double quotes; to subtract, put spaces round the `-`";
            return Err(self.error(
                span,
                format!("`{}` is neither a number nor a name", shortened(typed, 40)),
                hint,
            ));
        }
        let text = expression_text(&right, &|operand| operand.text.to_string()).into();
        let variable = Argument { text, is_variable: true, span };
        self.clause.inlined.push(Comparison {
            left: Expression::of(variable.clone()),
            relation: Relation::Equal,
            right,
        });
        Ok(variable)
    }
}
