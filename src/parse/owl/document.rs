//! What the reader of any syntax makes of one OWL document.

use std::fmt::Write;

use foldhash::HashMap;

use crate::base::{Budget, StopReason, nfc, shortened};
use crate::kb::owl::{Axiom, Literal, Name, STANDARD_PREFIXES, Vocabulary};
use crate::kb::{Diagnostic, Source, Span};
use crate::parse::syntax::canonical_number;

pub(super) const LABEL: &str = "rdfs:label";

pub(crate) struct ParsedAxiom {
    pub axiom: Axiom,
    pub label: Option<String>,
    pub weight: Option<String>,
    pub span: Span,
}

pub(crate) struct Import {
    pub name: Name,
    pub span: Span,
}

#[derive(Default)]
pub(crate) struct Document {
    pub axioms: Vec<ParsedAxiom>,
    /// The classes that it declares.
    pub classes: Vec<Name>,
    /// Its ontology IRI and version IRI, by which others may import it.
    pub names: Vec<Name>,
    pub imports: Vec<Import>,
    /// The byte at which it ends. In functional syntax, rules may follow.
    pub end: usize,
}

/// An annotation of an axiom, whose value is a literal.
pub(super) struct Annotation {
    pub property: Name,
    pub value: Literal,
}

/// Something that an ontology holds directly.
pub(super) enum Item {
    Axiom(Axiom),
    Import(Name),
    ClassDeclaration(Name),
    Label {
        subject: Name,
        label: Literal,
    },
    /// Any other declaration or annotation.
    Ignored,
}

pub(super) struct DocumentBuilder<'a> {
    pub source: &'a Source,
    pub vocabulary: &'a mut Vocabulary,
    pub budget: &'a mut Budget,
    pub document: Document,
    /// The number of documents before this one, which keeps its blank nodes apart from theirs.
    index: usize,
    /// The prefixes of this file, which may differ from those of the vocabulary.
    namespaces: HashMap<String, String>,
}

impl<'a> DocumentBuilder<'a> {
    pub fn new(
        source: &'a Source,
        index: usize,
        vocabulary: &'a mut Vocabulary,
        budget: &'a mut Budget,
    ) -> Self {
        let namespaces = STANDARD_PREFIXES.iter().map(|&(prefix, iri)| (prefix.into(), iri.into())).collect();
        let document = Document { end: source.text().len(), ..Document::default() };
        Self { source, vocabulary, budget, document, index, namespaces }
    }

    pub fn declare_prefix(&mut self, prefix: &str, namespace: &str) {
        self.vocabulary.declare_prefix(prefix, namespace);
        self.namespaces.insert(prefix.into(), namespace.into());
    }

    /// A name that can be typed among rules, and that no other blank node has.
    pub fn blank_node_name(&self, label: &str) -> Name {
        let mut name = String::from("_:");
        for character in label.trim_start_matches("_:").chars() {
            if character.is_alphanumeric() {
                name.push(character);
            } else {
                write!(name, "_{:x}_", u32::from(character)).expect("a string takes any text");
            }
        }
        if self.index > 0 {
            write!(name, "__{}", self.index).expect("a string takes any text");
        }
        name.into()
    }

    /// The name for `prefix:local`.
    pub fn expand_prefixed(&mut self, written: &str, span: Span) -> Result<Name, Diagnostic> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        if prefix == "_" {
            return Ok(self.blank_node_name(local));
        }
        let Some(namespace) = self.namespaces.get(prefix) else {
            let message = format!("the prefix `{}:` is not declared", shortened(prefix, 40));
            let hint = "declare it at the top, or write the whole IRI";
            return Err(Diagnostic::error(self.source, span, message, hint));
        };
        Ok(self.vocabulary.intern(&format!("{namespace}{local}")))
    }

    /// An axiom takes its label from `annotations`, and its weight too unless `weight` gives one.
    pub fn add(
        &mut self,
        item: Item,
        annotations: &[Annotation],
        weight: Option<String>,
        span: Span,
    ) -> Result<(), StopReason> {
        self.budget.tick()?;
        self.budget.progress.count = self.document.axioms.len();
        match item {
            Item::Axiom(axiom) => {
                let weight = weight.or_else(|| probability(annotations));
                self.document.axioms.push(ParsedAxiom { axiom, label: label(annotations), weight, span });
            }
            Item::Import(name) => self.document.imports.push(Import { name, span }),
            Item::ClassDeclaration(name) => self.document.classes.push(name),
            Item::Label { subject, label } => self.vocabulary.add_label(&subject, &label),
            Item::Ignored => {}
        }
        Ok(())
    }
}

fn label(annotations: &[Annotation]) -> Option<String> {
    let annotation = annotations.iter().find(|annotation| &*annotation.property == LABEL)?;
    let label = nfc(annotation.value.lexical_form.trim()).replace(char::is_control, " ");
    (!label.is_empty()).then_some(label)
}

/// The value of an annotation property whose local name is `probability`, in whatever namespace.
fn probability(annotations: &[Annotation]) -> Option<String> {
    let annotation = annotations.iter().find(|annotation| {
        annotation.property.trim_end_matches('>').rsplit([':', '#']).next() == Some("probability")
    })?;
    Some(canonical_number(annotation.value.lexical_form.trim()).ok()?.into_owned())
}
