//! RDF, as Oxigraph's parsers give it, in one table that is indexed by subject.

use oxrdf::{Term, TermRef, Triple};

use super::markup::Markup;
use super::{Reading, Unread, place};
use crate::base::{Id, Lists, Names, id_type};
use crate::kb::{Diagnostic, Expr, OWL, RDF, RDFS, Source};

id_type!(/** An IRI, a blank node or a literal. */ NodeId);

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub subject: NodeId,
    pub predicate: NodeId,
    pub object: NodeId,
    /// A byte of the line on which it ends.
    pub offset: u32,
}

#[derive(Default)]
pub(super) struct Triples {
    /// `owl:Class` and the like for the built-in names, `<` before any other IRI, `_` before a blank node's label,
    /// and a literal with `<` before its datatype.
    pub nodes: Names<NodeId>,
    pub all: Vec<Arc>,
    pub from: Lists<NodeId, Arc>,
    key: String,
}

impl Triples {
    fn node(&mut self, term: TermRef) -> NodeId {
        self.key.clear();
        match term {
            TermRef::NamedNode(node) => {
                let short = [("owl:", OWL), ("rdf:", RDF), ("rdfs:", RDFS)]
                    .into_iter()
                    .find_map(|(prefix, iri)| Some([prefix, node.as_str().strip_prefix(iri)?]));
                self.key.extend(short.unwrap_or(["<", node.as_str()]));
            }
            TermRef::BlankNode(node) => self.key.extend(["_", node.as_str()]),
            TermRef::Literal(literal) => {
                let suffix = literal.language().map_or_else(
                    || format!("<{}", literal.datatype().as_str()),
                    |tag| format!("@{}", tag.to_ascii_lowercase()),
                );
                self.key = Expr::literal(literal.value(), &suffix).to_string();
            }
        }
        self.nodes.intern(&self.key).0
    }

    fn add(
        &mut self,
        Triple { subject, predicate, object }: Triple,
        offset: usize,
        reading: &mut Reading,
    ) -> Result<(), Unread> {
        let [subject, predicate, object] =
            [subject.into(), predicate.into(), object].map(|term: Term| self.node(term.as_ref()));
        self.all.push(Arc { subject, predicate, object, offset: offset as u32 });
        reading.budget.tick()?;
        Ok(reading.budget.hold(self.nodes.bytes() + 3 * size_of_val(&self.all[..]))?)
    }

    fn finish<'a>(
        mut self,
        prefixes: impl Iterator<Item = (&'a str, &'a str)>,
        reading: &mut Reading,
    ) -> Self {
        let mut prefixes: Vec<_> = prefixes.collect();
        prefixes.sort_unstable();
        prefixes.into_iter().for_each(|(prefix, iri)| reading.declare(prefix, iri));
        self.from = Lists::grouped(self.nodes.len(), self.all.iter().map(|&arc| (arc.subject, arc)));
        self
    }

    pub fn objects<'a>(&'a self, subject: NodeId, predicate: &'a str) -> impl Iterator<Item = NodeId> + 'a {
        self.from[subject]
            .iter()
            .filter(move |arc| &self.nodes[arc.predicate] == predicate)
            .map(|arc| arc.object)
    }

    pub fn object(&self, subject: NodeId, predicate: &str) -> Option<NodeId> {
        self.objects(subject, predicate).next()
    }

    pub fn is_blank(&self, node: NodeId) -> bool {
        self.nodes[node].starts_with('_')
    }

    pub fn is_literal(&self, node: NodeId) -> bool {
        self.nodes[node].starts_with('"')
    }

    /// `None` if it breaks off or goes round.
    pub fn list(&self, mut node: NodeId) -> Option<Vec<NodeId>> {
        let mut items = Vec::new();
        while &self.nodes[node] != "rdf:nil" {
            items.push(self.object(node, "rdf:first").filter(|_| items.len() < self.nodes.len())?);
            node = self.object(node, "rdf:rest")?;
        }
        Some(items)
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }
}

/// Some published files, the OWL primer among them, have a full stop before a `]`. Up to this many are passed over.
const MOST_STRAY_DOTS: usize = 50;

pub(super) fn turtle(reading: &mut Reading) -> Result<Triples, Unread> {
    let (mut text, mut strays) = (std::borrow::Cow::from(reading.source.text().as_bytes()), 0);
    loop {
        match turtle_as_it_is(&text, reading) {
            Err(Unread::Invalid(errors))
                if strays < MOST_STRAY_DOTS
                    && text[errors[0].span.start as usize..]
                        .strip_prefix(b".")
                        .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"]")) =>
            {
                text.to_mut()[errors[0].span.start as usize] = b' ';
                strays += 1;
            }
            result => return result,
        }
    }
}

/// Takes a triple, and a byte of the line on which it ends.
type Take<'a> = &'a mut dyn FnMut(Triple, usize) -> Result<(), Unread>;

fn turtle_as_it_is(text: &[u8], reading: &mut Reading) -> Result<Triples, Unread> {
    let mut triples = Triples::default();
    let parser =
        parse_turtle(reading.source, text, &mut |triple, offset| triples.add(triple, offset, reading))?;
    Ok(triples.finish(parser.prefixes(), reading))
}

fn parse_turtle(
    source: &Source,
    text: &[u8],
    take: Take,
) -> Result<oxttl::turtle::LowLevelTurtleParser, Unread> {
    // It is fed line by line, so that each triple has a place. A long stretch without one is a literal, and is fed faster.
    let (mut parser, mut fed, mut last) = (oxttl::TurtleParser::new().lenient().low_level(), 0, 0);
    while !parser.is_end() {
        let start = text.len().min(fed + (fed - last) / 64 * usize::from(fed - last > 1 << 16));
        let end =
            text[start..].iter().position(|&byte| byte == b'\n').map_or(text.len(), |at| start + at + 1);
        if fed == end {
            parser.end()
        } else {
            parser.extend_from_slice(&text[fed..end])
        }
        while let Some(triple) = parser.parse_next() {
            let triple = triple.map_err(|error| {
                Diagnostic::error(
                    source,
                    place(source, error.location().start.offset as usize),
                    error.message(),
                    "this is read as Turtle or N-Triples",
                )
            })?;
            take(triple, end.saturating_sub(1))?;
            last = end;
        }
        fed = end;
    }
    Ok(parser)
}

pub(super) fn rdf_xml(markup: &Markup, reading: &mut Reading) -> Result<Triples, Unread> {
    let mut triples = Triples::default();
    parse_rdf_xml(reading.source, markup, &mut |triple, offset| triples.add(triple, offset, reading))?;
    Ok(triples.finish(markup.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str())), reading))
}

fn parse_rdf_xml(source: &Source, markup: &Markup, take: Take) -> Result<(), Unread> {
    let mut parser = oxrdfxml::RdfXmlParser::new().lenient().for_slice(&markup.text);
    while let Some(triple) = parser.next() {
        let offset = (parser.buffer_position() as usize).saturating_sub(1);
        take(
            triple.map_err(|error| {
                Diagnostic::error(source, place(source, offset), error.to_string(), "this is read as RDF/XML")
            })?,
            offset,
        )?;
    }
    Ok(())
}

/// Reads RDF as data, with no regard to OWL.
pub(crate) fn each_triple(source: &Source, is_xml: bool, take: Take) -> Result<(), Unread> {
    if is_xml {
        parse_rdf_xml(source, &super::markup::prepare(source)?, take)
    } else {
        parse_turtle(source, source.text().as_bytes(), take).map(drop)
    }
}
