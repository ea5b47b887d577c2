//! Parses the statements and directives of DLGP 2.

use super::ast::{Atom, Item, Premise, Query, Rule};
use super::scanner::Scanner;
use crate::base::nfc;
use crate::kb::EQUALS;
use crate::parse::error::Parsed;
use crate::parse::fixes::fix_unclosed_label;
use crate::parse::syntax::{Label, ParsedComparison};

pub(super) fn parse_item<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    if let Some(name) = scanner.eat_directive("@") {
        let item = parse_directive(scanner, name)?;
        // Later versions of DLGP end a directive with a full stop.
        scanner.eat(".");
        return Ok(item);
    }
    let label = parse_label(scanner)?;
    let item = if scanner.eat("?") {
        Item::Query(parse_query(scanner, label)?)
    } else {
        Item::Rule(parse_rule(scanner, label)?)
    };
    scanner.expect_full_stop()?;
    Ok(item)
}

fn parse_directive<'a>(scanner: &mut Scanner<'a>, directive: &str) -> Parsed<Item<'a>> {
    match directive {
        "base" | "prefix" => {
            scanner.declare_namespace(directive)?;
            Ok(Item::Nothing)
        }
        "top" => Ok(Item::Top(scanner.name("a predicate")?.into_owned())),
        "una" => Ok(Item::UniqueNames),
        "facts" | "rules" | "constraints" | "queries" => Ok(Item::Nothing),
        _ => Err(scanner.unsupported(
            scanner.span_from(scanner.statement_start),
            &format!("the directive `@{directive}`"),
            "DLGP 2 has `@base`, `@prefix`, `@top`, `@una` and the four sections",
        )),
    }
}

fn parse_label<'a>(scanner: &mut Scanner<'a>) -> Parsed<Option<Label<'a>>> {
    let start = scanner.position;
    let Some(rest) = scanner.rest().strip_prefix('[') else { return Ok(None) };
    let Some(len) = rest.find(['[', ']', '\n', '\r']).filter(|&len| rest[len..].starts_with(']')) else {
        let error = scanner.error(scanner.next_span(), "this label is never closed", "end it with `]`");
        return Err(fix_unclosed_label(error));
    };
    scanner.take(len + 2);
    let span = scanner.span_from(start);
    // Later versions of DLGP put a disjunctive head in square brackets.
    if scanner.sees(":-") || scanner.sees(".") || scanner.sees("[") {
        let hint = "Wherefore's own language writes it `a | b`";
        return Err(scanner.unsupported(span, "a disjunctive head, which DLGP 2 lacks,", hint));
    }
    let text = rest[..len].trim();
    if text.is_empty() {
        return Ok(None);
    }
    Ok(Some((nfc(&text.replace(char::is_control, " ")).into_owned().into(), span)))
}

/// Parses what follows the `?`.
fn parse_query<'a>(scanner: &mut Scanner<'a>, label: Option<Label<'a>>) -> Parsed<Query<'a>> {
    let answers = if scanner.eat("(") { scanner.list(")", Scanner::term)? } else { Vec::new() };
    if let Some(constant) = answers.iter().find(|term| !term.is_variable) {
        let message = "a constant among the answers is left out of them";
        scanner
            .warnings
            .push(scanner.error(constant.span, message, "only variables are listed").into_warning());
    }
    let variables = answers.iter().filter(|term| term.is_variable);
    Ok(Query {
        label: label.map(|(text, _)| text.into_owned()),
        selected: Some(variables.map(|variable| variable.text.to_string()).collect()),
        body: scanner.optional_body()?,
    })
}

/// Parses a fact, a rule or a constraint.
fn parse_rule<'a>(scanner: &mut Scanner<'a>, label: Option<Label<'a>>) -> Parsed<Rule<'a>> {
    let start = scanner.position;
    let heads = if scanner.eat("!") {
        vec![Atom::falsity(scanner.span_from(start))]
    } else {
        // A head has the grammar of a body, which in DLGP is a conjunction of atoms and equalities.
        scanner.body()?.into_iter().flatten().map(into_head_atom).collect()
    };
    Ok(Rule { label, ..Rule::new(vec![heads], scanner.optional_body()?, start) })
}

fn into_head_atom(premise: Premise) -> Atom {
    match premise {
        Premise::Atom(atom) | Premise::Negated(atom) => atom,
        Premise::Comparison(ParsedComparison { comparison, span }) => {
            Atom { predicate: EQUALS.into(), span, arguments: vec![comparison.left, comparison.right] }
        }
    }
}
