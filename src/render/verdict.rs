//! Whether the goal holds, in words and in JSON.

use std::io::{self, Write};

use super::json::JsonObject;
use super::prose::{Sentence, Span, Tone};
use super::summary::reason;
use crate::backend::Consistency;
use crate::kb::FALSE;
use crate::service::{Truth, Verdict};

/// What follows the words that a goal has no proof, in place of calling it not entailed.
pub(super) const EX_FALSO: &str =
    "But the statements are inconsistent, and from a contradiction anything follows.";

pub(crate) fn sentence(verdict: &Verdict) -> Sentence {
    let start = Sentence::default();
    let goal = if verdict.goal.is_empty() { "the goal" } else { &verdict.goal };
    let truth = |words: &str| Span::Truth { holds: verdict.entailed(), words: words.into() };
    match why_unknown(verdict.truth) {
        Some(why) => start
            .plain("Whether ")
            .strong(goal)
            .plain(" holds is ")
            .with(truth("unknown"))
            .plain(format!(": {why}.")),
        None if verdict.truth == Truth::Holds => {
            start.strong(goal).plain(" ").with(truth("holds")).plain(".")
        }
        None if verdict.consistency == Consistency::Inconsistent => start
            .strong(goal)
            .plain(" has ")
            .with(truth("no proof of its own"))
            .plain(format!(". {EX_FALSO}")),
        None => start.strong(goal).plain(" is ").with(truth("not entailed")).plain("."),
    }
}

/// What ends the question "Why does GOAL …", so that it takes nothing for granted that the answer denies.
pub(crate) fn question_ending(goal: &str, entailed: Option<bool>, is_inconsistent: bool) -> &'static str {
    match (entailed, goal == FALSE) {
        (None, _) => "stay undecided?",
        (Some(true), false) => "hold?",
        (Some(true), true) => "follow?",
        (Some(false), _) if is_inconsistent => "have no proof?",
        (Some(false), false) => "not hold?",
        (Some(false), true) => "not follow?",
    }
}

/// A clause in lower case. `None` if the truth is known.
pub(super) fn why_unknown(truth: Truth) -> Option<String> {
    match truth {
        Truth::Holds | Truth::NotEntailed => None,
        Truth::Unsupported => {
            Some("it does not follow from what is supported of the axioms and the goal".into())
        }
        Truth::Undecided(completeness) => Some(format!("the run stopped because {}", reason(completeness))),
    }
}

/// What stands in place of an answer that only a goal that holds has. `None` if it does hold.
pub(crate) fn unless_entailed(entailed: Option<bool>, nothing_to_show: &str) -> Option<Sentence> {
    match entailed {
        Some(true) => None,
        Some(false) => Some(Sentence::new(Tone::Empty, nothing_to_show)),
        None => Some(Sentence::new(Tone::Empty, "It is not known whether the goal follows.")),
    }
}

/// Starts the JSON of an answer about a goal, with `goal`, `entailed`, `inconsistent` and any `switches`.
pub(super) fn start_json<'a>(verdict: &Verdict, out: &'a mut dyn Write) -> io::Result<JsonObject<'a>> {
    let mut json = JsonObject::new(out);
    json.member("goal", &verdict.goal)?;
    json.member("entailed", verdict.entailed())?;
    json.consistency(verdict.consistency)?;
    json.switches(&verdict.switches)?;
    Ok(json)
}
