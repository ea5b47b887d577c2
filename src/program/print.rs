//! Atoms as text and as words. They may hold predicates and constants that no statement names.

use std::borrow::Cow;

use super::tables::Program;
use crate::base::Id;
use crate::kb::{
    Atom, ConstantId, EQUALS, HIDDEN_SUFFIX, PredicateId, Rule, TemplatePiece, Term, atom_text, unquoted,
};

impl Program {
    /// A predicate as people know it: in an ontology, by its label or its local name.
    pub fn shown(&self, predicate: PredicateId) -> Cow<'_, str> {
        let name = &self.predicates[predicate];
        // A hidden suffix marks a helper predicate, unless it is the arity of a class or a property.
        let is_entity = !name.contains(HIDDEN_SUFFIX) || name.ends_with(['1', '2']) && name.contains(':');
        match self.kb.ontology() {
            Some(ontology) if is_entity => {
                ontology.vocabulary.entity_text(name.split(HIDDEN_SUFFIX).next().unwrap_or(name)).into()
            }
            _ => name.into(),
        }
    }

    pub fn fact_text(&self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) -> String {
        atom_text(&self.shown(predicate), arguments.map(|constant| &self.constants[constant]))
    }

    /// The fact in the words of its predicate's template, if there is one.
    pub fn fact_words(&self, predicate: PredicateId, arguments: &[ConstantId]) -> Option<String> {
        let piece = |piece: &TemplatePiece| match piece {
            TemplatePiece::Words(words) => words.clone(),
            TemplatePiece::Argument(position) => unquoted(&self.constants[arguments[*position]]),
        };
        Some(self.kb.templates.get(&predicate)?.iter().map(piece).collect())
    }

    /// A term of a rule: its value if it has one, and else its name.
    pub fn term_text<'a>(&'a self, rule: &Rule, term: Term, values: &[Option<ConstantId>]) -> &'a str {
        match term {
            Term::Constant(constant) => &self.constants[constant],
            Term::Variable(variable) => match values.get(variable.index()) {
                Some(&Some(value)) => &self.constants[value],
                _ => &self.words[rule.variables[variable.index()]],
            },
        }
    }

    pub fn pattern_text(&self, rule: &Rule, atom: &Atom, values: &[Option<ConstantId>]) -> String {
        atom_text(
            &self.shown(atom.predicate),
            atom.terms.iter().map(|&term| self.term_text(rule, term, values)),
        )
    }

    /// What a null stands for: `some parent of ann, by r4`. Further nulls in it keep their names.
    pub fn null_words(&self, null: ConstantId) -> Option<String> {
        let (rule, variable, frontier) = self.constants.origin(null)?;
        let rule = &self.rules[rule];
        let mut values = vec![None; rule.variables.len()];
        for (frontier_variable, value) in rule.frontier().into_iter().zip(frontier) {
            values[frontier_variable.index()] = Some(value);
        }
        let known_arguments = |head: &Atom| -> Vec<_> {
            head.terms
                .iter()
                .filter_map(|term| term.try_ground(&values))
                .map(|value| &self.constants[value])
                .collect()
        };
        // The null is named after the first head that holds it, preferring one that relates it to something.
        let heads = rule.heads.iter().rev().filter(|head| head.has_variable(variable));
        let head = heads.max_by_key(|head| !known_arguments(head).is_empty())?;
        let noun = match &self.predicates[head.predicate] {
            EQUALS => "equal",
            name => name,
        };
        let others = known_arguments(head);
        let of = if others.is_empty() { String::new() } else { format!(" of {}", others.join(" and ")) };
        Some(format!("some {noun}{of}, by {}", self.kb.id(rule.statement?)))
    }
}
