//! Loads the tables and RDF files that a program imports. Each cell is read as that program's dialect reads it.

use std::borrow::Cow;
use std::mem::take;

use foldhash::HashMap;
use oxrdf::{BlankNode, Term, Triple};

use super::ast::{Column, DataFormat, Delimiter, Import};
use super::literals::typed_literal;
use super::scanner::Scanner;
use crate::base::{Budget, Id, counted, nfc, shortened, to_json};
use crate::kb::{ConstantId, Diagnostic, FileId, Iris, Language, Location, PredicateId, Sort, Source, Span};
use crate::parse::builder::Builder;
use crate::parse::decode::encoding_warning;
use crate::parse::error::ReadError;
use crate::parse::owl::{RdfSyntax, for_each_triple, span_at};
use crate::parse::syntax::{is_number, lenient_number};
use crate::parse::table::{Quoting, Rows, check_width, guess_delimiter, row_widths};

/// Loads one import.
pub(super) struct Importer<'a> {
    pub builder: &'a mut Builder,
    pub import: &'a Import,
    /// The imported file.
    pub data: &'a Source,
    /// The dialect of the program that imports it.
    pub dialect: Language,
    pub iris: &'a Iris,
    /// Set if a cell is a number with a decimal point.
    pub has_decimals: &'a mut bool,
}

/// A cell that does not fit the sort of its column.
struct Misfit<'a> {
    cell: &'a str,
    column: Column,
}

impl<'a> Importer<'a> {
    /// Adds the file and its facts. An error in the file ends this import, and reading goes on.
    pub fn load(mut self, budget: &mut Budget) -> Result<(), ReadError> {
        let language = match self.import.format {
            DataFormat::Table(delimiter) if delimiter.byte() == b'\t' => Language::Tsv,
            DataFormat::Table(_) => Language::Csv,
            DataFormat::Turtle | DataFormat::RdfXml => Language::Owl,
        };
        let file = self.builder.add_foreign_source(self.data, language);
        self.builder.foreign().imported.push(file);
        self.builder.diagnostics.extend(encoding_warning(self.data));
        let loaded = match self.import.format {
            DataFormat::Table(delimiter) => self.load_rows(file, delimiter, budget),
            DataFormat::Turtle | DataFormat::RdfXml => self.load_triples(file, budget),
        };
        match loaded {
            Err(ReadError::Invalid(errors)) => {
                self.builder.diagnostics.extend(errors);
                Ok(())
            }
            other => other,
        }
    }

    /// The import's predicate, or `None` if it has another arity, which the builder then has reported.
    fn intern_predicate(&mut self, arity: usize, location: Location) -> Option<PredicateId> {
        let predicate = self.builder.intern_predicate(&self.import.predicate, arity, location);
        (self.builder.kb.arities[predicate] == arity).then_some(predicate)
    }

    /// How many cells a row should have, by the import's columns or else by the use of its predicate.
    fn expected_width(&self) -> Option<usize> {
        if !self.import.columns.is_empty() || self.dialect == Language::Souffle {
            return Some(self.import.columns.len());
        }
        let kb = &self.builder.kb;
        kb.predicates.find(&self.import.predicate).map(|predicate| kb.arities[predicate])
    }

