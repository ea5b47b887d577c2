//! Maps triples to axioms. A triple that should state an axiom and is not well formed becomes
//! [`Axiom::Unreadable`].

use super::expressions::{Declarations, Description, Expression, NodeReader, SWRL, convert_all};
use super::graph::{Graph, Node, NodeId, Triple};
use crate::kb::Span;
use crate::kb::owl::{Axiom, Characteristic, Literal, PropertyExpression, XSD};
use crate::parse::error::ReadError;
use crate::parse::owl::document::{Annotation, DocumentBuilder, Item, LABEL};
use crate::parse::owl::errors::{error_at, span_at};

/// What one triple says.
enum Reading {
    /// Nothing on its own. It may be a part of an expression.
    Nothing,
    Item(Item),
    Malformed,
}

impl From<Option<Axiom>> for Reading {
    fn from(axiom: Option<Axiom>) -> Self {
        axiom.map_or(Self::Malformed, |axiom| Self::Item(Item::Axiom(axiom)))
    }
}

pub(super) fn add_items(graph: &Graph, builder: &mut DocumentBuilder) -> Result<(), ReadError> {
    let source = builder.source;
    let mut reader = NodeReader::new(graph, builder);
    for &stated in &graph.triples {
        let triple = reified_triple(graph, stated).unwrap_or(stated);
        let reading = read_triple(&mut reader, triple);
        if reader.is_exhausted() {
            let hint = "blank nodes that are shared, or that hold themselves, do this; give them names";
            return Err(error_at(
                source,
                stated.offset as usize,
                "the class expressions grow too large",
                hint,
            )
            .into());
        }
        let item = match reading {
            Reading::Nothing => continue,
            Reading::Item(item) => item,
            Reading::Malformed => Item::Axiom(unreadable(&mut reader, triple)),
        };
        let annotations = annotations(&mut reader, stated);
        let start = span_at(source, stated.offset as usize).start as usize;
        reader.builder.add(item, &annotations, None, Span::new(start, start))?;
    }
    Ok(())
}

/// For `x rdf:type owl:Axiom`, the triple that `x` annotates.
fn reified_triple(graph: &Graph, triple: Triple) -> Option<Triple> {
    if graph.reserved_name(triple.predicate)? != "rdf:type"
        || graph.reserved_name(triple.object)? != "owl:Axiom"
    {
        return None;
    }
    Some(Triple {
        subject: graph.object(triple.subject, "owl:annotatedSource")?,
        predicate: graph.object(triple.subject, "owl:annotatedProperty")?,
        object: graph.object(triple.subject, "owl:annotatedTarget")?,
        offset: triple.offset,
    })
}

/// If `triple` gives the type of a node that stands for an axiom, the annotations on that node.
fn annotations(reader: &mut NodeReader, triple: Triple) -> Vec<Annotation> {
    let graph = reader.graph;
    if graph.reserved_name(triple.predicate) != Some("rdf:type")
        || !Declarations::from_types(graph, [triple.object]).is_structural
    {
        return Vec::new();
    }
    let with_literals = graph.about(triple.subject).iter().filter(|other| graph.is_literal(other.object));
    with_literals
        .filter_map(|other| {
            Some(Annotation { property: reader.name(other.predicate)?, value: reader.literal(other.object)? })
        })
        .collect()
}

fn unreadable(reader: &mut NodeReader, triple: Triple) -> Axiom {
    let terms = [triple.subject, triple.predicate, triple.object].map(|node| match reader.literal(node) {
        Some(literal) => literal.to_string(),
        None => reader.name(node).unwrap_or_default().to_string(),
    });
    Axiom::Unreadable { description: Literal::plain(&terms.join(" ")) }
}

fn is_annotation_property(reader: &NodeReader, node: NodeId) -> bool {
    let declared = reader.declarations[node];
    declared.is_annotation_property && !declared.is_logical_property()
        || reader.graph.reserved_name(node).is_some_and(|name| name.starts_with("rdfs:"))
}

