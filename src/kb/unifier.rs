//! Most general unifiers of atoms. Terms are flat, so no occurs check is needed.

use super::{Atom, Term};
use crate::base::Id;

/// For each variable, a term that it has been made equal to.
#[derive(Clone)]
pub(crate) struct Unifier(pub Vec<Option<Term>>);

impl Unifier {
    pub fn new(variable_count: usize) -> Self {
        Self(vec![None; variable_count])
    }

    pub fn resolve(&self, mut term: Term) -> Term {
        while let Some(next) = term.variable().and_then(|variable| self.0[variable.index()]) {
            term = next;
        }
        term
    }

    /// This unifier, extended to make two atoms equal. Where two variables meet, that of `left` is bound.
    pub fn with(&self, left: &Atom, right: &Atom) -> Option<Self> {
        if left.predicate != right.predicate {
            return None;
        }
        let mut unifier = self.clone();
        for (&left, &right) in left.terms.iter().zip(&right.terms) {
            match (unifier.resolve(left), unifier.resolve(right)) {
                (left, right) if left == right => {}
                (Term::Variable(variable), other) | (other, Term::Variable(variable)) => {
                    unifier.0[variable.index()] = Some(other)
                }
                _ => return None,
            }
        }
        Some(unifier)
    }
}
