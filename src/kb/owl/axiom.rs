//! The logical axioms of OWL 2. The readers deal with declarations and annotations, which never get here.

use super::class::{ClassExpression, DataRange};
use super::entity::{Individual, Name, PropertyExpression};
use super::literal::Literal;
use super::swrl::SwrlAtom;

/// Only the lists of a key and of a SWRL rule may be empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[rustfmt::skip]
pub(crate) enum Axiom {
    SubClassOf { sub: ClassExpression, sup: ClassExpression },
    EquivalentClasses(Vec<ClassExpression>),
    DisjointClasses(Vec<ClassExpression>),
    DisjointUnion { class: ClassExpression, operands: Vec<ClassExpression> },

    SubObjectPropertyOf { sub: PropertyExpression, sup: PropertyExpression },
    SubPropertyChainOf { chain: Vec<PropertyExpression>, sup: PropertyExpression },
    EquivalentObjectProperties(Vec<PropertyExpression>),
    DisjointObjectProperties(Vec<PropertyExpression>),
    InverseObjectProperties { first: PropertyExpression, second: PropertyExpression },
    ObjectPropertyDomain { property: PropertyExpression, domain: ClassExpression },
    ObjectPropertyRange { property: PropertyExpression, range: ClassExpression },
    ObjectPropertyCharacteristic { characteristic: Characteristic, property: PropertyExpression },

    SubDataPropertyOf { sub: Name, sup: Name },
    EquivalentDataProperties(Vec<Name>),
    DisjointDataProperties(Vec<Name>),
    DataPropertyDomain { property: Name, domain: ClassExpression },
    DataPropertyRange { property: Name, range: DataRange },
    FunctionalDataProperty { property: Name },

    /// In RDF the two sides can come in either order, so each may be any data range.
    DatatypeDefinition { datatype: DataRange, definition: DataRange },
    HasKey { class: ClassExpression, object_properties: Vec<PropertyExpression>, data_properties: Vec<Name> },

    SameIndividual(Vec<Individual>),
    DifferentIndividuals(Vec<Individual>),
    ClassAssertion { class: ClassExpression, individual: Individual },
    ObjectPropertyAssertion { property: PropertyExpression, source: Individual, target: Individual },
    NegativeObjectPropertyAssertion { property: PropertyExpression, source: Individual, target: Individual },
    DataPropertyAssertion { property: Name, source: Individual, target: Literal },
    NegativeDataPropertyAssertion { property: Name, source: Individual, target: Literal },

    DlSafeRule { body: Vec<SwrlAtom>, head: Vec<SwrlAtom> },
    /// Stands for input that should be an axiom and is not well formed, so that it is listed among what was
    /// skipped.
    Unreadable { description: Literal },
}

/// What an axiom can say of one object property alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

impl Characteristic {
    pub const ALL: [Self; 7] = [
        Self::Functional,
        Self::InverseFunctional,
        Self::Reflexive,
        Self::Irreflexive,
        Self::Symmetric,
        Self::Asymmetric,
        Self::Transitive,
    ];

    /// Its constructor in functional syntax.
    pub fn constructor(self) -> &'static str {
        match self {
            Self::Functional => "FunctionalObjectProperty",
            Self::InverseFunctional => "InverseFunctionalObjectProperty",
            Self::Reflexive => "ReflexiveObjectProperty",
            Self::Irreflexive => "IrreflexiveObjectProperty",
            Self::Symmetric => "SymmetricObjectProperty",
            Self::Asymmetric => "AsymmetricObjectProperty",
            Self::Transitive => "TransitiveObjectProperty",
        }
    }

    /// The word for it in the notation of description logics, as in `transitive r`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Functional => "functional",
            Self::InverseFunctional => "inverse_functional",
            Self::Reflexive => "reflexive",
            Self::Irreflexive => "irreflexive",
            Self::Symmetric => "symmetric",
            Self::Asymmetric => "asymmetric",
            Self::Transitive => "transitive",
        }
    }
}

impl Axiom {
    /// Whether it belongs to the ABox.
    pub fn is_assertion(&self) -> bool {
        matches!(
            self,
            Self::SameIndividual(_)
                | Self::DifferentIndividuals(_)
                | Self::ClassAssertion { .. }
                | Self::ObjectPropertyAssertion { .. }
                | Self::NegativeObjectPropertyAssertion { .. }
                | Self::DataPropertyAssertion { .. }
                | Self::NegativeDataPropertyAssertion { .. }
        )
    }
}
