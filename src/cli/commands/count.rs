//! The `count` command.

use std::io::Write;

use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::terminal::{paint, print_verdict};
use crate::render::count::{summary, write_json};
use crate::service::{count, verdict};

pub(super) fn run(mut input: Input, out: &mut dyn Write) -> CommandResult {
    let mut state = input.ask(EdgesNeeded::Traced)?;
    let report = count(&mut state, &mut input.budget);
    input.spinner.end();
    if input.wants_json {
        write_json(&verdict(&state), &report, out)?;
    } else {
        print_verdict(&verdict(&state), out)?;
        writeln!(out, "{}", paint(&summary(&report)))?;
    }
    Ok(report.completeness)
}
