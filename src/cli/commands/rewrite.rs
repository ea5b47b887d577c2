//! The `rewrite` command.

use std::io::Write;

use crate::cli::failure::CommandResult;
use crate::cli::input::Input;
use crate::cli::messages;
use crate::render::rewrite::{skipped, write_json};
use crate::render::switches::comment;
use crate::service::rewrite;

pub(super) fn run(mut input: Input, out: &mut dyn Write) -> CommandResult {
    let report = rewrite(&input.program, &input.options.statuses(&input.program))?;
    let consistency = input.check_consistency();
    if let Some(notice) = skipped(&report) {
        messages::warning(&notice);
    }
    if input.wants_json {
        write_json(&input.program.kb, &report, consistency, &input.switches(), out)?;
    } else {
        write!(out, "{}{}", report.text, comment(&input.switches(), "%"))?;
    }
    Ok(report.completeness)
}
