//! What goes with a probability, in words. The value itself is worded as one of provenance.

use super::number::number_text;
use super::prose::{Notice, Sentence, Span, Tone};
use crate::kb::KnowledgeBase;
use crate::service::{Sensitivity, has_instance_choices};

/// What the weights mean.
pub(crate) fn semantics(kb: &KnowledgeBase) -> Vec<Sentence> {
    let mut words =
        vec!["Each statement is there with the probability of its weight, independently of the others."];
    if has_instance_choices(kb) {
        words.push("As in ProbLog, each ground instance of a rule is a choice of its own.");
    }
    words.into_iter().map(|words| Sentence::new(Tone::Aside, words)).collect()
}

/// What follows a probability that is conditional.
pub(crate) fn condition(evidence: &[String]) -> Option<Sentence> {
    (!evidence.is_empty())
        .then(|| Sentence::new(Tone::Plain, "given the evidence ").with(Span::Formula(evidence.join(", "))))
}

pub(crate) fn sensitivity(sensitivity: &Sensitivity) -> String {
    let four_digits =
        |probability: f64| number_text(format!("{probability:.3e}").parse().unwrap_or(probability));
    format!(
        "The goal has {} without it, and {} if it is certain.",
        four_digits(sensitivity.without),
        four_digits(sensitivity.if_certain)
    )
}

/// For a goal with variables over a ProbLog program.
pub(crate) fn sum_over_answers(goal: &str) -> Notice {
    Notice::new(
        format!("this is the probability that `{goal}` holds for some values, where ProbLog lists each"),
        "`query` lists the values, and --goal takes one",
    )
}
