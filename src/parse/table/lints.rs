//! Cells of a table that are read as they stand, but that their author may have meant otherwise.

use crate::base::{counted, shortened};
use crate::kb::{Diagnostic, Source, Span};

/// A last row that begins with one of these is likely to sum up the others.
const TOTALS: [&str; 5] = ["total", "totals", "grand total", "sum", "summe"];

#[derive(Clone, Default)]
struct Column {
    numbers: usize,
    texts: usize,
    first_text: Option<(String, Span)>,
}

pub(crate) struct Oddities {
    columns: Vec<Column>,
    rows: usize,
    /// The last row, if it looks like a total.
    total: Option<Span>,
    has_decimal_commas: bool,
    /// The first number such as `1.200` among decimal commas.
    point: Option<(String, Span)>,
}

impl Oddities {
    pub fn new(width: usize, has_decimal_commas: bool) -> Self {
        Self {
            columns: vec![Column::default(); width],
            rows: 0,
            total: None,
            has_decimal_commas,
            point: None,
        }
    }

    pub fn see(&mut self, column: usize, cell: &str, is_number: bool, row: Span) {
        if column == 0 {
            let label = cell.trim_end_matches(':');
            self.total = TOTALS.iter().any(|own| own.eq_ignore_ascii_case(label)).then_some(row);
            self.rows += 1;
        }
        let (column, kept) = (&mut self.columns[column], || (shortened(cell, 40).to_string(), row));
        if is_number {
            column.numbers += 1;
            if self.has_decimal_commas && cell.split_once('.').is_some_and(|own| own.1.len() == 3) {
                self.point.get_or_insert_with(kept);
            }
        } else if !cell.is_empty() {
            column.texts += 1;
            column.first_text.get_or_insert_with(kept);
        }
    }

    pub fn warnings(self, source: &Source) -> Vec<Diagnostic> {
        let warning = |span, message: String, hint| Diagnostic::warning(source, span, message, hint);
        let total = self.total.filter(|_| self.rows > 1 && self.columns.len() > 1);
        let strays = self.columns.into_iter().filter(|own| own.numbers > own.texts).filter_map(|column| {
            let (cell, span) = column.first_text.filter(|own| Some(own.1) != total)?;
            let count = counted(column.texts, "such cell");
            let hint = "write a number with plain digits, and without a unit or a mark for thousands";
            Some(warning(span, format!("`{cell}` is read as text, in a column of numbers ({count})"), hint))
        });
        let point = self.point.map(|(cell, span)| {
            let message = format!("the point in `{cell}` is read as a decimal point");
            warning(span, message, "if it marks thousands, delete it")
        });
        let total = total.map(|span| {
            warning(
                span,
                "this row looks like a total, but is read as a fact".into(),
                "if it is no data, delete it",
            )
        });
        strays.take(3).chain(point).chain(total).collect()
    }
}
