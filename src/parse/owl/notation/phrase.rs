//! The syntax tree of the notation, in which classes and properties look alike, and its reading as an axiom.
//!
//! A sentence is read as being about classes if it can be, and otherwise about properties.
//! Each reading is `None` if the sentence mixes the two up.

use std::sync::Arc;

use crate::kb::owl::{
    Axiom, Bound, Characteristic, ClassExpression, Constant, Individual, Name, PropertyExpression,
};

/// A word that starts an axiom, and is followed by a list.
#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Characteristic(Characteristic),
    Disjoint,
    Same,
    Different,
}

impl Keyword {
    pub fn all() -> impl Iterator<Item = Self> {
        Characteristic::ALL.into_iter().map(Self::Characteristic).chain([
            Self::Disjoint,
            Self::Same,
            Self::Different,
        ])
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::Characteristic(characteristic) => characteristic.keyword(),
            Self::Disjoint => "disjoint",
            Self::Same => "same",
            Self::Different => "different",
        }
    }
}

/// A class expression or a property expression.
pub(super) enum Phrase {
    Name(Name),
    Inverse(Box<Self>),
    Chain(Vec<Self>),
    And(Vec<Self>),
    Or(Vec<Self>),
    Not(Box<Self>),
    OneOf(Vec<Constant>),
    Exists { role: Box<Self>, filler: Box<Self> },
    ForAll { role: Box<Self>, filler: Box<Self> },
    HasValue { role: Box<Self>, value: Constant },
    HasSelf { role: Box<Self> },
    Cardinality { bound: Bound, count: u32, role: Box<Self>, filler: Option<Box<Self>> },
}

pub(super) enum Sentence {
    Inclusion { sub: Phrase, sup: Phrase },
    Equivalence(Vec<Phrase>),
    Disjointness(Vec<Phrase>),
    Domain { role: Phrase, class: Phrase },
    Range { role: Phrase, class: Phrase },
    Characteristic { characteristic: Characteristic, roles: Vec<Phrase> },
    Same(Vec<Constant>),
    Different(Vec<Constant>),
    Assertion { predicate: Phrase, arguments: Vec<Constant> },
}

fn individual(constant: &Constant) -> Option<Individual> {
    match constant {
        Constant::Individual(name) => Some(Individual(name.clone())),
        Constant::Literal(_) => None,
    }
}

fn individuals(constants: &[Constant]) -> Option<Vec<Individual>> {
    constants.iter().map(individual).collect()
}

fn classes(phrases: &[Phrase]) -> Option<Vec<ClassExpression>> {
    phrases.iter().map(Phrase::as_class).collect()
}

fn properties(phrases: &[Phrase]) -> Option<Vec<PropertyExpression>> {
    phrases.iter().map(Phrase::as_property).collect()
}

impl Phrase {
    pub fn is_named(&self, name: &str) -> bool {
        matches!(self, Self::Name(actual) if &**actual == name)
    }

    pub fn inverse(self) -> Self {
        if let Self::Inverse(inverted) = self { *inverted } else { Self::Inverse(self.into()) }
    }

    /// `∃role.filler`, where the filler may be `Self` or a single value.
    pub fn exists(role: Self, filler: Self) -> Self {
        let role = Box::new(role);
        match filler {
            _ if filler.is_named("Self") => Self::HasSelf { role },
            Self::OneOf(mut values) if values.len() == 1 => Self::HasValue { role, value: values.remove(0) },
            _ => Self::Exists { role, filler: filler.into() },
        }
    }

    fn as_name(&self) -> Option<Name> {
        if let Self::Name(name) = self { Some(name.clone()) } else { None }
    }

    fn as_property(&self) -> Option<PropertyExpression> {
        match self {
            Self::Inverse(inverted) => inverted.as_name().map(PropertyExpression::Inverse),
            _ => self.as_name().map(PropertyExpression::Named),
        }
    }

    fn as_class(&self) -> Option<ClassExpression> {
        use ClassExpression::*;
        Some(match self {
            Self::Name(name) => Named(name.clone()),
            Self::Inverse(_) | Self::Chain(_) => return None,
            Self::And(operands) => ObjectIntersectionOf(classes(operands)?.into()),
            Self::Or(operands) => ObjectUnionOf(classes(operands)?.into()),
            Self::Not(operand) => ObjectComplementOf(operand.as_class()?.into()),
            Self::OneOf(members) => ObjectOneOf(individuals(members)?.into()),
            Self::Exists { role, filler } => {
                ObjectSomeValuesFrom { property: role.as_property()?, filler: filler.as_class()?.into() }
            }
            Self::ForAll { role, filler } => {
                ObjectAllValuesFrom { property: role.as_property()?, filler: filler.as_class()?.into() }
            }
            Self::HasValue { role, value: Constant::Literal(value) } => {
                DataHasValue { property: role.as_name()?, value: value.clone() }
            }
            Self::HasValue { role, value } => {
                ObjectHasValue { property: role.as_property()?, value: individual(value)? }
            }
            Self::HasSelf { role } => ObjectHasSelf { property: role.as_property()? },
            Self::Cardinality { bound, count, role, filler } => {
                let filler = match filler {
                    Some(filler) => Some(Arc::new(filler.as_class()?)),
                    None => None,
                };
                ObjectCardinality { bound: *bound, count: *count, property: role.as_property()?, filler }
            }
        })
    }
}

