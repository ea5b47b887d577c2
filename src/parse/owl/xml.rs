//! Makes an XML text safe for the parsers: no entity is external, none expands without bound, and every
//! element is closed.

use foldhash::HashMap;
use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape_with};
use quick_xml::events::{BytesStart, Event};

use super::errors::error_at;
use crate::kb::{Diagnostic, Source};

/// Entities may add this many bytes, and ten times the length of the file up to
/// [`MAX_PROPORTIONAL_EXPANSION`].
const BASE_EXPANSION: usize = 10 << 20;
const MAX_PROPORTIONAL_EXPANSION: usize = 200 << 20;

pub(super) struct XmlText {
    /// As long as the source, so that offsets agree.
    pub text: String,
    pub entities: Entities,
    /// The prefixes that the root element declares, each with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// If not, it is read as RDF/XML.
    pub is_owl_xml: bool,
}

/// The declared entities, with their values expanded.
#[derive(Default)]
pub(super) struct Entities(HashMap<String, String>);

impl Entities {
    pub fn resolve(&self, name: &str) -> Option<&str> {
        resolve_xml_entity(name).or_else(|| self.0.get(name).map(String::as_str))
    }

    /// Leaves the text as it is if it refers to an unknown entity.
    fn expand(&self, text: &str) -> String {
        unescape_with(text, |name| self.resolve(name)).map_or(text.into(), String::from)
    }
}

/// Bounds the growth of a text under expansion, without expanding it.
struct ExpansionLimit<'a> {
    source: &'a Source,
    remaining_bytes: usize,
    /// The longest value that each entity has been declared with.
    max_lens: HashMap<&'a str, usize>,
}

impl ExpansionLimit<'_> {
    /// Accounts for the references in `text`, which is at `start` in the source, and bounds its expanded
    /// length.
    fn charge(&mut self, text: &str, start: usize) -> Result<usize, Diagnostic> {
        let mut expanded_len = text.len();
        for (offset, _) in text.match_indices('&') {
            let rest = &text[offset + 1..];
            let name = rest.find([';', '&']).map(|end| &rest[..end]);
            let added = name.and_then(|name| self.max_lens.get(name)).copied().unwrap_or(0);
            self.remaining_bytes = self.remaining_bytes.checked_sub(added).ok_or_else(|| {
                let hint = "entities are for short things, such as namespaces";
                error_at(self.source, start + offset, "the entities expand to too much text", hint)
            })?;
            expanded_len += added;
        }
        Ok(expanded_len)
    }
}

struct EntityDeclaration<'a> {
    name: &'a str,
    value: &'a str,
    /// The offset of the opening quote.
    quote: usize,
}

const ENTITY_KEYWORD: &str = "<!ENTITY";

fn entity_declaration(source: &Source, start: usize) -> Result<EntityDeclaration<'_>, Diagnostic> {
    let rest =
        source.text()[start + ENTITY_KEYWORD.len()..].trim_start().trim_start_matches('%').trim_start();
    let (name, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    let rest = rest.trim_start();
    if rest.starts_with("SYSTEM") || rest.starts_with("PUBLIC") {
        return Err(error_at(
            source,
            start,
            "an external entity, which is never read",
            "put its text into this file",
        ));
    }
    let quote = rest.chars().next().filter(|first| matches!(first, '\'' | '"'));
    let Some((value, _)) = quote.and_then(|quote| rest[1..].split_once(quote)) else {
        let hint = "write it as in `<!ENTITY ex \"http://example.org/\">`";
        return Err(error_at(source, start, "this entity has no value in quotes", hint));
    };
    Ok(EntityDeclaration { name, value, quote: source.text().len() - rest.len() })
}

/// Reads the entities of `source`. In `text`, its copy, their values get double quotes, the only ones that
/// the RDF parser knows.
fn read_entities(source: &Source, text: &mut String) -> Result<Entities, Diagnostic> {
    let remaining_bytes = BASE_EXPANSION + text.len().saturating_mul(10).min(MAX_PROPORTIONAL_EXPANSION);
    let mut limit = ExpansionLimit { source, remaining_bytes, max_lens: HashMap::default() };
    let mut entities = Entities::default();
    // A declaration inside a comment counts too, as it does for the RDF parser.
    for (start, _) in source.text().match_indices(ENTITY_KEYWORD) {
        let EntityDeclaration { name, value, quote } = entity_declaration(source, start)?;
        for offset in [quote, quote + 1 + value.len()] {
            text.replace_range(offset..=offset, "\"");
        }
        let expanded_len = limit.charge(value, quote)?;
        let max_len = limit.max_lens.entry(name).or_default();
        *max_len = expanded_len.max(*max_len);
        let expanded = entities.expand(value);
        entities.0.entry(name.into()).or_insert(expanded);
    }
    limit.charge(source.text(), 0)?;
    Ok(entities)
}

fn root_element(text: &str) -> Option<BytesStart<'_>> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => return Some(tag),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// The parsers take a file that is cut off between two elements for a whole one, so this checks that it is
/// not.
fn check_balance(source: &Source, text: &str) -> Result<(), Diagnostic> {
    let error = |offset, message: &str| {
        Err(error_at(source, offset, message, "is the file whole, and is it RDF/XML or OWL/XML?"))
    };
    let mut reader = Reader::from_str(text);
    let mut open_offsets = Vec::new();
    let mut has_root = false;
    loop {
        let offset = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Eof) if !has_root => return error(offset, "this XML has no element"),
            Ok(Event::Eof) => {
                return open_offsets
                    .pop()
                    .map_or(Ok(()), |start| error(start, "this element is never closed"));
            }
            Ok(Event::Start(tag)) if !has_root && tag.name().as_ref().eq_ignore_ascii_case(b"html") => {
                return error(offset, "this is a web page, and no ontology");
            }
            Ok(Event::Start(_)) => {
                has_root = true;
                open_offsets.push(offset);
            }
            Ok(Event::Empty(_)) => has_root = true,
            Ok(Event::End(_)) => _ = open_offsets.pop(),
            Ok(_) => {}
            Err(malformed) => return error(reader.error_position() as usize, &malformed.to_string()),
        }
    }
}

impl XmlText {
    pub fn new(source: &Source) -> Result<Self, Diagnostic> {
        let mut text = source.text().to_owned();
        let entities = read_entities(source, &mut text)?;
        // The text is decoded already, so a declaration of its encoding is blanked out.
        if text.trim_start().starts_with("<?xml ")
            && let Some(end) = text.find("?>")
        {
            text.replace_range(..end + 2, &" ".repeat(end + 2));
        }
        check_balance(source, &text)?;
        let mut prefixes = Vec::new();
        let mut is_owl_xml = false;
        if let Some(root) = root_element(&text) {
            let attributes = || root.attributes().flatten();
            for binding in attributes().filter(|attribute| attribute.key.as_namespace_binding().is_some()) {
                let [key, iri] = [binding.key.as_ref(), &binding.value].map(String::from_utf8_lossy);
                let prefix = key.split_once(':').map_or("", |(_, prefix)| prefix);
                prefixes.push((prefix.into(), entities.expand(&iri)));
            }
            let is_rdf = attributes().any(|attribute| attribute.key.local_name().as_ref() == b"about");
            is_owl_xml = root.local_name().as_ref() == b"Ontology" && !is_rdf;
        }
        Ok(Self { text, entities, prefixes, is_owl_xml })
    }
}
