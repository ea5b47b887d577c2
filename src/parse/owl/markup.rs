//! Makes an XML text safe for the parsers: no entity is external, and none expands without measure.

use foldhash::HashMap;

use super::place;
use crate::kb::{Diagnostic, Source};

/// Entities may add this many bytes, and ten times the length of the file.
const MOST_ADDED: usize = 10 << 20;

pub(super) struct Markup {
    /// As long as the source, so that offsets agree.
    pub text: String,
    pub entities: HashMap<String, String>,
    /// Those that the root element declares.
    pub prefixes: Vec<(String, String)>,
    pub is_owl_xml: bool,
}

/// The names in `&name;`, each with its offset.
fn references(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.match_indices('&').filter_map(|(at, _)| {
        let end = text[at + 1..].find([';', '&'])?;
        Some((at, &text[at + 1..][..end]))
    })
}

pub(super) fn prepare(source: &Source) -> Result<Markup, Diagnostic> {
    let (original, mut entities) = (source.text(), HashMap::<String, String>::default());
    let (mut text, mut room) =
        (original.to_owned(), MOST_ADDED + original.len().saturating_mul(10).min(200 << 20));
    let error = |at, message: &str, hint| Diagnostic::error(source, place(source, at), message, hint);
    // The longest that each name has stood for. A declaration in a comment counts too, as it does for the RDF parser.
    let mut longest = HashMap::<&str, usize>::default();
    let mut spend = |part: &str, start: usize, longest: &HashMap<&str, usize>| {
        references(part).try_fold(part.len(), |len, (at, name)| {
            let added = longest.get(name).copied().unwrap_or(0);
            room = room.checked_sub(added).ok_or_else(|| {
                error(
                    start + at,
                    "the entities expand to too much text",
                    "entities are for short things, such as namespaces",
                )
            })?;
            Ok(len + added)
        })
    };
    for (at, _) in original.match_indices("<!ENTITY") {
        let rest = original[at + 8..].trim_start().trim_start_matches('%').trim_start();
        let (name, rest) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let rest = rest.trim_start();
        if rest.starts_with("SYSTEM") || rest.starts_with("PUBLIC") {
            return Err(error(at, "an external entity, which is never read", "put its text into this file"));
        }
        let Some((value, _)) = rest
            .chars()
            .next()
            .filter(|own| "'\"".contains(*own))
            .and_then(|quote| rest[1..].split_once(quote))
        else {
            return Err(error(
                at,
                "this entity has no value in quotes",
                "write it as in `<!ENTITY ex \"http://example.org/\">`",
            ));
        };
        let start = original.len() - rest.len();
        // The RDF parser knows only double quotes.
        text.replace_range(start..=start, "\"");
        text.replace_range(start + 1 + value.len()..=start + 1 + value.len(), "\"");
        let len = spend(value, start, &longest)?;
        longest.entry(name).and_modify(|known| *known = len.max(*known)).or_insert(len);
        let expanded = expanded(&entities, value);
        entities.entry(name.into()).or_insert(expanded);
    }
    spend(original, 0, &longest)?;
    // The text is decoded already, whatever its declaration says.
    if let Some(end) = original.trim_start().starts_with("<?xml ").then(|| original.find("?>")).flatten() {
        text.replace_range(..end + 2, &" ".repeat(end + 2));
    }
    let mut reader = quick_xml::Reader::from_str(&text);
    let mut prefixes = Vec::new();
    let is_owl_xml = loop {
        match reader.read_event() {
            Ok(quick_xml::events::Event::Start(tag) | quick_xml::events::Event::Empty(tag)) => {
                for own in tag.attributes().flatten().filter(|own| own.key.as_namespace_binding().is_some()) {
                    let [key, iri] = [own.key.as_ref(), &own.value].map(String::from_utf8_lossy);
                    prefixes.push((
                        key.split_once(':').map_or("", |(_, prefix)| prefix).into(),
                        expanded(&entities, &iri),
                    ));
                }
                let is_rdf = tag.attributes().flatten().any(|own| own.key.local_name().as_ref() == b"about");
                break tag.local_name().as_ref() == b"Ontology" && !is_rdf;
            }
            Ok(quick_xml::events::Event::Eof) | Err(_) => break false,
            Ok(_) => {}
        }
    };
    check_balance(source, &text)?;
    Ok(Markup { text, entities, prefixes, is_owl_xml })
}

fn expanded(entities: &HashMap<String, String>, text: &str) -> String {
    quick_xml::escape::unescape_with(text, |name| resolve(entities, name)).map_or(text.into(), String::from)
}

pub(super) fn resolve<'a>(entities: &'a HashMap<String, String>, name: &str) -> Option<&'a str> {
    quick_xml::escape::resolve_xml_entity(name).or_else(|| entities.get(name).map(String::as_str))
}

/// The parsers take a file that is cut off between two elements for a whole one.
fn check_balance(source: &Source, text: &str) -> Result<(), Diagnostic> {
    use quick_xml::events::Event;
    let (mut reader, mut open, mut has_root) = (quick_xml::Reader::from_str(text), Vec::new(), false);
    loop {
        let at = reader.buffer_position() as usize;
        let (at, message) = match reader.read_event() {
            Ok(Event::Eof) if !has_root => (at, "this XML has no element".into()),
            Ok(Event::Eof) => match open.pop() {
                Some(at) => (at, "this element is never closed".into()),
                None => return Ok(()),
            },
            Ok(Event::Start(tag)) if !has_root && tag.name().as_ref().eq_ignore_ascii_case(b"html") => {
                (at, "this is a web page, and no ontology".into())
            }
            Ok(event) => {
                has_root |= matches!(event, Event::Start(_) | Event::Empty(_));
                match event {
                    Event::Start(_) => open.push(at),
                    Event::End(_) => drop(open.pop()),
                    _ => {}
                }
                continue;
            }
            Err(error) => (reader.error_position() as usize, error.to_string()),
        };
        return Err(Diagnostic::error(
            source,
            place(source, at),
            message,
            "is the file whole, and is it RDF/XML or OWL/XML?",
        ));
    }
}
