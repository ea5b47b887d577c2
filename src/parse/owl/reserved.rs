//! The reserved vocabulary: the words in the namespaces of OWL, RDF and RDFS, and what each is for.

use super::errors::is_xml;
use crate::base::shortened;
use crate::kb::owl::{OWL, RDF, RDFS};
use crate::kb::{Diagnostic, Source, Span, nearest, sole_nearest};

pub(super) const NAMESPACES: [(&str, &str); 3] = [("owl:", OWL), ("rdf:", RDF), ("rdfs:", RDFS)];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Word {
    /// It encodes a construct of OWL in RDF. An axiom that is about such a word belongs to OWL Full.
    Syntax,
    /// A type that says what kind of thing a node is, and makes no axiom.
    Kind,
    AnnotationProperty,
    /// A property that RDF has for its own data, such as containers. It is taken for an annotation property.
    RdfProperty,
    /// A class or a property with a fixed meaning.
    BuiltIn,
    Datatype,
}

const WORDS: [(Word, &str); 6] = [
    (
        Word::BuiltIn,
        "owl:Thing owl:Nothing owl:topObjectProperty owl:bottomObjectProperty owl:topDataProperty \
         owl:bottomDataProperty owl:sameAs",
    ),
    (
        Word::Datatype,
        "rdfs:Literal rdf:PlainLiteral rdf:XMLLiteral rdf:langString rdf:dirLangString rdf:HTML rdf:JSON owl:real \
         owl:rational",
    ),
    (
        Word::AnnotationProperty,
        "rdfs:label rdfs:comment rdfs:seeAlso rdfs:isDefinedBy owl:deprecated owl:versionInfo owl:priorVersion \
         owl:backwardCompatibleWith owl:incompatibleWith owl:imports owl:versionIRI",
    ),
    (
        Word::RdfProperty,
        "rdf:first rdf:rest rdf:value rdf:subject rdf:predicate rdf:object rdf:reifies rdf:language rdf:direction \
         rdf:langRange rdfs:member",
    ),
    (
        Word::Kind,
        "owl:Class owl:Restriction owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty \
         owl:NamedIndividual owl:Ontology owl:Axiom owl:Annotation owl:DataRange owl:OntologyProperty \
         owl:DeprecatedClass owl:DeprecatedProperty rdfs:Class rdfs:Datatype rdfs:Resource rdfs:Container \
         rdfs:ContainerMembershipProperty rdf:Property rdf:List rdf:nil rdf:Statement rdf:Bag rdf:Seq rdf:Alt \
         rdf:CompoundLiteral",
    ),
    (
        Word::Syntax,
        "rdf:type rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range owl:equivalentClass owl:disjointWith \
         owl:disjointUnionOf owl:equivalentProperty owl:propertyDisjointWith owl:inverseOf owl:propertyChainAxiom \
         owl:hasKey owl:differentFrom owl:intersectionOf owl:unionOf owl:complementOf owl:oneOf \
         owl:datatypeComplementOf owl:onDatatype owl:withRestrictions owl:onProperty owl:onProperties owl:onClass \
         owl:onDataRange owl:someValuesFrom owl:allValuesFrom owl:hasValue owl:hasSelf owl:cardinality \
         owl:minCardinality owl:maxCardinality owl:qualifiedCardinality owl:minQualifiedCardinality \
         owl:maxQualifiedCardinality owl:members owl:distinctMembers owl:annotatedSource owl:annotatedProperty \
         owl:annotatedTarget owl:sourceIndividual owl:assertionProperty owl:targetIndividual owl:targetValue \
         owl:AllDifferent owl:AllDisjointClasses owl:AllDisjointProperties owl:NegativePropertyAssertion \
         owl:FunctionalProperty owl:InverseFunctionalProperty owl:ReflexiveProperty owl:IrreflexiveProperty \
         owl:SymmetricProperty owl:AsymmetricProperty owl:TransitiveProperty",
    ),
];