    /// A spreadsheet may have saved the file with another delimiter than the default. That one is used if only it
    /// gives rows of the expected width.
    fn open_rows(&self, delimiter: Delimiter, expected_width: Option<usize>) -> Rows<'a> {
        let quoting = self.import.quoting;
        if let Delimiter::Default(default) = delimiter {
            let fits = |delimiter| {
                row_widths(self.data, delimiter, quoting).take(5).any(|width| Some(width) == expected_width)
            };
            let guessed = guess_delimiter(self.data, default);
            if guessed != default && !fits(default) && fits(guessed) {
                return Rows::new(self.data, guessed, Quoting::Enabled);
            }
        }
        Rows::new(self.data, delimiter.byte(), quoting)
    }

    fn load_rows(
        &mut self,
        file: FileId,
        delimiter: Delimiter,
        budget: &mut Budget,
    ) -> Result<(), ReadError> {
        let expected_width = self.expected_width();
        let mut rows = self.open_rows(delimiter, expected_width);
        let mut is_header_next = self.data.options().header.unwrap_or(self.import.has_header);
        let mut columns = self.import.columns.clone();
        let mut known_predicate = None;
        let mut constants = Vec::new();
        let mut loaded_rows = 0;
        let mut misfit_rows = 0;
        let mut first_misfit = None;
        while loaded_rows < self.import.max_rows
            && let Some(span) = rows.next_row()?
        {
            self.builder.check_budget(budget)?;
            if rows.is_blank() || take(&mut is_header_next) {
                continue;
            }
            let location = Location { file, span };
            if known_predicate.is_none() {
                columns.resize(expected_width.unwrap_or(rows.cells.len()), Column::Any);
                let arity = columns.iter().filter(|&&column| column != Column::Skipped).count();
                known_predicate = self.intern_predicate(arity, location);
            }
            let Some(predicate) = known_predicate else { return Ok(()) };
            // Soufflé writes `()` for the row of a relation without columns.
            let cells: &[Cow<str>] =
                if rows.cells == ["()"] && columns.is_empty() { &[] } else { &rows.cells };
            check_width(self.data, span, cells, columns.len())?;
            let Err(misfit) = self.intern_cells(cells, &columns, &mut constants) else {
                self.builder.add_row(predicate, &constants, location);
                loaded_rows += 1;
                continue;
            };
            // Soufflé fails on such a row, and Nemo leaves it out.
            if self.dialect == Language::Souffle {
                return Err(self.misfit_error(&misfit, span, loaded_rows).into());
            }
            first_misfit.get_or_insert_with(|| self.misfit_error(&misfit, span, loaded_rows));
            misfit_rows += 1;
        }
        if let Some(mut error) = first_misfit {
            let count = counted(misfit_rows, "row");
            error.message += &format!(", so the row is left out, as Nemo does ({count} in all)");
            self.builder.diagnostics.push(error.into_warning());
        }
        Ok(())
    }

    /// Replaces the content of `constants` with those of the cells that are not skipped.
    fn intern_cells<'c>(
        &mut self,
        cells: &'c [Cow<str>],
        columns: &[Column],
        constants: &mut Vec<ConstantId>,
    ) -> Result<(), Misfit<'c>> {
        constants.clear();
        for (cell, &column) in cells.iter().zip(columns) {
            let constant = match column {
                Column::Skipped => continue,
                Column::Any => Some(untyped_constant(cell, self.iris)),
                Column::Declared(Sort::Symbol) => Some(to_json(&nfc(cell))),
                Column::Declared(Sort::Float) => lenient_number(cell.trim()),
                Column::Declared(Sort::Integer) => {
                    lenient_number(cell.trim()).filter(|number| !number.contains('.'))
                }
            };
            let constant = constant.ok_or(Misfit { cell, column })?;
            *self.has_decimals |= cell.contains('.') && is_number(&constant);
            constants.push(self.builder.kb.constants.intern(&constant));
        }
        Ok(())
    }

    fn misfit_error(&self, misfit: &Misfit, row: Span, rows_before: usize) -> Diagnostic {
        let expected =
            if misfit.column == Column::Declared(Sort::Float) { "a number" } else { "a whole number" };
        let hint = if rows_before == 0 {
            "if this row is a header, say so in the import, or delete it"
        } else {
            "mend the cell, or change the column's type"
        };
        Diagnostic::error(self.data, row, format!("`{}` is not {expected}", shortened(misfit.cell, 40)), hint)
    }

    fn load_triples(&mut self, file: FileId, budget: &mut Budget) -> Result<(), ReadError> {
        let Self { import, data, iris, .. } = *self;
        let kept: Vec<_> =
            (0..3).filter(|&column| import.columns.get(column) != Some(&Column::Skipped)).collect();
        let Some(predicate) = self.intern_predicate(kept.len(), Location { file, span: data.line_around(0) })
        else {
            return Ok(());
        };
        // The RDF parsers name blank nodes at random, so they are numbered in order of first use.
        let mut blank_numbers = HashMap::<BlankNode, usize>::default();
        let mut constant = |term: &Term| match term {
            Term::NamedNode(node) => iris.printed(&nfc(node.as_str())),
            Term::BlankNode(node) => {
                let next = blank_numbers.len() + 1;
                format!("_:b{}_{}", file.index(), blank_numbers.entry(node.clone()).or_insert(next))
            }
            Term::Literal(literal) => match literal.language() {
                Some(tag) => format!("{}@{}", to_json(&nfc(literal.value())), tag.to_ascii_lowercase()),
                None => typed_literal(literal.value(), literal.datatype().as_str(), iris),
            },
        };
        let builder = &mut *self.builder;
        let mut loaded_rows = 0;
        let mut add_triple = |triple: Triple, offset: usize| {
            budget.tick()?;
            if loaded_rows < import.max_rows {
                let terms: [Term; 3] = [triple.subject.into(), triple.predicate.into(), triple.object];
                let row: Vec<_> = kept
                    .iter()
                    .map(|&column| builder.kb.constants.intern(&constant(&terms[column])))
                    .collect();
                builder.add_row(predicate, &row, Location { file, span: span_at(data, offset) });
                loaded_rows += 1;
            }
            Ok(())
        };
        let syntax = if import.format == DataFormat::RdfXml { RdfSyntax::Xml } else { RdfSyntax::Turtle };
        for_each_triple(data, syntax, &mut add_triple)
    }
}

/// What Nemo takes a cell without a type for: a number, a quoted literal, an IRI if it could be one, or a string.
fn untyped_constant(cell: &str, iris: &Iris) -> String {
    let cell = nfc(cell.trim());
    if (cell.contains('.') || !cell.contains(['e', 'E']))
        && let Some(number) = lenient_number(&cell)
    {
        return number;
    }
    if cell.starts_with('"') {
        let source = Source::new("", &*cell);
        let mut scanner = Scanner::new(&source, Language::Nemo, iris, 0);
        if let Ok(literal) = scanner.term()
            && scanner.is_at_end()
        {
            return literal.text.into_owned();
        }
    }
    let iri = cell.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(&cell);
    let is_forbidden = |character: char| {
        character.is_whitespace() || character.is_control() || "<>\"{}|^`\\".contains(character)
    };
    if iri.is_empty() || iri.contains(is_forbidden) { to_json(&cell) } else { iris.printed(iri) }
}
