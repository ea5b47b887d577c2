//! The `paths` command.

use std::io::{self, Write};

use crate::cli::args::PathsArgs;
use crate::cli::failure::CommandResult;
use crate::cli::input::Input;
use crate::cli::terminal::{PLAIN, Paint, STRONG, paint, print_paragraph, print_skipped};
use crate::kb::KnowledgeBase;
use crate::render::paths::{self as words, write_json};
use crate::service::{PathsRequest, Polarity, RewritingPath, paths};

/// How many paths people are shown, unless they set a limit.
const DEFAULT_SHOWN: usize = 10;

pub(super) fn run(mut input: Input, args: &PathsArgs, out: &mut dyn Write) -> CommandResult {
    let limit = input.options.limit;
    let request = PathsRequest {
        goal: &input.goal()?,
        polarity: Polarity::negative_if(args.negative),
        order: Some(args.order),
        statuses: &input.options.statuses(&input.program),
        limit,
    };
    let report = paths(&input.program, &request, &mut input.budget)?;
    let consistency = input.check_consistency();
    let kb = &input.program.kb;
    if input.wants_json {
        return Ok(write_json(kb, &report, consistency, &input.switches(), &input.budget, out)?);
    }
    writeln!(out, "{}", paint(&words::verdict(&report)))?;
    for (number, path) in (1..).zip(report.paths().take(limit.unwrap_or(DEFAULT_SHOWN))) {
        print_path(kb, number, &path, out)?;
    }
    print_skipped(kb, report.skipped(), words::LOGIC, out)?;
    let mut summary = words::summary(&report);
    if limit.is_none() && report.path_count() > DEFAULT_SHOWN {
        summary = summary.plain(" --limit N shows more of them.");
    }
    print_paragraph(&summary, out)?;
    Ok(report.completeness())
}

fn print_path(
    kb: &KnowledgeBase,
    number: usize,
    path: &RewritingPath,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "\n{} ({})", Paint(STRONG, words::title(number)), words::size(path))?;
    for query in &path.queries {
        write!(out, "  {} {}", if query.parent.is_some() { "⇐" } else { " " }, Paint(PLAIN, &query.query))?;
        match words::justification(kb, query) {
            Some(justification) => writeln!(out, "  {}", paint(&justification))?,
            None => writeln!(out)?,
        }
    }
    for seed in &path.seed {
        writeln!(out, "  ✓ {}  {}", Paint(PLAIN, &seed.atom), paint(&words::seed_source(kb, seed.source)))?;
    }
    Ok(())
}
