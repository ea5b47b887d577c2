//! Guesses a table's layout from its first rows: the delimiter, the titles, the header and the decimal mark.
//!
//! The heuristics are our own. Where a guess is uncertain, a warning says what was assumed.

use foldhash::HashSet;

use super::cells::{could_mark_thousands, parse_decimal_comma, parse_number, trim_cell};
use super::rows::{Rows, guess_delimiter};
use crate::kb::{Diagnostic, Language, Source, Span, stem_and_extension};
use crate::parse::error::{Diagnostics, Parsed};
use crate::parse::rules::is_iso_date;

const SAMPLED_ROWS: usize = 2000;
const MAX_TITLES: usize = 5;

/// A first row that has only these words is likely to be a header.
const COLUMN_NAMES: &str = "age amount arg attribute category child city class col column country date \
    description dest destination dst employee end from group head id item key kind label manager name node object \
    origin parent person predicate relation role source src start subject tail target to town type user value year";

/// What people write for a number that is missing.
const MISSING_VALUES: [&str; 10] =
    ["n/a", "#n/a", "n.a.", "na", "nan", "null", "none", "inf", "unknown", "missing"];

pub(super) struct Layout {
    pub delimiter: u8,
    pub width: usize,
    /// The titles and the header. Blank rows are not counted.
    pub rows_before_data: usize,
    pub has_decimal_commas: bool,
}

struct Row {
    span: Span,
    cells: Vec<String>,
}

