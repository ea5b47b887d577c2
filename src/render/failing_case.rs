//! A case in which the goal fails, in words and in JSON.

use std::io;

use serde::Serialize;

use super::json::JsonObject;
use super::prose::{Sentence, Span, Tone};
use crate::base::counted;
use crate::disjunctive::FailingCase;
use crate::kb::KnowledgeBase;

pub(crate) const HEADING: &str = "A case in which it fails";

pub(crate) struct CaseInWords {
    pub choices: Vec<ChoiceInWords>,
    /// How many choices are left out, if any are.
    pub more_choices: Option<Sentence>,
    /// What holds in the case, and then what goes on for ever in it.
    pub contents: Vec<Sentence>,
    /// Whether any choice or fact is left out.
    pub is_cut: bool,
}

pub(crate) struct ChoiceInWords {
    pub disjunct: String,
    /// The disjunction that it is from.
    pub origin: Sentence,
}

/// It names at most `max_items` of each kind.
pub(crate) fn in_words(kb: &KnowledgeBase, case: &FailingCase, max_items: usize) -> CaseInWords {
    let choices = case.sides.iter().take(max_items).map(|side| {
        let mut origin = Sentence::new(Tone::Aside, "out of ").plain(&side.among);
        if let Some(statement) = side.statement {
            origin = origin.plain(", by ").statement(kb, statement);
        }
        ChoiceInWords { disjunct: side.chosen.clone(), origin }
    });
    let omitted = case.sides.len().saturating_sub(max_items);

    let facts = Sentence::new(Tone::Plain, "All that holds in this case, besides the stated facts: ");
    let facts = match &case.facts[..case.facts.len().min(max_items)] {
        [] => facts.plain("nothing."),
        first => facts.list(first, case.facts.len(), Span::Formula).plain("."),
    };
    let repeats = case
        .repeats
        .iter()
        .take(max_items)
        .map(|words| Sentence::new(Tone::Aside, "").plain(format!("{words}.")));
    CaseInWords {
        choices: choices.collect(),
        more_choices: (omitted > 0)
            .then(|| Sentence::new(Tone::Aside, "and ").plain(counted(omitted, "more choice"))),
        contents: [facts].into_iter().chain(repeats).collect(),
        is_cut: omitted > 0 || case.facts.len() > max_items,
    }
}

/// Why a goal that fails in some case comes without one.
pub(crate) fn absence(is_inconsistent: bool) -> Sentence {
    let words = if is_inconsistent {
        "No consistent set of the statements gives it."
    } else {
        "A case in which it fails was too large to show."
    };
    Sentence::new(Tone::Aside, words)
}

/// The member `case`, if there is one.
pub(super) fn write_case(
    json: &mut JsonObject,
    kb: &KnowledgeBase,
    case: Option<&FailingCase>,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Case<'a> {
        choices: Vec<Choice<'a>>,
        facts: &'a [String],
        repeats: &'a [String],
    }
    #[derive(Serialize)]
    struct Choice<'a> {
        statement: Option<&'a str>,
        among: &'a str,
        chosen: &'a str,
    }
    let Some(case) = case else { return Ok(()) };
    let choices = case.sides.iter().map(|side| Choice {
        statement: side.statement.map(|statement| kb.id(statement)),
        among: &side.among,
        chosen: &side.chosen,
    });
    json.member("case", Case { choices: choices.collect(), facts: &case.facts, repeats: &case.repeats })
}
