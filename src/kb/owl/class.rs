//! Class expressions and data ranges. Their parts are shared, so a clone is cheap. No list of operands is
//! empty.

use std::sync::Arc;

use super::entity::{Individual, Name, PropertyExpression};
use super::literal::Literal;

/// Whatever walks an expression recurses, so the readers refuse one that is nested more deeply than this.
pub(crate) const MAX_DEPTH: usize = 200;

/// How a cardinality restriction compares the number of values with its count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Bound {
    Min,
    Max,
    Exact,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum ClassExpression {
    Named(Name),
    ObjectIntersectionOf(Arc<[Self]>),
    ObjectUnionOf(Arc<[Self]>),
    ObjectComplementOf(Arc<Self>),
    ObjectOneOf(Arc<[Individual]>),
    ObjectSomeValuesFrom { property: PropertyExpression, filler: Arc<Self> },
    ObjectAllValuesFrom { property: PropertyExpression, filler: Arc<Self> },
    ObjectHasValue { property: PropertyExpression, value: Individual },
    ObjectHasSelf { property: PropertyExpression },
    ObjectCardinality { bound: Bound, count: u32, property: PropertyExpression, filler: Option<Arc<Self>> },
    DataSomeValuesFrom { property: Name, range: Arc<DataRange> },
    DataAllValuesFrom { property: Name, range: Arc<DataRange> },
    DataHasValue { property: Name, value: Arc<Literal> },
    DataCardinality { bound: Bound, count: u32, property: Name, range: Option<Arc<DataRange>> },
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum DataRange {
    Datatype(Name),
    IntersectionOf(Arc<[Self]>),
    UnionOf(Arc<[Self]>),
    ComplementOf(Arc<Self>),
    OneOf(Arc<[Literal]>),
    Restriction { datatype: Name, facets: Arc<[FacetRestriction]> },
}

/// Such as `xsd:minInclusive "18"^^xsd:integer`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FacetRestriction {
    pub facet: Name,
    pub value: Literal,
}

impl ClassExpression {
    /// `None` unless it is a named class.
    pub fn name(&self) -> Option<&Name> {
        if let Self::Named(name) = self { Some(name) } else { None }
    }
}
