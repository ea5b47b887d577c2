//! Triples to axioms. What should be an axiom and cannot be read as one is kept as unreadable, so that it is listed as skipped.

use super::triples::{Arc, NodeId, Triples};
use super::{Reading, Unread, place};
use crate::base::IdVec;
use crate::kb::{DEEPEST, Diagnostic, Expr, Name, Span, UNREADABLE, construct, literal_parts};

/// What a node is declared to be, as bits.
const DATA_PROPERTY: u8 = 1;
const OBJECT_PROPERTY: u8 = 2;
const ANNOTATION_PROPERTY: u8 = 4;
const DATATYPE: u8 = 8;
const CLASS: u8 = 16;
const INDIVIDUAL: u8 = 32;
/// An ontology, a reified axiom or a part of a rule: whatever is said of it is no assertion.
const APPARATUS: u8 = 64;

const SWRL: &str = "<http://www.w3.org/2003/11/swrl#";
/// Blank nodes can be shared, so a few triples can describe a huge expression. All together may have this many parts for each triple.
const PARTS_FOR_TRIPLE: usize = 20;

struct Mapper<'a, 'b> {
    triples: &'a Triples,
    reading: &'a mut Reading<'b>,
    kinds: IdVec<NodeId, u8>,
    names: IdVec<NodeId, Option<Name>>,
    blanks: usize,
    room: usize,
}

fn kind_of(class: &str) -> u8 {
    match class {
        "owl:DatatypeProperty" => DATA_PROPERTY,
        "owl:ObjectProperty" => OBJECT_PROPERTY,
        "owl:AnnotationProperty" => ANNOTATION_PROPERTY,
        "rdfs:Datatype" | "owl:DataRange" => DATATYPE,
        "owl:Class" | "rdfs:Class" | "owl:Restriction" => CLASS,
        "owl:NamedIndividual" => INDIVIDUAL,
        "owl:Ontology" | "owl:Axiom" | "owl:Annotation" | "owl:NegativePropertyAssertion" => APPARATUS,
        _ if class.starts_with(SWRL) || class.starts_with("owl:All") => APPARATUS,
        _ => 0,
    }
}

pub(super) fn read(triples: &Triples, reading: &mut Reading) -> Result<(), Unread> {
    let kinds = triples.ids().map(|node| {
        triples.objects(node, "rdf:type").fold(0, |kinds, class| kinds | kind_of(&triples.nodes[class]))
    });
    let (kinds, names) = (kinds.collect(), IdVec::filled(None, triples.nodes.len()));
    let mut mapper = Mapper {
        triples,
        reading,
        kinds,
        names,
        blanks: 0,
        room: 100_000 + PARTS_FOR_TRIPLE * triples.all.len(),
    };
    for &stated in &triples.all {
        let (source, class) = (mapper.reading.source, &triples.nodes[stated.object]);
        let is_typed = &triples.nodes[stated.predicate] == "rdf:type";
        let reified = || {
            let [subject, predicate, object] =
                ["owl:annotatedSource", "owl:annotatedProperty", "owl:annotatedTarget"]
                    .map(|own| triples.object(stated.subject, own));
            Some(Arc { subject: subject?, predicate: predicate?, object: object?, ..stated })
        };
        let arc = (is_typed && class == "owl:Axiom").then(reified).flatten().unwrap_or(stated);
        let item = mapper.item(arc).map(|item| {
            item.filter(|item| item.any_fault().is_none()).unwrap_or_else(|| mapper.unreadable(arc))
        });
        let at = place(source, stated.offset as usize).start as usize;
        if mapper.room == 0 {
            let hint = "blank nodes that are shared, or that hold themselves, do this; give them names";
            return Err(Diagnostic::error(
                source,
                place(source, at),
                "the class expressions grow too large",
                hint,
            )
            .into());
        }
        let Some(item) = item else { continue };
        let notes = triples.from[stated.subject]
            .iter()
            .filter(|note| is_typed && kind_of(class) == APPARATUS && triples.is_literal(note.object));
        let notes = notes
            .map(|note| Expr::of("Annotation", [mapper.leaf(note.predicate), mapper.leaf(note.object)]))
            .collect();
        mapper.reading.take((item, notes), None, Span::new(at, at))?;
    }
    Ok(())
}

