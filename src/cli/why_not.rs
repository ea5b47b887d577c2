//! The commands `why-not` and `analyze`.

use std::io::{self, Write};

use serde_json::json;

use super::explain::{failing_case, tally, verdict};
use super::input::{Run, Traced};
use super::style::{FAINT, ID, NO, PLAIN, Paint, STRONG, UNSURE, YES};
use super::{Answered, Failure};
use crate::abduction::{Finding, Hypothesis, Line};
use crate::base::Outcome;

use crate::program::{Class, Program, classes, termination};
use crate::render::export::{Members, statements_json};

const MOST_LINES: usize = 2000;

pub(super) fn why_not(mut run: Run, abducible: &[String], levels: usize, out: &mut dyn Write) -> Answered {
    let limit = run.options.limit.take();
    let Traced { state, mut budget, spinner, json } = Run { points_out_slips: false, ..run }.trace()?;
    let mut list = state.hypotheses(abducible, limit)?;
    let (lines, surveyed) = state.obstacles((levels, MOST_LINES), &mut budget);
    spinner.end();
    if json {
        let mut json = Members::new(out);
        json.verdict(&state)?;
        let line = |own: &Line| json!({"level": own.level, "finding": own.finding, "text": own.text, "statement": own.statement.map(|id| state.kb().id(id))});
        json.list("obstacles", lines.iter().map(line))?;
        json.failing_case(&state)?;
        json.put("abducible", &list.abducibles)?;
        let entry = |own: Hypothesis| {
            json!({"atoms": own.atoms, "constraints": own.constraints, "example": own.example}).to_string()
        };
        json.raw_list("hypotheses", std::iter::from_fn(|| list.next(&state, &mut budget).map(entry)))?;
        let named: std::collections::BTreeSet<_> = lines.iter().filter_map(|own| own.statement).collect();
        statements_json(&mut json, state.program(), named.into_iter())?;
        json.put("hints", state.hints())?;
        json.outcome(list.outcome.unwrap_or(Outcome::Cancelled))?;
        json.end()?;
        return Ok(list.outcome.unwrap_or(Outcome::Cancelled));
    }
    verdict(&state, out)?;
    if state.entailed == Some(true) {
        writeln!(out, "Nothing is missing. `wherefore explain` says why it holds.")?;
        return Ok(Outcome::Complete);
    }
    if !state.backend.has_exact_trace() {
        failing_case(&state, out)
    } else {
        obstacles(state.program(), &lines, surveyed, out)
    }?;
    while let Some(own) = list.next(&state, &mut budget) {
        if list.given == 1 {
            writeln!(out, "\n{}", Paint(STRONG, "It would hold with any one of these:"))?;
        }
        let conditions = if own.constraints.is_empty() {
            String::new()
        } else {
            format!("  where {}", own.constraints.join(", "))
        };
        writeln!(out, "{:>4}. {}{}", list.given, Paint(ID, own.atoms.join(", ")), Paint(PLAIN, conditions))?;
        out.flush()?;
    }
    writeln!(out)?;
    tally(&list.summary(&state), list.outcome, out)?;
    Ok(list.outcome.unwrap_or(Outcome::Cancelled))
}

fn obstacles(program: &Program, lines: &[Line], outcome: Outcome, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out)?;
    for Line { level, finding, text, statement } in lines {
        let mark = match (finding, statement) {
            (_, Some(id)) => Paint(ID, format!("[{}]", program.kb.id(*id))),
            (Finding::Holds | Finding::Absent, _) => Paint(YES, "✓".into()),
            (Finding::Open, _) => Paint(UNSURE, "?".into()),
            _ => Paint(NO, "✗".into()),
        };
        let words = if *finding == Finding::Rule {
            String::new()
        } else {
            format!(" {}", Paint(FAINT, finding.words()))
        };
        writeln!(out, "{}{mark} {}{words}", "  ".repeat(level + 1), Paint(PLAIN, text))?;
    }
    if outcome != Outcome::Complete {
        writeln!(out, "  … The account stops here, because {}.", outcome.reason())?;
    } else if lines.iter().any(|line| line.finding == Finding::Deeper) {
        writeln!(out, "  {}", Paint(FAINT, "--levels N goes further down."))?;
    }
    Ok(())
}

pub(super) fn analyze(run: Run, out: &mut dyn Write) -> Answered {
    run.unread.map_or(Ok(()), |stopped| Err(Failure::Stopped(Outcome::from(stopped))))?;
    if run.program.kb.ontology().is_some() {
        return Err(Failure::Usage(
            "`analyze` works on rules, and not on axioms".into(),
            "reasoning with axioms always ends; `classify` lists those that are skipped".into(),
        ));
    }
    let (program, all) = (&run.program, classes(&run.program));
    if run.common.json {
        let mut json = Members::new(out);
        all.iter().try_for_each(|class| json.put(class.key, class.breach.is_none()))?;
        let breach = |class: &Class| {
            class.breach.as_ref().map(|(id, reason)| {
                (class.key.to_owned(), json!({"statement": program.kb.id(*id), "reason": reason}))
            })
        };
        json.put("breaches", all.iter().filter_map(breach).collect::<serde_json::Map<_, _>>())?;
        json.put("summary", termination(&all))?;
        let named: std::collections::BTreeSet<_> =
            all.iter().filter_map(|class| Some(class.breach.as_ref()?.0)).collect();
        statements_json(&mut json, program, named.into_iter())?;
        json.end()?;
        return Ok(Outcome::Complete);
    }
    for Class { name, meaning, breach, .. } in &all {
        match breach {
            None => writeln!(out, "{} {name:<18}  {}", Paint(YES, "yes"), Paint(FAINT, meaning))?,
            Some((id, reason)) => writeln!(
                out,
                "{}  {name:<18}  {}: {}",
                Paint(NO, "no"),
                Paint(ID, program.kb.id(*id)),
                Paint(PLAIN, reason)
            )?,
        }
    }
    writeln!(out, "\n{}", Paint(STRONG, termination(&all)))?;
    Ok(Outcome::Complete)
}