impl Sentence {
    pub fn as_axiom(&self) -> Option<Axiom> {
        match self {
            Self::Inclusion { sub, sup } => match sub.as_class().zip(sup.as_class()) {
                Some((sub, sup)) => Some(Axiom::SubClassOf { sub, sup }),
                None => property_inclusion(sub, sup),
            },
            Self::Equivalence(phrases) => classes(phrases)
                .map(Axiom::EquivalentClasses)
                .or_else(|| properties(phrases).map(Axiom::EquivalentObjectProperties)),
            Self::Disjointness(phrases) => classes(phrases)
                .map(Axiom::DisjointClasses)
                .or_else(|| properties(phrases).map(Axiom::DisjointObjectProperties)),
            Self::Domain { role, class } => {
                Some(Axiom::ObjectPropertyDomain { property: role.as_property()?, domain: class.as_class()? })
            }
            Self::Range { role, class } => {
                Some(Axiom::ObjectPropertyRange { property: role.as_property()?, range: class.as_class()? })
            }
            Self::Characteristic { characteristic, roles } => {
                let [role] = &roles[..] else { return None };
                let property = role.as_property()?;
                Some(Axiom::ObjectPropertyCharacteristic { characteristic: *characteristic, property })
            }
            Self::Same(constants) => individuals(constants).map(Axiom::SameIndividual),
            Self::Different(constants) => individuals(constants).map(Axiom::DifferentIndividuals),
            Self::Assertion { predicate, arguments } => assertion(predicate, arguments),
        }
    }
}

fn property_inclusion(sub: &Phrase, sup: &Phrase) -> Option<Axiom> {
    Some(match (sub, sup) {
        (_, Phrase::Not(other)) => {
            Axiom::DisjointObjectProperties(vec![sub.as_property()?, other.as_property()?])
        }
        (Phrase::Chain(links), _) => {
            Axiom::SubPropertyChainOf { chain: properties(links)?, sup: sup.as_property()? }
        }
        _ => Axiom::SubObjectPropertyOf { sub: sub.as_property()?, sup: sup.as_property()? },
    })
}

fn assertion(predicate: &Phrase, arguments: &[Constant]) -> Option<Axiom> {
    let source = individual(arguments.first()?)?;
    Some(match (predicate, &arguments[1..]) {
        (_, []) => Axiom::ClassAssertion { class: predicate.as_class()?, individual: source },
        (Phrase::Not(role), [Constant::Literal(target)]) => Axiom::NegativeDataPropertyAssertion {
            property: role.as_name()?,
            source,
            target: (**target).clone(),
        },
        (role, [Constant::Literal(target)]) => {
            Axiom::DataPropertyAssertion { property: role.as_name()?, source, target: (**target).clone() }
        }
        (Phrase::Not(role), [target]) => Axiom::NegativeObjectPropertyAssertion {
            property: role.as_property()?,
            source,
            target: individual(target)?,
        },
        (role, [target]) => Axiom::ObjectPropertyAssertion {
            property: role.as_property()?,
            source,
            target: individual(target)?,
        },
        _ => return None,
    })
}

/// The other reading of an axiom between plain names, such as `a ⊑ b`, which was read as being about classes.
pub(crate) fn as_property_axiom(axiom: &Axiom) -> Option<Axiom> {
    let property = |class: &ClassExpression| class.name().cloned().map(PropertyExpression::Named);
    let properties = |classes: &[ClassExpression]| classes.iter().map(property).collect::<Option<_>>();
    Some(match axiom {
        Axiom::SubClassOf { sub, sup: ClassExpression::ObjectComplementOf(other) } => {
            Axiom::DisjointObjectProperties(vec![property(sub)?, property(other)?])
        }
        Axiom::SubClassOf { sub, sup } => {
            Axiom::SubObjectPropertyOf { sub: property(sub)?, sup: property(sup)? }
        }
        Axiom::EquivalentClasses(classes) => Axiom::EquivalentObjectProperties(properties(classes)?),
        Axiom::DisjointClasses(classes) => Axiom::DisjointObjectProperties(properties(classes)?),
        _ => return None,
    })
}
