//! Reads OWL/XML, whose elements are the constructors of functional syntax. Each becomes a tree when it
//! closes.

use oxiri::IriRef;
use quick_xml::events::{BytesStart, Event};

use super::convert::add_item;
use super::document::DocumentBuilder;
use super::errors::{error_at, span_at, too_deep};
use super::tree::Tree;
use super::xml::XmlText;
use crate::kb::owl::{Literal, MAX_DEPTH, Name};
use crate::kb::{Diagnostic, Span};
use crate::parse::error::ReadError;

/// The elements that stand for a name.
const ENTITIES: [&str; 7] = [
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "NamedIndividual",
    "Datatype",
    "Variable",
];

#[derive(Default)]
struct Element {
    name: String,
    start: usize,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Child>,
}

/// A name alone does not show whether it is of a class or a property, so the name of its element is kept.
struct Child {
    element: String,
    tree: Tree,
}

impl Element {
    fn new(tag: &BytesStart, start: usize, xml: &XmlText) -> Result<Self, quick_xml::Error> {
        let decode = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let escaped = decode(&attribute.value);
            let value = quick_xml::escape::unescape_with(&escaped, |name| xml.entities.resolve(name))?;
            attributes.push((decode(attribute.key.local_name().as_ref()), value.into_owned()));
        }
        Ok(Self { name: decode(tag.local_name().as_ref()), start, attributes, ..Self::default() })
    }

    fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }
}

/// Resolves as RFC 3986 does, except where editors mean something else. They cut the base off the front of an
/// IRI, so they write `/A` for `http://example.org/zoo/A` under the base `http://example.org/zoo`.
fn resolve_iri(base: &str, iri: &str) -> String {
    let has_scheme = iri.split(['/', '#']).next().is_some_and(|start| start.contains(':'));
    let is_sibling = iri.starts_with(char::is_alphanumeric) && base.contains('/') && !base.ends_with('#');
    if has_scheme {
        iri.into()
    } else if iri.starts_with('#') || is_sibling {
        IriRef::parse_unchecked(base).resolve_unchecked(iri).into_inner()
    } else {
        format!("{base}{iri}")
    }
}

struct OwlXmlReader<'a, 'b> {
    builder: &'a mut DocumentBuilder<'b>,
    base: String,
    /// From the root down.
    open_elements: Vec<Element>,
}

impl OwlXmlReader<'_, '_> {
    fn name(&mut self, iri: &str) -> Name {
        self.builder.vocabulary.intern(&resolve_iri(&self.base, iri.trim()))
    }

    fn open(&mut self, element: Element) {
        if self.open_elements.is_empty() {
            self.base =
                element.attribute("base").or(element.attribute("ontologyIRI")).unwrap_or_default().into();
            for iri in ["ontologyIRI", "versionIRI"].into_iter().filter_map(|name| element.attribute(name)) {
                self.builder.document.names.push(self.builder.vocabulary.intern(iri));
            }
        }
        self.open_elements.push(element);
    }

    fn close(&mut self, end: usize) -> Result<(), ReadError> {
        let Some(element) = self.open_elements.pop() else { return Ok(()) };
        if self.open_elements.is_empty() {
            return Ok(());
        }
        if element.name == "Prefix" {
            let [prefix, namespace] = ["name", "IRI"].map(|name| element.attribute(name).unwrap_or_default());
            self.builder.declare_prefix(prefix, namespace);
            return Ok(());
        }
        let name = element.name.clone();
        let span = Span::new(element.start, end);
        let trees = self.trees_of(element, span)?;
        if let [_root, .., parent] = &mut self.open_elements[..] {
            parent.children.extend(trees.into_iter().map(|tree| Child { element: name.clone(), tree }));
            Ok(())
        } else {
            add_item(self.builder, &trees[0], None, span)
        }
    }