fn read_triple(reader: &mut NodeReader, triple: Triple) -> Reading {
    let Triple { subject, predicate, object, .. } = triple;
    let graph = reader.graph;
    let Some(predicate) = graph.reserved_name(predicate) else {
        return read_property_assertion(reader, triple);
    };
    let is_named = !graph.is_blank(subject);
    match predicate {
        "rdf:type" => read_type(reader, subject, object),
        LABEL if is_named => Reading::Item(match (reader.name(subject), reader.literal(object)) {
            (Some(subject), Some(label)) => Item::Label { subject, label },
            _ => Item::Ignored,
        }),
        "owl:imports" => Reading::Item(reader.name(object).map_or(Item::Ignored, Item::Import)),
        "owl:versionIRI" => add_ontology_name(reader, object),
        "owl:sameAs" | "owl:differentFrom" => {
            let axiom =
                if predicate == "owl:sameAs" { Axiom::SameIndividual } else { Axiom::DifferentIndividuals };
            let individuals = [subject, object].map(|node| reader.individual(node));
            individuals.into_iter().collect::<Option<_>>().map(axiom).into()
        }
        "rdfs:subPropertyOf" | "rdfs:domain" | "rdfs:range" | "owl:equivalentProperty"
            if is_annotation_property(reader, subject) =>
        {
            Reading::Nothing
        }
        "rdfs:subPropertyOf" if is_annotation_property(reader, object) => Reading::Nothing,
        "rdfs:subClassOf" => with_expressions(reader, triple, |[sub, sup]| {
            Some(Axiom::SubClassOf { sub: sub.into_class()?, sup: sup.into_class()? })
        }),
        "owl:equivalentClass" if reader.is_datatype(subject) || reader.is_datatype(object) => {
            with_expressions(reader, triple, datatype_definition)
        }
        "owl:equivalentClass" => with_expressions(reader, triple, equivalent_classes),
        "owl:disjointWith" => with_expressions(reader, triple, |pair| {
            convert_all(pair, Expression::into_class).map(Axiom::DisjointClasses)
        }),
        "owl:inverseOf" if is_named => with_expressions(reader, triple, |[first, second]| {
            Some(Axiom::InverseObjectProperties {
                first: first.into_property()?,
                second: second.into_property()?,
            })
        }),
        "rdfs:subPropertyOf"
        | "owl:equivalentProperty"
        | "owl:propertyDisjointWith"
        | "rdfs:domain"
        | "rdfs:range" => {
            let axiom =
                if reader.is_data_property(subject) { data_property_axiom } else { object_property_axiom };
            with_expressions(reader, triple, |pair| axiom(predicate, pair))
        }
        "owl:disjointUnionOf" => disjoint_union(reader, triple).into(),
        "owl:propertyChainAxiom" => property_chain(reader, triple).into(),
        "owl:hasKey" => key(reader, triple).into(),
        // OWL 1 lets a named class be described like an anonymous one.
        _ => match Description::of(graph, triple) {
            Some(description) if is_named => named_description(reader, triple, description).into(),
            _ => Reading::Nothing,
        },
    }
}

/// Reads the subject and the object as expressions, and makes an axiom of the two.
fn with_expressions(
    reader: &mut NodeReader,
    triple: Triple,
    make_axiom: impl FnOnce([Expression; 2]) -> Option<Axiom>,
) -> Reading {
    match [triple.subject, triple.object].map(|node| reader.expression(node)) {
        [Some(subject), Some(object)] => make_axiom([subject, object]).into(),
        _ => Reading::Malformed,
    }
}

fn equivalent_classes(pair: [Expression; 2]) -> Option<Axiom> {
    convert_all(pair, Expression::into_class).map(Axiom::EquivalentClasses)
}

fn datatype_definition([datatype, definition]: [Expression; 2]) -> Option<Axiom> {
    Some(Axiom::DatatypeDefinition {
        datatype: datatype.into_data_range()?,
        definition: definition.into_data_range()?,
    })
}

fn named_description(reader: &mut NodeReader, triple: Triple, description: Description) -> Option<Axiom> {
    let definition = reader.described(triple, description)?;
    let pair = [Expression::Name(reader.name(triple.subject)?), definition];
    if reader.is_datatype(triple.subject) { datatype_definition(pair) } else { equivalent_classes(pair) }
}

