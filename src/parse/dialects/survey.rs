//! A first pass over all the files, for what one says about another: prefixes, declarations, and which are imported as data.

use std::path::Path;

use foldhash::HashMap;

use super::ast::{Import, Item};
use super::scanner::Scanner;
use super::types::{Sorts, sort_of};
use crate::base::{Budget, StopReason, nfc};
use crate::kb::{Diagnostic, Handling, Iris, Language, Sort, Source, stem_and_extension};
use crate::parse::limits::MOST_PREFIXES;
use crate::parse::{MOST_DIAGNOSTICS, disk};

#[derive(Default)]
pub(crate) struct Survey {
    pub iris: Iris,
    pub sorts: Sorts,
    pub(crate) types: HashMap<String, String>,
    /// What `#const` defines, in any file.
    pub(crate) values: HashMap<String, String>,
    /// For each source, the path by which a program imports it, if one does.
    pub imported_as: Vec<Option<String>>,
}

#[derive(Default)]
pub(crate) struct Program {
    /// The file of each import, in order.
    pub(crate) data: Vec<Result<Source, Diagnostic>>,
}

/// The parts of a path from the last to the first, in a form that meets however the file was saved.
fn parts(path: &str) -> Vec<String> {
    path.trim_end_matches(".gz").rsplit(['/', '\\']).map(|part| nfc(part).into_owned()).collect()
}

impl Survey {
    pub fn new(
        sources: &[Source],
        languages: &[Language],
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Program>), StopReason> {
        let mut survey = Self { imported_as: vec![None; sources.len()], ..Self::default() };
        let (mut declared, mut programs, plain) = (Vec::new(), Vec::new(), Iris::default());
        for (source, &language) in sources.iter().zip(languages) {
            let (mut program, mut errors) = (Program::default(), 0);
            if language.has_iris()
                || language == Language::Souffle
                || language == Language::Clingo && source.text().contains("#const")
            {
                let mut scanner = Scanner::new(source, language, &plain, 0);
                scanner.values = std::mem::take(&mut survey.values);
                while let Some(item) = scanner.next_item().filter(|_| errors <= MOST_DIAGNOSTICS) {
                    budget.tick()?;
                    match item {
                        Ok((Item::Imports(imports), _)) => program
                            .data
                            .extend(imports.iter().map(|own| survey.find(own, (source, language), sources))),
                        Ok((Item::Declaration(names, types), _)) => declared.push((names, types)),
                        Ok((Item::Type(name, part), _)) => drop(survey.types.insert(name, part)),
                        other => errors += usize::from(other.is_err()),
                    }
                }
                let iris = &mut survey.iris;
                iris.base = iris.base.take().or(scanner.own_iris.base);
                iris.has_bare_capitals |= language == Language::Nemo;
                for own in scanner.own_iris.prefixes.into_iter().rev() {
                    iris.prefixes.extend(
                        (iris.namespace(&own.0).is_none() && iris.prefixes.len() < MOST_PREFIXES)
                            .then_some(own),
                    );
                }
                survey.values = scanner.values;
            }
            programs.push(program);
        }
        for (names, types) in declared {
            let sorts: Vec<_> =
                types.iter().map(|own| sort_of(&survey.types, &own.0).unwrap_or(Sort::Symbol)).collect();
            survey.sorts.extend(names.into_iter().map(|own| (own.0, sorts.clone())));
        }
        Ok((survey, programs))
    }

    /// Looks for an import on disk, and then among the files that were given.
    fn find(
        &mut self,
        import: &Import,
        (program, language): (&Source, Language),
        given: &[Source],
    ) -> Result<Source, Diagnostic> {
        let (path, handling) = (import.path.as_str(), program.handling());
        let error =
            |message: String, hint: String| Err(Diagnostic::error(program, import.span, message, hint));
        if path.contains("://") || path.is_empty() {
            return error(
                format!("`{path}` is not a local file, and nothing is fetched"),
                "download it, and import it by its path".into(),
            );
        }
        let mut tried = Vec::new();
        if cfg!(not(target_arch = "wasm32")) && (handling.is_on_disk || handling.fact_folder.is_some()) {
            let home = Path::new(program.name()).parent().unwrap_or(Path::new(""));
            let folders = match &handling.fact_folder {
                Some(folder) => vec![folder.into()],
                None if language == Language::Souffle => vec![home.join("facts"), home.into(), "".into()],
                None => vec![home.into(), "".into()],
            };
            tried = folders.iter().map(|folder| folder.join(path).display().to_string()).collect();
            tried.dedup();
            let mut spellings = tried
                .iter()
                .flat_map(|own| [own.clone(), format!("{own}.gz"), own.trim_end_matches(".gz").into()]);
            if let Some(found) = spellings.find(|own| Path::new(own).is_file()) {
                let is_it = |own: &Source| {
                    own.handling().is_on_disk && disk::are_one(own.name().as_ref(), found.as_ref())
                };
                let Some(at) = given.iter().position(is_it) else {
                    return disk::open(found.as_ref(), Handling::default());
                };
                self.imported_as[at] = Some(path.into());
                return Ok(given[at].clone());
            }
        }
        let wanted = parts(path);
        let likeness =
            |&at: &usize| parts(given[at].name()).iter().zip(&wanted).take_while(|(a, b)| a == b).count();
        let name = &wanted[0];
        match (0..given.len())
            .rev()
            .filter(|at| likeness(at) > 0 && given[*at].name() != program.name())
            .max_by_key(likeness)
        {
            Some(at) if parts(self.imported_as[at].get_or_insert_with(|| path.into())) == wanted => {
                Ok(given[at].clone())
            }
            Some(_) => error(
                format!("two imports are called `{name}`, and only one such file is given"),
                "rename one of the files".into(),
            ),
            None if tried.is_empty() => error(
                format!("`{name}` is not among the files"),
                "add that file: in the page, drop it there or press +".into(),
            ),
            None => {
                let more = if language == Language::Souffle && stem_and_extension(path).1 == "facts" {
                    "; -F names another folder"
                } else {
                    ""
                };
                error(
                    format!("there is no file `{path}`"),
                    format!("it was looked for as {}{more}", tried.join(" and ")),
                )
            }
        }
    }
}
