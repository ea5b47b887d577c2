//! One explanation as a program of the rule language that runs.

use std::io::{self, Write};

use super::spelling::{PrintedDisjunct, PrintedRule, Spelling};
use crate::backend::GoalState;
use crate::base::to_json;
use crate::kb::{Arithmetic, Convention, HIDDEN_SUFFIX, KnowledgeBase, StatementId, Value, unquoted};
use crate::parse::{header, is_name};
use crate::program::Program;
use crate::render::switches::comment;

/// Writes the listed statements, the background that their proof uses, and the goal.
pub(super) fn write_explanation(
    state: &GoalState,
    listed: &[StatementId],
    background: &[StatementId],
    out: &mut dyn Write,
) -> io::Result<()> {
    let program = state.program();
    let goal = state.typed_goal();
    let kb = &program.kb;
    let spelling = Spelling {
        predicate: &|name| spell_predicate(kb, name),
        constant: &|name| spell_constant(kb, name),
        filler: None,
    };
    writeln!(out, "{}% One explanation of the goal below.", header(kb))?;
    write!(out, "{}", comment(&state.switches, "%"))?;
    if listed.iter().chain(background).any(|&statement| has_machine_arithmetic(kb, statement)) {
        writeln!(
            out,
            "% Arithmetic is exact here. In the original it may overflow or round, and so give another answer."
        )?;
    }
    for &statement in listed {
        write_statement(program, &spelling, statement, out)?;
    }
    if !background.is_empty() {
        writeln!(out, "\n% The background that its proof uses.")?;
    }
    for &statement in background {
        write_statement(program, &spelling, statement, out)?;
    }
    let goal_text = match &goal.axiom {
        Some(axiom) => axiom.to_string(),
        None if needs_respelling(kb) => spelling.print_goal(goal).body.join(", "),
        None => goal.to_string(),
    };
    writeln!(out, "\n?- {goal_text}.")
}

/// Whether the statements may print as the rule language would not read them by default.
fn needs_respelling(kb: &KnowledgeBase) -> bool {
    kb.foreign().is_some() || kb.convention == Convention::Textbook
}

fn has_machine_arithmetic(kb: &KnowledgeBase, statement: StatementId) -> bool {
    let comparisons = kb.rules_of(statement).flat_map(|rule| rule.body.comparisons());
    let mut sides = comparisons.flat_map(|comparison| [&comparison.left, &comparison.right]);
    sides.any(|side| side.term().is_none() && side.arithmetic != Arithmetic::Exact)
}

/// A statement of another format may be several rules. Those after the first get the labels `id.2`, `id.3` and so on.
fn write_statement(
    program: &Program,
    spelling: &Spelling,
    statement: StatementId,
    out: &mut dyn Write,
) -> io::Result<()> {
    let kb = &program.kb;
    let label = kb.id(statement).replace(['[', ']'], "_");
    let weight = kb.weight(statement).map_or_else(String::new, |weight| format!("{weight} :: "));
    if let Some(axiom) = kb.ontology().and_then(|ontology| ontology.axiom(statement)) {
        return writeln!(out, "[{label}] {weight}{axiom}.");
    }
    if !needs_respelling(kb) {
        return writeln!(out, "[{label}] {}", kb.text(statement));
    }
    for (index, rule) in spelling.print_statement(program, statement).iter().enumerate() {
        let suffix = if index == 0 { String::new() } else { format!(".{}", index + 1) };
        writeln!(out, "[{label}{suffix}] {weight}{}.", rule_text(rule))?;
    }
    Ok(())
}

fn rule_text(rule: &PrintedRule) -> String {
    let disjunct_text = |PrintedDisjunct { existentials, atoms }: &PrintedDisjunct| {
        let atoms = atoms.join(", ");
        if existentials.is_empty() { atoms } else { format!("exists {}: {atoms}", existentials.join(", ")) }
    };
    let head = rule.head.iter().map(disjunct_text).collect::<Vec<_>>().join(" | ");
    if rule.body.is_empty() { head } else { format!("{head} :- {}", rule.body.join(", ")) }
}

/// Whether the rule language reads the name as an entity of the ontology.
fn is_entity(kb: &KnowledgeBase, name: &str) -> bool {
    kb.ontology().is_some_and(|ontology| ontology.vocabulary.scan(name) == Some(name.len()))
}

/// A constant that the rule language would misread becomes a string.
fn spell_constant(kb: &KnowledgeBase, name: &str) -> String {
    let value = Value::parse(name);
    if value.is_number() {
        return unquoted(name);
    }
    let is_string = matches!(value, Value::String(_));
    let is_plain_name =
        is_name(name) && !name.starts_with(|first: char| first == '_' || first.is_uppercase());
    if is_string || is_plain_name || is_entity(kb, name) { name.into() } else { to_json(&name) }
}

/// A character that no name may have becomes `_`.
fn spell_predicate(kb: &KnowledgeBase, name: &str) -> String {
    if is_entity(kb, name) {
        return name.into();
    }
    let name =
        name.replace(|character: char| character == HIDDEN_SUFFIX || !is_name(&format!("_{character}")), "_");
    if is_name(&name) { name } else { format!("p{name}") }
}
