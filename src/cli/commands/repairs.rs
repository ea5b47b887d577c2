//! The `repairs` command.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use crate::backend::GoalState;
use crate::base::Completeness;
use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::terminal::{
    Paint, STRONG, paint, paint_ids, print_paragraph, print_statements, print_verdict,
};
use crate::kb::StatementId;
use crate::render::prose::Sentence;
use crate::render::repairs::{self as words, NOTHING_TO_REPAIR, write_count_json, write_json};
use crate::render::summary::{Extent, tone};
use crate::service::{ConsequenceFinder, Consequences, count_repairs, repairs, verdict};

/// Later repairs take one line each.
const SHOWN_IN_FULL: usize = 10;
const MAX_CONSEQUENCES: usize = 4;
/// For the consequences of all the repairs together, which must not hold up the list.
const TIME_FOR_CONSEQUENCES: Duration = Duration::from_secs(10);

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
    let mut finder = ConsequenceFinder::new(MAX_CONSEQUENCES);
    let mut time_left = TIME_FOR_CONSEQUENCES;
    for number in 1.. {
        let Some(repair) = stream.next(budget) else { break };
        if number <= SHOWN_IN_FULL {
            let start = Instant::now();
            let consequences =
                budget.in_half_the_time(Some(time_left), |budget| finder.find(&state, &repair, budget));
            time_left = time_left.saturating_sub(start.elapsed());
            print_in_full(&state, number, &repair, &consequences, out)?;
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
    consequences: &Consequences,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "\n{} ({})", Paint(STRONG, words::title(number)), words::size(repair))?;
    print_statements(state.kb(), repair.iter().copied(), out)?;
    for sentence in words::consequences(consequences) {
        writeln!(out, "  {}", paint(&sentence))?;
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
