//! The explanations as a Markdown document.

use std::io::{self, Write};

use crate::backend::{GoalState, Listing};
use crate::base::Budget;

/// Later explanations come without their proofs.
const MOST_PROOFS: usize = 100;

pub(super) fn write(
    state: &mut GoalState,
    listing: &mut Listing,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "# Why does {} hold?\n", code(&state.goal().to_string()))?;
    if state.entailed == Some(false) {
        return writeln!(out, "It does not follow from the statements.");
    }
    for position in 0.. {
        let Some(groups) = listing.next(state, budget) else { break };
        writeln!(out, "## Explanation {}\n", position + 1)?;
        if groups.is_empty() {
            writeln!(out, "The background alone is enough.")?;
        }
        for id in state.statements(groups) {
            writeln!(out, "- {}", code(&format!("[{}] {}", state.kb().id(id), state.kb().text(id))))?;
        }
        if position < MOST_PROOFS {
            let derivation = state.backend.prove(groups);
            let proof = state.proof(&derivation);
            writeln!(out, "\nProof:\n")?;
            for index in 0..proof.len() {
                writeln!(out, "{}. {}", index + 1, escaped(&proof.sentence(&proof.step(index))))?;
            }
        }
        writeln!(out)?;
    }
    writeln!(out, "**{}**", listing.summary(state))
}

/// A code span, fenced by more backticks than the text has in a row.
fn code(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, gap) = ("`".repeat(longest + 1), if longest == 0 { "" } else { " " });
    format!("{fence}{gap}{text}{gap}{fence}")
}

/// Text that no Markdown reader takes for markup, at the start of a list item too.
fn escaped(text: &str) -> String {
    let mut safe = String::new();
    let mut at_start = true;
    for character in text.trim_start().chars() {
        if r"\`*_[]<>&~|$@:".contains(character) || at_start && character.is_ascii_punctuation() {
            safe.push('\\');
        }
        at_start &= character.is_ascii_digit();
        safe.push(if character.is_control() { ' ' } else { character });
    }
    safe
}
