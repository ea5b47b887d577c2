//! Reads OWL documents, in any of five syntaxes, and axioms that are typed among rules.

mod functional;
mod mapping;
mod markup;
mod notation;
mod triples;
mod write;
mod xml;

pub(super) use notation::{Likeness, as_role_axiom, likeness, typed_axiom};
pub(super) use triples::each_triple;
pub(crate) use write::{document_text, header};

use super::Unread;
use crate::base::{Budget, shortened};
use crate::kb::{
    Diagnostic, Expr, Name, Source, Span, Vocabulary, construct, constructs, literal_parts, nearest,
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Syntax {
    Functional,
    /// RDF/XML or OWL/XML.
    Xml,
    /// N-Triples too.
    Turtle,
}

fn after_word(text: &str) -> &str {
    text.trim_start_matches(|own: char| own.is_alphanumeric() || "_-.".contains(own)).trim_start()
}

/// The syntax that a text is in, if it is OWL. No text of the rule language is taken for OWL.
pub(crate) fn syntax(mut text: &str) -> Option<Syntax> {
    loop {
        text = text.trim_start();
        let Some(comment) = text.strip_prefix('#') else { break };
        text = comment.trim_start_matches(|own| !matches!(own, '\n' | '\r'));
    }
    let after = |word| {
        text.strip_prefix(word)
            .and_then(|rest: &str| rest.trim_start().strip_prefix('('))
            .map(str::trim_start)
    };

    let opens_ontology = |rest: &str| match rest.strip_prefix(')') {
        Some(rest) => !rest.trim_start().starts_with(['.', ',', '-', '→', '←', '∧', '<', ':']),
        None => rest.starts_with(['<', '#']) || after_word(rest).starts_with(['(', ':']),
    };
    let starts = |word: &str| text.get(..word.len()).is_some_and(|own| own.eq_ignore_ascii_case(word));
    if after("Prefix").is_some_and(|rest| after_word(rest).starts_with(':'))
        || after("Ontology").is_some_and(opens_ontology)
    {
        Some(Syntax::Functional)
    } else if let Some(tag) = text.strip_prefix('<').filter(|tag| !tag.starts_with('-')) {
        let end = tag.find(|own: char| own == '>' || own.is_whitespace())?;
        let is_tag = tag.starts_with(['?', '!'])
            || !tag[end..].starts_with('>')
            || ["Ontology", "rdf:RDF"].contains(&&tag[..end]);
        Some(if is_tag { Syntax::Xml } else { Syntax::Turtle })
    } else {
        let declares = |word: &str| {
            starts(word)
                && after_word(text[word.len()..].trim_start())
                    .trim_start_matches(':')
                    .trim_start()
                    .starts_with('<')
                && !text.lines().next().is_some_and(|line| line.contains("<-"))
        };
        (["@prefix", "@base", "_:"].into_iter().any(starts) || declares("prefix ") || declares("base "))
            .then_some(Syntax::Turtle)
    }
}

pub(super) struct Stated {
    pub axiom: Expr,
    pub label: Option<String>,
    pub weight: Option<String>,
    pub span: Span,
}

#[derive(Default)]
pub(super) struct Document {
    pub axioms: Vec<Stated>,
    pub classes: Vec<Name>,
    /// The names by which others may import it.
    pub names: Vec<Name>,
    pub imports: Vec<(Name, Span)>,
    /// Where it ends. In functional syntax, rules may follow.
    pub end: usize,
}

/// One document as it is being read.
struct Reading<'a> {
    source: &'a Source,
    /// Keeps the blank nodes of different files apart.
    number: usize,
    vocabulary: &'a mut Vocabulary,
    /// This file's own, which may differ from those of another.
    prefixes: foldhash::HashMap<String, String>,
    budget: &'a mut Budget,
    document: Document,
}

pub(super) fn document(
    source: &Source,
    (syntax, number): (Syntax, usize),
    vocabulary: &mut Vocabulary,
    budget: &mut Budget,
) -> Result<Document, Unread> {
    let prefixes = vocabulary.prefixes[..4].iter().cloned().collect();
    let document = Document { end: source.text().len(), ..Document::default() };
    let mut reading = Reading { source, number, vocabulary, prefixes, budget, document };
    match syntax {
        Syntax::Functional => functional::read(&mut reading)?,
        Syntax::Turtle => mapping::read(&triples::turtle(&mut reading)?, &mut reading)?,
        Syntax::Xml => match markup::prepare(source)? {
            markup if markup.is_owl_xml => xml::read(&markup, &mut reading)?,
            markup => mapping::read(&triples::rdf_xml(&markup, &mut reading)?, &mut reading)?,
        },
    }
    Ok(reading.document)
}

