//! Files that the user opens, as texts for the editor.

use super::protocol::{File, Opened};
use crate::backend::load;
use crate::base::Budget;
use crate::document::{Attachment, Draft};
use crate::kb::{Handling, Language, Source, stem_and_extension};
use crate::parse::{ReadError, decode, detect_language, document_text, encoding_warning};

/// An ontology with an error opens all the same, so that the editor shows where. Beyond this size it would be a burden.
const LONGEST_FAULTY: usize = 2 << 20;

pub(super) fn open(files: Vec<File>, budget: &mut Budget) -> Result<Opened, String> {
    let read = |File { name, bytes }| {
        decode(&name, bytes, Handling { language: Language::of_file(&name), ..Handling::default() })
    };
    let sources =
        files.into_iter().map(read).collect::<Result<Vec<_>, _>>().map_err(|error| error.to_string())?;
    if let Some(source) = sources.iter().find(|own| own.text().contains('\0')) {
        return Err(format!("{} is not text", source.name()));
    } else if let Some((source, saved)) = sources.iter().find_map(|own| Some((own, Draft::in_file(own)?))) {
        saved.map_err(|error| error.to_string())?;
        let remark = (sources.len() > 1)
            .then(|| format!("{} holds a whole example, so the other files were left out.", source.name()));
        return Ok(Opened {
            saved: Some(source.text().into()),
            files: Vec::new(),
            has_axioms: false,
            remark,
        });
    }
    let remark = sources
        .iter()
        .find_map(encoding_warning)
        .map(|own| format!("{}, line {}: {}; {}.", own.file(), own.line(), own.message(), own.hint()));
    // To a program of Nemo, RDF is data.
    let is_nemo = sources.iter().any(|own| detect_language(own) == Language::Nemo);
    let (ontologies, mut others): (Vec<_>, Vec<_>) =
        sources.into_iter().partition(|own| !is_nemo && detect_language(own) == Language::Owl);
    others.sort_by_key(|own| detect_language(own).is_table() || detect_language(own) == Language::Owl);
    let has_axioms = !ontologies.is_empty();
    let files = has_axioms.then(|| as_one(ontologies, budget)).transpose()?.into_iter().chain(others);
    Ok(Opened { saved: None, files: files.map(|own| Attachment::of(&own)).collect(), has_axioms, remark })
}

/// Ontologies as one text in functional syntax, which has an axiom to a line.
fn as_one(sources: Vec<Source>, budget: &mut Budget) -> Result<Source, String> {
    let first = &sources[0];
    match load(sources.clone(), budget) {
        Ok((program, _)) => Ok(match document_text(&program.kb) {
            text if text == first.text() => first.clone(),
            text => Source::handled(
                format!("{}.ofn", stem_and_extension(first.name()).0),
                text,
                first.handling().clone(),
            ),
        }),
        Err(ReadError::Invalid(_)) if sources.len() == 1 && first.text().len() < LONGEST_FAULTY => {
            Ok(first.clone())
        }
        Err(ReadError::Invalid(errors)) => Err(errors[0].to_string()),
        Err(ReadError::Stopped(end)) => {
            Err(format!("reading stopped because {}", crate::base::Outcome::from(end).reason()))
        }
    }
}
