//! Text to knowledge base. Reading goes on after an error, so that all are reported at once.

mod arithmetic;
mod axioms;
mod build;
mod clause;
mod complaints;
mod decode;
mod goal;
mod lexer;
mod literal;
mod owl;
mod parser;
mod safety;
mod slips;
mod template;

pub(crate) use complaints::NEEDS_WHOLE;
pub(crate) use decode::decode;
pub(crate) use goal::read_goal;
pub(crate) use owl::{document_text, header, syntax};
pub(crate) use slips::slips;

use crate::base::{Budget, sort_by_numbers};
use crate::kb::{Diagnostic, KnowledgeBase, Severity, Source, Span};

/// The longest text that is read. Spans are 32 bits wide.
const LONGEST_SOURCE: usize = 1 << 30;
/// Past this many errors the text is in some other language, and more would not help.
const MOST_DIAGNOSTICS: usize = 500;

/// Why there is no knowledge base.
pub(crate) enum Unread {
    Invalid(Vec<Diagnostic>),
    Stopped(crate::base::Outcome),
}

/// Reads the sources, in order, as one knowledge base, and gives it with its warnings.
pub(crate) fn read(
    sources: Vec<Source>,
    budget: &mut Budget,
) -> Result<(KnowledgeBase, Vec<Diagnostic>), Unread> {
    let mut builder = build::Builder::default();
    let (mut vocabulary, mut documents) = (crate::kb::Vocabulary::default(), Vec::new());
    // The OWL documents go first, since rules in any file may use their names.
    for source in &sources {
        let refuse = |message, hint| {
            Err(Unread::Invalid(vec![Diagnostic::error(source, Span::default(), message, hint)]))
        };
        let number = documents.iter().flatten().count();
        documents.push(match syntax(source.text()) {
            _ if source.text().len() > LONGEST_SOURCE => {
                return refuse("the text is over 1 GB", "split it into files");
            }
            None => None,
            Some(_) if !crate::IS_WHOLE => return refuse(NEEDS_WHOLE, ""),
            Some(syntax) => match owl::document(source, (syntax, number), &mut vocabulary, budget) {
                Ok(document) => Some(document),
                Err(owl::Fault::Invalid(error)) => return Err(Unread::Invalid(vec![error])),
                Err(owl::Fault::Stopped(outcome)) => return Err(Unread::Stopped(outcome)),
            },
        });
    }
    if crate::IS_WHOLE && documents.iter().any(Option::is_some) {
        vocabulary.finish();
        let (imports, missing) = axioms::missing_imports(&documents, &sources);
        (builder.vocabulary, builder.has_documents, builder.kb.missing_imports) =
            (vocabulary.into(), true, imports);
        missing.into_iter().for_each(|warning| builder.diagnostics.push(warning));
    }
    for (source, document) in sources.iter().zip(documents) {
        builder.read(source, document, budget).map_err(Unread::Stopped)?;
    }
    let (kb, Diagnostics { mut errors, mut warnings }) = builder.finish();
    let order = |diagnostic: &Diagnostic| {
        let file = sources.iter().position(|source| source.name() == diagnostic.file());
        (file.unwrap_or(0), diagnostic.span.start as usize)
    };
    sort_by_numbers(&mut errors, order);
    sort_by_numbers(&mut warnings, order);
    if errors.is_empty() { Ok((kb, warnings)) } else { Err(Unread::Invalid(errors)) }
}

/// Collects errors and warnings, up to [`MOST_DIAGNOSTICS`] of each.
#[derive(Default)]
struct Diagnostics {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

impl Diagnostics {
    fn push(&mut self, mut diagnostic: Diagnostic) {
        let (list, noun) = match diagnostic.severity {
            Severity::Error => (&mut self.errors, "errors"),
            Severity::Warning => (&mut self.warnings, "warnings"),
        };
        if list.len() == MOST_DIAGNOSTICS {
            diagnostic.message = format!("more {noun} follow from here on");
            diagnostic.hint = format!("only the first {MOST_DIAGNOSTICS} are listed");
        }
        if list.len() <= MOST_DIAGNOSTICS {
            list.push(diagnostic);
        }
    }
}
