//! The names of entities, individuals, and property expressions.

use std::sync::Arc;

/// The name of an entity as it is printed: `:Ann`, `<http://…>`, `_:b1`, or a plain word. Each IRI has one.
pub(crate) type Name = Arc<str>;

pub(crate) const THING: &str = "owl:Thing";
pub(crate) const NOTHING: &str = "owl:Nothing";
pub(crate) const SAME_AS: &str = "owl:sameAs";

/// The name of an anonymous individual starts with `_:`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Individual(pub Name);

/// A property, or the inverse of an object property.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum PropertyExpression {
    Named(Name),
    Inverse(Name),
}

impl PropertyExpression {
    pub fn name(&self) -> &Name {
        match self {
            Self::Named(name) | Self::Inverse(name) => name,
        }
    }

    pub fn is_inverse(&self) -> bool {
        matches!(self, Self::Inverse(_))
    }

    pub fn inverse(&self) -> Self {
        match self {
            Self::Named(name) => Self::Inverse(name.clone()),
            Self::Inverse(name) => Self::Named(name.clone()),
        }
    }
}
