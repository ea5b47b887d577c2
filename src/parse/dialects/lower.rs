//! Lowers the rules of the dialects to the clauses that the builder takes.

use foldhash::HashSet;

use super::ast::{Atom, Premise, Rule};
use crate::kb::{Language, Span};
use crate::parse::syntax::{Bar, Clause, ParsedAtom, ParsedLiteral};

/// Makes one clause for each conjunction of the body. The first has the rule's label and weight.
///
/// Facts that are stated together get a clause each, but those with variables share one, as they may share a null.
pub(super) fn lower_rule<'a>(language: Language, rule: &Rule<'a>, span: Span) -> Vec<Clause<'a>> {
    let mut clauses: Vec<_> = match (&rule.head[..], &rule.body[..]) {
        ([facts], [conjunction]) if conjunction.is_empty() => {
            let is_ground = |atom: &Atom| atom.terms().all(|term| !term.is_variable);
            let (ground, with_variables): (Vec<_>, Vec<_>) = facts.iter().cloned().partition(is_ground);
            let heads = ground.into_iter().map(|atom| vec![atom]);
            let heads = heads.chain((!with_variables.is_empty()).then_some(with_variables));
            heads.map(|head| lower_clause(language, &[head], &[], span)).collect()
        }
        _ => rule
            .body
            .iter()
            .map(|conjunction| lower_clause(language, &rule.head, conjunction, span))
            .collect(),
    };
    let first = &mut clauses[0];
    first.label = rule.label.clone();
    first.weight = rule.weight.clone().map(Into::into);
    first.start = rule.start as u32;
    clauses
}

/// Makes the clause with these disjuncts for its head, and this conjunction for its body.
pub(super) fn lower_clause<'a>(
    language: Language,
    head: &[Vec<Atom<'a>>],
    body: &[Premise<'a>],
    span: Span,
) -> Clause<'a> {
    let mut clause = Clause { language, span, start: span.start, ..Clause::default() };
    for premise in body {
        let literal = match premise {
            Premise::Atom(atom) => ParsedLiteral::Positive(lower_atom(&mut clause, atom)),
            Premise::Negated(atom) => ParsedLiteral::Negative(lower_atom(&mut clause, atom)),
            Premise::Comparison(comparison) => ParsedLiteral::Comparison(comparison.clone()),
        };
        clause.body.literals.push(literal);
    }
    // DLGP takes any head variable that the body lacks for existential. Nemo marks such a variable with `!`.
    let body_variables: Option<HashSet<_>> = (language == Language::Dlgp)
        .then(|| clause.terms().filter(|term| term.is_variable).map(|term| term.text.clone()).collect());
    let first_head_argument = clause.arguments.len();
    for (index, disjunct) in head.iter().enumerate() {
        if index > 0 {
            clause.head.bars.push(Bar {
                span,
                literals_before: clause.head.literals.len(),
                existentials_before: 0,
            });
        }
        for atom in disjunct {
            let atom = lower_atom(&mut clause, atom);
            clause.head.literals.push(ParsedLiteral::Positive(atom));
        }
    }
    let mut seen = HashSet::default();
    for variable in clause.arguments[first_head_argument..].iter().filter(|term| term.is_named_variable()) {
        let is_existential = match &body_variables {
            Some(body_variables) => !body_variables.contains(&variable.text),
            None => variable.text.starts_with('!'),
        };
        if is_existential && seen.insert(variable.text.clone()) {
            clause.head.existentials.push(variable.clone());
        }
    }
    clause
}

/// Appends the atom's arguments to the clause's, with a variable in place of any arithmetic.
fn lower_atom<'a>(clause: &mut Clause<'a>, atom: &Atom<'a>) -> ParsedAtom<'a> {
    let first = clause.arguments.len();
    for expression in &atom.arguments {
        let argument = match expression.term() {
            Some(term) => term.clone(),
            None => clause.inline(expression.clone(), atom.span),
        };
        clause.arguments.push(argument);
    }
    ParsedAtom {
        predicate: atom.predicate.clone(),
        span: atom.span,
        arguments: first..clause.arguments.len(),
    }
}
