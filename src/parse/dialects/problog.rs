//! Parses the statements of ProbLog, and of Datalog in the style of Prolog.

use super::ast::{Atom, Item, Premise, Query, Rule};
use super::scanner::Scanner;
use super::terms::evaluate;
use crate::parse::error::Parsed;
use crate::parse::syntax::{is_variable, lenient_number};

const BUILT_INS: &str = "abolish append arg assert asserta assertz atom atom_chars atom_codes atom_concat \
    atom_length atom_number atomic between callable clause compare compound consult dbreference dif float format \
    functor ground halt integer is_list last length max_list member memberchk min_list msort nb_getval nb_setval \
    nl nonvar nth0 nth1 number numlist once plus primitive print rational retract reverse select simple sort succ \
    sum_list tab var write writeln writenl";

/// Whether Prolog defines a predicate of this name. Here it would be empty, unless the program defines it.
pub(super) fn is_built_in(predicate: &str) -> bool {
    BUILT_INS.split_whitespace().any(|built_in| built_in == predicate)
}

pub(super) fn parse_item<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let item = if scanner.eat("?-") {
        Item::Query(Query::new(scanner.body()?))
    } else if scanner.eat(":-") {
        skip_directive(scanner)?;
        Item::Nothing
    } else if let Some(item) = parse_query_or_evidence(scanner)? {
        item
    } else {
        Item::Rule(parse_rule(scanner)?)
    };
    scanner.expect_full_stop()?;
    Ok(item)
}

fn skip_directive(scanner: &mut Scanner) -> Parsed {
    let name = scanner.word();
    // These three allow what is allowed here anyway.
    if !matches!(name, "dynamic" | "discontiguous" | "table") {
        let hint = "in Prolog, `:-` with no head runs a goal; for a constraint, read the file as clingo";
        return Err(scanner.unsupported_next(&format!("the directive `{name}`"), hint));
    }
    scanner.take_until(|next| next == '.');
    Ok(())
}

/// Parses `query(…)` or `evidence(…)`. With other arguments than ProbLog's, these are ordinary predicates, and
/// nothing is consumed.
fn parse_query_or_evidence<'a>(scanner: &mut Scanner<'a>) -> Parsed<Option<Item<'a>>> {
    let checkpoint = scanner.checkpoint();
    let span = scanner.next_span();
    let keyword = scanner.word();
    let item = if scanner.eat_word("query") && scanner.eat("(") {
        parse_query_argument(scanner)
    } else if keyword == "evidence" && scanner.eat(keyword) && scanner.eat("(") {
        parse_evidence_arguments(scanner)
    } else {
        None
    };
    if item.is_none() || !scanner.eat(")") {
        scanner.rewind(checkpoint);
        return Ok(None);
    }
    if scanner.sees(":-") {
        return Err(scanner.unsupported(
            span,
            &format!("a rule that concludes `{keyword}`"),
            "write one fact for each",
        ));
    }
    Ok(item)
}

fn parse_query_argument<'a>(scanner: &mut Scanner<'a>) -> Option<Item<'a>> {
    let is_negated = scanner.eat("\\+");
    let atom = scanner.atom().ok()?;
    let premise = if is_negated { Premise::Negated(atom) } else { Premise::Atom(atom) };
    Some(Item::Query(Query::new(vec![vec![premise]])))
}

fn parse_evidence_arguments<'a>(scanner: &mut Scanner<'a>) -> Option<Item<'a>> {
    if is_variable(scanner.word()) {
        return None;
    }
    let is_negated = scanner.eat("\\+");
    let atom = scanner.atom().ok()?;
    if scanner.sees(")") || scanner.eat(",") && scanner.eat_word("true") {
        Some(Item::Evidence { atom, holds: !is_negated })
    } else if scanner.eat_word("false") {
        Some(Item::Evidence { atom, holds: is_negated })
    } else {
        None
    }
}

/// Parses the `0.3::` that comes next, if any.
fn parse_weight(scanner: &mut Scanner) -> Parsed<Option<String>> {
    const NOT_A_NUMBER: &str = "a weight that is not a number";
    let start = scanner.position;
    let word = scanner.word();
    let is_learnable = word == "t"
        && scanner.rest().split_once(')').is_some_and(|(_, after)| after.trim_start().starts_with("::"));
    if is_learnable || scanner.sees("?::") || !word.is_empty() && scanner.sees_after_word("::") {
        return Err(
            scanner.unsupported_next(NOT_A_NUMBER, "write the probability itself, as in `0.3::rain.`")
        );
    }
    if !scanner.sees_number() && !scanner.sees("(") {
        return Ok(None);
    }
    let Ok(value) = evaluate(&scanner.expression()?) else {
        return Err(scanner.unsupported(
            scanner.span_from(start),
            NOT_A_NUMBER,
            "write the probability itself",
        ));
    };
    scanner.expect("::", "write a weight as in `0.3::rain.`")?;
    // A value without a finite decimal, such as 1/3, prints as a fraction, and is rounded.
    let exact = value.to_string();
    let rounded = exact.split_once('/').and_then(|(numerator, denominator)| {
        lenient_number(&(numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?).to_string())
    });
    Ok(Some(rounded.unwrap_or(exact)))
}

fn parse_rule<'a>(scanner: &mut Scanner<'a>) -> Parsed<Rule<'a>> {
    let start = scanner.position;
    let weight = parse_weight(scanner)?;
    if scanner.sees("\\+") {
        let hint = "negate a new predicate in the bodies of the other rules";
        return Err(scanner.unsupported_next("a negated head", hint));
    }
    let head = scanner.atom()?;
    if scanner.sees(";") {
        let hint = "chain independent choices: `0.3::a. 0.5::c. b :- \\+a, c.` gives `b` 0.35";
        return Err(scanner.unsupported_next("an annotated disjunction", hint));
    }
    if scanner.sees("-->") || scanner.sees("~") {
        let construct = if scanner.sees("~") { "a distribution" } else { "a grammar rule" };
        return Err(scanner.unsupported_next(construct, "write facts and rules with `:-`"));
    }
    let rule = Rule { weight, ..Rule::new(vec![vec![head]], scanner.optional_body()?, start) };
    // In ProbLog, each ground instance is one random choice, whichever alternative gives it. Here each
    // alternative becomes a rule with instances of its own.
    if rule.weight.is_some() && rule.body.len() > 1 && may_have_variables(&rule) {
        let construct = "a weight on a rule with alternatives and variables";
        return Err(scanner.unsupported(
            scanner.span_from(start),
            construct,
            "give the body a rule of its own",
        ));
    }
    Ok(rule)
}

fn may_have_variables(rule: &Rule) -> bool {
    rule.premises().any(|premise| matches!(premise, Premise::Comparison(_)))
        || rule.atoms().flat_map(Atom::terms).any(|term| term.is_variable)
}
