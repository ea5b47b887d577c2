//! Statements in DLGP 2.

use foldhash::HashSet;

use super::spelling::{PrintedRule, Spelling};
use crate::backend::{StatementStatus, Statuses, SwitchReport};
use crate::kb::{
    Body, Content, Diagnostic, FALSE, Goal, HIDDEN_SUFFIX, Kind, Literal, PredicateId, Relation, Rule,
    Source, Span, StatementId, Value, XSD, iri, unquoted,
};
use crate::program::Program;
use crate::render::switches::comment;

/// DLGP has no atom without arguments, so such an atom gets this one.
const FILLER: &str = "true";
const SPELLING: Spelling =
    Spelling { predicate: &spell_predicate, constant: &spell_constant, filler: Some(FILLER) };

#[derive(Default)]
struct Document {
    header: String,
    facts: String,
    rules: String,
    constraints: String,
    queries: String,
    labels: HashSet<String>,
}

/// The statements that are not switched off.
pub(crate) fn statements_on(statuses: &Statuses) -> Vec<StatementId> {
    statuses.ids().filter(|&statement| statuses[statement] != StatementStatus::Off).collect()
}

/// The error is a statement, or a goal, that DLGP cannot hold.
pub(crate) fn dlgp(
    program: &Program,
    statements: &[StatementId],
    goal: Option<&Goal>,
    switches: &SwitchReport,
) -> Result<String, Diagnostic> {
    let mut document = Document { header: comment(switches, "%") + &header(program), ..Document::default() };
    for &statement in statements {
        if let Some(construct) = unsupported_in_statement(program, statement) {
            let hint = format!("leave the statement out with --without {}", program.kb.id(statement));
            return Err(program.kb.error(statement, format!("DLGP has no {construct}"), hint));
        }
        document.add_statement(program, statement);
    }
    // To ask whether a constraint is broken needs no query.
    if let Some(goal) = goal.filter(|goal| !goal.is_empty() && !goal.is_false()) {
        document.queries = query(program, goal)?;
    }
    let Document { header: mut text, facts, rules, constraints, queries, .. } = document;
    for (name, lines) in
        [("facts", facts), ("rules", rules), ("constraints", constraints), ("queries", queries)]
    {
        if !lines.is_empty() {
            text += &format!("\n@{name}\n{lines}");
        }
    }
    Ok(text)
}

impl Document {
    fn add_statement(&mut self, program: &Program, statement: StatementId) {
        let kb = &program.kb;
        // A directive such as `@top` is kept as it was typed.
        if kb.rule(statement).is_some_and(|rule| rule.null_test.is_some()) {
            self.header += &format!("{}\n", kb.text(statement));
            return;
        }
        let mut rules = SPELLING.print_statement(program, statement);
        // A fact of several atoms stays one statement.
        if kb.kind(statement) == Kind::Fact && rules.iter().all(|rule| rule.body.is_empty()) {
            let later_atoms: Vec<_> =
                rules.drain(1..).flat_map(|rule| rule.head).flat_map(|disjunct| disjunct.atoms).collect();
            rules[0].head[0].atoms.extend(later_atoms);
        }
        let comment = kb.weight(statement).map_or_else(String::new, |weight| format!(" % weight {weight}"));
        for rule in rules {
            let label = self.unique_label(kb.id(statement));
            let head = rule.head[0].atoms.join(", ");
            let body = rule.body.join(", ");
            let is_constraint = head == format!("{FALSE}({FILLER})");
            let (section, text) = match (is_constraint, body.is_empty()) {
                (true, true) => (&mut self.constraints, "! :- true = true".into()),
                (true, false) => (&mut self.constraints, format!("! :- {body}")),
                (false, true) => (&mut self.facts, head),
                (false, false) => (&mut self.rules, format!("{head} :- {body}")),
            };
            *section += &format!("[{label}] {text}.{comment}\n");
        }
    }

    fn unique_label(&mut self, id: &str) -> String {
        let mut label =
            id.replace(|character: char| !character.is_alphanumeric() && !" -".contains(character), "_");
        while !self.labels.insert(label.clone()) {
            label += "_";
        }
        label
    }
}

/// The base, each prefix once, and the unique name assumption.
fn header(program: &Program) -> String {
    let mut text = String::new();
    let mut prefixes = Vec::new();
    if let Some(foreign) = program.kb.foreign() {
        if let Some(base) = &foreign.iris.base {
            text += &format!("@base {}\n", bracketed(base));
        }
        prefixes.extend(foreign.iris.prefixes.iter().cloned());
    }
    if let Some(ontology) = program.kb.ontology() {
        prefixes.extend(ontology.vocabulary.prefixes.iter().cloned());
    }
    if program.constants.stated().any(|constant| constant.contains("\"^^xsd:")) {
        prefixes.push(("xsd".into(), XSD.into()));
    }
    let mut declared = HashSet::default();
    for (prefix, namespace) in &prefixes {
        if declared.insert(prefix) {
            text += &format!("@prefix {prefix}: {}\n", bracketed(namespace));
        }
    }
    text + "@una\n"
}

