//! Terms and atoms. An atom is generic in how it holds names: that of a rule has ids, and that of a goal has text.

use super::ids::{ConstantId, PredicateId, VariableId};
use crate::base::Id;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Term {
    Constant(ConstantId),
    Variable(VariableId),
}

impl Term {
    #[inline]
    pub fn variable(self) -> Option<VariableId> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    pub fn constant(self) -> Option<ConstantId> {
        if let Self::Constant(constant) = self { Some(constant) } else { None }
    }

    /// Its value, given one for each variable.
    #[inline]
    pub fn ground(self, values: &[ConstantId]) -> ConstantId {
        match self {
            Self::Constant(constant) => constant,
            Self::Variable(variable) => values[variable.index()],
        }
    }

    /// Its value, where only some variables have one.
    pub fn try_ground(self, values: &[Option<ConstantId>]) -> Option<ConstantId> {
        match self {
            Self::Constant(constant) => Some(constant),
            Self::Variable(variable) => values[variable.index()],
        }
    }
}

/// An atom, perhaps with variables.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Atom<P = PredicateId, T = Term> {
    pub predicate: P,
    pub terms: Vec<T>,
}

impl Atom {
    pub fn variables(&self) -> impl Iterator<Item = VariableId> + Clone {
        self.terms.iter().filter_map(|term| term.variable())
    }

    pub fn has_variable(&self, variable: VariableId) -> bool {
        self.terms.contains(&Term::Variable(variable))
    }

    /// Its arguments, given a value for each variable.
    #[inline]
    pub fn ground(&self, values: &[ConstantId]) -> impl Iterator<Item = ConstantId> + Clone {
        self.terms.iter().map(|term| term.ground(values))
    }

    /// Matches it against a ground atom's arguments, extending `values`, and says whether that succeeded.
    /// A match that fails may leave some variables bound.
    pub fn bind(&self, arguments: &[ConstantId], values: &mut [Option<ConstantId>]) -> bool {
        self.terms.iter().zip(arguments).all(|(term, &argument)| match *term {
            Term::Constant(constant) => constant == argument,
            Term::Variable(variable) => *values[variable.index()].get_or_insert(argument) == argument,
        })
    }

    pub fn mapped(&self, change: impl FnMut(Term) -> Term) -> Self {
        Self { predicate: self.predicate, terms: self.terms.iter().copied().map(change).collect() }
    }
}
