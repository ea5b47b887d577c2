//! Slips in the names of a goal that is an axiom.

use super::hint::{Hint, HintKind};
use super::names::nearest_name;
use crate::kb::owl::{Axiom, Leaf};
use crate::kb::{HIDDEN_SUFFIX, Ontology};
use crate::program::Program;

/// A hint about the first name of the axiom that no statement has.
pub(super) fn unknown_entity(program: &Program, axiom: &Axiom) -> Option<Hint> {
    let ontology = program.kb.ontology()?;
    let mut leaves = Vec::new();
    axiom.for_each_leaf(|leaf| leaves.push(leaf));
    leaves.retain(|leaf| !matches!(leaf, Leaf::Datatype(_)));
    let unknown =
        leaves.into_iter().find(|leaf| leaf.name().is_some_and(|name| !is_used(program, ontology, name)))?;
    let name = unknown.name()?;
    let nearest = if let Leaf::Individual(_) = unknown {
        nearest_name(program, name, program.constants.stated())
    } else {
        let entities =
            program.predicates.all().filter(|other| !other.contains(HIDDEN_SUFFIX) && other != &&**name);
        nearest_name(program, name, entities)
    };
    let corrected =
        nearest.map(|nearest| axiom.renamed(|used| if used == name { nearest.into() } else { used.clone() }));
    let suggestions = corrected.iter().map(|axiom| ontology.vocabulary.axiom_text(axiom)).collect();
    Some(Hint { kind: HintKind::UnknownEntity(name.to_string()), suggestions })
}

fn is_used(program: &Program, ontology: &Ontology, name: &str) -> bool {
    let facts = program.kb.stated_facts().map(|(_, predicate, _)| predicate);
    let heads = program.kb.stated_rules().iter().flat_map(|rule| rule.head_predicates());
    name.starts_with("owl:")
        || facts.chain(heads).any(|predicate| &program.predicates[predicate] == name)
        || ontology.classes.iter().any(|class| &**class == name)
        || ontology.axioms.iter().any(|stated| stated.axiom.has_name(|used| used == name))
        || program.constants.stated().any(|constant| constant == name)
}
