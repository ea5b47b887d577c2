//! The `why-not` command.

use std::io::{self, Write};

use crate::abduction::Finding;
use crate::base::{Budget, Completeness};
use crate::cli::args::WhyNotArgs;
use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::terminal::{
    FAINT, ID, MAX_CASE_ITEMS, NO, PLAIN, Paint, STRONG, UNSURE, YES, paint, print_failing_case,
    print_paragraph, print_verdict,
};
use crate::kb::KnowledgeBase;
use crate::render::failing_case;
use crate::render::why_not::{self as words, write_json};
use crate::service::{
    Diagnosis, HypothesesRequest, HypothesisStream, ObstacleReport, ObstacleRequest, diagnosis, hypotheses,
    obstacles, verdict,
};

const MAX_OBSTACLE_LINES: usize = 2000;

pub(super) fn run(mut input: Input, args: &WhyNotArgs, out: &mut dyn Write) -> CommandResult {
    let state = input.ask(EdgesNeeded::Traced)?;
    let budget = &mut input.budget;
    let mut hypotheses =
        hypotheses(&state, &HypothesesRequest { abducible: &args.abducible, limit: input.options.limit })?;
    let obstacles =
        obstacles(&state, ObstacleRequest { max_depth: args.levels, max_lines: MAX_OBSTACLE_LINES }, budget);
    input.spinner.end();
    if input.wants_json {
        write_json(&state, &obstacles, &mut hypotheses, budget, out)?;
        return Ok(hypotheses.summary().completeness);
    }
    print_verdict(&verdict(&state), out)?;
    if state.entailed == Some(true) {
        writeln!(out, "Nothing is missing. `wherefore explain` says why it holds.")?;
        return Ok(Completeness::COMPLETE);
    }
    if diagnosis(&state) == Diagnosis::Obstacles {
        print_obstacles(state.kb(), &obstacles, out)?;
    } else if let Some(case) = state.failing_case() {
        print_failing_case(&failing_case::in_words(state.kb(), &case, MAX_CASE_ITEMS), out)?;
    }
    print_hypotheses(&mut hypotheses, budget, out)?;
    Ok(hypotheses.summary().completeness)
}

fn print_obstacles(kb: &KnowledgeBase, report: &ObstacleReport, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out)?;
    for line in &report.lines {
        let mark = match (line.statement(), line.finding) {
            (Some(statement), _) => Paint(ID, format!("[{}]", kb.id(statement))),
            (None, Finding::Holds | Finding::Absent) => Paint(YES, "✓".into()),
            (None, Finding::Open) => Paint(UNSURE, "?".into()),
            (None, _) => Paint(NO, "✗".into()),
        };
        write!(out, "{}{mark} {}", "  ".repeat(line.level + 1), Paint(PLAIN, &line.text))?;
        match words::finding(line) {
            Some(finding) => writeln!(out, " {}", paint(&finding))?,
            None => writeln!(out)?,
        }
    }
    if let Some(caveat) = words::obstacles_caveat(report) {
        writeln!(out, "  {}", paint(&caveat))?;
    } else if report.lines.iter().any(|line| line.finding == Finding::Deeper) {
        writeln!(out, "  {}", Paint(FAINT, "--levels N goes further down."))?;
    }
    Ok(())
}

fn print_hypotheses(
    stream: &mut HypothesisStream,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    for number in 1.. {
        let Some(hypothesis) = stream.next(budget) else { break };
        if number == 1 {
            writeln!(out, "\n{}", Paint(STRONG, words::HYPOTHESES_HEADING))?;
        }
        write!(out, "{number:>4}. {}", Paint(ID, hypothesis.atoms.join(", ")))?;
        match words::conditions(&hypothesis) {
            Some(conditions) => writeln!(out, "  {}", paint(&conditions))?,
            None => writeln!(out)?,
        }
        out.flush()?;
    }
    print_paragraph(&words::summary(&stream.summary()), out)
}
