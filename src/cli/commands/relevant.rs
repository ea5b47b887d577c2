//! The `relevant` command.

use std::io::Write;

use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::terminal::{print_paragraph, print_statements, print_verdict};
use crate::render::relevant::{caveat, sections, write_json};
use crate::service::{relevant, verdict};

pub(super) fn run(mut input: Input, out: &mut dyn Write) -> CommandResult {
    let mut state = input.ask(EdgesNeeded::Traced)?;
    let report = relevant(&mut state, &mut input.budget);
    input.spinner.end();
    if input.wants_json {
        write_json(state.kb(), &verdict(&state), &report, out)?;
        return Ok(report.completeness);
    }
    print_verdict(&verdict(&state), out)?;
    for section in sections(&report) {
        print_paragraph(&section.heading, out)?;
        print_statements(state.kb(), section.statements.iter().copied(), out)?;
    }
    if let Some(caveat) = caveat(&report) {
        print_paragraph(&caveat, out)?;
    }
    Ok(report.completeness)
}
