//! Reads Soufflé, Nemo, DLGP, ProbLog and clingo, and tables. They share one scanner and one grammar of terms and bodies.

pub(super) mod ast;
pub(super) mod bodies;
pub(super) mod clingo;
pub(super) mod dlgp;
pub(super) mod import;
pub(super) mod lints;
pub(super) mod load;
pub(super) mod lower;
pub(super) mod nemo;
pub(super) mod problog;
pub(super) mod scanner;
pub(super) mod souffle;
pub(super) mod survey;
pub(super) mod terms;
pub(super) mod types;

pub(crate) use load::Pending;
pub(crate) use souffle::{is_part_of_souffle, is_souffle};

use super::builder::statements::Builder;
use super::{Unread, guess};
use crate::base::Budget;
use crate::kb::{Language, Source};
use survey::Survey;

impl Builder {
    /// Reads sources in any of the formats.
    pub(crate) fn read_all(&mut self, sources: &[Source], budget: &mut Budget) -> Result<(), Unread> {
        let languages = super::languages(sources);
        let (survey, programs) = Survey::new(sources, &languages, budget)?;
        let all = sources.iter().zip(languages).zip(programs).zip(&survey.imported_as);
        let standing: Vec<_> = all
            .filter(|own| own.1.is_none())
            .map(|(((source, language), program), _)| (source, language, program))
            .collect();
        // The OWL documents go first, since rules in any file may use their names. The cells of tables come next, since rules meet them.
        let mut documents = self.documents(
            &standing.iter().filter(|own| own.1.is_own()).map(|own| own.0.clone()).collect::<Vec<_>>(),
            budget,
        )?;
        let tables =
            standing.iter().filter(|own| own.1.is_table()).map(|own| self.table(own.0, own.1, budget));
        let mut tables = tables.collect::<Result<Vec<_>, _>>()?.into_iter();
        self.kb.constants.seal_cells();
        for (source, language, program) in standing {
            guess(source).into_iter().for_each(|own| self.diagnostics.push(own));
            if language.is_own() {
                self.read(source, documents.next().flatten(), budget)?;
                continue;
            }
            let file = self.enter(source, language, source.text().len());
            self.kb.foreign.get_or_insert_default();
            match language {
                Language::Dimacs => self.dimacs(source, file, budget)?,
                Language::Csv | Language::Tsv => {
                    tables.next().map_or(Ok(()), |table| self.state_table(table, file, budget))?
                }
                _ => self.program(file, program, &survey, budget)?,
            }
        }
        self.finish_programs();
        self.finish_tables();
        if let Some(foreign) = self.kb.foreign.as_mut() {
            (foreign.iris, foreign.sorts) = (survey.iris, survey.sorts);
        }
        Ok(())
    }
}
