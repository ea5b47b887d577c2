//! The data that a program imports, with each cell read as that program's language reads it.

use std::borrow::Cow;

use oxrdf::Term;

use super::ast::{Column, Import, Layout};
use super::scanner::Scanner;
use super::terms::typed_literal;
use crate::base::{Budget, Id, counted, nfc, shortened, to_json};
use crate::kb::{Diagnostic, FileId, Iris, Language, PredicateId, Sort, Source, Span};
use crate::parse::builder::statements::Builder;
use crate::parse::syntax::literal::numeral;
use crate::parse::table::load::check_width;
use crate::parse::table::rows::{Rows, likely_delimiter};
use crate::parse::{Unread, guess, owl};

/// What Nemo takes a cell for: a number, a string, or, where it could be one, an IRI.
fn any_value(cell: &str, iris: &Iris) -> String {
    let cell = nfc(cell.trim());
    let is_iri = |text: &str| {
        !text.is_empty()
            && !text
                .contains(|own: char| own.is_whitespace() || own.is_control() || "<>\"{}|^`\\".contains(own))
    };
    if let Some(number) = numeral(&cell).filter(|_| cell.contains('.') || !cell.contains(['e', 'E'])) {
        return number;
    } else if cell.starts_with('"') {
        let source = Source::new("", &*cell);
        let mut scanner = Scanner::new(&source, Language::Nemo, iris, 0);
        if let Some(term) = scanner.term().ok().filter(|_| scanner.is_done()) {
            return term.text.into_owned();
        }
    }
    match cell.strip_prefix('<').and_then(|own| own.strip_suffix('>')).unwrap_or(&cell) {
        iri if is_iri(iri) => iris.printed(iri),
        _ => to_json(&cell),
    }
}

fn value(cell: &str, column: Column, iris: &Iris) -> Option<String> {
    match column {
        Column::Declared(Sort::Symbol) => Some(to_json(&nfc(cell))),
        Column::Declared(sort) => {
            numeral(cell.trim()).filter(|own| sort == Sort::Float || !own.contains('.'))
        }
        _ => Some(any_value(cell, iris)),
    }
}

impl Builder {
    pub(crate) fn import(
        &mut self,
        import: &Import,
        (program, data): (FileId, Source),
        iris: &Iris,
        budget: &mut Budget,
    ) -> Result<(), Unread> {
        let language = match import.layout {
            Layout::Table(b'\t', _) => Language::Tsv,
            Layout::Table(..) => Language::Csv,
            _ => Language::Owl,
        };
        let file = self.enter(&data, language, data.text().len());
        self.kb.foreign.get_or_insert_default().imported.push(file);
        guess(&data).into_iter().for_each(|own| self.diagnostics.push(own));
        let read = match import.layout {
            Layout::Table(delimiter, is_guess) => {
                self.import_rows(import, (program, file), (delimiter, is_guess), iris, budget)
            }
            _ => self.import_triples(import, file, iris, budget),
        };
        match read {
            Err(Unread::Invalid(errors)) => errors.into_iter().for_each(|own| self.diagnostics.push(own)),
            other => return other,
        }
        Ok(())
    }

    /// The import's predicate, with this many arguments.
    fn target(
        &mut self,
        import: &Import,
        arity: usize,
        place: (FileId, Span),
    ) -> Result<PredicateId, Unread> {
        let predicate = self.predicate(&import.predicate, arity, place);
        if self.kb.arities[predicate] == arity { Ok(predicate) } else { Err(Unread::Invalid(Vec::new())) }
    }