impl Mapper<'_, '_> {
    fn leaf(&mut self, node: NodeId) -> Expr {
        let key = &self.triples.nodes[node];
        if key.starts_with('"') {
            let (value, suffix) = literal_parts(key);
            let datatype =
                suffix.strip_prefix('<').map(|iri| format!("^^{}", self.reading.vocabulary.name(iri)));
            return Expr::literal(&value, datatype.as_deref().unwrap_or(suffix));
        }
        let name = self.names[node].get_or_insert_with(|| match key.split_at(1) {
            ("<", iri) => self.reading.vocabulary.name(iri),
            // The parsers make up labels at random.
            ("_", _) => {
                self.blanks += 1;
                self.reading.blank(&format!("b{}", self.blanks))
            }
            _ => key.into(),
        });
        Expr::Name(name.clone())
    }

    fn unreadable(&mut self, arc: Arc) -> Expr {
        let [subject, predicate, object] =
            [arc.subject, arc.predicate, arc.object].map(|node| self.leaf(node));
        Expr::of(UNREADABLE, [Expr::literal(&format!("{subject} {predicate} {object}"), "")])
    }

    fn is_datatype(&self, node: NodeId) -> bool {
        let key = &self.triples.nodes[node];
        self.kinds[node] & DATATYPE != 0
            || self.triples.object(node, "owl:onDatatype").is_some()
            || key.starts_with("<http://www.w3.org/2001/XMLSchema#")
            || [
                "rdfs:Literal",
                "rdf:PlainLiteral",
                "rdf:XMLLiteral",
                "rdf:langString",
                "owl:real",
                "owl:rational",
            ]
            .contains(&key)
    }

    fn is_data(&self, property: NodeId) -> bool {
        self.kinds[property] & DATA_PROPERTY != 0
            || self.kinds[property] & OBJECT_PROPERTY == 0
                && self.triples.objects(property, "rdfs:range").any(|range| self.is_datatype(range))
    }

    fn all(&mut self, list: NodeId, depth: usize) -> Option<Vec<Expr>> {
        self.triples.list(list)?.into_iter().map(|item| self.expression(item, depth)).collect()
    }

    fn individuals(&mut self, list: NodeId) -> Option<Vec<Expr>> {
        let items = self.triples.list(list)?;
        self.room = self.room.saturating_sub(items.len());
        Some(items.into_iter().map(|item| self.leaf(item)).collect())
    }

    /// A class, a data range or a property.
    fn expression(&mut self, node: NodeId, depth: usize) -> Option<Expr> {
        self.room = self.room.checked_sub(1)?;
        if !self.triples.is_blank(node) {
            return Some(self.leaf(node));
        }
        let triples = self.triples;
        triples.from[node]
            .iter()
            .filter(|_| depth < DEEPEST)
            .find_map(|&arc| self.described(arc, depth + 1))?
    }

    /// The expression that a triple describes its subject as, if it is such a triple.
    fn described(
        &mut self,
        Arc { subject, predicate, object, .. }: Arc,
        depth: usize,
    ) -> Option<Option<Expr>> {
        let triples = self.triples;
        let of = |is_data: bool, name: &str, parts: Option<Vec<Expr>>| {
            Some(
                construct(&format!("{}{name}", if is_data { "Data" } else { "Object" }))
                    .zip(parts)
                    .map(|(construct, parts)| Expr::of(construct, parts)),
            )
        };
        let is_range = self.kinds[subject] & DATATYPE != 0;
        let key = triples.nodes[predicate].strip_prefix("owl:")?;
        let name = match key {
            "intersectionOf" => return of(is_range, "IntersectionOf", self.all(object, depth)),
            "unionOf" => return of(is_range, "UnionOf", self.all(object, depth)),
            "oneOf" => return of(is_range, "OneOf", self.individuals(object)),
            "complementOf" | "datatypeComplementOf" => {
                return of(
                    key != "complementOf",
                    "ComplementOf",
                    self.expression(object, depth).map(|own| vec![own]),
                );
            }
            "inverseOf" if !triples.is_blank(object) => return Some(Some(self.leaf(object).inverse())),
            "withRestrictions" => {
                let parts = triples.object(subject, "owl:onDatatype").zip(triples.list(object)).map(
                    |(datatype, facets)| {
                        let facets = facets
                            .into_iter()
                            .flat_map(|facet| &triples.from[facet])
                            .flat_map(|arc| [arc.predicate, arc.object]);
                        Expr::of(
                            "DatatypeRestriction",
                            [datatype].into_iter().chain(facets).map(|node| self.leaf(node)),
                        )
                    },
                );
                return Some(parts);
            }
            "someValuesFrom" => "SomeValuesFrom",
            "allValuesFrom" => "AllValuesFrom",
            "hasValue" => "HasValue",
            "hasSelf" => "HasSelf",
            "minCardinality" | "minQualifiedCardinality" => "MinCardinality",
            "maxCardinality" | "maxQualifiedCardinality" => "MaxCardinality",
            "cardinality" | "qualifiedCardinality" => "ExactCardinality",
            _ => return None,
        };
        let Some(property) = triples.object(subject, "owl:onProperty") else { return Some(None) };
        let range = triples.object(subject, "owl:onDataRange");
        let is_data = self.is_data(property)
            || range.is_some()
            || self.is_datatype(object)
            || key == "hasValue" && triples.is_literal(object);
        let parts = (|| {
            let role = self.expression(property, depth)?;
            Some(match key {
                "hasSelf" => vec![role],
                "hasValue" => vec![role, self.leaf(object)],
                "someValuesFrom" | "allValuesFrom" => vec![role, self.expression(object, depth)?],
                _ => {
                    let mut parts =
                        vec![Expr::Count(literal_parts(&triples.nodes[object]).0.trim().parse().ok()?), role];
                    if let Some(filler) = range.or(triples.object(subject, "owl:onClass")) {
                        parts.push(self.expression(filler, depth)?);
                    }
                    parts
                }
            })
        })();
        of(is_data, name, parts)
    }

