//! Statements in DLGP 2.

use std::fmt::Write;

use super::program::{Spelling, Spelt};
use crate::kb::{ASIDE, Body, Content, Diagnostic, FALSE, Goal, Kind, Relation, Source, StatementId, Value};
use crate::program::Program;

/// DLGP has no atom without arguments, so such an atom gets this one.
const FILLER: &str = "true";

/// What a body has that DLGP lacks.
fn beyond<P, T>(body: &Body<P, T>, is_false: &dyn Fn(&P) -> bool) -> Option<&'static str> {
    let is_equality = |test: &crate::kb::Comparison<T>| {
        test.relation == Relation::Equal && test.left.term().and(test.right.term()).is_some()
    };
    let faults = [
        (!body.negated.is_empty(), "negation"),
        (!body.comparisons.iter().all(is_equality), "arithmetic, and no comparison but `=`"),
        (body.atoms.iter().any(|atom| is_false(&atom.predicate)), "`false` in a body"),
    ];
    faults.into_iter().find(|own| own.0).map(|own| own.1)
}

fn name(name: &str) -> String {
    let name = name.split(ASIDE).next().unwrap_or(name);
    let is_identifier = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|own| own.is_ascii_alphanumeric() || own == b'_');
    match name.strip_prefix("_:") {
        Some(label) => format!("<blank-{label}>"),
        None if is_identifier || name.contains(':') && !name.starts_with('"') || name.starts_with('<') => {
            name.into()
        }
        None => format!("<{}>", name.replace('"', "").replace(' ', "%20").replace(['<', '>'], "_")),
    }
}

fn constant(text: &str) -> String {
    if Value::parse(text).is_data() { text.into() } else { name(text) }
}

fn header(program: &Program) -> String {
    let iris = program.kb.foreign().map(|own| &own.iris);
    let mut text =
        iris.and_then(|own| own.base.as_ref()).map_or_else(String::new, |base| format!("@base <{base}>\n"));
    let mut prefixes: Vec<_> = iris
        .iter()
        .flat_map(|own| &own.prefixes)
        .chain(program.kb.ontology().iter().flat_map(|own| &own.vocabulary.prefixes))
        .cloned()
        .collect();
    prefixes.extend(
        program
            .constants
            .stated()
            .any(|own| own.contains("\"^^xsd:"))
            .then(|| ("xsd".into(), crate::kb::XSD.into())),
    );
    let mut seen = foldhash::HashSet::default();
    text.extend(
        prefixes
            .iter()
            .filter(|own| seen.insert(&own.0))
            .map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}>\n")),
    );
    text + "@una\n"
}

/// The error is a statement, or a goal, that DLGP cannot hold.
pub(crate) fn dlgp(
    program: &Program,
    statements: &[StatementId],
    goal: Option<&Goal>,
) -> Result<String, Diagnostic> {
    let spelling = Spelling { predicate: &name, constant: &constant, filler: Some(FILLER) };
    let (mut head, mut sections) =
        (header(program), ["facts", "rules", "constraints", "queries"].map(|own| (own, String::new())));
    let is_false = |own: &_| &program.predicates[*own] == FALSE;
    let mut labels = foldhash::HashSet::default();
    for &id in statements {
        let fault = |rule: &crate::kb::Rule| {
            let is_doubled = rule.heads.len() > 1 && rule.heads_of().any(|own| is_false(&own));
            beyond(&rule.body, &is_false)
                .or(rule.is_disjunctive().then_some("disjunction"))
                .or(is_doubled.then_some("`false` beside another conclusion"))
        };
        if let Some(what) = program.kb.rules_of(id).find_map(fault).or(matches!(
            program.kb.statements[id].content,
            Content::Axiom(_)
        )
        .then_some("axioms"))
        {
            return Err(program.kb.error(
                id,
                format!("DLGP has no {what}"),
                format!("leave the statement out with --without {}", program.kb.id(id)),
            ));
        } else if program.kb.rule(id).is_some_and(|rule| rule.null_test.is_some()) {
            head += &format!("{}\n", program.kb.text(id));
            continue;
        }
        let mut rules = spelling.statement(program, id);
        if program.kb.kind(id) == Kind::Fact && rules.iter().all(|own| own.body.is_empty()) {
            let atoms = rules.drain(1..).flat_map(|own| own.cases).flat_map(|own| own.1).collect::<Vec<_>>();
            rules[0].cases[0].1.extend(atoms);
        }
        for Spelt { cases, body, .. } in rules {
            let mut label =
                program.kb.id(id).replace(|own: char| !own.is_alphanumeric() && !" -".contains(own), "_");
            while !labels.insert(label.clone()) {
                label += "_";
            }
            let (heads, body) = (cases[0].1.join(", "), body.join(", "));
            let (section, text) = match (heads == format!("{FALSE}({FILLER})"), body.is_empty()) {
                (true, true) => (2, "! :- true = true".into()),
                (true, false) => (2, format!("! :- {body}")),
                (false, true) => (0, heads),
                (false, false) => (1, format!("{heads} :- {body}")),
            };
            let weight = program.kb.weight(id).map_or_else(String::new, |own| format!(" % weight {own}"));
            writeln!(sections[section].1, "[{label}] {text}.{weight}").expect("a string takes any text");
        }
    }
    // To ask whether a constraint is broken needs no query.
    if let Some(goal) = goal.filter(|own| !own.is_empty() && !own.is_false()) {
        if let Some(what) = beyond(&goal.body, &|own| own == FALSE).or(goal.axiom.as_ref().map(|_| "axioms"))
        {
            return Err(Diagnostic::error(
                &Source::new("goal", goal.to_string()),
                Default::default(),
                format!("DLGP has no {what}"),
                "ask about atoms",
            ));
        }
        let Spelt { body, variables, .. } = spelling.goal(goal);
        let text = goal.to_string();
        let selected = program
            .kb
            .foreign()
            .and_then(|own| own.queries.iter().find(|own| own.text == text)?.selected.clone());
        let named = || {
            variables.into_iter().enumerate().filter(|own| goal.is_named(own.0)).map(|own| own.1).collect()
        };
        sections[3].1 = format!("?({}) :- {}.\n", selected.unwrap_or_else(named).join(", "), body.join(", "));
    }
    let sections = sections.iter().filter(|own| !own.1.is_empty());
    Ok(sections.fold(head, |text, (name, lines)| format!("{text}\n@{name}\n{lines}")))
}
