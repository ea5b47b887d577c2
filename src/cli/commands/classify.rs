//! The `classify` command.

use std::io::Write;

use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::messages;
use crate::cli::terminal::{NO, PLAIN, Paint, STRONG, print_paragraph, print_skipped};
use crate::render::classify::{summary, unsatisfiability, write_json};
use crate::render::warnings::SUPPORTED_LOGIC;
use crate::service::classify;

/// Deeper levels are not indented further.
const MAX_INDENT: usize = 40;

pub(super) fn run(mut input: Input, out: &mut dyn Write) -> CommandResult {
    let mut session = input.session(EdgesNeeded::Traced);
    let taxonomy = classify(&mut session, &input.options, &mut input.budget)?;
    input.spinner.end();
    messages::consistency(taxonomy.consistency);
    if input.wants_json {
        write_json(&taxonomy, &input.switches(), out)?;
        return Ok(taxonomy.completeness);
    }
    for entry in taxonomy.outline() {
        let labels: Vec<_> = entry.classes.iter().map(|&class| taxonomy.label(class)).collect();
        writeln!(out, "{}{}", "  ".repeat(entry.depth.min(MAX_INDENT)), Paint(PLAIN, labels.join(" ≡ ")))?;
    }
    let hierarchy = taxonomy.hierarchy;
    if !hierarchy.unsatisfiable.is_empty() {
        writeln!(out, "\n{}", Paint(STRONG, "Unsatisfiable:"))?;
    }
    for &class in &hierarchy.unsatisfiable {
        writeln!(out, "  {}", Paint(NO, unsatisfiability(&taxonomy.label(class))))?;
    }
    print_skipped(taxonomy.kb(), &hierarchy.skipped, SUPPORTED_LOGIC, out)?;
    print_paragraph(&summary(&taxonomy), out)?;
    Ok(taxonomy.completeness)
}
