//! Makes atoms equal, by giving values to their variables.

use super::{Atom, Term};
use crate::base::Id;

/// For each variable, a term that it has been made equal to.
#[derive(Clone)]
pub(crate) struct Unifier(pub Vec<Option<Term>>);

impl Unifier {
    pub fn new(variables: usize) -> Self {
        Self(vec![None; variables])
    }

    pub fn resolve(&self, mut term: Term) -> Term {
        while let Some(next) = term.variable().and_then(|variable| self.0[variable.index()]) {
            term = next;
        }
        term
    }

    /// Of two variables, that of `a` gives way.
    pub fn with(&self, a: &Atom, b: &Atom) -> Option<Self> {
        let mut unifier = (a.predicate == b.predicate).then(|| self.clone())?;
        for (&a, &b) in a.terms.iter().zip(&b.terms) {
            match (unifier.resolve(a), unifier.resolve(b)) {
                (a, b) if a == b => {}
                (Term::Variable(variable), other) | (other, Term::Variable(variable)) => {
                    unifier.0[variable.index()] = Some(other)
                }
                _ => return None,
            }
        }
        Some(unifier)
    }
}