/// The datatypes of XML Schema that ontologies use.
const XSD_DATATYPES: &str = "string normalizedString token language Name NCName NMTOKEN boolean decimal integer \
    nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger long int short byte unsignedLong \
    unsignedInt unsignedShort unsignedByte double float hexBinary base64Binary anyURI dateTime dateTimeStamp date \
    time duration gYear gYearMonth gMonth gMonthDay gDay";

fn words() -> impl Iterator<Item = (Word, &'static str)> {
    WORDS.into_iter().flat_map(|(word, names)| names.split(' ').map(move |name| (word, name)))
}

impl Word {
    /// `name` has its standard prefix.
    pub fn of(name: &str) -> Option<Self> {
        if name.strip_prefix("rdf:_").is_some_and(|index| index.parse::<u32>().is_ok()) {
            return Some(Self::RdfProperty);
        }
        words().find(|&(_, known)| known == name).map(|(word, _)| word)
    }
}

pub(super) fn is_reserved(name: &str) -> bool {
    NAMESPACES.iter().any(|(prefix, _)| name.starts_with(prefix))
}

pub(super) fn is_datatype(name: &str) -> bool {
    name.starts_with("xsd:") || is_reserved(name) && Word::of(name) == Some(Word::Datatype)
}

/// The built-in entity that Protégé prints without its prefix, such as `Thing` or `integer`.
pub(crate) fn with_standard_prefix(local: &str) -> Option<String> {
    if XSD_DATATYPES.split(' ').any(|known| known == local) {
        return Some(format!("xsd:{local}"));
    }
    let mut built_in = words().filter(|(word, _)| matches!(word, Word::BuiltIn | Word::Datatype));
    built_in.find(|(_, name)| local_part(name) == local).map(|(_, name)| name.into())
}

fn local_part(name: &str) -> &str {
    name.trim_end_matches('>').rsplit([':', '#', '/']).next().unwrap_or(name)
}

/// If an IRI misses a reserved namespace by a slip, such as `https` or a lost `#`, the word that it means.
pub(super) fn misspelt_namespace(iri: &str) -> Option<String> {
    let (_, address) = iri.split_once("://www.w3.org")?;
    NAMESPACES.into_iter().find_map(|(prefix, namespace)| {
        let path = namespace.split_once("://www.w3.org")?.1.trim_end_matches('#');
        let local = address.strip_prefix(path)?.trim_start_matches(['#', '/']);
        let meant = format!("{prefix}{local}");
        (!iri.starts_with(namespace) && Word::of(&meant).is_some()).then_some(meant)
    })
}

/// Whether a word that is unknown is a slip for a type that makes no axiom. The W3C's own primer has `owl:DataProperty`.
pub(super) fn is_misspelt_kind(name: &str) -> bool {
    let kinds = words().filter(|&(word, _)| word == Word::Kind).map(|(_, kind)| local_part(kind));
    kinds.chain(["DataProperty", "Individual"]).any(|kind| kind.eq_ignore_ascii_case(local_part(name)))
}

/// The warning for a name that looks reserved, and is not.
pub(super) fn unknown_word(name: &str, source: &Source, span: Span) -> Diagnostic {
    let names = || words().map(|(_, name)| name);
    let in_other_namespace = names().find(|known| local_part(known) == local_part(name));
    let hint = match in_other_namespace.or_else(|| nearest(name, names())) {
        Some(similar) if is_reserved(name) => format!("did you mean `{similar}`?"),
        _ if is_reserved(name) => "give a name of your own a namespace of your own".into(),
        _ => format!("the namespaces are <{OWL}>, <{RDF}> and <{RDFS}>"),
    };
    let message = format!("`{}` is no word of OWL 2, RDF or RDFS", shortened(name, 80));
    let meant = in_other_namespace.or_else(|| sole_nearest(name, names()));
    let meant = meant.filter(|_| is_reserved(name) && !is_xml(source));
    let keeps_prefix = |meant: &&str| meant.split(':').next() == name.split(':').next();
    Diagnostic::warning(source, span, message, hint).fixed_by_respelling(name, meant.filter(keeps_prefix))
}