/// The character at or before a byte.
pub(super) fn place(source: &Source, offset: usize) -> Span {
    let text = source.text();
    let start = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    Span::new(start, start + text[start..].chars().next().map_or(0, char::len_utf8))
}

fn too_deep(source: &Source, span: Span) -> Diagnostic {
    Diagnostic::error(
        source,
        span,
        format!("this is nested more than {} deep", crate::kb::DEEPEST),
        "give a part of it a name, with an equivalence",
    )
}

/// A constructor with its parts, checked, and the annotations that stood before them.
fn applied(
    source: &Source,
    span: Span,
    word: &str,
    mut parts: Vec<Expr>,
) -> Result<(Expr, Vec<Expr>), Diagnostic> {
    let Some(construct) = construct(word) else {
        let hint = nearest(word, constructs())
            .map_or("the constructors are those of OWL 2".into(), |other| format!("did you mean `{other}`?"));
        return Err(Diagnostic::error(
            source,
            span,
            format!("OWL has no constructor `{}`", shortened(word, 40)),
            hint,
        ));
    };
    let annotations =
        parts.drain(..parts.iter().take_while(|part| part.view().0 == "Annotation").count()).collect();
    let expr = Expr::of(construct, parts);
    match expr.fault() {
        Some(fault) => Err(Diagnostic::error(
            source,
            span,
            fault,
            "look for a part that is missing, spare or out of order",
        )),
        None => Ok((expr, annotations)),
    }
}

impl Reading<'_> {
    fn declare(&mut self, prefix: &str, iri: &str) {
        self.vocabulary.declare(prefix, iri);
        self.prefixes.insert(prefix.into(), iri.into());
    }

    fn blank(&self, label: &str) -> Name {
        let label: String = label
            .trim_start_matches("_:")
            .chars()
            .map(|own| if own.is_alphanumeric() { own.into() } else { format!("_{:x}_", own as u32) })
            .collect();
        if self.number == 0 { format!("_:{label}") } else { format!("_:{label}__{}", self.number) }.into()
    }

    fn prefixed(&mut self, written: &str, span: Span) -> Result<Name, Diagnostic> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        if prefix == "_" {
            return Ok(self.blank(local));
        }
        let Some(namespace) = self.prefixes.get(prefix) else {
            let message = format!("the prefix `{}:` is not declared", shortened(prefix, 40));
            return Err(Diagnostic::error(
                self.source,
                span,
                message,
                "declare it at the top, or write the whole IRI",
            ));
        };
        Ok(self.vocabulary.name(&format!("{namespace}{local}")))
    }

    /// Takes in one item of an ontology.
    fn take(
        &mut self,
        (item, annotations): (Expr, Vec<Expr>),
        weight: Option<String>,
        span: Span,
    ) -> Result<(), Unread> {
        self.budget.tick()?;
        self.budget.progress.count = self.document.axioms.len();
        match item.view() {
            ("Import", [Expr::Name(name)]) => self.document.imports.push((name.clone(), span)),
            ("Declaration", [entity]) => {
                if let ("Class", [Expr::Name(name)]) = entity.view() {
                    self.document.classes.push(name.clone());
                }
            }
            ("AnnotationAssertion", [property, subject, value]) if property.is("rdfs:label") => {
                self.vocabulary.label(subject, value)
            }
            _ if item.sort() == b'A' => {
                let note = |is_it: &dyn Fn(&str) -> bool| {
                    annotations.iter().find_map(|note| match note.view().1 {
                        [Expr::Name(property), Expr::Literal(value)] if is_it(property) => {
                            Some(literal_parts(value).0)
                        }
                        _ => None,
                    })
                };
                let label = note(&|name| name == "rdfs:label")
                    .map(|label| crate::base::nfc(label.trim()).replace(char::is_control, " "));
                let chance =
                    note(&|name| name.trim_end_matches('>').rsplit([':', '#']).next() == Some("probability"));
                let chance =
                    chance.and_then(|text| Some(super::literal::number(text.trim()).ok()?.into_owned()));
                self.document.axioms.push(Stated {
                    axiom: item,
                    label: label.filter(|own| !own.is_empty()),
                    weight: weight.or(chance),
                    span,
                });
            }
            _ if item.sort() == b'*' && item.name().is_none() => {}
            _ => {
                return Err(Diagnostic::error(
                    self.source,
                    span,
                    "this is not an axiom",
                    "an ontology holds axioms, such as `SubClassOf(:A :B)`",
                )
                .into());
            }
        }
        Ok(())
    }
}