fn object_property_axiom(predicate: &str, [subject, object]: [Expression; 2]) -> Option<Axiom> {
    let property = subject.into_property()?;
    Some(match predicate {
        "rdfs:subPropertyOf" => Axiom::SubObjectPropertyOf { sub: property, sup: object.into_property()? },
        "owl:equivalentProperty" => {
            Axiom::EquivalentObjectProperties(vec![property, object.into_property()?])
        }
        "owl:propertyDisjointWith" => {
            Axiom::DisjointObjectProperties(vec![property, object.into_property()?])
        }
        "rdfs:domain" => Axiom::ObjectPropertyDomain { property, domain: object.into_class()? },
        "rdfs:range" => Axiom::ObjectPropertyRange { property, range: object.into_class()? },
        _ => return None,
    })
}

fn data_property_axiom(predicate: &str, [subject, object]: [Expression; 2]) -> Option<Axiom> {
    let property = subject.into_name()?;
    Some(match predicate {
        "rdfs:subPropertyOf" => Axiom::SubDataPropertyOf { sub: property, sup: object.into_name()? },
        "owl:equivalentProperty" => Axiom::EquivalentDataProperties(vec![property, object.into_name()?]),
        "owl:propertyDisjointWith" => Axiom::DisjointDataProperties(vec![property, object.into_name()?]),
        "rdfs:domain" => Axiom::DataPropertyDomain { property, domain: object.into_class()? },
        "rdfs:range" => Axiom::DataPropertyRange { property, range: object.into_data_range()? },
        _ => return None,
    })
}

fn disjoint_union(reader: &mut NodeReader, triple: Triple) -> Option<Axiom> {
    let class = reader.expression(triple.subject)?.into_class()?;
    Some(Axiom::DisjointUnion {
        class,
        operands: convert_all(reader.operands(triple.object)?, Expression::into_class)?,
    })
}

fn property_chain(reader: &mut NodeReader, triple: Triple) -> Option<Axiom> {
    let sup = reader.expression(triple.subject)?.into_property()?;
    Some(Axiom::SubPropertyChainOf {
        chain: convert_all(reader.operands(triple.object)?, Expression::into_property)?,
        sup,
    })
}

fn key(reader: &mut NodeReader, triple: Triple) -> Option<Axiom> {
    let class = reader.expression(triple.subject)?.into_class()?;
    let mut object_properties = Vec::new();
    let mut data_properties = Vec::new();
    for node in reader.graph.list(triple.object)? {
        let property = reader.expression(node)?;
        if reader.is_data_property(node) {
            data_properties.push(property.into_name()?);
        } else {
            object_properties.push(property.into_property()?);
        }
    }
    Some(Axiom::HasKey { class, object_properties, data_properties })
}

fn add_ontology_name(reader: &mut NodeReader, node: NodeId) -> Reading {
    let name = reader.name(node);
    reader.builder.document.names.extend(name);
    Reading::Nothing
}

/// Reads a triple whose predicate is not reserved. If that is undeclared and the subject is a class or a
/// property, the triple is taken for an annotation.
fn read_property_assertion(reader: &mut NodeReader, triple: Triple) -> Reading {
    let Triple { subject, predicate, .. } = triple;
    let graph = reader.graph;
    let declared = reader.declarations[subject];
    let may_be_individual = declared.is_individual || declared == Declarations::default();
    let Node::Iri(iri) = graph.node(predicate) else { return Reading::Nothing };
    let is_assertion = !iri.starts_with(SWRL)
        && !iri.starts_with(XSD)
        && !is_annotation_property(reader, predicate)
        && !declared.is_structural
        && (may_be_individual || reader.declarations[predicate].is_logical_property());
    if is_assertion { property_assertion(reader, triple).into() } else { Reading::Nothing }
}

fn property_assertion(reader: &mut NodeReader, triple: Triple) -> Option<Axiom> {
    let property = reader.name(triple.predicate)?;
    let source = reader.individual(triple.subject)?;
    Some(match reader.literal(triple.object) {
        Some(target) => Axiom::DataPropertyAssertion { property, source, target },
        None => Axiom::ObjectPropertyAssertion {
            property: PropertyExpression::Named(property),
            source,
            target: reader.individual(triple.object)?,
        },
    })
}

