//! Reads OWL from RDF, after the W3C's *OWL 2 Mapping to RDF Graphs*. It is more lenient, since published
//! ontologies often leave out declarations.
//!
//! `triples` drives Oxigraph's parsers, and `graph` indexes what they give. `expressions` reads the class
//! expression or the data range that a node describes, and `axioms` the axiom that a triple states.

mod axioms;
mod expressions;
mod graph;
mod triples;

pub(crate) use triples::{RdfSyntax, for_each_triple};

use super::document::DocumentBuilder;
use super::xml::XmlText;
use crate::parse::error::ReadError;

pub(super) fn read_turtle(builder: &mut DocumentBuilder) -> Result<(), ReadError> {
    axioms::add_items(&triples::turtle_graph(builder)?, builder)
}

pub(super) fn read_rdf_xml(xml: &XmlText, builder: &mut DocumentBuilder) -> Result<(), ReadError> {
    axioms::add_items(&triples::rdf_xml_graph(xml, builder)?, builder)
}
