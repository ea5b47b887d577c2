//! Obstacles and hypotheses in words and in JSON.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::iter::from_fn;

use serde_json::json;

use super::failing_case::write_case;
use super::hints::write_hints;
use super::prose::{Sentence, Span, Tone};
use super::summary::{Extent, Summary, reason};
use super::verdict::start_json;
use crate::abduction::{Finding, GroundFact, Hypothesis, Line};
use crate::backend::GoalState;
use crate::base::{Budget, Incompleteness, grouped};
use crate::service::{HypothesesSummary, HypothesisStream, NoAddition, ObstacleReport, verdict};

pub(crate) const HYPOTHESES_HEADING: &str = "It would hold with any one of these:";
/// For a goal that reasoning by cases has left undecided.
pub(crate) const UNDECIDED: &str = "The rules keep inventing values. Within the bound, no proof was found, and no case in which the goal fails.";

/// What to say after the text of a line. A rule that could give the atom above it needs no words.
pub(crate) fn finding(line: &Line) -> Option<Sentence> {
    let words = match line.finding {
        Finding::Rule => return None,
        Finding::Off => "is switched off",
        Finding::OnlyNull => "would give only a null here: some unnamed value, and not this one",
        Finding::Holds => "holds",
        Finding::Absent => "does not hold, as needed",
        Finding::Blocks => "holds, but would have to be false",
        Finding::Fails => "is false",
        Finding::Open => "cannot be checked until what is missing is there",
        Finding::Missing => "is missing",
        Finding::Unsupplied => "is missing, and no statement could give it",
        Finding::Repeated => "is missing, as above",
        Finding::Deeper => "is missing, for reasons further down",
    };
    Some(Sentence::new(Tone::Aside, words))
}

/// `None` if the account of the obstacles is whole.
pub(crate) fn obstacles_caveat(report: &ObstacleReport) -> Option<Sentence> {
    let words = format!("… The details stop here, because {}.", reason(report.completeness));
    (!report.completeness.is_complete()).then(|| Sentence::new(Tone::Plain, &words))
}

/// `where X > 3`, if the hypothesis has constraints.
pub(crate) fn conditions(hypothesis: &Hypothesis) -> Option<Sentence> {
    (!hypothesis.constraints.is_empty())
        .then(|| Sentence::new(Tone::Plain, "where ").with(Span::Formula(hypothesis.constraints.join(", "))))
}

/// Why there is no way to add a hypothesis.
pub(crate) fn no_addition(reason: &NoAddition) -> Sentence {
    let lead = Sentence::new(Tone::Aside, "It cannot be added: ");
    match reason {
        NoAddition::NoProgram => lead.plain("none of the files is a program, to which a fact could go."),
        NoAddition::Unwritable { constant, language } => lead
            .plain(format!("the {} format has no way to write ", language.name()))
            .code(constant)
            .plain(" there."),
        NoAddition::Ineffective(language) => lead.plain(format!(
            "as the {} format reads and computes values, those that were tried do not give the goal.",
            language.name()
        )),
    }
}

/// How many hypotheses there are, and whether that is all of them.
pub(crate) fn summary(list: &HypothesesSummary) -> Sentence {
    let completeness = list.completeness;
    let count =
        format!("{} {}", grouped(list.count), if list.count == 1 { "hypothesis" } else { "hypotheses" });
    let summary = match completeness.main_cause() {
        Some(Incompleteness::Skipped) => Summary::new(
            completeness,
            "Hypotheses are not looked for",
            "where the goal or a constraint rests on a disjunction.",
        ),
        Some(Incompleteness::Bound) => Summary::new(
            completeness,
            format!("{count} found."),
            "There may be more: with recursion, equality or hard arithmetic, the search is cut short.",
        ),
        _ if list.count > 0 || !completeness.is_complete() => {
            Summary::of_search(&count, Extent::List, completeness)
        }
        _ if list.is_inconsistent => {
            Summary::new(completeness, "No hypothesis:", "a constraint is broken already.")
        }
        _ => Summary::new(
            completeness,
            "No hypothesis:",
            "no facts of the predicates that may be assumed would give the goal and keep the constraints.",
        ),
    };
    summary.sentence()
}

pub(crate) fn write_json(
    state: &GoalState,
    obstacles: &ObstacleReport,
    hypotheses: &mut HypothesisStream,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    let kb = state.kb();
    let line_json = |line: &Line| {
        let statement = line.statement().map(|statement| kb.id(statement));
        json!({"level": line.level, "finding": line.finding, "text": line.text, "statement": statement})
    };
    let hypothesis_json = |Hypothesis { atoms, constraints, example }| {
        let example: Vec<_> = example.iter().map(GroundFact::text).collect();
        json!({"atoms": atoms, "constraints": constraints, "example": example}).to_string()
    };
    let verdict = verdict(state);
    let mut json = start_json(&verdict, out)?;
    json.list("obstacles", obstacles.lines.iter().map(line_json))?;
    write_case(&mut json, kb, state.failing_case().as_ref())?;
    json.member("abducible", &hypotheses.abducible)?;
    json.streamed_list("hypotheses", from_fn(|| hypotheses.next(budget)).map(hypothesis_json))?;
    json.statements(kb, obstacles.lines.iter().filter_map(Line::statement).collect::<BTreeSet<_>>())?;
    write_hints(&mut json, &verdict.hints)?;
    json.end_with(hypotheses.summary().completeness)
}
