//! What every translation needs to know about the statements of a program, and about a goal.

use crate::base::Id;
use crate::kb::owl::StatedAxiom;
use crate::kb::{
    Content, GoalTerm, HIDDEN_SUFFIX, KnowledgeBase, PredicateId, PredicateSet, Rule, Term, VariableId,
};
use crate::program::Program;

pub(super) fn variable(index: usize) -> Term {
    Term::Variable(VariableId::new(index))
}

/// Whether a term of a goal is a variable other than the answer variables, whose indices are `selected`.
pub(super) fn is_existential(term: &GoalTerm, selected: &[usize]) -> bool {
    matches!(term, GoalTerm::Variable(variable) if !selected.contains(&variable.index()))
}

/// The name of the class or the property that a predicate stands for.
pub(super) fn entity_name(program: &Program, predicate: PredicateId) -> &str {
    program.predicates[predicate].split(HIDDEN_SUFFIX).next().unwrap_or_default()
}

/// The axioms other than the assertions that are already facts.
pub(super) fn axioms_to_translate(kb: &KnowledgeBase) -> impl Iterator<Item = &StatedAxiom> {
    let axioms = kb.ontology().into_iter().flat_map(|ontology| &ontology.axioms);
    axioms.filter(|stated| matches!(kb.statements[stated.statement].content, Content::Axiom(_)))
}

/// The predicates that a fact or a stated rule can assert of individuals.
pub(super) fn asserted_predicates(kb: &KnowledgeBase) -> PredicateSet {
    let of_facts = kb.stated_facts().map(|(_, predicate, _)| predicate);
    of_facts.chain(kb.stated_rules().iter().flat_map(Rule::head_predicates)).collect()
}