    /// What an element is in functional syntax. That is one tree, except for a facet with its value.
    fn trees_of(&mut self, element: Element, span: Span) -> Result<Vec<Tree>, Diagnostic> {
        let source = self.builder.source;
        let missing = |attribute: &str| {
            Diagnostic::error(
                source,
                span,
                format!("`{}` lacks `{attribute}`", element.name),
                "add that attribute",
            )
        };
        let required = |attribute: &str| element.attribute(attribute).ok_or_else(|| missing(attribute));
        let apply = |constructor: &str, parts| Tree::apply(constructor, parts, source, span);
        let trees = |children: Vec<Child>| children.into_iter().map(|child| child.tree);
        let tree = match &*element.name {
            name if ENTITIES.contains(&name) => {
                match (element.attribute("IRI"), element.attribute("abbreviatedIRI")) {
                    (Some(iri), _) => Tree::Name(self.name(iri)),
                    (None, Some(prefixed)) => Tree::Name(self.builder.expand_prefixed(prefixed, span)?),
                    (None, None) => return Err(missing("IRI")),
                }
            }
            "IRI" => Tree::Name(self.name(&element.text)),
            "AbbreviatedIRI" => Tree::Name(self.builder.expand_prefixed(element.text.trim(), span)?),
            "AnonymousIndividual" => Tree::Name(self.builder.blank_node_name(required("nodeID")?)),
            "Import" => apply("Import", vec![Tree::Name(self.name(&element.text))])?,
            "Literal" => Tree::Literal(self.literal(&element)),
            "FacetRestriction" => {
                let facet = Tree::Name(self.name(required("facet")?));
                return Ok([facet].into_iter().chain(trees(element.children)).collect());
            }
            "Declaration" if element.children.last().is_some_and(|child| child.element == "Class") => {
                let class = apply("Class", trees(element.children).next_back().into_iter().collect())?;
                apply("Declaration", vec![class])?
            }
            "HasKey" => {
                let (mut parts, mut object_properties, mut data_properties) =
                    (Vec::new(), Vec::new(), Vec::new());
                for child in element.children {
                    match &*child.element {
                        "ObjectProperty" | "ObjectInverseOf" => object_properties.push(child.tree),
                        "DataProperty" => data_properties.push(child.tree),
                        _ => parts.push(child.tree),
                    }
                }
                parts.extend([apply("", object_properties)?, apply("", data_properties)?]);
                apply("HasKey", parts)?
            }
            name if name.ends_with("Cardinality") => {
                let count = required("cardinality")?.trim().parse().map_err(|_| missing("cardinality"))?;
                apply(name, [Tree::Count(count)].into_iter().chain(trees(element.children)).collect())?
            }
            name => apply(name, trees(element.children).collect())?,
        };
        Ok(vec![tree])
    }

    fn literal(&mut self, element: &Element) -> Literal {
        if let Some(tag) = element.attribute("lang").filter(|tag| !tag.is_empty()) {
            Literal::with_language(&element.text, tag)
        } else if let Some(datatype) = element.attribute("datatypeIRI") {
            Literal::with_datatype(&element.text, self.name(datatype))
        } else {
            Literal::plain(&element.text)
        }
    }

    fn push_text(&mut self, text: &str) {
        if let [_root, .., innermost] = &mut self.open_elements[..] {
            innermost.text += text;
        }
    }
}

pub(super) fn read_document(xml: &XmlText, builder: &mut DocumentBuilder) -> Result<(), ReadError> {
    let source = builder.source;
    let mut events = quick_xml::Reader::from_str(&xml.text);
    events.config_mut().expand_empty_elements = true;
    let mut reader = OwlXmlReader { builder, base: String::new(), open_elements: Vec::new() };
    loop {
        let offset = events.buffer_position() as usize;
        let malformed = |error: quick_xml::Error| {
            error_at(source, offset, error.to_string(), "this must be well-formed XML")
        };
        match events.read_event().map_err(malformed)? {
            Event::Eof => return Ok(()),
            Event::Start(_) if reader.open_elements.len() > MAX_DEPTH => {
                return Err(too_deep(source, span_at(source, offset)).into());
            }
            Event::Start(tag) => reader.open(Element::new(&tag, offset, xml).map_err(malformed)?),
            Event::End(_) => reader.close(events.buffer_position() as usize)?,
            Event::Text(text) => {
                reader.push_text(&text.unescape_with(|name| xml.entities.resolve(name)).map_err(malformed)?);
            }
            Event::CData(text) => reader.push_text(&String::from_utf8_lossy(&text)),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::resolve_iri;

    #[test]
    fn relative_iris_resolve_as_editors_mean_them() {
        for (base, iri, resolved) in [
            ("http://example.org/zoo", "#Lion", "http://example.org/zoo#Lion"),
            ("http://example.org/zoo#", "#Lion", "http://example.org/zoo#Lion"),
            ("http://example.org/zoo#", "Lion", "http://example.org/zoo#Lion"),
            ("http://example.org/zoo", "Lion", "http://example.org/Lion"),
            ("http://example.org", "Lion", "http://example.org/Lion"),
            ("http://example.org/zoo", "/Lion", "http://example.org/zoo/Lion"),
            ("file:/my files/zoo.owx", "big cat", "file:/my files/big cat"),
            ("http://example.org/zoo", "urn:lion", "urn:lion"),
            ("", "#Lion", "#Lion"),
        ] {
            assert_eq!(resolve_iri(base, iri), resolved);
        }
    }
}
