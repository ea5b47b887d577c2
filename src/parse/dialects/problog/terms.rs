//! Parses ProbLog's terms, and its arithmetic by precedence climbing.

use std::borrow::Cow;
use std::f64::consts::{E, PI};

use super::names::in_single_quotes;
use crate::base::{nfc, shortened};
use crate::kb::{Arithmetic, Expression, Function, Operator, ProblogNumber, Span, Symbol, Value};
use crate::parse::dialects::ast::Atom;
use crate::parse::dialects::scanner::Scanner;
use crate::parse::error::Parsed;
use crate::parse::syntax::{Argument, ParsedExpression, is_variable};

type Postfix<'a> = Vec<Symbol<Argument<'a>>>;

/// Prolog's priorities. The lower, the tighter an operator binds.
const SUM: u16 = 500;
const PRODUCT: u16 = 400;
const POWER: u16 = 200;

const fn function(function: Function) -> Operator {
    Operator::Function(function)
}

/// Longer spellings come before their prefixes. ProbLog's `rem` is its `mod`, and its `//` rounds down.
const OPERATORS: [(&str, u16, Operator); 17] = [
    ("**", POWER, function(Function::Power)),
    ("/\\", SUM, function(Function::BitAnd)),
    ("\\/", SUM, function(Function::BitOr)),
    ("><", SUM, function(Function::BitXor)),
    ("#", SUM, function(Function::BitXor)),
    ("xor", SUM, function(Function::BitXor)),
    ("+", SUM, Operator::Add),
    ("-", SUM, Operator::Subtract),
    ("−", SUM, Operator::Subtract),
    ("<<", PRODUCT, function(Function::ShiftLeft)),
    (">>", PRODUCT, function(Function::ShiftRight)),
    ("//", PRODUCT, Operator::Quotient),
    ("div", PRODUCT, Operator::Quotient),
    ("mod", PRODUCT, Operator::Remainder),
    ("rem", PRODUCT, Operator::Remainder),
    ("*", PRODUCT, Operator::Multiply),
    ("/", PRODUCT, Operator::Divide),
];

const FUNCTIONS: [(&str, Function); 14] = [
    ("abs", Function::Absolute),
    ("ceiling", Function::Ceiling),
    ("exp", Function::Exponential),
    ("float", Function::ToFloat),
    ("float_integer_part", Function::Truncate),
    ("floor", Function::Floor),
    ("integer", Function::Truncate),
    ("log", Function::Logarithm),
    ("max", Function::Maximum),
    ("min", Function::Minimum),
    ("round", Function::Round),
    ("sign", Function::Sign),
    ("sqrt", Function::SquareRoot),
    ("truncate", Function::Truncate),
];

/// Parses a number. One with a point or an exponent is a float, and is not the integer of that value.
pub(crate) fn parse_number<'a>(scanner: &mut Scanner<'a>) -> Parsed<Cow<'a, str>> {
    let start = scanner.position;
    let exact = scanner.number()?;
    let span = scanner.span_from(start);
    let written = scanner.written(span);
    if !written.contains(['.', 'e', 'E']) || written.contains('x') {
        return Ok(exact);
    }
    match exact.parse::<f64>() {
        Ok(float) if float.is_finite() => Ok(ProblogNumber::Float(float).into_term().to_string().into()),
        _ => Err(scanner.unsupported(span, "an infinite float", "write a large number in its place")),
    }
}

fn parse_term<'a>(scanner: &mut Scanner<'a>) -> Parsed<Argument<'a>> {
    let start = scanner.position;
    let word = scanner.word();
    let text = if scanner.sees_number() {
        parse_number(scanner)?
    } else if scanner.sees_string() {
        scanner.string()?
    } else if is_variable(word) {
        nfc(scanner.take(word.len()))
    } else if scanner.sees("[") {
        return Err(scanner.unsupported_next("a list", "give each item a fact of its own"));
    } else if scanner.sees("\\+") {
        return Err(scanner.unsupported_next("a goal as an argument", "give the goal a rule of its own"));
    } else {
        let name = scanner.name("a constant or a variable")?;
        match name.starts_with('"') && scanner.problog_names.keeps_single_quotes(&name) {
            true => in_single_quotes(&name).into(),
            false => name,
        }
    };
    let span = scanner.span_from(start);
    if scanner.sees("(") && !scanner.written(span).starts_with(|first: char| first.is_ascii_digit()) {
        let construct = format!("the function `{}`", shortened(scanner.written(span), 40));
        let hint = "an argument is a constant or a variable; the manual lists the functions that `is` takes";
        return Err(scanner.unsupported(span, &construct, hint));
    }
    Ok(Argument { text, is_variable: is_variable(word), span })
}

