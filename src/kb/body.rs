//! The body of a rule or of a goal: a conjunction of literals.
//!
//! Code whose meaning depends on every literal matches on [`Literal`] without a `_` arm, so that the compiler
//! points to it when a kind is added. The accessors are for code that wants only one kind.

use super::expression::Comparison;
use super::ids::PredicateId;
use super::term::{Atom, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal<P = PredicateId, T = Term> {
    Positive(Atom<P, T>),
    /// A variable that occurs only here stands for any value.
    Negative(Atom<P, T>),
    Comparison(Comparison<T>),
    /// The definition of an arithmetic argument. In `p(X + 1)`, the argument is a variable named `X + 1`, and
    /// this equates that variable with the sum. It is evaluated as a comparison, and not printed.
    InlineArithmetic(Comparison<T>),
}

impl<P, T> Literal<P, T> {
    #[inline]
    pub fn positive_atom(&self) -> Option<&Atom<P, T>> {
        match self {
            Self::Positive(atom) => Some(atom),
            Self::Negative(_) | Self::Comparison(_) | Self::InlineArithmetic(_) => None,
        }
    }

    #[inline]
    fn negated_atom(&self) -> Option<&Atom<P, T>> {
        match self {
            Self::Negative(atom) => Some(atom),
            Self::Positive(_) | Self::Comparison(_) | Self::InlineArithmetic(_) => None,
        }
    }

    #[inline]
    fn comparison(&self) -> Option<&Comparison<T>> {
        match self {
            Self::Comparison(comparison) | Self::InlineArithmetic(comparison) => Some(comparison),
            Self::Positive(_) | Self::Negative(_) => None,
        }
    }

    pub fn terms(&self) -> Vec<&T> {
        match self {
            Self::Positive(atom) | Self::Negative(atom) => atom.terms.iter().collect(),
            Self::Comparison(comparison) | Self::InlineArithmetic(comparison) => comparison.terms().collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Body<P = PredicateId, T = Term> {
    /// In the order in which they were written, and then the inline arithmetic.
    pub literals: Vec<Literal<P, T>>,
}

impl<P, T> Default for Body<P, T> {
    fn default() -> Self {
        Self { literals: Vec::new() }
    }
}

impl<P, T> Body<P, T> {
    pub fn of_atoms(atoms: impl IntoIterator<Item = Atom<P, T>>) -> Self {
        Self { literals: atoms.into_iter().map(Literal::Positive).collect() }
    }

    /// Whether nothing is written in it. It may still define the arithmetic arguments of a head.
    pub fn is_empty(&self) -> bool {
        self.literals.iter().all(|literal| matches!(literal, Literal::InlineArithmetic(_)))
    }

    /// Whether all its literals are positive atoms.
    pub fn has_only_atoms(&self) -> bool {
        self.literals.iter().all(|literal| literal.positive_atom().is_some())
    }

    pub fn has_negation(&self) -> bool {
        self.negated_atoms().next().is_some()
    }

    pub fn has_comparisons(&self) -> bool {
        self.comparisons().next().is_some()
    }

    pub fn positive_atoms(&self) -> impl DoubleEndedIterator<Item = &Atom<P, T>> + Clone {
        self.literals.iter().filter_map(Literal::positive_atom)
    }

    pub fn positive_atoms_mut(&mut self) -> impl Iterator<Item = &mut Atom<P, T>> {
        self.literals.iter_mut().filter_map(|literal| match literal {
            Literal::Positive(atom) => Some(atom),
            Literal::Negative(_) | Literal::Comparison(_) | Literal::InlineArithmetic(_) => None,
        })
    }

    /// Its positive atom, if it has exactly one.
    pub fn only_atom(&self) -> Option<&Atom<P, T>> {
        let mut atoms = self.positive_atoms();
        let first = atoms.next()?;
        atoms.next().is_none().then_some(first)
    }

    pub fn negated_atoms(&self) -> impl DoubleEndedIterator<Item = &Atom<P, T>> + Clone {
        self.literals.iter().filter_map(Literal::negated_atom)
    }

    /// The positive atoms, then the negated ones.
    pub fn all_atoms(&self) -> impl Iterator<Item = &Atom<P, T>> + Clone {
        self.positive_atoms().chain(self.negated_atoms())
    }

    /// The comparisons, with the equations of inline arithmetic.
    pub fn comparisons(&self) -> impl Iterator<Item = &Comparison<T>> + Clone {
        self.literals.iter().filter_map(Literal::comparison)
    }

    /// Replaces its positive atoms, and keeps the other literals.
    pub fn set_positive_atoms(&mut self, atoms: impl IntoIterator<Item = Atom<P, T>>) {
        self.literals.retain(|literal| literal.positive_atom().is_none());
        self.literals.splice(0..0, atoms.into_iter().map(Literal::Positive));
    }
}

impl Body {
    pub fn mapped(&self, change: &dyn Fn(Term) -> Term) -> Self {
        let map = |comparison: &Comparison| comparison.mapped(&mut |&term| change(term));
        let literals = self.literals.iter().map(|literal| match literal {
            Literal::Positive(atom) => Literal::Positive(atom.mapped(change)),
            Literal::Negative(atom) => Literal::Negative(atom.mapped(change)),
            Literal::Comparison(comparison) => Literal::Comparison(map(comparison)),
            Literal::InlineArithmetic(equation) => Literal::InlineArithmetic(map(equation)),
        });
        Self { literals: literals.collect() }
    }
}
