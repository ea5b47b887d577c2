//! Warnings about rules that are legal but probably not what their author meant.

use foldhash::HashMap;

use super::parser::Parser;
use crate::base::IdVec;
use crate::kb::{Diagnostic, Kind, KnowledgeBase, PredicateId, Rule, nearest};
use crate::parse::Diagnostics;

/// Finds variables that are used once, and premises whose predicate nothing supplies.
pub(crate) fn slips(kb: &KnowledgeBase) -> Vec<Diagnostic> {
    let mut supplied = IdVec::<PredicateId, bool>::filled(false, kb.predicates.len());
    let stated = kb.stated_facts().map(|(_, predicate, _)| predicate);
    stated
        .chain(kb.rules.values().iter().flat_map(Rule::heads_of))
        .for_each(|predicate| supplied[predicate] = true);
    for (_, axiom) in kb.ontology().iter().flat_map(|ontology| &ontology.axioms) {
        axiom.each_leaf(&mut |leaf, _| {
            leaf.name()
                .and_then(|name| kb.predicates.find(name))
                .into_iter()
                .for_each(|own| supplied[own] = true)
        });
    }
    let supplied_names =
        || supplied.iter().filter(|(_, is)| **is).map(|(predicate, _)| &kb.predicates[predicate]);

    let mut found = Diagnostics::default();
    for (_, statement) in kb
        .statements
        .iter()
        .filter(|&(id, _)| kb.kind(id) == Kind::Rule && kb.rule(id).is_some() && kb.language(id).is_own())
    {
        if found.warnings.len() > crate::parse::MOST_DIAGNOSTICS {
            break;
        }
        // The knowledge base keeps no span for an atom or a variable, so the rule is parsed again.
        let source = &kb.sources[statement.file];
        let mut parser =
            Parser::new(source, statement.span.range(), kb.ontology().map(|own| &*own.vocabulary));
        parser.next_clause();
        let clause = &parser.clause;
        let variables =
            || clause.terms().filter(|argument| argument.is_variable && !argument.text.starts_with('_'));
        let mut uses = HashMap::<&str, usize>::default();
        variables().for_each(|variable| *uses.entry(&variable.text).or_default() += 1);
        clause.head.existentials.iter().for_each(|variable| *uses.entry(&variable.text).or_default() += 1);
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
        let negated = clause.body.negated.iter().map(|atom| (atom, "negating it changes nothing"));
        for (atom, effect) in
            clause.body.atoms.iter().map(|atom| (atom, "this rule never applies")).chain(negated)
        {
            // Rules without any facts are meant to get them later.
            if kb.facts.len() == 0
                || kb.predicates.find(&atom.predicate).is_none_or(|predicate| supplied[predicate])
            {
                continue;
            }
            let hint = match nearest(&atom.predicate, supplied_names().take(2000)) {
                Some(other) => format!("did you mean `{other}`?"),
                None => "add a fact or a rule for it".to_owned(),
            };
            let message = format!("no fact or rule supplies `{}`, so {effect}", atom.predicate);
            found.push(Diagnostic::warning(source, atom.span, message, hint));
        }
    }
    found.warnings.sort_by_cached_key(|warning| warning.span.start);
    found.warnings
}
