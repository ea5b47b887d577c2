//! The `analyze` command.

use std::io::Write;

use crate::base::Completeness;
use crate::cli::failure::CommandResult;
use crate::cli::input::Input;
use crate::cli::terminal::{FAINT, ID, NO, PLAIN, Paint, YES, print_paragraph};
use crate::render::analyze::{summary, write_json};
use crate::service::analyze;

pub(super) fn run(input: Input, out: &mut dyn Write) -> CommandResult {
    let kb = &input.program.kb;
    let report = analyze(&input.program, &input.options.statuses(&input.program))?;
    if input.wants_json {
        write_json(kb, &report, &input.switches(), out)?;
        return Ok(Completeness::COMPLETE);
    }
    for class in &report.classes {
        let name = class.name;
        match &class.breach {
            None => writeln!(out, "{} {name:<18}  {}", Paint(YES, "yes"), Paint(FAINT, class.meaning))?,
            Some((statement, reason)) => {
                let id = Paint(ID, kb.id(*statement));
                writeln!(out, "{}  {name:<18}  {id}: {}", Paint(NO, "no"), Paint(PLAIN, reason))?;
            }
        }
    }
    print_paragraph(&summary(&report), out)?;
    Ok(Completeness::COMPLETE)
}
