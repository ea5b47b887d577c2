//! Warnings about programs to which their own reasoner may give other answers than Wherefore does.

use foldhash::HashSet;

use super::ast::{Atom, Premise, Rule};
use crate::kb::{self, Diagnostic, KnowledgeBase, Language, PredicateSet, Relation, Source};
use crate::parse::syntax::Argument;

fn variables<'r, 'a>(atom: &'r Atom<'a>) -> impl Iterator<Item = &'r Argument<'a>> {
    atom.terms().filter(|term| term.is_named_variable())
}

/// Warns of a variable that is negated before the atom that binds it. Prolog evaluates from left to right, so it
/// reads that negation as "for no value".
pub(super) fn lint_early_negation(rule: &Rule, source: &Source) -> Option<Diagnostic> {
    let early = rule.body.iter().find_map(|conjunction| first_unbound_in_negation(rule, conjunction))?;
    let binds_it = |premise: &Premise| match premise {
        Premise::Atom(atom) => variables(atom).any(|variable| variable.text == early.text),
        _ => false,
    };
    if !rule.premises().any(binds_it) {
        return None;
    }
    let message =
        format!("`{}` takes its value from a later atom here, but in Prolog it has none yet", early.text);
    let hint = "put the negation after that atom, or write `_` for \"no value\"";
    Some(Diagnostic::warning(source, early.span, message, hint))
}

/// The first variable of a negated atom that is neither in the head nor in an earlier positive premise.
fn first_unbound_in_negation<'r, 'a>(
    rule: &'r Rule<'a>,
    conjunction: &'r [Premise<'a>],
) -> Option<&'r Argument<'a>> {
    let mut bound: HashSet<_> =
        rule.head.iter().flatten().flat_map(variables).map(|variable| &variable.text).collect();
    for premise in conjunction {
        match premise {
            Premise::Atom(atom) => bound.extend(variables(atom).map(|variable| &variable.text)),
            Premise::Comparison(parsed) => bound.extend(parsed.comparison.terms().map(|term| &term.text)),
            Premise::Negated(atom) => {
                if let Some(unbound) = variables(atom).find(|variable| !bound.contains(&variable.text)) {
                    return Some(unbound);
                }
            }
        }
    }
    None
}

/// Warns of the first Nemo rule that may apply negation or `!=` to a null. Nemo runs the restricted chase and takes
/// a null to differ from everything else, and Wherefore runs the Skolem chase and does not.
pub(super) fn lint_tested_nulls(kb: &KnowledgeBase) -> Option<Diagnostic> {
    let is_nemo = |rule: &&kb::Rule| rule.statement.is_some_and(|id| kb.language(id) == Language::Nemo);
    let rules = kb.rules.values().iter().filter(is_nemo);
    let existential = rules.clone().filter(|rule| !rule.existentials.is_empty());
    let inventing: PredicateSet = existential.flat_map(kb::Rule::head_predicates).collect();
    if inventing.is_empty() {
        return None;
    }
    let with_nulls = kb.dependency_graph().downstream(&inventing);
    let rule = rules.filter(|rule| with_nulls.occurs_in(&rule.body)).find(|rule| {
        rule.body.has_negation()
            || rule.body.comparisons().any(|comparison| comparison.relation == Relation::Unequal)
    })?;
    let message = "this rule may meet a null with `~` or `!=`, and then differ from Nemo".into();
    let hint = "here a null is invented even where a known value would serve, and `!=` is false of it";
    Some(kb.error(rule.statement?, message, hint).into_warning())
}
