//! Copies of axioms with their names replaced, or with their operands sorted.

use std::sync::Arc;

use super::axiom::Axiom;
use super::class::{ClassExpression, DataRange, FacetRestriction};
use super::entity::{Individual, Name, PropertyExpression};
use super::literal::Literal;
use super::swrl::{SwrlArgument, SwrlAtom, SwrlPredicate};

impl Axiom {
    /// A copy in which the operands whose order has no meaning are sorted. Axioms that differ only in that
    /// order are then equal.
    pub fn sorted(&self) -> Self {
        Rebuilder { rename: Name::clone, sorts_operands: true }.axiom(self)
    }

    /// A copy with `rename` applied to each name, except to the datatypes of literals.
    pub fn renamed(&self, rename: impl Fn(&Name) -> Name) -> Self {
        Rebuilder { rename, sorts_operands: false }.axiom(self)
    }
}

impl DataRange {
    /// See [`Axiom::sorted`].
    pub(super) fn sorted(&self) -> Self {
        Rebuilder { rename: Name::clone, sorts_operands: true }.data_range(self)
    }
}

struct Rebuilder<F> {
    rename: F,
    sorts_operands: bool,
}

impl<F: Fn(&Name) -> Name> Rebuilder<F> {
    /// Rebuilds operands whose order has no meaning.
    fn set<T: Ord>(&self, operands: &[T], rebuild: impl Fn(&Self, &T) -> T) -> Vec<T> {
        let mut rebuilt: Vec<_> = operands.iter().map(|operand| rebuild(self, operand)).collect();
        if self.sorts_operands {
            rebuilt.sort_unstable();
        }
        rebuilt
    }

    fn name(&self, name: &Name) -> Name {
        (self.rename)(name)
    }

    fn individual(&self, Individual(name): &Individual) -> Individual {
        Individual(self.name(name))
    }

    fn property(&self, property: &PropertyExpression) -> PropertyExpression {
        match property {
            PropertyExpression::Named(name) => PropertyExpression::Named(self.name(name)),
            PropertyExpression::Inverse(name) => PropertyExpression::Inverse(self.name(name)),
        }
    }

    fn data_range(&self, range: &DataRange) -> DataRange {
        use DataRange::*;
        match range {
            Datatype(name) => Datatype(self.name(name)),
            IntersectionOf(operands) => IntersectionOf(self.set(operands, Self::data_range).into()),
            UnionOf(operands) => UnionOf(self.set(operands, Self::data_range).into()),
            ComplementOf(operand) => ComplementOf(self.data_range(operand).into()),
            OneOf(literals) => OneOf(self.set(literals, |_, literal| Literal::clone(literal)).into()),
            Restriction { datatype, facets } => {
                let facets = facets.iter().map(|FacetRestriction { facet, value }| FacetRestriction {
                    facet: self.name(facet),
                    value: value.clone(),
                });
                Restriction { datatype: self.name(datatype), facets: facets.collect() }
            }
        }
    }

    fn class(&self, class: &ClassExpression) -> ClassExpression {
        use ClassExpression::*;
        let inner = |class: &Arc<ClassExpression>| Arc::new(self.class(class));
        let inner_range = |range: &Arc<DataRange>| Arc::new(self.data_range(range));
        match class {
            Named(name) => Named(self.name(name)),
            ObjectIntersectionOf(operands) => ObjectIntersectionOf(self.set(operands, Self::class).into()),
            ObjectUnionOf(operands) => ObjectUnionOf(self.set(operands, Self::class).into()),
            ObjectComplementOf(operand) => ObjectComplementOf(inner(operand)),
            ObjectOneOf(individuals) => ObjectOneOf(self.set(individuals, Self::individual).into()),
            ObjectSomeValuesFrom { property, filler } => {
                ObjectSomeValuesFrom { property: self.property(property), filler: inner(filler) }
            }
            ObjectAllValuesFrom { property, filler } => {
                ObjectAllValuesFrom { property: self.property(property), filler: inner(filler) }
            }
            ObjectHasValue { property, value } => {
                ObjectHasValue { property: self.property(property), value: self.individual(value) }
            }
            ObjectHasSelf { property } => ObjectHasSelf { property: self.property(property) },
            ObjectCardinality { bound, count, property, filler } => ObjectCardinality {
                bound: *bound,
                count: *count,
                property: self.property(property),
                filler: filler.as_ref().map(inner),
            },
            DataSomeValuesFrom { property, range } => {
                DataSomeValuesFrom { property: self.name(property), range: inner_range(range) }
            }
            DataAllValuesFrom { property, range } => {
                DataAllValuesFrom { property: self.name(property), range: inner_range(range) }
            }
            DataHasValue { property, value } => {
                DataHasValue { property: self.name(property), value: value.clone() }
            }
            DataCardinality { bound, count, property, range } => DataCardinality {
                bound: *bound,
                count: *count,
                property: self.name(property),
                range: range.as_ref().map(inner_range),
            },
        }
    }

