//! A goal: a conjunction whose variables are existential.
//!
//! It keeps its names as text, because it may use some that the knowledge base lacks.

use std::fmt;

use super::owl::Axiom;
use super::print::body_text;
use super::{Atom, Body, FALSE, HIDDEN_SUFFIX, Literal, VariableId};
use crate::base::Id;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum GoalTerm {
    Constant(String),
    Variable(VariableId),
}

pub(crate) type GoalAtom = Atom<String, GoalTerm>;

/// The default is empty. It stands for "no goal yet", and has no match.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Goal {
    pub body: Body<String, GoalTerm>,
    /// The variables' names, in order of first use. Each `_` is a variable of its own.
    pub variables: Vec<String>,
    /// If it asks about an axiom. The body is then one atom that is named by its text.
    pub axiom: Option<Axiom>,
}

impl Goal {
    /// One atom of a predicate that is printed as `text`.
    pub fn called(text: &str, terms: Vec<GoalTerm>) -> Self {
        let atom = GoalAtom { predicate: format!("{text}{HIDDEN_SUFFIX}goal"), terms };
        Self { body: Body::of_atoms([atom]), ..Self::default() }
    }

    /// One atom that has these variables as its arguments, and so asks for every fact of a predicate.
    pub fn of_predicate(predicate: String, variables: Vec<String>) -> Self {
        let terms = (0..variables.len()).map(|column| GoalTerm::Variable(VariableId::new(column))).collect();
        Self { body: Body::of_atoms([GoalAtom { predicate, terms }]), variables, axiom: None }
    }

    /// The goal `false`.
    pub fn contradiction() -> Self {
        let atom = GoalAtom { predicate: FALSE.into(), terms: Vec::new() };
        Self { body: Body::of_atoms([atom]), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.body.is_empty()
    }

    /// Whether the goal is one atom without variables, and so at most one node of the graph.
    pub fn is_one_fact(&self) -> bool {
        matches!(self.body.literals[..], [Literal::Positive(_)]) && self.variables.is_empty()
    }

    pub fn is_false(&self) -> bool {
        self.is_one_fact() && self.body.positive_atoms().all(|atom| atom.predicate == FALSE)
    }

    /// Whether a variable gets a value, and was named by the user: it is not `_`, or the name of some arithmetic.
    pub fn is_named(&self, variable: usize) -> bool {
        let name = &self.variables[variable];
        let in_atoms = self.body.positive_atoms().flat_map(|atom| &atom.terms);
        let mut terms = in_atoms.chain(self.body.comparisons().flat_map(|comparison| comparison.terms()));
        name != "_"
            && name.starts_with(|first: char| matches!(first, '_' | '?') || first.is_alphabetic())
            && !name.contains(' ')
            && terms.any(|term| *term == GoalTerm::Variable(VariableId::new(variable)))
    }

    pub fn term_text<'a>(&'a self, term: &'a GoalTerm) -> &'a str {
        match term {
            GoalTerm::Constant(name) => name,
            GoalTerm::Variable(variable) => &self.variables[variable.index()],
        }
    }
}

impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&body_text(&self.body, &|predicate| predicate, &|term| self.term_text(term)))
    }
}
