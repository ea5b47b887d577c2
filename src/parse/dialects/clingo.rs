//! Parses the statements of Datalog in the style of clingo.

use std::slice;

use super::ast::{Atom, Item, Query, Rule};
use super::atoms::Expansion;
use super::scanner::Scanner;
use super::terms::evaluate;
use crate::parse::error::Parsed;
use crate::parse::limits::MAX_EXPANDED_FACTS;
use crate::parse::syntax::{ParsedExpression, is_variable};

pub(super) fn parse_item<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let start = scanner.position;
    let item = if scanner.sees(":~") {
        let hint = "Wherefore explains what holds in every model, and ranks no models";
        return Err(scanner.unsupported_next("a weak constraint", hint));
    } else if scanner.peek_arrow().is_some() || scanner.eat("#false") {
        let head = vec![vec![Atom::falsity(scanner.next_span())]];
        Item::Rule(Rule::new(head, scanner.optional_body()?, start))
    } else if let Some(name) = scanner.eat_directive("#") {
        parse_directive(scanner, name)?
    } else if scanner.eat("?-") {
        Item::Query(Query::new(scanner.body()?))
    } else if scanner.word() == "not" {
        return Err(
            scanner.unsupported_next("a negated head", "write a constraint, with the atom in its body")
        );
    } else if let Some(facts) = parse_expanded_facts(scanner)? {
        Item::Facts(facts)
    } else {
        Item::Rule(parse_rule(scanner)?)
    };
    scanner.expect_full_stop()?;
    Ok(item)
}

fn parse_rule<'a>(scanner: &mut Scanner<'a>) -> Parsed<Rule<'a>> {
    let start = scanner.position;
    let mut head = vec![vec![scanner.atom()?]];
    // In a head, all three signs mean "or".
    while scanner.eat("|") || scanner.eat(";") || scanner.eat(",") {
        head.push(vec![scanner.atom()?]);
    }
    if scanner.sees(":") && scanner.peek_arrow().is_none() {
        return Err(scanner.unsupported_next("a conditional literal", "write the disjunction out"));
    }
    Ok(Rule::new(head, scanner.optional_body()?, start))
}

fn parse_directive<'a>(scanner: &mut Scanner<'a>, directive: &str) -> Parsed<Item<'a>> {
    let span = scanner.span_from(scanner.statement_start);
    match directive {
        "show" if scanner.sees(".") => Ok(Item::Nothing),
        "show" | "defined" if scanner.sees_after_word("/") => {
            let predicate = scanner.name("a predicate")?;
            scanner.take(1);
            let arity = scanner.term()?.text;
            Ok(if directive == "show" {
                Item::Outputs(vec![format!("{predicate}/{arity}")])
            } else {
                Item::Nothing
            })
        }
        "show" => {
            let hint = "write a rule for it, and `#show` that predicate";
            Err(scanner.unsupported(span, "`#show` of a term", hint))
        }
        "const" => {
            define_constant(scanner)?;
            Ok(Item::Nothing)
        }
        "program" if scanner.eat_word("base") => Ok(Item::Nothing),
        "count" | "sum" | "min" | "max" => Err(scanner.unsupported_aggregate(span, &format!("#{directive}"))),
        _ => {
            let hint = "those that are read are `#const`, `#show` and `#defined`";
            Err(scanner.unsupported(span, &format!("the directive `#{directive}`"), hint))
        }
    }
}

/// Parses what follows `#const`, and records it in the scanner.
fn define_constant(scanner: &mut Scanner) -> Parsed {
    let name = scanner.name("a name")?.into_owned();
    scanner.expect("=", "write it as in `#const n = 5.`")?;
    let start = scanner.position;
    let expression = scanner.expression()?;
    let value = match expression.term() {
        Some(term) if !term.is_variable => term.text.to_string(),
        _ => {
            let hint = "a `#const` is a number, a name or a string";
            let undefined = |_| scanner.error(scanner.span_from(start), "this has no value", hint);
            evaluate(&expression).map_err(undefined)?.to_string()
        }
    };
    scanner.definitions.insert(name, value);
    Ok(())
}

/// The arguments of one fact.
type Row<'a> = Vec<ParsedExpression<'a>>;

/// Parses a fact with intervals or pools, as in `node(1..5).` or `edge(a, b; b, c).`. If something else comes next,
/// nothing is consumed.
fn parse_expanded_facts<'a>(scanner: &mut Scanner<'a>) -> Parsed<Option<Vec<Atom<'a>>>> {
    let checkpoint = scanner.checkpoint();
    let span = scanner.next_span();
    let word = scanner.word();
    if word.is_empty() || is_variable(word) {
        return Ok(None);
    }
    let predicate = scanner.name("an atom")?;
    let mut rows = Vec::new();
    let mut is_expanded = false;
    let mut has_tuple = scanner.eat("(") && !scanner.sees(")");
    while has_tuple {
        // The product of the values of the tuple's arguments so far.
        let mut product = vec![Row::new()];
        let tuple_start = scanner.consumed_end;
        loop {
            let first = scanner.expression()?;
            let values = if scanner.eat("..") {
                is_expanded = true;
                scanner.interval(&first, MAX_EXPANDED_FACTS)?
            } else {
                vec![first]
            };
            let expansion = Expansion {
                cases: product.len().saturating_mul(values.len()).saturating_add(rows.len()),
                max_cases: MAX_EXPANDED_FACTS,
                bytes_per_case: word.len() + scanner.consumed_end - tuple_start,
            };
            scanner.check_expansion(expansion, scanner.statement_start)?;
            extend_product(&mut product, &values);
            if !scanner.eat(",") {
                break;
            }
        }
        rows.append(&mut product);
        has_tuple = scanner.eat(";");
        is_expanded |= has_tuple;
    }
    if !(is_expanded && scanner.eat(")") && scanner.sees(".")) {
        scanner.rewind(checkpoint);
        return Ok(None);
    }
    Ok(Some(
        rows.into_iter().map(|arguments| Atom { predicate: predicate.clone(), span, arguments }).collect(),
    ))
}

/// Replaces each row by one for each value, with that value appended.
fn extend_product<'a>(rows: &mut Vec<Row<'a>>, values: &[ParsedExpression<'a>]) {
    if let ([row], [value]) = (&mut rows[..], values) {
        row.push(value.clone());
        return;
    }
    *rows = rows
        .iter()
        .flat_map(|row| values.iter().map(move |value| [&row[..], slice::from_ref(value)].concat()))
        .collect();
}