    /// `None` if the triple says nothing on its own, and `Some(None)` if it cannot be read.
    fn item(&mut self, arc: Arc) -> Option<Option<Expr>> {
        let (Arc { subject, predicate, object, .. }, triples) = (arc, self.triples);
        let (key, is_blank) = (&triples.nodes[predicate], triples.is_blank(subject));
        let is_annotation = |node: NodeId| {
            self.kinds[node] & (ANNOTATION_PROPERTY | DATA_PROPERTY | OBJECT_PROPERTY) == ANNOTATION_PROPERTY
                || triples.nodes[node].starts_with("rdfs:")
        };
        let name = match key {
            "rdf:type" => return self.typed(subject, object),
            "rdf:first" | "rdf:rest" => return None,
            "rdfs:label" if !is_blank => {
                return Some(Some(Expr::of(
                    "AnnotationAssertion",
                    [predicate, subject, object].map(|node| self.leaf(node)),
                )));
            }
            "owl:imports" => return Some(Some(Expr::of("Import", [self.leaf(object)]))),
            "owl:versionIRI" => return self.note_name(object),
            "owl:sameAs" => {
                return Some(Some(Expr::of("SameIndividual", [self.leaf(subject), self.leaf(object)])));
            }
            "owl:differentFrom" => {
                return Some(Some(Expr::of("DifferentIndividuals", [self.leaf(subject), self.leaf(object)])));
            }
            "rdfs:subPropertyOf" | "rdfs:domain" | "rdfs:range" | "owl:equivalentProperty"
                if is_annotation(subject) =>
            {
                return None;
            }
            "rdfs:subPropertyOf" if is_annotation(object) => return None,
            "rdfs:subClassOf" => "SubClassOf",
            "owl:equivalentClass" if self.is_datatype(subject) || self.is_datatype(object) => {
                "DatatypeDefinition"
            }
            "owl:equivalentClass" => "EquivalentClasses",
            "owl:disjointWith" => "DisjointClasses",
            "rdfs:subPropertyOf" => "SubObjectPropertyOf",
            "owl:equivalentProperty" => "EquivalentObjectProperties",
            "owl:propertyDisjointWith" => "DisjointObjectProperties",
            "owl:inverseOf" if !is_blank => "InverseObjectProperties",
            "rdfs:domain" => "ObjectPropertyDomain",
            "rdfs:range" => "ObjectPropertyRange",
            "owl:disjointUnionOf" | "owl:propertyChainAxiom" | "owl:hasKey" => {
                return Some(self.with_list(key, subject, object));
            }
            // OWL 1 lets a named class be described like an anonymous one.
            _ if key.starts_with("owl:") && !is_blank => {
                let name = if self.is_datatype(subject) { "DatatypeDefinition" } else { "EquivalentClasses" };
                return Some(self.described(arc, 0)?.map(|own| Expr::of(name, [self.leaf(subject), own])));
            }
            _ if !key.starts_with('<')
                || is_annotation(predicate)
                || key.starts_with(SWRL)
                || key.starts_with("<http://www.w3.org/2001/XMLSchema#") =>
            {
                return None;
            }
            _ => {
                let is_declared = self.kinds[predicate] & (DATA_PROPERTY | OBJECT_PROPERTY) != 0;
                let is_about_schema = self.kinds[subject] != 0 && self.kinds[subject] & INDIVIDUAL == 0;
                let name = if triples.is_literal(object) {
                    "DataPropertyAssertion"
                } else {
                    "ObjectPropertyAssertion"
                };
                let asserts = self.kinds[subject] & APPARATUS == 0 && (is_declared || !is_about_schema);
                return asserts
                    .then(|| Some(Expr::of(name, [predicate, subject, object].map(|node| self.leaf(node)))));
            }
        };
        let parts = self.expression(subject, 0).zip(self.expression(object, 0));
        Some(parts.map(|(a, b)| self.about(name, subject, vec![a, b])))
    }