/// Reads `subject rdf:type class`.
fn read_type(reader: &mut NodeReader, subject: NodeId, class: NodeId) -> Reading {
    let graph = reader.graph;
    if let Some(name) = graph.local_name_in(SWRL, class) {
        // A rule is not read, but is listed as skipped.
        return if name == "Imp" { Reading::Malformed } else { Reading::Nothing };
    }
    let class = match graph.node(class) {
        Node::Iri(_) | Node::Blank | Node::Reserved("owl:Thing" | "owl:Nothing") => {
            return class_assertion(reader, subject, class).into();
        }
        Node::String { .. } | Node::Typed { .. } => return Reading::Nothing,
        Node::Reserved(name) => name,
    };
    let characteristic = match class {
        "owl:Ontology" => return add_ontology_name(reader, subject),
        "owl:Class" | "rdfs:Class" if !graph.is_blank(subject) => {
            return Reading::Item(reader.name(subject).map_or(Item::Ignored, Item::ClassDeclaration));
        }
        "owl:AllDisjointClasses" => return all_disjoint_classes(reader, subject).into(),
        "owl:AllDisjointProperties" => return all_disjoint_properties(reader, subject).into(),
        "owl:AllDifferent" => return all_different(reader, subject).into(),
        "owl:NegativePropertyAssertion" => return negative_assertion(reader, subject).into(),
        "owl:FunctionalProperty" => Characteristic::Functional,
        "owl:InverseFunctionalProperty" => Characteristic::InverseFunctional,
        "owl:ReflexiveProperty" => Characteristic::Reflexive,
        "owl:IrreflexiveProperty" => Characteristic::Irreflexive,
        "owl:SymmetricProperty" => Characteristic::Symmetric,
        "owl:AsymmetricProperty" => Characteristic::Asymmetric,
        "owl:TransitiveProperty" => Characteristic::Transitive,
        _ => return Reading::Nothing,
    };
    property_characteristic(reader, subject, characteristic).into()
}

fn class_assertion(reader: &mut NodeReader, subject: NodeId, class: NodeId) -> Option<Axiom> {
    Some(Axiom::ClassAssertion {
        class: reader.expression(class)?.into_class()?,
        individual: reader.individual(subject)?,
    })
}

fn property_characteristic(
    reader: &mut NodeReader,
    node: NodeId,
    characteristic: Characteristic,
) -> Option<Axiom> {
    let property = reader.expression(node)?;
    Some(if characteristic == Characteristic::Functional && reader.is_data_property(node) {
        Axiom::FunctionalDataProperty { property: property.into_name()? }
    } else {
        Axiom::ObjectPropertyCharacteristic { characteristic, property: property.into_property()? }
    })
}

fn member_list(graph: &Graph, node: NodeId) -> Option<NodeId> {
    graph.object(node, "owl:members").or_else(|| graph.object(node, "owl:distinctMembers"))
}

fn all_disjoint_classes(reader: &mut NodeReader, node: NodeId) -> Option<Axiom> {
    let members = reader.operands(member_list(reader.graph, node)?)?;
    convert_all(members, Expression::into_class).map(Axiom::DisjointClasses)
}

fn all_disjoint_properties(reader: &mut NodeReader, node: NodeId) -> Option<Axiom> {
    let list = member_list(reader.graph, node)?;
    let members = reader.operands(list)?;
    if reader.is_data_property(reader.graph.object(list, "rdf:first")?) {
        convert_all(members, Expression::into_name).map(Axiom::DisjointDataProperties)
    } else {
        convert_all(members, Expression::into_property).map(Axiom::DisjointObjectProperties)
    }
}

fn all_different(reader: &mut NodeReader, node: NodeId) -> Option<Axiom> {
    reader.leaves(member_list(reader.graph, node)?, NodeReader::individual).map(Axiom::DifferentIndividuals)
}

fn negative_assertion(reader: &mut NodeReader, node: NodeId) -> Option<Axiom> {
    let graph = reader.graph;
    let property = reader.expression(graph.object(node, "owl:assertionProperty")?)?;
    let source = reader.individual(graph.object(node, "owl:sourceIndividual")?)?;
    Some(match graph.object(node, "owl:targetValue") {
        Some(value) => Axiom::NegativeDataPropertyAssertion {
            property: property.into_name()?,
            source,
            target: reader.literal(value)?,
        },
        None => Axiom::NegativeObjectPropertyAssertion {
            property: property.into_property()?,
            source,
            target: reader.individual(graph.object(node, "owl:targetIndividual")?)?,
        },
    })
}
