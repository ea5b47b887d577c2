//! Loads tables that stand on their own, in two steps: their cells become constants before any rule is read, and
//! their rows become statements in the order of the sources.

use std::collections::VecDeque;

use super::cells::{parse_decimal_comma, parse_number, trim_cell};
use super::layout::guess_layout;
use super::lints::{CellLints, LoadedTable, lint_unused_tables};
use super::quotes::match_cells;
use super::rows::{Rows, check_width};
use crate::base::{Budget, counted, nfc};
use crate::kb::{ConstantId, Convention, Language, Location, Source, Span, Vocabulary, stem_and_extension};
use crate::parse::builder::{Added, Builder};
use crate::parse::error::ReadError;
use crate::parse::syntax::{continues_name, is_name, name_or_string, starts_name};

#[derive(Default)]
pub(crate) struct Loader {
    parsed: VecDeque<ParsedTable>,
    loaded: Vec<LoadedTable>,
    /// How many of the first constants are cells.
    cell_count: usize,
}

struct ParsedTable {
    source: Source,
    language: Language,
    width: usize,
    /// Row after row.
    cells: Vec<ConstantId>,
    row_spans: Vec<Span>,
}

impl Loader {
    /// Parses a table and interns its cells. Its rows wait for [`Self::load_next`].
    pub fn parse(
        &mut self,
        builder: &mut Builder,
        source: &Source,
        language: Language,
        budget: &mut Budget,
    ) -> Result<(), ReadError> {
        let layout = guess_layout(source, language, &mut builder.diagnostics)?;
        let width = layout.width;
        let vocabulary = builder.document_vocabulary();
        let mut table =
            ParsedTable { source: source.clone(), language, width, cells: Vec::new(), row_spans: Vec::new() };
        let mut lints = CellLints::new(&layout);
        let mut rows = Rows::new(source, layout.delimiter);
        let mut rows_to_skip = layout.rows_before_data;
        while let Some(span) = rows.next_row()? {
            budget.tick()?;
            if rows.is_blank() {
                continue;
            }
            if rows_to_skip > 0 {
                rows_to_skip -= 1;
                continue;
            }
            check_width(source, span, &rows.cells, width)?;
            lints.observe_row(trim_cell(&rows.cells[0]), span);
            for (column, cell) in rows.cells[..width].iter().map(|cell| trim_cell(cell)).enumerate() {
                let mut number = parse_number(cell);
                if number.is_none() && layout.has_decimal_commas {
                    number = parse_decimal_comma(cell);
                }
                let constant = if let Some(number) = number {
                    lints.observe_number(column, cell, span);
                    number
                } else {
                    lints.observe_text(column, cell, span);
                    text_constant(cell, vocabulary.as_deref(), builder.kb.convention)
                };
                table.cells.push(builder.kb.constants.intern(&constant));
            }
            table.row_spans.push(span);
        }
        builder.diagnostics.extend(lints.warnings(source));
        self.parsed.push_back(table);
        self.cell_count = builder.kb.constants.all().count();
        Ok(())
    }

    /// Adds the rows of the earliest table that is still waiting.
    pub fn load_next(&mut self, builder: &mut Builder, budget: &mut Budget) -> Result<(), ReadError> {
        let table = self.parsed.pop_front().expect("each table is parsed before it is loaded");
        let file = builder.add_foreign_source(&table.source, table.language);
        let Some(&span) = table.row_spans.first() else {
            builder.warn_at(
                Location { file, span: Span::default() },
                "the table has no rows",
                "it states no facts",
            );
            return Ok(());
        };
        let first_row = Location { file, span };
        let name = predicate_name(builder, &table.source, first_row);
        let predicate = builder.intern_predicate(&name, table.width, first_row);
        builder.arities.count(&builder.kb, predicate, table.width, first_row, table.row_spans.len() - 1);
        let mut repeats = Vec::new();
        for (row, &span) in table.cells.chunks(table.width).zip(&table.row_spans) {
            builder.check_budget(budget)?;
            if let Added::Repeat(_) = builder.add_row(predicate, row, Location { file, span }) {
                repeats.push(span);
            }
        }
        if let Some(&span) = repeats.first() {
            let count = counted(repeats.len(), "such row");
            let message =
                format!("this row repeats a fact, and counts as the same statement ({count} in all)");
            builder.warn_at(Location { file, span }, message, "delete the repeats");
        }
        self.loaded.push(LoadedTable { predicate, first_row });
        Ok(())
    }

    /// Call it once all other statements are loaded.
    pub fn finish(self, builder: &mut Builder) {
        // After an error, an atom may not have the arity of its predicate.
        if !self.loaded.is_empty() && builder.diagnostics.errors.is_empty() {
            match_cells(builder, self.cell_count);
        }
        builder.diagnostics.extend(lint_unused_tables(&builder.kb, &self.loaded));
    }
}

/// The constant for a cell that is not a number: the entity of an OWL document that it names, or else its text.
fn text_constant(cell: &str, vocabulary: Option<&Vocabulary>, convention: Convention) -> String {
    if let Some(vocabulary) = vocabulary {
        let name = vocabulary.resolve(cell).to_string();
        if name != cell && name.contains(':') || vocabulary.scan(cell) == Some(cell.len()) {
            return name;
        }
    }
    match convention {
        Convention::Textbook if is_name(cell) && !cell.starts_with('_') => nfc(cell).into_owned(),
        _ => name_or_string(cell),
    }
}

/// Makes a name of the file's stem, and warns if that changes it.
fn predicate_name(builder: &mut Builder, source: &Source, first_row: Location) -> String {
    let stem = nfc(stem_and_extension(source.name()).0);
    let words: Vec<_> =
        stem.split(|character| !continues_name(character)).filter(|word| !word.is_empty()).collect();
    let mut name = words.join("_");
    if !name.starts_with(starts_name) {
        name.insert_str(0, "table_");
    }
    if name != stem {
        builder.warn_at(
            first_row,
            format!("the rows are facts of `{name}`"),
            "the file's name gives the predicate",
        );
    }
    match builder.document_vocabulary() {
        Some(vocabulary) => vocabulary.resolve(&name).to_string(),
        None => name,
    }
}
