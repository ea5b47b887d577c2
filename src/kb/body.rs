//! The body of a rule or of a goal: a conjunction of literals.

use super::expression::Comparison;
use super::ids::PredicateId;
use super::term::{Atom, Term};

/// One item of a body as it was typed, by its place in the body's list of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    Atom(usize),
    Negated(usize),
    Comparison(usize),
}

/// What a rule, or a goal, asks for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Body<P = PredicateId, T = Term> {
    pub atoms: Vec<Atom<P, T>>,
    /// A variable that occurs only in one of these stands for any value.
    pub negated: Vec<Atom<P, T>>,
    pub comparisons: Vec<Comparison<T>>,
    /// Empty if there are only atoms. Arithmetic inside an atom is a variable named by its text, and a
    /// comparison that is not listed here.
    pub order: Vec<Literal>,
}

impl<P, T> Default for Body<P, T> {
    fn default() -> Self {
        Self { atoms: Vec::new(), negated: Vec::new(), comparisons: Vec::new(), order: Vec::new() }
    }
}

impl<P, T> Body<P, T> {
    pub fn of_atoms(atoms: impl IntoIterator<Item = Atom<P, T>>) -> Self {
        Self { atoms: atoms.into_iter().collect(), ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.literals().next().is_none()
    }

    pub fn positive_atoms(&self) -> impl DoubleEndedIterator<Item = &Atom<P, T>> + Clone {
        self.atoms.iter()
    }

    pub fn negated_atoms(&self) -> impl DoubleEndedIterator<Item = &Atom<P, T>> + Clone {
        self.negated.iter()
    }

    /// The positive atoms, then the negated ones.
    pub fn all_atoms(&self) -> impl Iterator<Item = &Atom<P, T>> + Clone {
        self.positive_atoms().chain(self.negated_atoms())
    }

    pub fn comparisons(&self) -> impl Iterator<Item = &Comparison<T>> + Clone {
        self.comparisons.iter()
    }

    pub fn has_negation(&self) -> bool {
        self.negated_atoms().next().is_some()
    }

    pub fn has_only_atoms(&self) -> bool {
        self.negated.is_empty() && self.comparisons.is_empty()
    }

    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        let plain = if self.order.is_empty() { self.atoms.len() } else { 0 };
        self.order.iter().copied().chain((0..plain).map(Literal::Atom))
    }
}

impl Body {
    pub fn mapped(&self, change: &dyn Fn(Term) -> Term) -> Self {
        Self {
            atoms: self.atoms.iter().map(|atom| atom.mapped(change)).collect(),
            negated: self.negated.iter().map(|atom| atom.mapped(change)).collect(),
            comparisons: self.comparisons.iter().map(|test| test.mapped(&mut |&term| change(term))).collect(),
            order: self.order.clone(),
        }
    }
}
