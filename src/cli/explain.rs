//! The `explain` command, and the words with which every command gives its verdict.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::Failure;
use super::input::{Run, Traced};
use super::style::{FAINT, ID, NO, PLAIN, Paint, STRONG, UNSURE, YES};
use crate::backend::{GoalState, Listing, Order, Role, cost};
use crate::base::{Outcome, counted};
use crate::kb::StatementId;
use crate::mus::{Engine, GroupId};
use crate::program::Program;
use crate::render::export::{Extras, explanations_json};
use crate::service::{Proof, listed, substitution_text};

/// Without `--proofs`, later explanations take one line each.
const SHOWN_IN_FULL: usize = 10;
/// A deeper proof is written as sentences, because its tree would run off the screen.
const DEEPEST_TREE: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub proofs: bool,
    pub sentences: bool,
    pub stream: bool,
    pub order: Option<Order>,
}

pub(super) fn explain(run: Run, manner: Manner, out: &mut dyn Write) -> Result<Outcome, Failure> {
    let (wants_few, engine) = (run.options.limit.is_some() || manner.stream, run.options.engine);
    let mut traced = run.trace()?;
    let mut listing = match manner.order {
        Some(order) => {
            let weighting = traced.state.weighting(order).map_err(|error| Failure::Input(vec![error]))?;
            if !wants_few {
                traced.finish();
            }
            Listing::ranked(&mut traced.state, weighting, if wants_few { engine } else { Engine::Sat })
        }
        None if manner.stream => Listing::live(&traced.state),
        None => traced.finish(),
    };
    let Traced { state, budget, spinner, json } = &mut traced;
    spinner.end();
    if *json {
        explanations_json(
            state,
            &mut listing,
            Extras { proofs: manner.proofs, cost: manner.order == Some(Order::Cost) },
            budget,
            out,
        )?;
    } else {
        verdict(state, out)?;
        failing_case(state, out)?;
        for position in 0.. {
            let Some(groups) = listing.next(state, budget) else { break };
            explanation(state, position, groups, manner, out)?;
            if state.end.is_none() {
                out.flush()?;
            }
        }
        if state.entailed == Some(true) {
            writeln!(out)?;
            tally(&listing.summary(state), listing.end.map(Outcome::from), out)?;
        }
        if listing.end.map(Outcome::from) == Some(Outcome::TooMany) {
            writeln!(out, "These are the first. --limit N or --stream lists more.")?;
        }
    }
    Ok(listing.end.map(Outcome::from).unwrap_or(Outcome::Cancelled))
}

/// Says whether the goal holds, with any hints.
pub(super) fn verdict(state: &GoalState, out: &mut dyn Write) -> io::Result<()> {
    let goal =
        Paint(STRONG, if state.goal().is_empty() { "the goal".into() } else { state.goal().to_string() });
    match state.entailed {
        Some(true) => writeln!(out, "{goal} {}.", Paint(YES, "holds"))?,
        Some(false) => writeln!(out, "{goal} is {}.", Paint(NO, "not entailed"))?,
        None if state.is_partial() && state.untraced.is_none() => writeln!(
            out,
            "Whether {goal} holds is {}: it does not follow from what is supported of the axioms and the goal.",
            Paint(UNSURE, "unknown")
        )?,
        None => {
            let reason = if state.is_bounded() {
                Outcome::Bound
            } else {
                state.end.map(Outcome::from).unwrap_or(Outcome::Cancelled)
            }
            .reason();
            writeln!(
                out,
                "Whether {goal} holds is {}: the run stopped because {reason}.",
                Paint(UNSURE, "unknown")
            )?;
        }
    }
    hints(state, out)
}

/// Shows a case in which the goal fails, if it takes cases and does not follow.
pub(super) fn failing_case(state: &GoalState, out: &mut dyn Write) -> io::Result<()> {
    const MOST_SHOWN: usize = 30;
    let Some(case) = state.failing_case() else { return Ok(()) };
    writeln!(out, "\n{}", Paint(STRONG, "A case in which it fails"))?;
    for side in case.sides.iter().take(MOST_SHOWN) {
        let by = side.statement.map_or_else(String::new, |id| format!(", by {}", state.kb().id(id)));
        writeln!(
            out,
            "  {}  {}",
            Paint(PLAIN, &side.chosen),
            Paint(FAINT, format!("out of {}{by}", side.among))
        )?;
    }
    if case.sides.len() > MOST_SHOWN {
        writeln!(
            out,
            "  {}",
            Paint(FAINT, format!("and {}", counted(case.sides.len() - MOST_SHOWN, "more choice")))
        )?;
    }
    let facts = listed(&case.facts[..case.facts.len().min(MOST_SHOWN)], case.facts.len());
    let facts = if facts.is_empty() { "nothing".into() } else { format!("just {facts}") };
    writeln!(out, "  Beside the stated facts, there holds {}.", Paint(PLAIN, facts))?;
    case.repeats
        .iter()
        .take(MOST_SHOWN)
        .try_for_each(|own| writeln!(out, "  {}", Paint(FAINT, format!("{own}."))))
}