    fn swrl_atom(&self, atom: &SwrlAtom) -> SwrlAtom {
        let predicate = match &atom.predicate {
            SwrlPredicate::Class(class) => SwrlPredicate::Class(self.class(class)),
            SwrlPredicate::DataRange(range) => SwrlPredicate::DataRange(self.data_range(range)),
            SwrlPredicate::ObjectProperty(property) => SwrlPredicate::ObjectProperty(self.property(property)),
            SwrlPredicate::DataProperty(name) => SwrlPredicate::DataProperty(self.name(name)),
            SwrlPredicate::BuiltIn(name) => SwrlPredicate::BuiltIn(self.name(name)),
            SwrlPredicate::SameIndividual | SwrlPredicate::DifferentIndividuals => atom.predicate.clone(),
        };
        let arguments = atom.arguments.iter().map(|argument| match argument {
            SwrlArgument::Variable(name) => SwrlArgument::Variable(self.name(name)),
            SwrlArgument::Individual(individual) => SwrlArgument::Individual(self.individual(individual)),
            SwrlArgument::Literal(_) => argument.clone(),
        });
        SwrlAtom { predicate, arguments: arguments.collect() }
    }

    fn axiom(&self, axiom: &Axiom) -> Axiom {
        use Axiom::*;
        match axiom {
            SubClassOf { sub, sup } => SubClassOf { sub: self.class(sub), sup: self.class(sup) },
            EquivalentClasses(classes) => EquivalentClasses(self.set(classes, Self::class)),
            DisjointClasses(classes) => DisjointClasses(self.set(classes, Self::class)),
            DisjointUnion { class, operands } => {
                DisjointUnion { class: self.class(class), operands: self.set(operands, Self::class) }
            }
            SubObjectPropertyOf { sub, sup } => {
                SubObjectPropertyOf { sub: self.property(sub), sup: self.property(sup) }
            }
            SubPropertyChainOf { chain, sup } => SubPropertyChainOf {
                chain: chain.iter().map(|link| self.property(link)).collect(),
                sup: self.property(sup),
            },
            EquivalentObjectProperties(properties) => {
                EquivalentObjectProperties(self.set(properties, Self::property))
            }
            DisjointObjectProperties(properties) => {
                DisjointObjectProperties(self.set(properties, Self::property))
            }
            InverseObjectProperties { first, second } => {
                let both = self.set(&[first.clone(), second.clone()], Self::property);
                InverseObjectProperties { first: both[0].clone(), second: both[1].clone() }
            }
            ObjectPropertyDomain { property, domain } => {
                ObjectPropertyDomain { property: self.property(property), domain: self.class(domain) }
            }
            ObjectPropertyRange { property, range } => {
                ObjectPropertyRange { property: self.property(property), range: self.class(range) }
            }
            ObjectPropertyCharacteristic { characteristic, property } => ObjectPropertyCharacteristic {
                characteristic: *characteristic,
                property: self.property(property),
            },
            SubDataPropertyOf { sub, sup } => SubDataPropertyOf { sub: self.name(sub), sup: self.name(sup) },
            EquivalentDataProperties(properties) => {
                EquivalentDataProperties(self.set(properties, Self::name))
            }
            DisjointDataProperties(properties) => DisjointDataProperties(self.set(properties, Self::name)),
            DataPropertyDomain { property, domain } => {
                DataPropertyDomain { property: self.name(property), domain: self.class(domain) }
            }
            DataPropertyRange { property, range } => {
                DataPropertyRange { property: self.name(property), range: self.data_range(range) }
            }
            FunctionalDataProperty { property } => FunctionalDataProperty { property: self.name(property) },
            DatatypeDefinition { datatype, definition } => DatatypeDefinition {
                datatype: self.data_range(datatype),
                definition: self.data_range(definition),
            },
            HasKey { class, object_properties, data_properties } => HasKey {
                class: self.class(class),
                object_properties: self.set(object_properties, Self::property),
                data_properties: self.set(data_properties, Self::name),
            },
            SameIndividual(individuals) => SameIndividual(self.set(individuals, Self::individual)),
            DifferentIndividuals(individuals) => {
                DifferentIndividuals(self.set(individuals, Self::individual))
            }
            ClassAssertion { class, individual } => {
                ClassAssertion { class: self.class(class), individual: self.individual(individual) }
            }
            ObjectPropertyAssertion { property, source, target } => ObjectPropertyAssertion {
                property: self.property(property),
                source: self.individual(source),
                target: self.individual(target),
            },
            NegativeObjectPropertyAssertion { property, source, target } => NegativeObjectPropertyAssertion {
                property: self.property(property),
                source: self.individual(source),
                target: self.individual(target),
            },
            DataPropertyAssertion { property, source, target } => DataPropertyAssertion {
                property: self.name(property),
                source: self.individual(source),
                target: target.clone(),
            },
            NegativeDataPropertyAssertion { property, source, target } => NegativeDataPropertyAssertion {
                property: self.name(property),
                source: self.individual(source),
                target: target.clone(),
            },
            DlSafeRule { body, head } => DlSafeRule {
                body: body.iter().map(|atom| self.swrl_atom(atom)).collect(),
                head: head.iter().map(|atom| self.swrl_atom(atom)).collect(),
            },
            Unreadable { .. } => axiom.clone(),
        }
    }
}
