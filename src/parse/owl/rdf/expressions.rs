//! Reads the entity, the literal or the expression that a node of an RDF graph stands for.
//!
//! Each reader gives `None` if the node is not well formed, or is not of the sort that is asked for.

use std::sync::Arc;

use super::graph::{Graph, Node, NodeId, Triple};
use crate::base::IdVec;
use crate::kb::owl::{
    Bound, ClassExpression, DataRange, FacetRestriction, Individual, Literal, MAX_DEPTH, Name,
    PropertyExpression, XSD,
};
use crate::parse::owl::document::DocumentBuilder;

pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// Blank nodes can be shared, so a few triples can describe a huge expression. All the expressions of a graph
/// may have this many parts, and [`PARTS_PER_TRIPLE`] more for each triple.
const BASE_PARTS: usize = 100_000;
const PARTS_PER_TRIPLE: usize = 20;

/// What the `rdf:type` triples of a node declare it to be.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Declarations {
    pub is_data_property: bool,
    pub is_object_property: bool,
    pub is_annotation_property: bool,
    pub is_datatype: bool,
    pub is_class: bool,
    pub is_individual: bool,
    /// An ontology header, a reified axiom or a part of a SWRL rule. Nothing that is said of it is an
    /// assertion.
    pub is_structural: bool,
}

impl Declarations {
    pub fn from_types(graph: &Graph, types: impl IntoIterator<Item = NodeId>) -> Self {
        let mut declared = Self::default();
        for class in types {
            match graph.reserved_name(class) {
                Some("owl:DatatypeProperty") => declared.is_data_property = true,
                Some("owl:ObjectProperty") => declared.is_object_property = true,
                Some("owl:AnnotationProperty") => declared.is_annotation_property = true,
                Some("rdfs:Datatype" | "owl:DataRange") => declared.is_datatype = true,
                Some("owl:Class" | "rdfs:Class" | "owl:Restriction") => declared.is_class = true,
                Some("owl:NamedIndividual") => declared.is_individual = true,
                Some("owl:Ontology" | "owl:Axiom" | "owl:Annotation" | "owl:NegativePropertyAssertion") => {
                    declared.is_structural = true;
                }
                Some(name) => declared.is_structural |= name.starts_with("owl:All"),
                None => declared.is_structural |= graph.local_name_in(SWRL, class).is_some(),
            }
        }
        declared
    }

    pub fn is_logical_property(self) -> bool {
        self.is_data_property || self.is_object_property
    }
}

/// What a node stands for. Whether a name is of a class, a datatype or a property is up to the context.
pub(super) enum Expression {
    Name(Name),
    Class(ClassExpression),
    DataRange(DataRange),
    InverseProperty(Name),
}

impl Expression {
    pub fn into_name(self) -> Option<Name> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn into_class(self) -> Option<ClassExpression> {
        match self {
            Self::Name(name) => Some(ClassExpression::Named(name)),
            Self::Class(class) => Some(class),
            Self::DataRange(_) | Self::InverseProperty(_) => None,
        }
    }

    pub fn into_data_range(self) -> Option<DataRange> {
        match self {
            Self::Name(name) => Some(DataRange::Datatype(name)),
            Self::DataRange(range) => Some(range),
            Self::Class(_) | Self::InverseProperty(_) => None,
        }
    }

    pub fn into_property(self) -> Option<PropertyExpression> {
        match self {
            Self::Name(name) => Some(PropertyExpression::Named(name)),
            Self::InverseProperty(name) => Some(PropertyExpression::Inverse(name)),
            Self::Class(_) | Self::DataRange(_) => None,
        }
    }
}

/// `None` unless `convert` succeeds on every expression.
pub(super) fn convert_all<T, C: FromIterator<T>>(
    expressions: impl IntoIterator<Item = Expression>,
    convert: fn(Expression) -> Option<T>,
) -> Option<C> {
    expressions.into_iter().map(convert).collect()
}

/// The kind of expression that a triple makes of its subject.
#[derive(Clone, Copy)]
pub(super) enum Description {
    Intersection,
    Union,
    Enumeration,
    Complement,
    DataComplement,
    Inverse,
    Facets,
    Restriction(Restriction),
}

#[derive(Clone, Copy)]
pub(super) enum Restriction {
    Some,
    All,
    Value,
    HasSelf,
    Cardinality(Bound),
}

impl Description {
    /// `None` if the triple describes no expression.
    pub fn of(graph: &Graph, triple: Triple) -> Option<Self> {
        let cardinality = |bound| Self::Restriction(Restriction::Cardinality(bound));
        Some(match graph.reserved_name(triple.predicate)?.strip_prefix("owl:")? {
            "intersectionOf" => Self::Intersection,
            "unionOf" => Self::Union,
            "oneOf" => Self::Enumeration,
            "complementOf" => Self::Complement,
            "datatypeComplementOf" => Self::DataComplement,
            "inverseOf" if !graph.is_blank(triple.object) => Self::Inverse,
            "withRestrictions" => Self::Facets,
            "someValuesFrom" => Self::Restriction(Restriction::Some),
            "allValuesFrom" => Self::Restriction(Restriction::All),
            "hasValue" => Self::Restriction(Restriction::Value),
            "hasSelf" => Self::Restriction(Restriction::HasSelf),
            "minCardinality" | "minQualifiedCardinality" => cardinality(Bound::Min),
            "maxCardinality" | "maxQualifiedCardinality" => cardinality(Bound::Max),
            "cardinality" | "qualifiedCardinality" => cardinality(Bound::Exact),
            _ => return None,
        })
    }
}

