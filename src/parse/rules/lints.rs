//! Warnings about rules that are legal, but probably not what their author meant.

use foldhash::HashMap;

use super::parser::Parser;
use crate::kb::{Diagnostic, Kind, KnowledgeBase, PredicateSet, Rule, Source, nearest};
use crate::parse::error::Diagnostics;
use crate::parse::limits::{MAX_DIAGNOSTICS, MAX_SUGGESTION_CANDIDATES};
use crate::parse::syntax::Clause;

/// Finds singleton variables, and premises whose predicate nothing supplies.
pub(crate) fn lint(kb: &KnowledgeBase) -> Vec<Diagnostic> {
    let supplied = supplied_predicates(kb);
    let vocabulary = kb.ontology().map(|ontology| &*ontology.vocabulary);
    let mut found = Diagnostics::default();
    for (id, statement) in kb.statements.iter() {
        if kb.kind(id) != Kind::Rule || kb.rule(id).is_none() || !kb.language(id).is_native() {
            continue;
        }
        if found.warnings.len() > MAX_DIAGNOSTICS {
            break;
        }
        // The knowledge base keeps no span for an atom or a variable, so the rule is parsed again.
        let source = &kb.sources[statement.file];
        let mut parser = Parser::new(source, statement.span.range(), vocabulary);
        parser.next_clause();
        lint_singleton_variables(&parser.clause, source, &mut found);
        // Rules without any facts are meant to get them later.
        if kb.facts.len() > 0 {
            lint_unsupplied_premises(kb, &supplied, &parser.clause, source, &mut found);
        }
    }
    found.warnings.sort_by_cached_key(|warning| warning.span.start);
    found.warnings
}

/// The predicates of the facts and of the rules' heads, and those that an axiom names.
fn supplied_predicates(kb: &KnowledgeBase) -> PredicateSet {
    let stated = kb.stated_facts().map(|(_, predicate, _)| predicate);
    let mut supplied: PredicateSet =
        stated.chain(kb.rules.values().iter().flat_map(Rule::head_predicates)).collect();
    for stated in kb.ontology().iter().flat_map(|ontology| &ontology.axioms) {
        stated.axiom.for_each_leaf(|leaf| {
            if let Some(predicate) = leaf.name().and_then(|name| kb.predicates.find(name)) {
                supplied.insert(predicate);
            }
        });
    }
    supplied
}

fn lint_singleton_variables(clause: &Clause, source: &Source, found: &mut Diagnostics) {
    let variables = || clause.terms().filter(|term| term.is_variable && !term.text.starts_with('_'));
    let mut uses = HashMap::<&str, usize>::default();
    for variable in variables().chain(&clause.head.existentials) {
        *uses.entry(&variable.text).or_default() += 1;
    }
    for variable in variables().filter(|variable| uses[&*variable.text] == 1) {
        let hint = match nearest(&variable.text, variables().take(100).map(|other| &*other.text)) {
            Some(other) if variable.text.len() > 2 => {
                format!("did you mean `{other}`? If any value will do, write `_`")
            }
            _ => "if any value will do, write `_`".to_owned(),
        };
        let message = format!("the variable `{}` is used only once", variable.text);
        found.push(Diagnostic::warning(source, variable.span, message, hint));
    }
}

fn lint_unsupplied_premises(
    kb: &KnowledgeBase,
    supplied: &PredicateSet,
    clause: &Clause,
    source: &Source,
    found: &mut Diagnostics,
) {
    let positive = clause.body.positive_atoms().map(|atom| (atom, "this rule never applies"));
    let negated = clause.body.negated_atoms().map(|atom| (atom, "negating it changes nothing"));
    for (atom, effect) in positive.chain(negated) {
        if kb.predicates.find(&atom.predicate).is_none_or(|predicate| supplied.contains(predicate)) {
            continue;
        }
        let candidates = supplied.iter().map(|predicate| &kb.predicates[predicate]);
        let hint = match nearest(&atom.predicate, candidates.take(MAX_SUGGESTION_CANDIDATES)) {
            Some(other) => format!("did you mean `{other}`?"),
            None => "add a fact or a rule for it".to_owned(),
        };
        let message = format!("no fact or rule supplies `{}`, so {effect}", atom.predicate);
        found.push(Diagnostic::warning(source, atom.span, message, hint));
    }
}
