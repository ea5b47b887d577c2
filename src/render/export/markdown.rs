//! The explanations as a Markdown document.

use std::io::{self, Write};

use crate::backend::SwitchReport;
use crate::base::Budget;
use crate::kb::FALSE;
use crate::render::explain::list_summary;
use crate::render::proof::sentence;
use crate::render::switches::{citation, lines};
use crate::render::verdict::EX_FALSO;
use crate::render::warnings::contradiction_lead;
use crate::service::{Contradiction, ExplanationStream, ListedExplanation, Proof, warnings};

/// Later explanations come without their proofs.
const MAX_PROOFS: usize = 100;

pub(super) fn write(
    stream: &mut ExplanationStream,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "# Why does {} hold?\n", code_span(&stream.state().goal().to_string()))?;
    write_switches(&stream.state().switches, out)?;
    let contradiction = warnings(stream.state()).contradiction;
    if let Some(contradiction) = contradiction {
        writeln!(out, "> {}`{FALSE}`.\n", contradiction_lead(contradiction))?;
    }
    match (stream.state().entailed, contradiction) {
        (Some(false), Some(Contradiction::Found)) => {
            return writeln!(out, "It has no proof of its own. {EX_FALSO}");
        }
        (Some(false), _) if stream.state().switches.has_off() => {
            return writeln!(out, "It does not follow from the statements that are on.");
        }
        (Some(false), _) => return writeln!(out, "It does not follow from the statements."),
        _ => {}
    }
    while let Some(explanation) = stream.next(budget) {
        write_explanation(explanation, out)?;
    }
    writeln!(out, "**{}**", list_summary(&stream.summary()).sentence())
}

fn write_switches(switches: &SwitchReport, out: &mut dyn Write) -> io::Result<()> {
    if switches.is_empty() {
        return Ok(());
    }
    writeln!(out, "This is the answer under these switches:\n")?;
    let lines = lines(switches, |statements| {
        statements.iter().map(|statement| code_span(&citation(statement))).collect::<Vec<_>>().join(", ")
    });
    for line in lines {
        writeln!(out, "- {line}")?;
    }
    writeln!(out)
}

fn write_explanation(explanation: ListedExplanation, out: &mut dyn Write) -> io::Result<()> {
    let kb = explanation.state.kb();
    writeln!(out, "## Explanation {}\n", explanation.number)?;
    if explanation.groups.is_empty() {
        writeln!(out, "The background alone is enough.")?;
    }
    for statement in explanation.statements() {
        writeln!(out, "- {}", code_span(&format!("[{}] {}", kb.id(statement), kb.text(statement))))?;
    }
    if explanation.number <= MAX_PROOFS {
        let derivation = explanation.derivation();
        let proof = Proof::new(explanation.state, &derivation);
        writeln!(out, "\nProof:\n")?;
        for step in proof.steps() {
            writeln!(out, "{}. {}", step.index + 1, escape(&sentence(proof, &step)))?;
        }
    }
    writeln!(out)
}

/// Fences the text with more backticks than it has in a row.
fn code_span(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let gap = if longest_run == 0 { "" } else { " " };
    format!("{fence}{gap}{text}{gap}{fence}")
}

/// Text that no Markdown reader takes for markup, at the start of a list item too.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    let mut follows_only_digits = true;
    for character in text.trim_start().chars() {
        if r"\`*_[]<>&~|$@:".contains(character) || follows_only_digits && character.is_ascii_punctuation() {
            escaped.push('\\');
        }
        follows_only_digits &= character.is_ascii_digit();
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}
