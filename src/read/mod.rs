//! Text to knowledge base. Reading goes on after an error, so that all are reported at once.

mod arithmetic;
mod axioms;
mod build;
mod clause;
mod complaints;
mod decode;
mod dimacs;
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
pub(crate) use dimacs::is_dimacs;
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

impl From<crate::base::Outcome> for Unread {
    fn from(outcome: crate::base::Outcome) -> Self {
        Self::Stopped(outcome)
    }
}

impl From<Diagnostic> for Unread {
    fn from(error: Diagnostic) -> Self {
        Self::Invalid(vec![error])
    }
}

/// Reads the sources, in order, as one knowledge base, and gives it with its warnings.
pub(crate) fn read(
    sources: Vec<Source>,
    budget: &mut Budget,
) -> Result<(KnowledgeBase, Vec<Diagnostic>), Unread> {
    let mut builder = build::Builder::default();

    for source in &sources {
        if source.text().len() > LONGEST_SOURCE {
            let error =
                Diagnostic::error(source, Span::default(), "the text is over 1 GB", "split it into files");
            return Err(Unread::Invalid(vec![error]));
        }
    }
    // The OWL documents go first, since rules in any file may use their names.
    let mut documents = crate::IS_WHOLE.then(|| builder.documents(&sources, budget)).transpose()?;
    for source in &sources {
        builder.read(source, documents.as_mut().and_then(Iterator::next).flatten(), budget)?;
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