/// The binary operator that comes next, `^` aside, with its priority.
fn peek_operator(scanner: &Scanner) -> Option<(&'static str, u16, Operator)> {
    if scanner.rest().starts_with([',', ')', '.'])
        || ["->", "*->", "-->", "/*"].iter().any(|sign| scanner.sees(sign))
    {
        return None;
    }
    let word = scanner.word();
    OPERATORS.into_iter().find(|&(sign, ..)| if word.is_empty() { scanner.sees(sign) } else { word == sign })
}

pub(super) fn sees_operator(scanner: &Scanner) -> bool {
    peek_operator(scanner).is_some() || scanner.sees("^") || scanner.word() == "rdiv"
}

/// Parses a term, or operators over terms.
pub(super) fn parse_expression<'a>(scanner: &mut Scanner<'a>) -> Parsed<ParsedExpression<'a>> {
    let mut output = Vec::new();
    parse_operations(scanner, SUM, &mut output)?;
    Ok(Expression::exact(output))
}

/// Parses operands that are joined by operators of at most this priority.
fn parse_operations<'a>(scanner: &mut Scanner<'a>, max_priority: u16, output: &mut Postfix<'a>) -> Parsed {
    parse_operand(scanner, output)?;
    let mut last_priority = 0;
    loop {
        if let Some((sign, priority, operator)) =
            peek_operator(scanner).filter(|found| found.1 <= max_priority)
        {
            scanner.take(sign.len());
            parse_operations(scanner, priority - 1, output)?;
            output.push(Symbol::Operator(operator));
            last_priority = priority;
        } else if scanner.sees("^") && max_priority >= PRODUCT {
            // ProbLog gives it the priority of a product, and takes all of a product after it for the exponent.
            if last_priority == PRODUCT {
                let hint = "ProbLog gives the two the same priority: add brackets";
                return Err(scanner.unsupported_next("`^` after a product", hint));
            }
            scanner.take(1);
            scanner.nested(|scanner| parse_operations(scanner, PRODUCT, output))?;
            output.push(Symbol::Operator(function(Function::Power)));
        } else if scanner.word() == "rdiv" {
            return Err(scanner.unsupported_next("the operator `rdiv`", "write `/`").fixed_by_writing("/"));
        } else {
            return Ok(());
        }
    }
}