pub(super) fn hints(state: &GoalState, out: &mut dyn Write) -> io::Result<()> {
    for hint in state.hints() {
        let suggestions: Vec<_> =
            hint.suggestions.iter().map(|goal| Paint(STRONG, goal).to_string()).collect();
        write!(out, "{}", Paint(PLAIN, hint.message))?;
        if !suggestions.is_empty() {
            write!(out, " Did you mean {}?", suggestions.join(" or "))?;
        }
        writeln!(out)?;
    }
    Ok(())
}

pub(super) fn tally(summary: &str, outcome: Option<Outcome>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", Paint(if outcome == Some(Outcome::Complete) { STRONG } else { UNSURE }, summary))
}

/// One statement to a line, with the ids in a column.
pub(super) fn statements(
    program: &Program,
    ids: impl Iterator<Item = StatementId> + Clone,
    out: &mut dyn Write,
) -> io::Result<()> {
    let widest = ids.clone().map(|id| program.kb.id(id).width()).max().unwrap_or(0);
    for id in ids {
        let (gap, (file, line)) = (" ".repeat(widest - program.kb.id(id).width()), program.kb.place(id));
        let place = Paint(FAINT, format!("% {file}:{line}"));
        writeln!(
            out,
            "  {}{gap} {}  {place}",
            Paint(ID, format!("[{}]", program.kb.id(id))),
            Paint(PLAIN, program.kb.text(id))
        )?;
    }
    Ok(())
}

fn explanation(
    state: &mut GoalState,
    position: usize,
    groups: &[GroupId],
    manner: Manner,
    out: &mut dyn Write,
) -> io::Result<()> {
    let program = state.program();
    let cost = if manner.order == Some(Order::Cost) {
        format!(", cost {}", cost(program, state.statements(groups)))
    } else {
        String::new()
    };
    if position >= SHOWN_IN_FULL && !manner.proofs {
        if position == SHOWN_IN_FULL {
            writeln!(out, "\n{}", Paint(FAINT, "The others in short; --proofs shows all in full."))?;
        }
        let ids: Vec<_> = state.statements(groups).map(|id| program.kb.id(id)).collect();
        return writeln!(out, "{:>6}. {}{cost}", position + 1, Paint(ID, ids.join(", ")));
    }
    let size =
        if groups.is_empty() { "the background alone".into() } else { counted(groups.len(), "statement") };
    writeln!(out, "\n{} ({size}{cost})", Paint(STRONG, format!("Explanation {}", position + 1)))?;
    statements(program, state.statements(groups), out)?;
    writeln!(out)?;
    let derivation = state.backend.prove(groups);
    proof(state.proof(&derivation), manner, out)
}

fn proof(proof: Proof, manner: Manner, out: &mut dyn Write) -> io::Result<()> {
    let values = proof.goal_substitution();
    if !values.is_empty() {
        writeln!(out, "  With {}:", Paint(PLAIN, substitution_text(&values)))?;
    }
    let tree = proof.tree(DEEPEST_TREE, usize::MAX);
    if manner.sentences || tree.iter().any(|branch| branch.is_cut) {
        let sentence = |index| Paint(PLAIN, proof.sentence(&proof.step(index)));
        return (0..proof.len())
            .try_for_each(|index| writeln!(out, "  {:>3}. {}", index + 1, sentence(index)));
    }
    // For each level above the current line, whether its branch has ended.
    let mut ended: Vec<bool> = Vec::new();
    for branch in tree {
        ended.truncate(branch.depth);
        let mut stems: String =
            ended.iter().skip(1).map(|&ended| if ended { "   " } else { "│  " }).collect();
        if branch.depth > 0 {
            stems += if branch.is_last { "└─ " } else { "├─ " };
        }
        ended.push(branch.is_last);
        let step = proof.step(branch.step);
        write!(
            out,
            "  {}{}  ",
            Paint(FAINT, stems),
            Paint(if branch.depth == 0 { STRONG } else { PLAIN }, &step.fact)
        )?;
        if branch.is_repeat {
            writeln!(out, "{}", Paint(FAINT, "as above"))?;
            continue;
        }
        let is_background = step.statement.is_some_and(|id| proof.state.roles[id] == Role::Background);
        let mut rest = String::from(if is_background { " (background)" } else { "" });
        if !step.substitution.is_empty() {
            rest += &format!(" with {}", substitution_text(&step.substitution));
        }
        let id = step.statement.map_or(String::new(), |id| format!(" {}", proof.state.kb().id(id)));
        writeln!(
            out,
            "{}{}{}",
            Paint(FAINT, &step.manner),
            Paint(ID, id),
            Paint(FAINT, rest + &step.remarks())
        )?;
    }
    Ok(())
}
