//! The `query` command.

use std::io::Write;

use unicode_width::UnicodeWidthStr;

use super::explain::hints;
use super::input::Run;
use super::style::{FAINT, PLAIN, Paint, STRONG, UNSURE};
use super::{Answered, Failure};
use crate::base::{Id, Outcome, counted};
use crate::kb::{Body, Goal, GoalAtom, GoalTerm, Query, VariableId};
use crate::program::Program;
use crate::render::export::Members;
use crate::service::{capitalised_constant, rewriting_tree};

/// A longer cell pushes the rest of its row aside.
const WIDEST: usize = SPACES.len() - 2;
const SPACES: &str = "                                                                ";

pub(super) fn query(
    mut run: Run,
    select: &[String],
    predicate: Option<String>,
    is_negative: bool,
    out: &mut dyn Write,
) -> Answered {
    let (foreign, asked) = (run.program.kb.foreign(), run.common.goal.as_ref());
    let predicate = match foreign
        .map(|own| &own.outputs[..])
        .filter(|_| predicate.is_none() && asked.or(run.program.kb.default_goal.as_ref()).is_none())
    {
        Some([only]) => Some(only.clone()),
        Some(outputs @ [_, _, ..]) => {
            let names = crate::service::listed(&outputs[..outputs.len().min(20)], outputs.len());
            return Err(Failure::Usage(
                "the program has several outputs".into(),
                format!("pass one as --predicate: {names}"),
            ));
        }
        _ => predicate,
    };
    let is_asked = |own: &&Query| {
        asked.map_or(run.program.kb.default_goal.as_ref() == Some(&own.text), |goal| {
            own.label.as_ref() == Some(goal)
        })
    };
    let own_selection = foreign
        .and_then(|own| own.queries.iter().find(is_asked)?.selected.clone())
        .filter(|_| select.is_empty() && predicate.is_none());
    let goal =
        predicate.map_or_else(|| run.goal(), |predicate| Ok(all_facts_of(&run.program, &predicate)))?;
    let place = |name: &String| {
        (0..goal.variables.len())
            .find(|&at| goal.is_named(at) && goal.variables[at] == name.trim())
            .ok_or_else(|| {
                Failure::Usage(
                    format!("the goal has no variable `{name}`"),
                    format!("--select takes variables of `{goal}`"),
                )
            })
    };
    let selected: Vec<_> = match own_selection.as_deref().unwrap_or(select) {
        [] if own_selection.is_none() => (0..goal.variables.len()).filter(|&at| goal.is_named(at)).collect(),
        names => names.iter().map(place).collect::<Result<_, _>>()?,
    };
    let names: Vec<_> = selected.iter().map(|&at| goal.variables[at].as_str()).collect();
    let roles = run.options.roles(&run.program);
    // Answers need no edges.
    let mut session = run.session_with(0);
    let mut materialization = session.materialize(&goal, &selected, &run.options, &mut run.budget);
    let answers = if is_negative && run.unread.is_none() {
        let tree = rewriting_tree(
            &mut materialization.program,
            &goal,
            (true, Some(&selected)),
            &roles,
            &mut run.budget,
        )?;
        crate::service::refuted(&materialization.program, &tree, run.options.limit, &mut run.budget)
    } else {
        materialization.certain_answers(&selected, &roles, run.options.limit, &mut run.budget)
    };
    let is_complete = answers.completeness.outcome() == Outcome::Complete;
    let unanswered = (answers.len() == 0
        && !is_negative
        && is_complete
        && (materialization.chase.incomplete.is_empty() || answers.skipped.is_some()))
    .then(|| session.ask(&goal, &run.options, &mut run.budget));
    let is_inconsistent = materialization
        .what_if(&roles, &mut run.budget)
        .is_ok_and(|what_if| materialization.is_inconsistent(&what_if, &mut run.budget));
    run.spinner.clear();
    let skipped = answers.skipped.as_deref().unwrap_or(materialization.skipped());
    let is_inconsistent = is_inconsistent || answers.completeness.outcome() == Outcome::Inconsistent;
    super::input::warn(
        &materialization,
        skipped,
        answers.completeness.outcome() == Outcome::Bound,
        is_inconsistent && !goal.is_false(),
    );

    let capital = capitalised_constant(&materialization, &goal)
        .filter(|_| run.common.goal.is_some() && unanswered.is_none());
    if let Some(hint) = capital.as_ref().filter(|_| !run.common.json) {
        super::style::warning(&hint.message, &format!("did you mean `{}`?", hint.suggestions.join("")));
    }
    if run.common.json {
        let mut json = Members::new(out);
        json.put("goal", goal.to_string())?;
        json.put("variables", &names)?;
        json.list("answers", answers.values(&materialization.program))?;
        json.put("hints", unanswered.map_or(capital.into_iter().collect(), |state| state.hints()))?;
        json.outcome(answers.completeness.outcome())?;
        json.end()?;
    } else if let Some(state) = unanswered {
        let why = if state.entailed == Some(true) {
            if !state.backend.has_exact_trace() {
                "holds, but for no one value in every case, so it has no certain answers"
            } else {
                "holds only for nulls, so it has no certain answers"
            }
        } else {
            "has no answers"
        };
        writeln!(out, "{} {why}.", Paint(STRONG, &goal))?;
        hints(&state, out)?;
    } else if names.is_empty() && answers.len() == 1 {
        writeln!(
            out,
            "{} {}.",
            Paint(STRONG, &goal),
            if is_negative { "is certainly false" } else { "holds" }
        )?;
    } else {
        let width = |cell: &str| if cell.is_ascii() { cell.len() } else { cell.width() };
        let mut widths: Vec<_> = names.iter().map(|name| width(name)).collect();
        answers.rows(&materialization.program).for_each(|row| {
            row.iter()
                .zip(&mut widths)
                .for_each(|(cell, widest)| *widest = width(cell).max(*widest).min(WIDEST))
        });
        let line = |row: &[&str]| {
            let mut line = String::with_capacity(256);
            for (cell, widest) in row.iter().zip(&widths).take(row.len().saturating_sub(1)) {
                line.extend([cell, &SPACES[..2 + widest.saturating_sub(width(cell))]]);
            }
            line + row.last().unwrap_or(&"")
        };
        writeln!(out, "{}", Paint(STRONG, line(&names)))?;
        answers
            .rows(&materialization.program)
            .try_for_each(|row| writeln!(out, "{}", Paint(PLAIN, line(&row))))?;
        let count = counted(answers.len(), "answer");
        match answers.completeness.outcome() {
            Outcome::Complete => {
                writeln!(out, "\n{}", Paint(FAINT, format!("{count}. The list is complete.")))?
            }
            stopped => writeln!(
                out,
                "\n{}",
                Paint(
                    UNSURE,
                    format!(
                        "{count} found. There may be more: the run stopped because {}.",
                        stopped.reason()
                    )
                )
            )?,
        }
    }
    Ok(answers.completeness.outcome())
}

