//! The `blame` command.

use std::io::{self, Write};

use crate::base::columns;
use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::terminal::{ID, PLAIN, Paint, STRONG, print_paragraph, print_verdict};
use crate::kb::KnowledgeBase;
use crate::render::blame::{caveat, relevance, responsibility, share, write_json};
use crate::service::{BlameEntry, BlameRequest, blame, verdict};

pub(super) fn run(mut input: Input, out: &mut dyn Write) -> CommandResult {
    let request = BlameRequest { limit: input.options.limit.take(), finishes_search: true };
    let mut state = input.ask(EdgesNeeded::Traced)?;
    let report = blame(&mut state, &request, &mut input.budget);
    input.spinner.end();
    if input.wants_json {
        write_json(state.kb(), &verdict(&state), &report, out)?;
        return Ok(report.completeness);
    }
    print_verdict(&verdict(&state), out)?;
    print_table(state.kb(), &report.entries, out)?;
    if let Some(caveat) = caveat(&report) {
        print_paragraph(&caveat, out)?;
    }
    Ok(report.completeness)
}

fn print_table(kb: &KnowledgeBase, entries: &[BlameEntry], out: &mut dyn Write) -> io::Result<()> {
    let Some(id_width) = entries.iter().map(|entry| columns(kb.id(entry.statement))).max() else {
        return Ok(());
    };
    writeln!(out, "\n{}", Paint(STRONG, "Responsibility  Explanations  Relevance  Statement"))?;
    for entry in entries {
        let id = kb.id(entry.statement);
        let label = Paint(ID, format!("[{id}]{}", " ".repeat(id_width - columns(id))));
        let text = Paint(PLAIN, kb.text(entry.statement));
        writeln!(
            out,
            "{:>14}  {:>12}  {:<9}  {label} {text}",
            responsibility(entry),
            share(entry),
            relevance(entry)
        )?;
    }
    Ok(())
}
