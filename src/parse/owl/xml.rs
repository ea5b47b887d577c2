//! OWL/XML, whose elements are the constructors of functional syntax.

use quick_xml::events::{BytesStart, Event};

use super::markup::{Markup, resolve};
use super::{Reading, Unread, applied, place, too_deep};
use crate::kb::{DEEPEST, Diagnostic, Expr, Span};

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
    /// Each with the name of its element.
    parts: Vec<(String, Expr)>,
}

impl Element {
    fn new(tag: &BytesStart, start: usize, markup: &Markup) -> Result<Self, quick_xml::Error> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let raw = text(&attribute.value);
            let value = quick_xml::escape::unescape_with(&raw, |name| resolve(&markup.entities, name))?;
            attributes.push((text(attribute.key.local_name().as_ref()), value.into_owned()));
        }
        Ok(Self { name: text(tag.local_name().as_ref()), start, attributes, ..Self::default() })
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == key).map(|(_, value)| value.as_str())
    }
}

/// Editors write the rest of an IRI that starts with the base, which is not always what a web browser would resolve.
fn absolute(base: &str, iri: &str) -> String {
    match base.rsplit_once('/') {
        _ if iri.split(['/', '#']).next().is_some_and(|first| first.contains(':')) => iri.into(),
        _ if iri.starts_with('#') => format!("{}{iri}", base.trim_end_matches('#')),
        Some((folder, _)) if iri.starts_with(char::is_alphanumeric) && !base.ends_with('#') => {
            format!("{folder}/{iri}")
        }
        _ => format!("{base}{iri}"),
    }
}

/// The parts that an element gives to the one around it, and the annotations on it.
fn meaning(
    element: Element,
    base: &str,
    span: Span,
    reading: &mut Reading,
) -> Result<(Vec<Expr>, Vec<Expr>), Diagnostic> {
    let source = reading.source;
    let lacks = |what: &str| {
        Diagnostic::error(source, span, format!("`{}` lacks {what}", element.name), "add that attribute")
    };
    let named =
        |reading: &mut Reading, iri: &str| Expr::Name(reading.vocabulary.name(&absolute(base, iri.trim())));
    let own = || element.parts.iter().map(|(_, part)| part.clone());
    let leaf = match &*element.name {
        name if ENTITIES.contains(&name) => match (element.get("IRI"), element.get("abbreviatedIRI")) {
            (Some(iri), _) => named(reading, iri),
            (_, Some(short)) => Expr::Name(reading.prefixed(short, span)?),
            _ => return Err(lacks("`IRI`")),
        },
        "IRI" => named(reading, &element.text),
        "AbbreviatedIRI" => Expr::Name(reading.prefixed(element.text.trim(), span)?),
        "AnonymousIndividual" => {
            Expr::Name(reading.blank(element.get("nodeID").ok_or_else(|| lacks("`nodeID`"))?))
        }
        "Import" => Expr::of("Import", [named(reading, &element.text)]),
        "Literal" => match (element.get("lang").filter(|tag| !tag.is_empty()), element.get("datatypeIRI")) {
            (Some(tag), _) => Expr::literal(&element.text, &format!("@{}", tag.to_ascii_lowercase())),
            (_, Some(datatype)) => Expr::literal(&element.text, &format!("^^{}", named(reading, datatype))),
            _ => Expr::literal(&element.text, ""),
        },
        "FacetRestriction" => {
            let facet = named(reading, element.get("facet").ok_or_else(|| lacks("`facet`"))?);
            return Ok(([facet].into_iter().chain(own()).collect(), Vec::new()));
        }
        name => {
            let of_kind = |is_it: fn(&str) -> bool| {
                element.parts.iter().filter(move |(kind, _)| is_it(kind)).map(|(_, part)| part.clone())
            };
            let parts = match (name, element.parts.last()) {
                ("Declaration", Some((kind, part))) if kind == "Class" => {
                    vec![Expr::of("Class", [part.clone()])]
                }
                ("HasKey", _) => {
                    let keys = [
                        of_kind(|kind| matches!(kind, "ObjectProperty" | "ObjectInverseOf")),
                        of_kind(|kind| kind == "DataProperty"),
                    ];
                    let class = of_kind(|kind| {
                        !matches!(kind, "ObjectProperty" | "ObjectInverseOf" | "DataProperty")
                    });
                    class.chain(keys.map(|list| Expr::of("", list))).collect()
                }
                _ if name.ends_with("Cardinality") => {
                    let count = element
                        .get("cardinality")
                        .and_then(|count| count.trim().parse().ok())
                        .ok_or_else(|| lacks("`cardinality`"))?;
                    [Expr::Count(count)].into_iter().chain(own()).collect()
                }
                _ => own().collect(),
            };
            return applied(source, span, name, parts).map(|(expr, annotations)| (vec![expr], annotations));
        }
    };
    Ok((vec![leaf], Vec::new()))
}

pub(super) fn read(markup: &Markup, reading: &mut Reading) -> Result<(), Unread> {
    let (source, mut reader) = (reading.source, quick_xml::Reader::from_str(&markup.text));
    reader.config_mut().expand_empty_elements = true;
    let (mut open, mut base) = (Vec::<Element>::new(), String::new());
    loop {
        let at = reader.buffer_position() as usize;
        let invalid = |error: quick_xml::Error| {
            Diagnostic::error(source, place(source, at), error.to_string(), "this must be well-formed XML")
        };
        let text = match reader.read_event().map_err(invalid)? {
            Event::Eof => return Ok(()),
            Event::Start(_) if open.len() > DEEPEST => return Err(too_deep(source, place(source, at)).into()),
            Event::Start(tag) => {
                let element = Element::new(&tag, at, markup).map_err(invalid)?;
                if open.is_empty() {
                    base = element.get("base").or(element.get("ontologyIRI")).unwrap_or_default().into();
                    let names = ["ontologyIRI", "versionIRI"].into_iter().filter_map(|key| element.get(key));
                    reading.document.names.extend(names.map(|iri| reading.vocabulary.name(iri)));
                }
                open.push(element);
                continue;
            }
            Event::End(_) => {
                let Some(element) = open.pop().filter(|_| !open.is_empty()) else { continue };
                if element.name == "Prefix" {
                    reading.declare(
                        element.get("name").unwrap_or_default(),
                        element.get("IRI").unwrap_or_default(),
                    );
                    continue;
                }
                let (name, span) =
                    (element.name.clone(), Span::new(element.start, reader.buffer_position() as usize));
                let (mut parts, annotations) = meaning(element, &base, span, reading)?;
                match &mut open[..] {
                    [_, .., parent] => {
                        parent.parts.extend(parts.into_iter().map(|part| (name.clone(), part)))
                    }
                    _ => reading.take((parts.swap_remove(0), annotations), None, span)?,
                }
                continue;
            }
            Event::Text(text) => {
                text.unescape_with(|name| resolve(&markup.entities, name)).map_err(invalid)?.into_owned()
            }
            Event::CData(text) => String::from_utf8_lossy(&text).into_owned(),
            _ => continue,
        };
        open.iter_mut().skip(1).last().into_iter().for_each(|element| element.text += &text);
    }
}