    fn import_rows(
        &mut self,
        import: &Import,
        (program, file): (FileId, FileId),
        (usual, is_guess): (u8, bool),
        iris: &Iris,
        budget: &mut Budget,
    ) -> Result<(), Unread> {
        let (source, is_strict) =
            (self.kb.sources[file].clone(), self.kb.languages[program] == Language::Souffle);
        let used = self.kb.predicates.find(&import.predicate).map(|own| self.kb.arities[own]);
        let wanted = Some(import.columns.len()).filter(|&len| len > 0 || is_strict).or(used);
        let widths = |delimiter| {
            let mut rows = Rows::new(&source, delimiter, import.has_quotes);
            std::iter::from_fn(move || rows.next()?.ok().map(|_| rows.cells.len())).take(5)
        };
        // A spreadsheet may have saved the file with another delimiter than the program expects.
        let other = likely_delimiter(&source, usual);
        let is_other = is_guess
            && other != usual
            && !widths(usual).any(|own| Some(own) == wanted)
            && widths(other).any(|own| Some(own) == wanted);
        let mut rows =
            Rows::new(&source, if is_other { other } else { usual }, import.has_quotes || is_other);
        let (mut columns, mut predicate, mut row) = (import.columns.clone(), None, Vec::new());
        let (mut has_header, mut taken, mut unfit) =
            (source.handling().header.unwrap_or(import.has_header), 0, Vec::new());
        while let Some(span) = rows.next().filter(|_| taken < import.limit).transpose()? {
            self.charge(budget)?;
            if rows.is_blank() || std::mem::take(&mut has_header) {
                continue;
            } else if predicate.is_none() {
                columns.resize(wanted.unwrap_or(rows.cells.len()), Column::Any);
                predicate = Some(self.target(
                    import,
                    columns.iter().filter(|&&own| own != Column::Skipped).count(),
                    (file, span),
                )?);
            }
            let cells: &[Cow<str>] =
                if rows.cells == ["()"] && columns.is_empty() { &[] } else { &rows.cells };
            check_width(&source, span, cells, columns.len())?;
            row.clear();
            let mut kept = cells.iter().zip(&columns).filter(|own| *own.1 != Column::Skipped);
            let misfit = kept.find(|&(cell, &column)| {
                let text = value(cell, column, iris);
                self.pending.has_decimals |= cell.contains('.')
                    && text.as_ref().is_some_and(|own| {
                        own.starts_with(|first: char| first == '-' || first.is_ascii_digit())
                    });
                text.map(|text| row.push(self.kb.constants.intern(&text))).is_none()
            });
            if let Some((cell, &column)) = misfit {
                let kind =
                    if column == Column::Declared(Sort::Float) { "a number" } else { "a whole number" };
                let hint = if taken == 0 {
                    "if this row is a header, say so in the import, or delete it"
                } else {
                    "mend the cell, or change the column's type"
                };
                let error = Diagnostic::error(
                    &source,
                    span,
                    format!("`{}` is not {kind}", shortened(cell, 40)),
                    hint,
                );
                if is_strict {
                    return Err(error.into());
                }
                unfit.push(Some(error).filter(|_| unfit.is_empty()));
                continue;
            }
            predicate.into_iter().for_each(|predicate| _ = self.row(predicate, &row, (file, span)));
            taken += 1;
        }
        if let Some(Some(first)) = unfit.first() {
            let message = format!(
                "{}, so the row is left out, as Nemo does ({} in all)",
                first.message,
                counted(unfit.len(), "row")
            );
            self.diagnostics.push(Diagnostic { message, ..first.clone() }.into_warning());
        }
        Ok(())
    }

    fn import_triples(
        &mut self,
        import: &Import,
        file: FileId,
        iris: &Iris,
        budget: &mut Budget,
    ) -> Result<(), Unread> {
        let source = self.kb.sources[file].clone();
        let is_kept = |at: &usize| import.columns.get(*at) != Some(&Column::Skipped);
        let predicate = self.target(import, (0..3).filter(is_kept).count(), (file, source.line_around(0)))?;
        // The parsers name blank nodes at random, so they are numbered in order.
        let (mut blanks, mut taken) = (foldhash::HashMap::default(), 0);
        let mut take = |triple: oxrdf::Triple, offset: usize| {
            budget.tick()?;
            let terms: [Term; 3] = [triple.subject.into(), triple.predicate.into(), triple.object];
            let mut text = |term: &Term| match term {
                Term::NamedNode(node) => iris.printed(&nfc(node.as_str())),
                Term::BlankNode(node) => {
                    let next = blanks.len() + 1;
                    format!("_:b{}_{}", file.index(), blanks.entry(node.clone()).or_insert(next))
                }
                Term::Literal(own) => match own.language() {
                    Some(tag) => format!("{}@{}", to_json(&nfc(own.value())), tag.to_ascii_lowercase()),
                    None => typed_literal(own.value(), own.datatype().as_str(), iris),
                },
            };
            if taken < import.limit {
                let row: Vec<_> =
                    (0..3).filter(is_kept).map(|at| self.kb.constants.intern(&text(&terms[at]))).collect();
                self.row(predicate, &row, (file, owl::place(&source, offset)));
            }
            taken += 1;
            Ok(())
        };
        owl::each_triple(&source, import.layout == Layout::RdfXml, &mut take)
    }
}