    /// An axiom about a property, which may be a data property.
    fn about(&self, name: &'static str, property: NodeId, parts: Vec<Expr>) -> Expr {
        let data = (name.contains("Object") && self.is_data(property))
            .then(|| construct(&name.replace("Object", "Data")))
            .flatten();
        Expr::of(data.unwrap_or(name), parts)
    }

    fn note_name(&mut self, node: NodeId) -> Option<Option<Expr>> {
        let name = self.leaf(node);
        self.reading.document.names.extend(name.name().cloned());
        None
    }

    fn with_list(&mut self, key: &str, subject: NodeId, list: NodeId) -> Option<Expr> {
        let (first, rest) = (self.expression(subject, 0)?, self.all(list, 0)?);
        Some(match key {
            "owl:disjointUnionOf" => Expr::of("DisjointUnion", [first].into_iter().chain(rest)),
            "owl:propertyChainAxiom" => {
                Expr::of("SubObjectPropertyOf", [Expr::of("ObjectPropertyChain", rest), first])
            }
            _ => {
                let nodes = self.triples.list(list)?;
                let keys = |is_data| {
                    Expr::of(
                        "",
                        nodes
                            .iter()
                            .zip(&rest)
                            .filter(|&(&node, _)| self.is_data(node) == is_data)
                            .map(|(_, own)| own.clone()),
                    )
                };
                Expr::of("HasKey", [first, keys(false), keys(true)])
            }
        })
    }

    fn typed(&mut self, subject: NodeId, class: NodeId) -> Option<Option<Expr>> {
        let triples = self.triples;
        let (key, members) = (&triples.nodes[class], || {
            triples.object(subject, "owl:members").or(triples.object(subject, "owl:distinctMembers"))
        });
        let characteristic = key
            .strip_prefix("owl:")
            .and_then(|own| own.strip_suffix("Property"))
            .and_then(|own| construct(&format!("{own}ObjectProperty")));
        Some(match key {
            "owl:Ontology" => return self.note_name(subject),
            "owl:Class" | "rdfs:Class" if !triples.is_blank(subject) => {
                Some(Expr::of("Declaration", [Expr::of("Class", [self.leaf(subject)])]))
            }
            "owl:AllDisjointClasses" => {
                members().and_then(|list| self.all(list, 0)).map(|all| Expr::of("DisjointClasses", all))
            }
            "owl:AllDifferent" => members()
                .and_then(|list| self.individuals(list))
                .map(|all| Expr::of("DifferentIndividuals", all)),
            "owl:AllDisjointProperties" => members().and_then(|list| {
                let all = self.all(list, 0)?;
                Some(self.about("DisjointObjectProperties", triples.object(list, "rdf:first")?, all))
            }),
            "owl:NegativePropertyAssertion" => (|| {
                let value = triples.object(subject, "owl:targetValue");
                let ends = [
                    triples.object(subject, "owl:sourceIndividual")?,
                    value.or(triples.object(subject, "owl:targetIndividual"))?,
                ];
                let role = self.expression(triples.object(subject, "owl:assertionProperty")?, 0)?;
                let name = if value.is_some() {
                    "NegativeDataPropertyAssertion"
                } else {
                    "NegativeObjectPropertyAssertion"
                };
                Some(Expr::of(name, [role, self.leaf(ends[0]), self.leaf(ends[1])]))
            })(),
            _ if characteristic.is_some() => self
                .expression(subject, 0)
                .zip(characteristic)
                .map(|(role, name)| self.about(name, subject, vec![role])),
            _ if key.strip_prefix(SWRL) == Some("Imp") => None,
            _ if key.starts_with(SWRL)
                || !key.starts_with(['<', '_']) && !["owl:Thing", "owl:Nothing"].contains(&key) =>
            {
                return None;
            }
            _ => {
                self.expression(class, 0).map(|class| Expr::of("ClassAssertion", [class, self.leaf(subject)]))
            }
        })
    }
}
