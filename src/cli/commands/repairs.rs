//! The `repairs` command.

use std::io::{self, Write};

use crate::backend::GoalState;
use crate::base::{Budget, Completeness};
use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::terminal::{
    Paint, STRONG, paint, paint_ids, print_paragraph, print_statements, print_verdict,
};
use crate::kb::StatementId;
use crate::render::prose::Sentence;
use crate::render::repairs::{self as words, NOTHING_TO_REPAIR, write_count_json, write_json};
use crate::render::summary::{Extent, tone};
use crate::service::{consequences, count_repairs, repairs, verdict};

/// Later repairs take one line each.
const SHOWN_IN_FULL: usize = 10;
const MAX_CONSEQUENCES: usize = 4;

pub(super) fn list(mut input: Input, out: &mut dyn Write) -> CommandResult {
    // Only people are told what else a repair would cost.
    let state = input.ask(if input.wants_json { EdgesNeeded::Traced } else { EdgesNeeded::All })?;
    let budget = &mut input.budget;
    let mut stream = repairs(&state, input.options.limit, budget);
    input.spinner.end();
    if input.wants_json {
        write_json(state.kb(), &verdict(&state), &mut stream, budget, out)?;
        return Ok(stream.completeness());
    }
    print_verdict(&verdict(&state), out)?;
    if state.entailed == Some(false) {
        writeln!(out, "{NOTHING_TO_REPAIR}")?;
        return Ok(Completeness::COMPLETE);
    }
    for number in 1.. {
        let Some(repair) = stream.next(budget) else { break };
        if number <= SHOWN_IN_FULL {
            print_in_full(&state, number, &repair, budget, out)?;
        } else {
            let gap = if number == SHOWN_IN_FULL + 1 { "\n" } else { "" };
            writeln!(out, "{gap}{number:>6}. {}", paint_ids(state.kb(), repair.into_iter()))?;
        }
    }
    print_paragraph(&words::summary(&stream.summary(), Extent::List), out)?;
    Ok(stream.completeness())
}

fn print_in_full(
    state: &GoalState,
    number: usize,
    repair: &[StatementId],
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "\n{} ({})", Paint(STRONG, words::title(number)), words::size(repair))?;
    print_statements(state.kb(), repair.iter().copied(), out)?;
    if let Ok(consequences) = consequences(state, repair, MAX_CONSEQUENCES, budget) {
        for sentence in words::consequences(&consequences) {
            writeln!(out, "  {}", paint(&sentence))?;
        }
    }
    out.flush()
}

pub(super) fn count(mut input: Input, out: &mut dyn Write) -> CommandResult {
    let state = input.ask(EdgesNeeded::Traced)?;
    let count = count_repairs(&state, input.options.limit, &mut input.budget);
    input.spinner.end();
    if input.wants_json {
        write_count_json(&verdict(&state), &count, out)?;
        return Ok(count.completeness);
    }
    print_verdict(&verdict(&state), out)?;
    let summary = if state.entailed == Some(false) {
        Sentence::new(tone(count.completeness), NOTHING_TO_REPAIR)
    } else {
        words::summary(&count, Extent::Count)
    };
    writeln!(out, "{}", paint(&summary))?;
    Ok(count.completeness)
}