/// Its answer variables are those that its file selects, or else all that have a name.
fn query(program: &Program, goal: &Goal) -> Result<String, Diagnostic> {
    let text = goal.to_string();
    let unsupported = unsupported_in_body(&goal.body, &|predicate| predicate == FALSE);
    if let Some(construct) = unsupported.or(goal.axiom.is_some().then_some("axioms")) {
        let message = format!("DLGP has no {construct}");
        return Err(Diagnostic::error(
            &Source::new("goal", text),
            Span::default(),
            message,
            "ask about atoms",
        ));
    }
    let PrintedRule { body, variables, .. } = SPELLING.print_goal(goal);
    let declared =
        program.kb.foreign().and_then(|foreign| foreign.queries.iter().find(|query| query.text == text));
    let selected = declared.and_then(|query| query.selected.clone()).unwrap_or_else(|| {
        let named = (0..variables.len()).filter(|&variable| goal.is_named(variable));
        named.map(|variable| variables[variable].clone()).collect()
    });
    Ok(format!("?({}) :- {}.\n", selected.join(", "), body.join(", ")))
}

/// What a statement has that DLGP lacks.
fn unsupported_in_statement(program: &Program, statement: StatementId) -> Option<&'static str> {
    let is_false = |predicate: &PredicateId| &program.predicates[*predicate] == FALSE;
    let unsupported_in_rule = |rule: &Rule| {
        let has_false_among_heads =
            rule.heads.len() > 1 && rule.head_predicates().any(|predicate| is_false(&predicate));
        unsupported_in_body(&rule.body, &is_false)
            .or(rule.is_disjunctive().then_some("disjunction"))
            .or(has_false_among_heads.then_some("`false` beside another conclusion"))
    };
    let is_axiom = matches!(program.kb.statements[statement].content, Content::Axiom(_));
    program.kb.rules_of(statement).find_map(unsupported_in_rule).or(is_axiom.then_some("axioms"))
}

fn unsupported_in_body<P, T>(body: &Body<P, T>, is_false: &dyn Fn(&P) -> bool) -> Option<&'static str> {
    const NEGATION: &str = "negation";
    const COMPARISON: &str = "arithmetic, and no comparison but `=`";
    const FALSE_IN_BODY: &str = "`false` in a body";
    let lacking = |literal: &Literal<P, T>| match literal {
        Literal::Positive(atom) => is_false(&atom.predicate).then_some(FALSE_IN_BODY),
        Literal::Negative(_) => Some(NEGATION),
        Literal::Comparison(comparison) | Literal::InlineArithmetic(comparison) => {
            (comparison.relation != Relation::Equal || comparison.has_arithmetic()).then_some(COMPARISON)
        }
    };
    let found: Vec<_> = body.literals.iter().filter_map(lacking).collect();
    [NEGATION, COMPARISON, FALSE_IN_BODY].into_iter().find(|feature| found.contains(feature))
}

/// What is no identifier, prefixed name or IRI already becomes a relative IRI. Different names stay different.
fn spell_name(name: &str) -> String {
    let name = name.split(HIDDEN_SUFFIX).next().unwrap_or(name);
    let is_identifier = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let relative_iri = |text: &str| {
        let is_plain = |character: char| character.is_alphanumeric() || "_-".contains(character);
        format!("<{}>", iri::percent_encoded(text, |character| !is_plain(character)))
    };
    match Value::parse(name) {
        Value::Iri(_) => bracketed(&name[1..name.len() - 1]),
        Value::PrefixedName { .. } => name.into(),
        Value::BlankNode(_) if name.starts_with("_:") => relative_iri(&name.replacen("_:", "blank-", 1)),
        Value::String(_) => relative_iri(&unquoted(name)),
        _ if is_identifier => name.into(),
        _ => relative_iri(name),
    }
}

fn bracketed(iri: &str) -> String {
    format!("<{}>", iri::percent_encoded(iri, iri::is_forbidden))
}

/// Bare, `true` and `false` are literals. The `false` of a constraint is never printed.
fn spell_predicate(name: &str) -> String {
    if name == "true" { bracketed(name) } else { spell_name(name) }
}

fn spell_constant(text: &str) -> String {
    match Value::parse(text) {
        Value::Literal { lexical, annotation } => match annotation.strip_prefix("^^") {
            Some(datatype) if datatype.starts_with('<') => format!("\"{lexical}\"^^{}", spell_name(datatype)),
            Some(datatype) if !datatype.contains(':') => format!("\"{lexical}\"^^{}", bracketed(datatype)),
            _ => text.into(),
        },
        Value::Numeral(_) => unquoted(text),
        value if value.is_data() => text.into(),
        _ => spell_name(text),
    }
}
