//! A table on its own: a fact for each row, of a predicate that is named after the file.

use std::borrow::Cow;

use foldhash::HashSet;

use super::lints::Oddities;
use super::rows::{Rows, likely_delimiter};
use crate::base::{Budget, counted, nfc, shortened};
use crate::kb::{ConstantId, Diagnostic, FileId, Language, Source, Span, stem_and_extension};
use crate::parse::Unread;
use crate::parse::builder::statements::Builder;
use crate::parse::rules::lexer::{continues_name, is_blank, starts_name};
use crate::parse::syntax::literal::{name_or_string, numeral};

/// A first row of just these words is likely to be a header.
const COLUMN_NAMES: &str = "age amount arg attribute category child city class col column country date description dest destination dst employee end from \
    group head id item key kind label manager name node object origin parent person predicate relation role source src start subject tail target to town type user value year";

/// What stands in a cell for a number that is missing.
const GAPS: [&str; 10] = ["n/a", "#n/a", "n.a.", "na", "nan", "null", "none", "inf", "unknown", "missing"];

pub(crate) struct Table {
    width: usize,
    cells: Vec<ConstantId>,
    spans: Vec<Span>,
}

fn trimmed(cell: &str) -> &str {
    cell.trim_matches(is_blank)
}

/// The number that a cell holds. A code such as `007`, `+49` or `1e3` is none.
fn number(cell: &str) -> Option<String> {
    let digits = cell.strip_prefix(['-', '−']).unwrap_or(cell);
    let is_code = digits.starts_with('+')
        || digits.starts_with('0') && digits[1..].starts_with(|own: char| own.is_ascii_digit())
        || digits.contains(['e', 'E']) && !digits.contains(['.', '-', '+']);
    numeral(cell).filter(|_| !is_code)
}

/// Whether a cell could name a column of numbers, which `007`, `$5` and `n/a` would not.
fn is_heading(cell: &str) -> bool {
    cell.chars().find(|own| own.is_alphanumeric()).is_some_and(char::is_alphabetic)
        && !GAPS.iter().any(|own| own.eq_ignore_ascii_case(cell))
}

/// The same as [`number`], with a comma for the point.
fn comma_number(cell: &str) -> Option<String> {
    number(&cell.replacen(',', ".", 1)).filter(|_| cell.contains(',') && !cell.starts_with(','))
}

/// The layout of a table, as its first rows show it.
struct Shape {
    delimiter: u8,
    width: usize,
    /// How many rows come before the data.
    skipped: usize,
    has_decimal_commas: bool,
}

impl Builder {
    fn remark(&mut self, source: &Source, span: Span, message: String, hint: &str) {
        self.diagnostics.push(Diagnostic::warning(source, span, message, hint));
    }

    fn shape(&mut self, source: &Source, language: Language) -> Result<Shape, Diagnostic> {
        const SAMPLE: usize = 2000;
        let delimiter = likely_delimiter(source, if language == Language::Tsv { b'\t' } else { b',' });
        let (mut rows, mut sample) = (Rows::new(source, delimiter, true), Vec::<(Span, Vec<String>)>::new());
        while let Some(span) = rows.next().filter(|_| sample.len() < SAMPLE).transpose()? {
            sample.extend(
                (!rows.is_blank())
                    .then(|| (span, rows.cells.iter().map(|own| trimmed(own).to_owned()).collect())),
            );
        }
        let filled = |row: &(Span, Vec<String>)| {
            row.1.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
        };
        let is_title = |row: &&(Span, Vec<String>)| filled(row) == 1 || row.1[0].starts_with("# ");
        let header =
            source.handling().header.or((stem_and_extension(source.name()).1 == "facts").then_some(false));
        let mut titles = sample.iter().take(5).take_while(is_title).count();
        // One wide row among narrow ones is a slip in it, and a padded row is data if the user says so.
        if sample.iter().filter(|row| filled(row) > 1).count() < titles.min(2)
            || sample.get(titles).is_none_or(|row| filled(row) < 2)
            || header == Some(false) && sample[0].1.len() > 1
        {
            titles = 0;
        }
        for (span, _) in &sample[..titles] {
            self.remark(
                source,
                *span,
                "this row is taken for a title, and left out".into(),
                "if it is data, fill in its other cells",
            );
        }
        let rest = &sample[titles..];
        let width = rest.iter().map(filled).max().unwrap_or(0).min(rest.first().map_or(0, |row| row.1.len()));
        let has_header = rest.first().is_some_and(|first| {
            header.unwrap_or_else(|| self.judge_header(source, first, &rest[1..], width))
        });
        let commas = || {
            rest.iter()
                .flat_map(|row| row.1.iter().map(|cell| (row.0, cell)))
                .filter(|own| delimiter == b';' && comma_number(own.1).is_some())
        };
        // In `1,000` the comma may as well mark thousands.
        let telling = commas().find(|own| own.1.rsplit(',').next().is_some_and(|part| part.len() != 3));
        if let Some((span, cell)) = telling.or_else(|| commas().next()) {
            let reading = comma_number(cell)
                .filter(|_| telling.is_some())
                .map_or("text".into(), |own| format!("the number {own}"));
            self.remark(
                source,
                span,
                format!("`{cell}` is read as {reading}, and so are the cells like it"),
                "a number with a point and no other sign is always a number",
            );
        }
        Ok(Shape {
            delimiter,
            width,
            skipped: titles + usize::from(has_header),
            has_decimal_commas: telling.is_some(),
        })
    }

