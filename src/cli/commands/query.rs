//! The `query` command.

use std::io::{self, Write};

use crate::base::columns;
use crate::cli::args::QueryArgs;
use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::messages;
use crate::cli::terminal::{PLAIN, Paint, STRONG, paint, print_hints, print_paragraph};
use crate::render::hints;
use crate::render::prose::Notice;
use crate::render::query::{short_answer, summary, write_json};
use crate::service::{Polarity, QueryReport, QueryRequest, QuerySubject, output_predicate, query};

const SPACES: &str = "                                                                ";
const COLUMN_GAP: usize = 2;
/// A longer cell pushes the rest of its row aside.
const MAX_COLUMN_WIDTH: usize = SPACES.len() - COLUMN_GAP;

pub(super) fn run(mut input: Input, args: QueryArgs, out: &mut dyn Write) -> CommandResult {
    let kb = &input.program.kb;
    let predicate = match args.predicate {
        None if input.typed_goal.is_none() => output_predicate(kb)?,
        predicate => predicate,
    };
    let subject = match predicate {
        Some(name) => QuerySubject::Predicate(name),
        None => QuerySubject::Goal { goal: input.goal()?, typed: input.typed_goal.as_deref() },
    };
    let polarity = Polarity::negative_if(args.negative);
    let request = QueryRequest { subject, select: &args.select, polarity, options: &input.options };
    let report = query(&mut input.session(EdgesNeeded::None), request, &mut input.budget)?;
    input.spinner.end();
    messages::reasoner_warnings(kb, &report.warnings());
    if input.wants_json {
        write_json(&report, &input.switches(), out)?;
        return Ok(report.completeness);
    }

    if report.no_answers.is_none() {
        // Beside answers, a hint goes to standard error, so that the output is just the table.
        for hint in &report.hints {
            let suggestion = format!("did you mean `{}`?", hint.suggestions.concat());
            messages::warning(&Notice::new(hints::message(hint).to_string(), suggestion));
        }
    }
    if let Some(answer) = short_answer(&report) {
        writeln!(out, "{}", paint(&answer))?;
        if report.no_answers.is_some() {
            print_hints(&report.hints, out)?;
        }
    } else {
        print_table(&report, out)?;
        print_paragraph(&summary(&report), out)?;
    }
    Ok(report.completeness)
}

fn print_table(report: &QueryReport, out: &mut dyn Write) -> io::Result<()> {
    let width = |cell: &str| if cell.is_ascii() { cell.len() } else { columns(cell) };
    let header: Vec<_> = report.variables.iter().map(String::as_str).collect();
    let mut column_widths: Vec<_> = header.iter().map(|name| width(name)).collect();
    for row in report.rows() {
        for (cell, column_width) in row.iter().zip(&mut column_widths) {
            *column_width = width(cell).max(*column_width).min(MAX_COLUMN_WIDTH);
        }
    }
    let line = |row: &[&str]| {
        let mut line = String::with_capacity(256);
        let Some((last, others)) = row.split_last() else { return line };
        for (cell, column_width) in others.iter().zip(&column_widths) {
            line.extend([cell, &SPACES[..COLUMN_GAP + column_width.saturating_sub(width(cell))]]);
        }
        line + last
    };
    writeln!(out, "{}", Paint(STRONG, line(&header)))?;
    report.rows().try_for_each(|row| writeln!(out, "{}", Paint(PLAIN, line(&row))))
}
