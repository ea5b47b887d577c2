//! Reads the OWL documents among the sources, each in its syntax, and checks them against each other.

use foldhash::HashSet;

use super::detect::{Syntax, syntax};
use super::document::{Document, DocumentBuilder, PropertyKinds};
use super::properties::{is_misread, property_kinds};
use super::xml::XmlText;
use super::{functional, owl_xml, rdf};
use crate::base::Budget;
use crate::kb::owl::{Name, Vocabulary};
use crate::kb::{Diagnostic, Language, Source, Span, iri};
use crate::parse::builder::Builder;
use crate::parse::error::{ReadError, file_error};

/// Reads the OWL document with which the builder's source starts, if there is one.
fn read_document(mut builder: DocumentBuilder) -> Result<Option<Document>, ReadError> {
    let source = builder.source;
    let Some(syntax) = syntax(source.text()) else {
        if source.options().language != Some(Language::Owl) {
            return Ok(None);
        }
        let hint = "the syntaxes that are read are functional, RDF/XML, OWL/XML, Turtle and N-Triples; for rules and typed axioms, choose that format: --format dl";
        let mut error = file_error(source.name(), "this does not start as an OWL document does", hint).with_page_hint(
            "the syntaxes that are read are functional, RDF/XML, OWL/XML, Turtle and N-Triples; rules and typed axioms are in the Wherefore format",
        );
        error.suggested_format = Some(Language::Dl);
        return Err(error.into());
    };
    match syntax {
        Syntax::Functional => functional::read_document(&mut builder)?,
        Syntax::Turtle => rdf::read_turtle(&mut builder)?,
        Syntax::Xml => {
            let xml = XmlText::new(source)?;
            if xml.is_owl_xml {
                owl_xml::read_document(&xml, &mut builder)?;
            } else {
                rdf::read_rdf_xml(&xml, &mut builder)?;
            }
        }
    }
    Ok(Some(builder.document))
}

/// For each source, the document with which it starts. The builder gets their vocabulary and their warnings.
pub(super) fn read_documents(
    builder: &mut Builder,
    sources: &[Source],
    budget: &mut Budget,
) -> Result<Vec<Option<Document>>, ReadError> {
    let mut vocabulary = Vocabulary::default();
    let mut documents: Vec<Option<Document>> = Vec::new();
    let unknown_kinds = PropertyKinds::default();
    for source in sources {
        let index = documents.iter().flatten().count();
        documents.push(read_document(DocumentBuilder::new(
            source,
            index,
            &mut vocabulary,
            &unknown_kinds,
            budget,
        ))?);
    }
    let kinds = property_kinds(documents.iter().flatten());
    let with_sources = documents.iter_mut().zip(sources).filter(|(document, _)| document.is_some());
    for (index, (document, source)) in with_sources.enumerate() {
        if document.take_if(|document| is_misread(document, &kinds, &vocabulary)).is_some() {
            *document = read_document(DocumentBuilder::new(source, index, &mut vocabulary, &kinds, budget))?;
        }
    }
    for (document, source) in documents.iter_mut().zip(sources) {
        let Some(document) = document else { continue };
        builder.diagnostics.extend(document.warnings.drain(..));
        builder.diagnostics.extend(missing_base_warning(document, source, &vocabulary));
    }
    vocabulary.index_short_names();
    check_imports(builder, &documents, sources);
    builder.vocabulary = Some(vocabulary.into());
    Ok(documents)
}

/// Without a base, a relative IRI stays relative. That matters if the name that it most likely means is used too.
fn missing_base_warning(document: &Document, source: &Source, vocabulary: &Vocabulary) -> Option<Diagnostic> {
    let bases = || document.namespaces.iter().filter(|namespace| iri::has_scheme(namespace));
    let (relative, absolute) = document.relative_iris.iter().find_map(|relative| {
        let absolute = bases().find_map(|base| vocabulary.find(&iri::resolve(Some(base), relative)));
        Some((relative, absolute.filter(|name| !document.names.contains(name))?))
    })?;
    let message = format!("this file has no base, so <{relative}> and {absolute} are different names");
    let hint = "declare a base with `xml:base` or `@base`, or write the IRIs in full";
    Some(Diagnostic::warning(source, Span::default(), message, hint))
}

/// Records each import that none of the documents is, and warns of it.
fn check_imports(builder: &mut Builder, documents: &[Option<Document>], sources: &[Source]) {
    fn stem(name: &Name) -> &str {
        name.trim_end_matches(['>', '#', '/'])
    }
    let given: HashSet<_> =
        documents.iter().flatten().flat_map(|document| &document.names).map(stem).collect();
    for (document, source) in documents.iter().zip(sources) {
        let imports = document.iter().flat_map(|document| &document.imports);
        for import in imports.filter(|import| !given.contains(stem(&import.name))) {
            let message = format!("{} is imported, but not among the files", import.name);
            let hint = "imports are never fetched: download it, and open it with this one";
            builder.diagnostics.push(Diagnostic::warning(source, import.span, message, hint));
            builder.kb.missing_imports.push(import.name.clone());
        }
    }
}