impl Row {
    /// The number of cells, less the empty ones at the end.
    fn filled_width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

pub(super) fn guess_layout(
    source: &Source,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Parsed<Layout> {
    let delimiter = guess_delimiter(source, if language == Language::Tsv { b'\t' } else { b',' });
    let sample = sample_rows(source, delimiter)?;
    let is_souffle_input = stem_and_extension(source.name()).1 == "facts";
    let known_header = source.options().header.or(is_souffle_input.then_some(false));

    let (titles, rows) = sample.split_at(count_titles(&sample, known_header));
    for title in titles {
        let message = "this row is taken for a title, and left out";
        diagnostics.push(Diagnostic::warning(
            source,
            title.span,
            message,
            "if it is data, fill in its other cells",
        ));
    }
    let Some((first, below)) = rows.split_first() else {
        return Ok(Layout { delimiter, width: 0, rows_before_data: titles.len(), has_decimal_commas: false });
    };
    let width = rows.iter().map(Row::filled_width).max().unwrap_or(0).min(first.cells.len());
    let has_header = known_header.unwrap_or_else(|| {
        let guess = guess_header(&first.cells[..width], below);
        diagnostics.extend(guess.warning(source, first.span));
        matches!(guess, FirstRow::Header | FirstRow::LikelyHeader)
    });
    let has_decimal_commas = delimiter != b',' && guess_decimal_commas(source, rows, diagnostics);
    Ok(Layout {
        delimiter,
        width,
        rows_before_data: titles.len() + usize::from(has_header),
        has_decimal_commas,
    })
}

fn sample_rows(source: &Source, delimiter: u8) -> Parsed<Vec<Row>> {
    let mut rows = Rows::new(source, delimiter);
    let mut sample = Vec::new();
    while sample.len() < SAMPLED_ROWS
        && let Some(span) = rows.next_row()?
    {
        if !rows.is_blank() {
            sample.push(Row {
                span,
                cells: rows.cells.iter().map(|cell| trim_cell(cell).to_owned()).collect(),
            });
        }
    }
    Ok(sample)
}

/// Counts the leading rows that are comments, or that have one cell in a wider table.
fn count_titles(sample: &[Row], known_header: Option<bool>) -> usize {
    let is_title = |row: &&Row| row.filled_width() == 1 || row.cells[0].starts_with("# ");
    let titles = sample.iter().take(MAX_TITLES).take_while(is_title).count();
    // One wide row among narrow ones is a mistake in that row.
    let is_wide_table = sample.iter().filter(|row| row.filled_width() > 1).count() >= titles.min(2)
        && sample.get(titles).is_some_and(|row| row.filled_width() > 1);
    // A first row that is padded with empty cells is data, if the user says that there is no header.
    let starts_with_data =
        known_header == Some(false) && sample.first().is_some_and(|row| row.cells.len() > 1);
    if is_wide_table && !starts_with_data { titles } else { 0 }
}

#[derive(Clone, Copy)]
enum FirstRow {
    Header,
    LikelyHeader,
    LikelyData,
    Data,
}

impl FirstRow {
    fn warning(self, source: &Source, span: Span) -> Option<Diagnostic> {
        let (reading, hint, page_hint) = match self {
            Self::Header | Self::Data => return None,
            Self::LikelyHeader => (
                "a header",
                "if it is data, pass `--header no`",
                "if it is data, choose that above the table",
            ),
            Self::LikelyData => (
                "data",
                "if it names the columns, pass `--header yes`",
                "if it names the columns, choose that above the table",
            ),
        };
        let message = format!("the first row is taken for {reading}, which is a guess");
        let warning = Diagnostic::warning(source, span, message, hint).with_page_hint(page_hint);
        Some(Diagnostic { guessed_header: Some(matches!(self, Self::LikelyHeader)), ..warning })
    }
}

fn guess_header(first: &[String], below: &[Row]) -> FirstRow {
    let is_number = |cell: &&String| parse_number(cell).or_else(|| parse_decimal_comma(cell)).is_some();
    let mut heads_numbers = false;
    let mut heads_mostly_numbers = false;
    let mut heads_dates = false;
    for column in (0..first.len()).filter(|&column| could_name_numbers(&first[column])) {
        let cells = below.iter().filter_map(|row| row.cells.get(column)).filter(|cell| !cell.is_empty());
        let filled = cells.clone().count();
        heads_dates |= filled > 0 && cells.clone().all(|cell| is_iso_date(cell));
        let numbers = cells.filter(is_number).count();
        heads_numbers |= filled > 0 && numbers == filled;
        // The other cells may mark missing values.
        heads_mostly_numbers |= 2 * numbers > filled;
    }
    let cells_below: HashSet<_> = below.iter().flat_map(|row| &row.cells).collect();
    let recurs = first.iter().any(|cell| !cell.is_empty() && cells_below.contains(cell));
    let has_numbers = first.iter().any(|cell| is_number(&cell));
    let years =
        first.iter().filter(|cell| cell.parse().is_ok_and(|year: u32| (1900..2200).contains(&year))).count();
    let is_unlike_data = !has_numbers && !recurs;

    if heads_numbers && is_unlike_data {
        FirstRow::Header
    } else if heads_numbers
        || (heads_mostly_numbers || heads_dates) && is_unlike_data
        || first.iter().all(|cell| is_column_name(cell))
    {
        FirstRow::LikelyHeader
    } else if below.is_empty() && !has_numbers && first.iter().any(|cell| is_column_name(cell)) {
        FirstRow::LikelyData
    } else if recurs || below.is_empty() || has_numbers && years < 2 {
        FirstRow::Data
    } else {
        FirstRow::LikelyData
    }
}

/// Whether a cell could name a column of numbers, which `007`, `$5` and `n/a` could not.
fn could_name_numbers(cell: &str) -> bool {
    cell.chars().find(|character| character.is_alphanumeric()).is_some_and(char::is_alphabetic)
        && !MISSING_VALUES.iter().any(|missing| missing.eq_ignore_ascii_case(cell))
}

fn is_column_name(cell: &str) -> bool {
    cell.to_lowercase().split(['_', ' ', '-']).all(|word| {
        let stem = word.trim_end_matches(|last: char| last.is_ascii_digit());
        COLUMN_NAMES.split_whitespace().any(|name| name == stem)
    })
}

/// Whether cells such as `1,5` are numbers. If there are any, a warning says how they are read.
fn guess_decimal_commas(source: &Source, rows: &[Row], diagnostics: &mut Diagnostics) -> bool {
    let mut warn = |row: &Row, cell: &str, reading: &str| {
        let message = format!("`{cell}` is read as {reading}, and so are the cells like it");
        let hint = "a number with a point and no other sign is always a number";
        diagnostics.push(Diagnostic::warning(source, row.span, message, hint));
    };
    let mut first_ambiguous = None;
    for row in rows {
        for cell in &row.cells {
            let Some(number) = parse_decimal_comma(cell) else { continue };
            if !could_mark_thousands(cell, ',') {
                warn(row, cell, &format!("the number {number}"));
                return true;
            }
            first_ambiguous.get_or_insert((row, cell));
        }
    }
    if let Some((row, cell)) = first_ambiguous {
        warn(row, cell, "text");
    }
    false
}
