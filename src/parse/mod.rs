//! Text to knowledge base. Reading goes on after an error, so that all are reported at once.

mod axioms;
mod builder;
mod decode;
mod dialects;
mod dimacs;
mod disk;
mod goal;
mod limits;
mod owl;
mod rules;
mod syntax;
mod table;

use builder::statements as build;
use rules::{lexer, parser};
use syntax::literal;

pub(crate) use decode::{decode, guess};
pub(crate) use disk::{open, take_in};
use limits::MOST_MEGABYTES;
pub(crate) use syntax::literal::is_name;

pub(crate) use goal::read_goal;
pub(crate) use owl::{document_text, header, syntax};
pub(crate) use rules::lints::slips;

use crate::base::Budget;
use crate::kb::{Diagnostic, KnowledgeBase, Language, Severity, Source};

/// Past this many errors the text is in some other language, and more would not help.
const MOST_DIAGNOSTICS: usize = 500;

/// Why there is no knowledge base.
pub(crate) enum Unread {
    Invalid(Vec<Diagnostic>),
    Stopped(crate::base::StopReason),
}

impl From<crate::base::StopReason> for Unread {
    fn from(outcome: crate::base::StopReason) -> Self {
        Self::Stopped(outcome)
    }
}

impl From<Diagnostic> for Unread {
    fn from(error: Diagnostic) -> Self {
        Self::Invalid(vec![error])
    }
}

/// The format in which each source is read.
pub(crate) fn languages(sources: &[Source]) -> Vec<Language> {
    let mut all: Vec<_> = sources.iter().map(language).collect();
    if all.contains(&Language::Souffle) {
        for (language, source) in all.iter_mut().zip(sources) {
            if *language == Language::Dl
                && source.handling().language.is_none()
                && dialects::is_part_of_souffle(source)
            {
                *language = Language::Souffle;
            }
        }
    }
    all
}

pub(crate) fn language(source: &Source) -> Language {
    match source.handling().language {
        Some(language) if language != Language::Dl => language,
        _ if dimacs::is_dimacs(source.text()) => Language::Dimacs,
        _ if syntax(source.text()).is_some() => Language::Owl,
        None if dialects::is_souffle(source.text()) => Language::Souffle,
        _ => Language::Dl,
    }
}

/// Reads the sources, in order, as one knowledge base, and gives it with its warnings.
pub(crate) fn read(
    sources: Vec<Source>,
    budget: &mut Budget,
) -> Result<(KnowledgeBase, Vec<Diagnostic>), Unread> {
    let mut builder = build::Builder::default();

    if let Some(source) = sources.iter().find(|own| own.text().len() as u64 > MOST_MEGABYTES << 20) {
        return Err(decode::too_large(source.name(), "is").into());
    }
    builder.read_all(&sources, budget)?;
    let (kb, Diagnostics { mut errors, mut warnings }) = builder.finish();
    let order = |diagnostic: &Diagnostic| {
        let file = sources.iter().position(|source| source.name() == diagnostic.file());
        (file.unwrap_or(sources.len()), diagnostic.span.start as usize)
    };
    errors.sort_by_cached_key(order);
    warnings.sort_by_cached_key(order);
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
