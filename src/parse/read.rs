//! Reads a list of sources as one knowledge base, handing each to the loader of its format.

use super::builder::Builder;
use super::decode::encoding_warning;
use super::detect::detect_languages;
use super::error::{Diagnostics, ReadError, too_large};
use super::limits::MAX_BYTES;
use super::{dialects, dimacs, owl, rules, table};
use crate::base::Budget;
use crate::kb::{Diagnostic, KnowledgeBase, Language, Source};

/// Reads the sources, in order, and returns the knowledge base with its warnings.
pub(crate) fn read(
    sources: Vec<Source>,
    budget: &mut Budget,
) -> Result<(KnowledgeBase, Vec<Diagnostic>), ReadError> {
    if let Some(source) = sources.iter().find(|source| source.text().len() as u64 > MAX_BYTES) {
        return Err(too_large(source.name()).into());
    }
    let mut builder = Builder::default();
    load_all(&mut builder, &sources, budget)?;
    let majorities = builder.arities.overruling(&builder.kb);
    if !majorities.is_empty() {
        let first_errors = builder.diagnostics.errors;
        builder = Builder::default();
        for majority in majorities {
            builder.arities.settle(&mut builder.kb, majority);
        }
        load_all(&mut builder, &sources, budget)?;
        // A format that allows several arities can hide the conflict from the second reading.
        if builder.diagnostics.errors.is_empty() {
            builder.diagnostics.errors = first_errors;
        }
    }
    let (kb, Diagnostics { mut errors, mut warnings, .. }) = builder.finish();
    if !errors.is_empty() {
        // No goal can be asked, so whatever else would need mending is named now.
        errors.extend(kb.unsupported.iter().map(|statement| statement.error.clone()));
    }
    let position = |diagnostic: &Diagnostic| {
        let file = sources.iter().position(|source| source.name() == diagnostic.file());
        (file.unwrap_or(sources.len()), diagnostic.span.start as usize)
    };
    for diagnostics in [&mut errors, &mut warnings] {
        diagnostics.sort_by_cached_key(position);
        // Each alternative of a body finds the faults of the parts that they share.
        diagnostics.dedup_by(|one, other| position(one) == position(other) && one.message == other.message);
    }
    if errors.is_empty() { Ok((kb, warnings)) } else { Err(ReadError::Invalid(errors)) }
}

struct Input<'a> {
    /// Its index among all the sources.
    index: usize,
    source: &'a Source,
    language: Language,
}

fn load_all(builder: &mut Builder, sources: &[Source], budget: &mut Budget) -> Result<(), ReadError> {
    let languages = detect_languages(sources);
    let mut dialects = dialects::Loader::new(sources, &languages, budget)?;
    // A source that a program imports is loaded with that program.
    let inputs: Vec<_> = (0..sources.len())
        .filter(|&index| !dialects.imports(index))
        .map(|index| Input { index, source: &sources[index], language: languages[index] })
        .collect();

    // OWL documents are parsed first, since any file may use their names.
    let native = inputs.iter().filter(|input| input.language.is_native());
    let native_sources: Vec<_> = native.clone().map(|input| input.source.clone()).collect();
    let mut axioms = owl::Loader::new(builder, &native_sources, budget)?;
    let mut rules_starts = vec![0; sources.len()];
    for (input, end) in native.zip(axioms.document_ends()) {
        rules_starts[input.index] = end;
    }
    let mut rules = rules::Loader::new(builder, sources, &languages, &rules_starts, budget)?;

    // Tables come next, so that their cells are the first constants.
    let mut tables = table::Loader::default();
    for input in inputs.iter().filter(|input| input.language.is_table()) {
        tables.parse(builder, input.source, input.language, budget)?;
    }

    for Input { index, source, language } in inputs {
        builder.diagnostics.extend(encoding_warning(source));
        match language {
            Language::Dl | Language::Textbook | Language::Owl => {
                rules.load(builder, source, &mut axioms, budget)?
            }
            Language::Csv | Language::Tsv => tables.load_next(builder, budget)?,
            Language::Dimacs => dimacs::load(builder, source, budget)?,
            Language::Souffle | Language::Nemo | Language::Dlgp | Language::Problog | Language::Clingo => {
                dialects.load(builder, index, source, language, budget)?
            }
        }
    }

    dialects.finish(builder);
    axioms.finish(builder);
    tables.finish(builder);
    rules.finish(builder);
    Ok(())
}
