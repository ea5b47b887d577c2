//! The commands `repairs` and `blame`.

use std::io::{self, Write};

use serde_json::json;
use unicode_width::UnicodeWidthStr;

use super::Answered;
use super::explain::{statements, tally, verdict};
use super::input::{Run, Traced};
use super::style::{FAINT, ID, PLAIN, Paint, STRONG};
use crate::backend::RepairList;
use crate::base::{Budget, Outcome, counted, to_json};
use crate::kb::StatementId;
use crate::program::Program;
use crate::render::export::{Members, statements_json};
use crate::service::{Blame, BlameEntry, listed, percent, repairs_summary, rounded};

/// Later repairs take one line each.
const SHOWN_IN_FULL: usize = 10;
const MOST_CONSEQUENCES: usize = 4;

pub(super) fn repairs(run: Run, only_count: bool, out: &mut dyn Write) -> Answered {
    let (limit, needs_all_edges) = (run.options.limit, !run.common.json && !only_count);
    let mut traced = Run { needs_all_edges, ..run }.trace()?;
    if only_count {
        return count(traced, limit, out);
    }
    let Traced { state, budget, spinner, json } = &mut traced;
    let mut list = RepairList::new(state, limit, budget);
    spinner.end();
    if *json {
        let (mut json, mut used) = (Members::new(out), std::collections::BTreeSet::new());
        json.verdict(state)?;
        let next = || {
            let repair = list.next(budget)?;
            used.extend(repair.iter().copied());
            Some(format!(
                "{{\"statements\":{}}}",
                to_json(&repair.iter().map(|&id| state.kb().id(id)).collect::<Vec<_>>())
            ))
        };
        json.raw_list("repairs", std::iter::from_fn(next))?;
        json.put("count", list.total(&mut Budget::moment()).map(|count| count.to_string()))?;
        statements_json(&mut json, state.program(), used.into_iter())?;
        json.put("hints", state.hints())?;
        json.outcome(list.end.map(Outcome::from).unwrap_or(Outcome::Cancelled))?;
        json.end()?;
        return Ok(list.end.map(Outcome::from).unwrap_or(Outcome::Cancelled));
    }
    verdict(state, out)?;
    if state.entailed == Some(false) {
        writeln!(out, "There is nothing to repair.")?;
        return Ok(Outcome::Complete);
    }
    while let Some(repair) = list.next(budget) {
        if list.given > SHOWN_IN_FULL {
            let ids: Vec<_> = repair.iter().map(|&id| state.kb().id(id)).collect();
            writeln!(
                out,
                "{}{:>6}. {}",
                if list.given == SHOWN_IN_FULL + 1 { "\n" } else { "" },
                list.given,
                Paint(ID, ids.join(", "))
            )?;
            continue;
        }
        writeln!(
            out,
            "\n{} (remove {})",
            Paint(STRONG, format!("Repair {}", list.given)),
            counted(repair.len(), "statement")
        )?;
        statements(state.program(), repair.iter().copied(), out)?;
        if let Ok(changes) = state.consequences(&repair, MOST_CONSEQUENCES, budget) {
            for (lead, some, all) in [
                ("Also lost", changes.lost, changes.all_lost),
                ("Gained", changes.gained, changes.all_gained),
            ] {
                if all > 0 {
                    writeln!(out, "  {}", Paint(FAINT, format!("{lead}: {}", listed(&some, all))))?;
                }
            }
        }
        out.flush()?;
    }
    let outcome = list.end.map(Outcome::from).unwrap_or(Outcome::Cancelled);
    writeln!(out)?;
    tally(
        &repairs_summary(&list.given.into(), list.total(&mut Budget::moment()), outcome),
        Some(outcome),
        out,
    )?;
    Ok(outcome)
}

fn count(mut traced: Traced, limit: Option<usize>, out: &mut dyn Write) -> Answered {
    let Traced { state, budget, spinner, json } = &mut traced;
    let (count, outcome) = RepairList::new(state, limit, budget).count(budget);
    let outcome = outcome.outcome();
    spinner.end();
    if *json {
        let mut json = Members::new(out);
        json.verdict(state)?;
        json.put("count", count.to_string())?;
        json.outcome(outcome)?;
        json.end()?;
    } else {
        verdict(state, out)?;
        let summary =
            repairs_summary(&count, None, outcome).replace("The list is complete", "The count is exact");
        tally(
            if state.entailed == Some(false) { "There is nothing to repair." } else { &summary },
            Some(outcome),
            out,
        )?;
    }
    Ok(outcome)
}

pub(super) fn blame(mut run: Run, out: &mut dyn Write) -> Answered {
    let limit = run.options.limit.take();
    let Traced { mut state, mut budget, spinner, json } = run.trace()?;
    budget.in_half_the_time(None, |budget| state.finish(budget));
    let Blame { mut charges, mut outcome } = state.blame(&mut budget);
    if let Some(limit) = limit.filter(|&limit| limit < charges.len()) {
        charges.truncate(limit);
        outcome = if outcome == Outcome::Complete { Outcome::Limit } else { outcome };
    }
    spinner.end();
    let program = state.program();
    if json {
        let entry = |own: &BlameEntry| {
            json!({
                "statement": program.kb.id(own.statement),
                "standing": own.standing,
                "explanations": own.uses.as_ref().map(|(count, _)| count.to_string()),
                "share": own.uses.as_ref().map(|&(_, share)| rounded(share)),
                "smallest_repair": own.smallest_repair,
                "responsibility": own.responsibility,
            })
        };
        let mut json = Members::new(out);
        json.verdict(&state)?;
        json.list("blame", charges.iter().map(entry))?;
        statements_json(&mut json, program, charges.iter().map(|own| own.statement))?;
        json.put("hints", state.hints())?;
        json.outcome(outcome)?;
        json.end()?;
    } else {
        verdict(&state, out)?;
        table(program, &charges, out)?;
        if outcome != Outcome::Complete {
            writeln!(out)?;
            tally(
                &format!("This is not all: the run stopped because {}.", outcome.reason()),
                Some(outcome),
                out,
            )?;
        }
    }
    Ok(outcome)
}

fn table(program: &Program, charges: &[BlameEntry], out: &mut dyn Write) -> io::Result<()> {
    let Some(widest) = charges.iter().map(|own| program.kb.id(own.statement).width()).max() else {
        return Ok(());
    };
    let label = |id: StatementId| {
        format!("[{}]{}", program.kb.id(id), " ".repeat(widest - program.kb.id(id).width()))
    };
    writeln!(out, "\n{}", Paint(STRONG, "Responsibility  Explanations  Standing   Statement"))?;
    for own in charges {
        let share = own.uses.as_ref().map_or("?".into(), |&(_, share)| percent(share));
        let (label, text) = (Paint(ID, label(own.statement)), Paint(PLAIN, program.kb.text(own.statement)));
        writeln!(
            out,
            "{:>14}  {share:>12}  {:<9}  {label} {text}",
            own.responsibility_text(),
            own.standing.name()
        )?;
    }
    Ok(())
}
