//! Turns the files that the user opens into texts for the editor.

use super::protocol::{File, Opened};
use crate::backend::load;
use crate::base::{Budget, StopReason};
use crate::document::{Attachment, Draft};
use crate::kb::{Language, ReadOptions, Source, stem_and_extension};
use crate::parse::{ReadError, decode, detect_language, document_text, encoding_warning};
use crate::render::summary;

/// An ontology with an error opens all the same, so that the editor can show where, unless it has this many bytes.
const MAX_INVALID_LENGTH: usize = 2 << 20;

pub(super) fn open_files(files: Vec<File>, budget: &mut Budget) -> Result<Opened, String> {
    let sources = files.into_iter().map(decode_file).collect::<Result<Vec<_>, _>>()?;
    if let Some(source) = sources.iter().find(|source| source.text().contains('\0')) {
        return Err(format!("{} is not text", source.name()));
    }
    for source in &sources {
        if let Some(saved) = Draft::in_file(source) {
            saved.map_err(|error| error.to_string())?;
            let remark = (sources.len() > 1).then(|| {
                format!("{} holds a whole example, so the other files were left out.", source.name())
            });
            return Ok(Opened {
                saved: Some(source.text().into()),
                files: Vec::new(),
                has_axioms: false,
                remark,
            });
        }
    }
    let remark = sources.iter().find_map(encoding_warning).map(|warning| {
        format!("{}, line {}: {}; {}.", warning.file(), warning.line(), warning.message(), warning.hint())
    });

    // The ontology comes first, then the rules, then the data. To a program of Nemo, RDF is data.
    let is_nemo = sources.iter().any(|source| detect_language(source) == Language::Nemo);
    let (ontologies, mut sources): (Vec<_>, Vec<_>) =
        sources.into_iter().partition(|source| !is_nemo && detect_language(source) == Language::Owl);
    sources.sort_by_key(|source| {
        let language = detect_language(source);
        language.is_table() || language == Language::Owl
    });
    let has_axioms = !ontologies.is_empty();
    if has_axioms {
        sources.insert(0, merge_ontologies(&ontologies, budget)?);
    }
    Ok(Opened { saved: None, files: sources.iter().map(Attachment::of).collect(), has_axioms, remark })
}

fn decode_file(File { name, bytes }: File) -> Result<Source, String> {
    let read_options = ReadOptions { language: Language::of_file(&name), ..ReadOptions::default() };
    decode(&name, bytes, read_options).map_err(|error| error.to_string())
}

/// One text in functional syntax, which has an axiom to a line.
fn merge_ontologies(sources: &[Source], budget: &mut Budget) -> Result<Source, String> {
    let first = &sources[0];
    match load(sources.to_vec(), budget) {
        Ok((program, _)) => {
            let text = document_text(&program.kb);
            if text == first.text() {
                return Ok(first.clone());
            }
            let (stem, _) = stem_and_extension(first.name());
            Ok(Source::with_options(format!("{stem}.ofn"), text, first.options().clone()))
        }
        Err(ReadError::Invalid(_)) if sources.len() == 1 && first.text().len() < MAX_INVALID_LENGTH => {
            Ok(first.clone())
        }
        Err(ReadError::Invalid(errors)) => Err(errors[0].for_page().to_string()),
        Err(ReadError::Stopped(reason)) => Err(reading_stopped(reason)),
    }
}

pub(super) fn reading_stopped(reason: StopReason) -> String {
    format!("reading stopped because {}", summary::reason(reason))
}