    /// Whether the first row names the columns. Where that is not certain, it says what it assumes.
    fn judge_header(
        &mut self,
        source: &Source,
        (span, first): &(Span, Vec<String>),
        others: &[(Span, Vec<String>)],
        width: usize,
    ) -> bool {
        let (first, is_number) =
            (&first[..width], |cell: &str| number(cell).or_else(|| comma_number(cell)).is_some());
        let column =
            |at: usize| others.iter().filter_map(move |row| row.1.get(at)).filter(|cell| !cell.is_empty());
        let tops_numbers = (0..width).any(|at| {
            is_heading(&first[at]) && column(at).next().is_some() && column(at).all(|cell| is_number(cell))
        });
        let below: HashSet<_> = others.iter().flat_map(|row| &row.1).collect();
        let recurs = first.iter().any(|cell| !cell.is_empty() && below.contains(cell));
        let numbers = first.iter().filter(|cell| is_number(cell)).count();
        let years = first
            .iter()
            .filter(|cell| cell.parse().is_ok_and(|year: u32| (1900..2200).contains(&year)))
            .count();
        let is_column_name = |cell: &String| {
            let cell = cell.to_lowercase();
            cell.split(['_', ' ', '-']).all(|word| {
                COLUMN_NAMES
                    .split_whitespace()
                    .any(|own| own == word.trim_end_matches(|last: char| last.is_ascii_digit()))
            })
        };
        // The others may be marks for a missing value, such as `n/a`.
        let tops_mostly_numbers = numbers == 0
            && !recurs
            && (0..width)
                .filter(|&at| is_heading(&first[at]))
                .any(|at| 2 * column(at).filter(|cell| is_number(cell)).count() > column(at).count());
        let is_likely = tops_mostly_numbers || first.iter().all(is_column_name);
        if tops_numbers && numbers == 0 && !recurs {
            return true;
        } else if !is_likely && !tops_numbers && (recurs || others.is_empty() || numbers > 0 && years < 2) {
            return false;
        }
        let (reading, hint) = if is_likely || tops_numbers {
            ("a header", "if it is data, pass `--header no`, or choose that above the table in the page")
        } else {
            (
                "data",
                "if it names the columns, pass `--header yes`, or choose that above the table in the page",
            )
        };
        self.remark(source, *span, format!("the first row is taken for {reading}, which is a guess"), hint);
        is_likely || tops_numbers
    }

    /// Reads the rows, and makes constants of their cells.
    pub(crate) fn table(
        &mut self,
        source: &Source,
        language: Language,
        budget: &mut Budget,
    ) -> Result<Table, Unread> {
        let shape = self.shape(source, language)?;
        let (mut rows, mut skipped) = (Rows::new(source, shape.delimiter, true), 0);
        let mut table = Table { width: shape.width, cells: Vec::new(), spans: Vec::new() };
        let vocabulary = self.vocabulary.clone().filter(|_| self.has_documents);
        let mut oddities = Oddities::new(shape.width, shape.has_decimal_commas);
        while let Some(span) = rows.next().transpose()? {
            budget.tick()?;
            if rows.is_blank() || skipped < shape.skipped {
                skipped += usize::from(!rows.is_blank());
                continue;
            }
            check_width(source, span, &rows.cells, shape.width)?;
            for (column, cell) in rows.cells[..shape.width].iter().map(|own| trimmed(own)).enumerate() {
                let entity = || {
                    vocabulary.as_ref().map(|own| own.resolve(cell).to_string()).filter(|name| {
                        name != cell && name.contains(':')
                            || vocabulary.as_ref().and_then(|own| own.scan(cell)) == Some(cell.len())
                    })
                };
                let value = number(cell).or_else(|| comma_number(cell).filter(|_| shape.has_decimal_commas));
                oddities.see(column, cell, value.is_some(), span);
                let text = value.or_else(entity);
                table.cells.push(self.kb.constants.intern(&text.unwrap_or_else(|| name_or_string(cell))));
            }
            table.spans.push(span);
        }
        oddities.warnings(source).into_iter().for_each(|own| self.diagnostics.push(own));
        Ok(table)
    }