pub(super) struct NodeReader<'a, 'b> {
    pub graph: &'a Graph,
    pub builder: &'a mut DocumentBuilder<'b>,
    pub declarations: IdVec<NodeId, Declarations>,
    names: IdVec<NodeId, Option<Name>>,
    blank_node_count: usize,
    remaining_parts: usize,
    /// How many blank nodes are being read, one inside another.
    depth: usize,
}

impl<'a, 'b> NodeReader<'a, 'b> {
    pub fn new(graph: &'a Graph, builder: &'a mut DocumentBuilder<'b>) -> Self {
        let declarations =
            graph.nodes().map(|node| Declarations::from_types(graph, graph.objects(node, "rdf:type")));
        Self {
            graph,
            builder,
            declarations: declarations.collect(),
            names: graph.nodes().map(|_| None).collect(),
            blank_node_count: 0,
            remaining_parts: BASE_PARTS + PARTS_PER_TRIPLE * graph.triples.len(),
            depth: 0,
        }
    }

    /// Whether the expressions have grown too large.
    pub fn is_exhausted(&self) -> bool {
        self.remaining_parts == 0
    }

    pub fn is_datatype(&self, node: NodeId) -> bool {
        const RESERVED_DATATYPES: [&str; 6] = [
            "rdfs:Literal",
            "rdf:PlainLiteral",
            "rdf:XMLLiteral",
            "rdf:langString",
            "owl:real",
            "owl:rational",
        ];
        self.declarations[node].is_datatype
            || self.graph.object(node, "owl:onDatatype").is_some()
            || self.graph.local_name_in(XSD, node).is_some()
            || self.graph.reserved_name(node).is_some_and(|name| RESERVED_DATATYPES.contains(&name))
    }

    /// An undeclared property is a data property if its range is a datatype.
    pub fn is_data_property(&self, node: NodeId) -> bool {
        let declared = self.declarations[node];
        declared.is_data_property
            || !declared.is_object_property
                && self.graph.objects(node, "rdfs:range").any(|range| self.is_datatype(range))
    }

    pub fn name(&mut self, node: NodeId) -> Option<Name> {
        if self.names[node].is_none() {
            self.names[node] = Some(match self.graph.node(node) {
                Node::Reserved(name) => name.into(),
                Node::Iri(iri) => self.builder.vocabulary.intern(iri),
                // The parsers make up labels at random, so blank nodes are numbered instead.
                Node::Blank => {
                    self.blank_node_count += 1;
                    self.builder.blank_node_name(&format!("b{}", self.blank_node_count))
                }
                Node::String { .. } | Node::Typed { .. } => return None,
            });
        }
        self.names[node].clone()
    }

    pub fn individual(&mut self, node: NodeId) -> Option<Individual> {
        self.name(node).map(Individual)
    }

    pub fn literal(&mut self, node: NodeId) -> Option<Literal> {
        match self.graph.node(node) {
            Node::String { lexical_form, language } => Some(Literal::with_language(lexical_form, language)),
            Node::Typed { lexical_form, datatype } => {
                Some(Literal::with_datatype(lexical_form, self.builder.vocabulary.intern(datatype)))
            }
            Node::Reserved(_) | Node::Iri(_) | Node::Blank => None,
        }
    }

    /// A list of individuals or of literals, which must not be empty.
    pub fn leaves<T>(&mut self, list: NodeId, read: fn(&mut Self, NodeId) -> Option<T>) -> Option<Vec<T>> {
        let members = self.graph.list(list).filter(|members| !members.is_empty())?;
        self.remaining_parts = self.remaining_parts.saturating_sub(members.len());
        members.into_iter().map(|member| read(self, member)).collect()
    }

    /// A list of expressions, which may be empty.
    pub fn expressions(&mut self, list: NodeId) -> Option<Vec<Expression>> {
        self.graph.list(list)?.into_iter().map(|member| self.expression(member)).collect()
    }

    /// A list of expressions, which must not be empty.
    pub fn operands(&mut self, list: NodeId) -> Option<Vec<Expression>> {
        self.expressions(list).filter(|operands| !operands.is_empty())
    }

    pub fn expression(&mut self, node: NodeId) -> Option<Expression> {
        self.remaining_parts = self.remaining_parts.checked_sub(1)?;
        let graph = self.graph;
        if !graph.is_blank(node) {
            return self.name(node).map(Expression::Name);
        }
        if self.depth >= MAX_DEPTH {
            return None;
        }
        let (triple, description) =
            graph.about(node).iter().find_map(|&triple| Some((triple, Description::of(graph, triple)?)))?;
        self.depth += 1;
        let expression = self.described(triple, description);
        self.depth -= 1;
        expression
    }

