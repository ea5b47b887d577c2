//! A goal: a conjunction of atoms whose variables are existential.
//!
//! It keeps its names as text, because it may use some that the knowledge base lacks.

use std::fmt;

use super::{KnowledgeBase, PredicateId, Term, VariableId, atom_text};
use crate::base::Id;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum GoalTerm {
    Constant(String),
    Variable(VariableId),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GoalAtom {
    pub predicate: String,
    pub terms: Vec<GoalTerm>,
}

/// The default has no atoms. It stands for "no goal yet", and has no match.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Goal {
    pub atoms: Vec<GoalAtom>,
    /// The variables' names, in order of first use. Each `_` is a variable of its own.
    pub variables: Vec<String>,
}

impl Goal {
    /// Whether the goal is one atom without variables, and so at most one node of the graph.
    pub fn is_one_fact(&self) -> bool {
        self.atoms.len() == 1 && self.variables.is_empty()
    }

    /// The atoms in the ids of `kb`, or `None` if it lacks one of their names.
    pub fn resolve(&self, kb: &KnowledgeBase) -> Option<Vec<(PredicateId, Vec<Term>)>> {
        let term = |term: &GoalTerm| match term {
            GoalTerm::Constant(name) => kb.constants.find(name).map(Term::Constant),
            GoalTerm::Variable(variable) => Some(Term::Variable(*variable)),
        };
        let atom = |atom: &GoalAtom| {
            Some((kb.predicates.find(&atom.predicate)?, atom.terms.iter().map(term).collect::<Option<_>>()?))
        };
        self.atoms.iter().map(atom).collect()
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (at, atom) in self.atoms.iter().enumerate() {
            let terms = atom.terms.iter().map(|term| match term {
                GoalTerm::Constant(name) => name.as_str(),
                GoalTerm::Variable(variable) => &self.variables[variable.index()],
            });
            write!(f, "{}{}", if at == 0 { "" } else { ", " }, atom_text(&atom.predicate, terms))?;
        }
        Ok(())
    }
}
