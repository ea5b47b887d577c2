//! Finds the file that a program imports: on disk, or else among the sources that were given. Nothing is fetched.

use std::path::{Path, PathBuf};

use super::ast::Import;
use crate::base::nfc;
use crate::kb::{Diagnostic, Language, ReadOptions, Source, stem_and_extension};
use crate::parse::disk;
use crate::parse::error::Parsed;

pub(super) struct Locator<'a> {
    given: &'a [Source],
    /// For each given source, the path by which a program imports it, if one does.
    pub imported_as: Vec<Option<String>>,
}

impl<'a> Locator<'a> {
    pub fn new(given: &'a [Source]) -> Self {
        Self { given, imported_as: vec![None; given.len()] }
    }

    pub fn locate(&mut self, import: &Import, program: &Source, language: Language) -> Parsed<Source> {
        let path = import.path.as_str();
        let error = |message: String, hint: &str| Err(Diagnostic::error(program, import.span, message, hint));
        if path.contains("://") || path.is_empty() {
            let message = format!("`{path}` is not a local file, and nothing is fetched");
            return error(message, "download it, and import it by its path");
        }

        let candidates = paths_on_disk(path, program, language);
        let mut spellings = candidates
            .iter()
            .flat_map(|path| [path.clone(), format!("{path}.gz"), path.trim_end_matches(".gz").into()]);
        if let Some(found) = spellings.find(|spelling| Path::new(spelling).is_file()) {
            return self.open(Path::new(&found), path);
        }

        let wanted = reversed_components(path);
        let name = &wanted[0];
        if let Some(index) = self.best_given(&wanted, program) {
            let imported_as = self.imported_as[index].get_or_insert_with(|| path.into());
            if reversed_components(imported_as) != wanted {
                let message = format!("two imports are called `{name}`, and only one such file is given");
                return error(message, "rename one of the files");
            }
            return Ok(self.given[index].clone());
        }

        if candidates.is_empty() {
            let hint = "add that file: in the page, drop it there or press +";
            return error(format!("`{name}` is not among the files"), hint);
        }
        let mut hint = format!("it was looked for as {}", candidates.join(" and "));
        if language == Language::Souffle && stem_and_extension(path).1 == "facts" {
            hint += "; -F names another folder";
        }
        error(format!("there is no file `{path}`"), &hint)
    }

    /// Opens a file on disk, unless it is one of the given sources.
    fn open(&mut self, file: &Path, imported_as: &str) -> Parsed<Source> {
        let is_same =
            |source: &Source| source.options().is_on_disk && disk::is_same_file(source.name().as_ref(), file);
        let Some(index) = self.given.iter().position(is_same) else {
            return disk::open(file, ReadOptions::default());
        };
        self.imported_as[index] = Some(imported_as.into());
        Ok(self.given[index].clone())
    }

    /// The first of the given sources whose path ends in the most of these components, if any has the file's name.
    fn best_given(&self, wanted: &[String], program: &Source) -> Option<usize> {
        let shared_components = |&index: &usize| {
            let components = reversed_components(self.given[index].name());
            components.iter().zip(wanted).take_while(|(given, wanted)| given == wanted).count()
        };
        (0..self.given.len())
            .rev()
            .filter(|index| shared_components(index) > 0 && self.given[*index].name() != program.name())
            .max_by_key(shared_components)
    }
}

/// Where an import may be on disk, in order of preference. There is nowhere to look in a browser.
fn paths_on_disk(path: &str, program: &Source, language: Language) -> Vec<String> {
    let options = program.options();
    if cfg!(target_arch = "wasm32") || !options.is_on_disk && options.fact_folder.is_none() {
        return Vec::new();
    }
    let beside_program = Path::new(program.name()).parent().unwrap_or(Path::new(""));
    let working_folder = PathBuf::new();
    let folders = match &options.fact_folder {
        Some(folder) => vec![folder.into()],
        None if language == Language::Souffle => {
            vec![beside_program.join("facts"), beside_program.into(), working_folder]
        }
        None => vec![beside_program.into(), working_folder],
    };
    let mut paths: Vec<_> = folders.iter().map(|folder| folder.join(path).display().to_string()).collect();
    paths.dedup();
    paths
}

/// The components of a path, last first, without `.gz` and with their accents composed.
fn reversed_components(path: &str) -> Vec<String> {
    path.trim_end_matches(".gz").rsplit(['/', '\\']).map(|component| nfc(component).into_owned()).collect()
}