    /// The expression that `triple` makes of its subject.
    pub fn described(&mut self, triple: Triple, description: Description) -> Option<Expression> {
        let Triple { subject, object, .. } = triple;
        let is_datatype = self.declarations[subject].is_datatype;
        Some(match description {
            Description::Intersection if is_datatype => Expression::DataRange(DataRange::IntersectionOf(
                convert_all(self.operands(object)?, Expression::into_data_range)?,
            )),
            Description::Intersection => Expression::Class(ClassExpression::ObjectIntersectionOf(
                convert_all(self.operands(object)?, Expression::into_class)?,
            )),
            Description::Union if is_datatype => Expression::DataRange(DataRange::UnionOf(convert_all(
                self.operands(object)?,
                Expression::into_data_range,
            )?)),
            Description::Union => Expression::Class(ClassExpression::ObjectUnionOf(convert_all(
                self.operands(object)?,
                Expression::into_class,
            )?)),
            Description::Enumeration if is_datatype => {
                Expression::DataRange(DataRange::OneOf(self.leaves(object, Self::literal)?.into()))
            }
            Description::Enumeration => {
                Expression::Class(ClassExpression::ObjectOneOf(self.leaves(object, Self::individual)?.into()))
            }
            Description::Complement => {
                Expression::Class(ClassExpression::ObjectComplementOf(self.filler(object)?))
            }
            Description::DataComplement => {
                Expression::DataRange(DataRange::ComplementOf(self.range(object)?))
            }
            Description::Inverse => Expression::InverseProperty(self.name(object)?),
            Description::Facets => Expression::DataRange(self.datatype_restriction(subject, object)?),
            Description::Restriction(restriction) => {
                Expression::Class(self.restriction(triple, restriction)?)
            }
        })
    }

    fn filler(&mut self, node: NodeId) -> Option<Arc<ClassExpression>> {
        self.expression(node)?.into_class().map(Arc::new)
    }

    fn range(&mut self, node: NodeId) -> Option<Arc<DataRange>> {
        self.expression(node)?.into_data_range().map(Arc::new)
    }

    fn datatype_restriction(&mut self, subject: NodeId, list: NodeId) -> Option<DataRange> {
        let graph = self.graph;
        let members = graph.list(list)?;
        let datatype = self.name(graph.object(subject, "owl:onDatatype")?)?;
        let mut facets = Vec::new();
        for triple in members.into_iter().flat_map(|member| graph.about(member)) {
            facets.push(FacetRestriction {
                facet: self.name(triple.predicate)?,
                value: self.literal(triple.object)?,
            });
        }
        (!facets.is_empty()).then(|| DataRange::Restriction { datatype, facets: facets.into() })
    }

    fn count(&self, node: NodeId) -> Option<u32> {
        match self.graph.node(node) {
            Node::String { lexical_form, .. } | Node::Typed { lexical_form, .. } => {
                lexical_form.trim().parse().ok()
            }
            Node::Reserved(_) | Node::Iri(_) | Node::Blank => None,
        }
    }

    fn restriction(&mut self, triple: Triple, restriction: Restriction) -> Option<ClassExpression> {
        use ClassExpression::*;
        let Triple { subject, object, .. } = triple;
        let property = self.graph.object(subject, "owl:onProperty")?;
        let on_data_range = self.graph.object(subject, "owl:onDataRange");
        let qualifier = on_data_range.or(self.graph.object(subject, "owl:onClass"));
        let is_data = self.is_data_property(property)
            || on_data_range.is_some()
            || self.is_datatype(object)
            || matches!(restriction, Restriction::Value) && self.graph.is_literal(object);
        let property = self.expression(property)?;
        if is_data {
            let property = property.into_name()?;
            return Some(match restriction {
                Restriction::Some => DataSomeValuesFrom { property, range: self.range(object)? },
                Restriction::All => DataAllValuesFrom { property, range: self.range(object)? },
                Restriction::Value => DataHasValue { property, value: self.literal(object)?.into() },
                Restriction::HasSelf => return None,
                Restriction::Cardinality(bound) => {
                    let count = self.count(object)?;
                    let range = if let Some(node) = qualifier { Some(self.range(node)?) } else { None };
                    DataCardinality { bound, count, property, range }
                }
            });
        }
        let property = property.into_property()?;
        Some(match restriction {
            Restriction::Some => ObjectSomeValuesFrom { property, filler: self.filler(object)? },
            Restriction::All => ObjectAllValuesFrom { property, filler: self.filler(object)? },
            Restriction::Value => ObjectHasValue { property, value: self.individual(object)? },
            Restriction::HasSelf => ObjectHasSelf { property },
            Restriction::Cardinality(bound) => {
                let count = self.count(object)?;
                let filler = if let Some(node) = qualifier { Some(self.filler(node)?) } else { None };
                ObjectCardinality { bound, count, property, filler }
            }
        })
    }
}
