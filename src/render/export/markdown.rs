//! The explanations as a Markdown document.

use std::io::{self, Write};

use crate::backend::{GoalState, Listing, Materialization};
use crate::base::Budget;

/// Later explanations come without their proofs.
const MOST_PROOFS: usize = 100;

pub(super) fn write(
    session: &Materialization,
    inquiry: &mut GoalState,
    listing: &mut Listing,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    let program = &session.program;
    writeln!(out, "# Why does {} hold?\n", code(&inquiry.goal().to_string()))?;
    if inquiry.entailed == Some(false) {
        return writeln!(out, "It does not follow from the statements.");
    }
    for position in 0.. {
        let Some(groups) = listing.next(inquiry, budget) else { break };
        writeln!(out, "## Explanation {}\n", position + 1)?;
        if groups.is_empty() {
            writeln!(out, "The background alone is enough.")?;
        }
        for id in inquiry.statements(groups) {
            writeln!(out, "- {}", code(&format!("[{}] {}", program.kb.id(id), program.kb.text(id))))?;
        }
        if position < MOST_PROOFS {
            let derivation = inquiry.backend.prove(groups);
            let proof = inquiry.proof(session, &derivation);
            writeln!(out, "\nProof:\n")?;
            for index in 0..proof.len() {
                writeln!(out, "{}. {}", index + 1, escaped(&proof.sentence(&proof.step(index))))?;
            }
        }
        writeln!(out)?;
    }
    writeln!(out, "**{}**", listing.summary(inquiry))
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
