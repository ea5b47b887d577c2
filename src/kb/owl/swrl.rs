//! The atoms of a SWRL rule. Such a rule is read and printed, but reasoning skips it.

use super::class::{ClassExpression, DataRange};
use super::entity::{Individual, Name, PropertyExpression};
use super::literal::Literal;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SwrlAtom {
    pub predicate: SwrlPredicate,
    pub arguments: Vec<SwrlArgument>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SwrlPredicate {
    Class(ClassExpression),
    DataRange(DataRange),
    ObjectProperty(PropertyExpression),
    DataProperty(Name),
    BuiltIn(Name),
    SameIndividual,
    DifferentIndividuals,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum SwrlArgument {
    Variable(Name),
    Individual(Individual),
    Literal(Literal),
}