fn parse_operand<'a>(scanner: &mut Scanner<'a>, output: &mut Postfix<'a>) -> Parsed {
    let start = scanner.position;
    let word = scanner.word();
    if scanner.eat("(") {
        scanner.nested(|scanner| parse_operations(scanner, SUM, output))?;
        if scanner.sees(",") {
            return Err(scanner.unsupported_next("a tuple", "give each part an argument of its own"));
        }
        scanner.expect(")", "close the bracket")
    } else if scanner.eat("-") || scanner.eat("−") {
        let precedes_number = scanner.sees_number();
        let first = output.len();
        scanner.nested(|scanner| parse_operations(scanner, POWER, output))?;
        match &mut output[first..] {
            [Symbol::Term(number)] if precedes_number => {
                number.text = negated(&number.text).into();
                number.span = scanner.span_from(start);
            }
            _ => output.push(Symbol::Operator(Operator::Negate)),
        }
        Ok(())
    } else if scanner.sees("+") || scanner.sees("\\") && !scanner.sees("\\+") {
        let (operand, operator) =
            if scanner.take(1) == "+" { ("0", Operator::Add) } else { ("-1", function(Function::BitXor)) };
        scanner.nested(|scanner| parse_operations(scanner, POWER, output))?;
        output.extend([
            Symbol::Term(Argument::constant(operand, scanner.span_from(start))),
            Symbol::Operator(operator),
        ]);
        Ok(())
    } else if let Some(&(_, called)) = FUNCTIONS.iter().find(|(name, _)| *name == word)
        && scanner.sees_after_word("(")
    {
        let span = scanner.next_span();
        scanner.take(word.len());
        scanner.take(1);
        let arguments =
            scanner.nested(|scanner| scanner.list(")", |scanner| parse_operations(scanner, SUM, output)))?;
        if arguments.len() != if called.is_unary() { 1 } else { 2 } {
            let construct = format!("the function `{word}/{}`", arguments.len());
            return Err(scanner.unsupported(
                span,
                &construct,
                "`min` and `max` take two arguments, and the others one",
            ));
        }
        output.push(Symbol::Operator(function(called)));
        Ok(())
    } else {
        output.push(Symbol::Term(parse_term(scanner)?));
        Ok(())
    }
}

fn negated(number: &str) -> String {
    match number.strip_prefix('-') {
        Some(digits) => digits.into(),
        None if matches!(number, "0" | "0.0") => number.into(),
        None => format!("-{number}"),
    }
}

/// Makes an expression one that is evaluated. A name in it then stands for a function without arguments.
pub(super) fn evaluated<'a>(
    scanner: &Scanner,
    mut expression: ParsedExpression<'a>,
    arithmetic: Arithmetic,
) -> Parsed<ParsedExpression<'a>> {
    for term in expression.terms_mut().filter(|term| !term.is_variable) {
        let value = match Value::parse(&term.text) {
            Value::Name("pi") => PI,
            Value::Name("e") => E,
            Value::Name("epsilon") => f64::EPSILON,
            Value::Name(name) => {
                let construct = format!("the name `{}` in arithmetic", shortened(name, 40));
                let hint = "arithmetic takes numbers and variables; `=` and `@<` compare names";
                return Err(scanner.unsupported(term.span, &construct, hint));
            }
            _ => continue,
        };
        term.text = ProblogNumber::Float(value).to_string().into();
    }
    Ok(Expression { arithmetic, ..expression })
}

/// Parses a constant or a variable. With an operator it would be a compound term, which Prolog does not work out.
pub(super) fn parse_argument<'a>(scanner: &mut Scanner<'a>) -> Parsed<ParsedExpression<'a>> {
    let start = scanner.position;
    let expression = parse_expression(scanner)?;
    if expression.term().is_none() || scanner.rest().starts_with([':', '=', '<', '>', ';', '|', '@', '\\']) {
        let hint = "Prolog does not work out an argument: write `Y is X + 1` before the atom";
        return Err(scanner.unsupported(scanner.span_from(start), "a compound term", hint));
    }
    Ok(expression)
}

pub(super) fn parse_atom<'a>(scanner: &mut Scanner<'a>) -> Parsed<Atom<'a>> {
    let start = scanner.position;
    let word = scanner.word();
    if is_variable(word) {
        let message = format!("expected an atom, found the variable `{word}`");
        return Err(scanner.error(
            scanner.next_span(),
            message,
            "in ProbLog, a predicate starts with a small letter",
        ));
    }
    if !scanner.sees_name() {
        return Err(scanner.unexpected("an atom", "an atom looks like `likes(ann, bob)`"));
    }
    let predicate = scanner.name("an atom")?;
    let span = scanner.span_from(start);
    let arguments = if scanner.eat("(") { scanner.list(")", parse_argument)? } else { Vec::new() };
    if scanner.sees(":") && !scanner.sees("::") && scanner.peek_arrow().is_none() {
        let span = Span::new(start, scanner.position + 1);
        return Err(scanner.unsupported(
            span,
            "a module or a scope before `:`",
            "make its name a part of the predicate's",
        ));
    }
    Ok(Atom { predicate, span, arguments })
}