    pub(crate) fn state_table(
        &mut self,
        table: Table,
        file: FileId,
        budget: &mut Budget,
    ) -> Result<(), Unread> {
        let source = self.kb.sources[file].clone();
        let Some(&first) = table.spans.first() else {
            self.remark(&source, Span::default(), "the table has no rows".into(), "it states no facts");
            return Ok(());
        };
        let stem = nfc(stem_and_extension(source.name()).0);
        let words: Vec<_> = stem.split(|own| !continues_name(own)).filter(|word| !word.is_empty()).collect();
        let name = Some(words.join("_"))
            .filter(|name| name.starts_with(starts_name))
            .unwrap_or_else(|| format!("table_{}", words.join("_")));
        if name != stem {
            self.remark(
                &source,
                first,
                format!("the rows are facts of `{name}`"),
                "the file's name gives the predicate",
            );
        }
        let name = self
            .vocabulary
            .as_ref()
            .filter(|_| self.has_documents)
            .map_or(name.clone(), |own| own.resolve(&name).to_string());
        let predicate = self.predicate(&name, table.width, (file, first));
        let mut repeats = Vec::new();
        for (row, &span) in table.cells.chunks(table.width).zip(&table.spans) {
            self.charge(budget)?;
            repeats.extend((!self.row(predicate, row, (file, span))).then_some(span));
        }
        if let Some(&span) = repeats.first() {
            self.remark(
                &source,
                span,
                format!(
                    "this row repeats a fact, and counts as the same statement ({} in all)",
                    counted(repeats.len(), "such row")
                ),
                "delete the repeats",
            );
        }
        self.tables.push((predicate, file, first));
        Ok(())
    }

    /// Warns of a table that no rule uses, if a rule uses a name like it.
    pub(crate) fn finish_tables(&mut self) {
        let kb = &self.kb;
        let premises =
            kb.rules.values().iter().flat_map(|rule| rule.body.atoms.iter().chain(&rule.body.negated));
        let used: crate::kb::Predicates =
            premises.map(|atom| atom.predicate).filter(|_| !self.tables.is_empty()).collect();
        for &(predicate, file, span) in self.tables.iter().filter(|own| !used.has(own.0)) {
            let (name, others) = (
                kb.predicates[predicate].replace(crate::kb::ASIDE, "/"),
                used.iter().filter(|&own| self.tables.iter().all(|table| table.0 != own)),
            );
            let mut others = others.map(|own| &kb.predicates[own]).take(2000).collect::<Vec<_>>().into_iter();
            if let Some(other) = crate::kb::nearest(&name, others.clone()).or_else(|| {
                others.find(|own| name.strip_prefix(own).is_some_and(|rest| rest.starts_with(['_', '/'])))
            }) {
                let message = format!("the rows are facts of `{}`, which no rule uses", shortened(&name, 60));
                self.diagnostics.push(Diagnostic::warning(&kb.sources[file], span, message, format!("the rules use `{other}`: the file's name gives the predicate, and its columns the arguments")));
            }
        }
    }
}

/// Empty cells may follow the last column.
pub(crate) fn check_width(
    source: &Source,
    span: Span,
    cells: &[Cow<str>],
    width: usize,
) -> Result<(), Diagnostic> {
    if cells.get(width..).is_some_and(|rest| rest.iter().all(|cell| trimmed(cell).is_empty())) {
        return Ok(());
    }
    let hint = if cells.len() > width {
        "put quotes round a cell that holds the delimiter; if the first row is a title, delete that"
    } else {
        "fill in the row; if it is a title or a note, delete it"
    };
    Err(Diagnostic::error(
        source,
        span,
        format!("this row has {}, where {width} are expected", counted(cells.len(), "cell")),
        hint,
    ))
}