/// The goal `predicate(X1, X2, …)`.
fn all_facts_of(program: &Program, predicate: &str) -> Goal {
    let predicate = program.kb.ontology().map_or_else(
        || crate::base::nfc(predicate).into_owned(),
        |own| own.vocabulary.resolve(predicate).to_string(),
    );
    // Where a name has several arities, `p/2` picks one.
    let overload =
        predicate.rsplit_once('/').and_then(|(name, arity)| program.kb.overload(name, arity.parse().ok()?));
    let as_iri = || {
        program
            .kb
            .foreign()
            .map(|own| own.iris.printed(&own.iris.absolute(predicate.trim_matches(['<', '>']))))
            .and_then(|name| program.predicates.find(&name))
    };
    let predicate = program
        .predicates
        .find(&predicate)
        .or(overload)
        .or_else(as_iri)
        .map_or(predicate.clone(), |own| program.predicates[own].into());
    let meant = program
        .predicates
        .find(&predicate)
        .or_else(|| program.predicates.find(crate::kb::nearest(&predicate, program.predicates.all())?));
    let arity = meant.map_or(0, |id| program.arities[id]);
    let terms = (0..arity).map(|at| GoalTerm::Variable(VariableId::new(at))).collect();
    Goal {
        body: Body { atoms: vec![GoalAtom { predicate, terms }], ..Body::default() },
        variables: (1..=arity).map(|at| format!("X{at}")).collect(),
        axiom: None,
    }
}
