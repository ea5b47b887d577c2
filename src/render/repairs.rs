//! Repairs and their consequences in words and in JSON.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::iter::from_fn;

use num_bigint::BigUint;

use super::hints::write_hints;
use super::json::ids;
use super::prose::{Sentence, Span, Tone};
use super::summary::{Extent, Summary, reason};
use super::verdict::start_json;
use crate::base::{Budget, Incompleteness, counted, grouped, to_json};
use crate::kb::{KnowledgeBase, StatementId};
use crate::service::{Consequences, FactSample, ListSummary, RepairStream, Verdict};

/// For a goal that does not follow.
pub(crate) const NOTHING_TO_REPAIR: &str = "There is nothing to repair.";

pub(crate) fn title(number: usize) -> String {
    format!("Repair {number}")
}

pub(crate) fn size(repair: &[StatementId]) -> String {
    format!("remove {}", counted(repair.len(), "statement"))
}

/// How many repairs there are, and whether that is all of them.
pub(crate) fn summary(list: &ListSummary, extent: Extent) -> Sentence {
    let completeness = list.completeness;
    let count = counted(&list.listed, "repair");
    let summary = if let Some(total) = list.larger_total() {
        let headline = format!("The smallest {} of {}.", grouped(&list.listed), counted(total, "repair"));
        Summary::new(completeness, headline, "")
    } else if completeness.is_complete() && list.listed == BigUint::ZERO {
        Summary::new(
            completeness,
            "No repair:",
            "the goal follows whichever of the listed statements are removed.",
        )
    } else if completeness.main_cause() == Some(Incompleteness::Skipped) {
        let detail = "With those that were skipped, more may have to go.";
        Summary::new(completeness, format!("{count} for the supported axioms."), detail)
    } else {
        Summary::of_search(&count, extent, completeness)
    };
    summary.sentence()
}

/// What else is lost, and what is gained, if anything is; and whether that may not be all.
pub(crate) fn consequences(consequences: &Consequences) -> Vec<Sentence> {
    let line = |lead: &str, sample: &FactSample| {
        (sample.total > 0)
            .then(|| Sentence::new(Tone::Aside, lead).list(&sample.facts, sample.total, Span::Fact))
    };
    line("Also lost: ", &consequences.lost)
        .into_iter()
        .chain(line("Starts to hold: ", &consequences.gained))
        .chain(consequences_caveat(consequences))
        .collect()
}

fn consequences_caveat(consequences: &Consequences) -> Option<Sentence> {
    let Consequences { completeness, lost, .. } = consequences;
    let doubt = match completeness.main_cause() {
        _ if completeness.is_complete() => return None,
        _ if lost.total == 0 => "What else is lost is not known",
        Some(Incompleteness::Skipped) => "That may not be exact",
        _ => "More may be lost",
    };
    Some(Sentence::new(Tone::Aside, &format!("{doubt}, because {}.", reason(*completeness))))
}

/// For a front end that says so if nothing else is lost.
pub(crate) fn no_loss(consequences: &Consequences) -> Option<Sentence> {
    let words = match consequences.is_over_axioms {
        true => "No other subsumption between named classes is lost, and no other assertion.",
        false => "No other conclusion is lost.",
    };
    (consequences.lost.total == 0 && consequences.completeness.is_complete())
        .then(|| Sentence::new(Tone::Aside, words))
}

pub(crate) fn write_json(
    kb: &KnowledgeBase,
    verdict: &Verdict,
    stream: &mut RepairStream,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut json = start_json(verdict, out)?;
    let mut named = BTreeSet::new();
    let entries = from_fn(|| stream.next(budget)).map(|repair| {
        named.extend(repair.iter().copied());
        format!("{{\"statements\":{}}}", to_json(&ids(kb, &repair)))
    });
    json.streamed_list("repairs", entries)?;
    let summary = stream.summary();
    json.member("count", summary.total.map(|total| total.to_string()))?;
    json.statements(kb, named)?;
    write_hints(&mut json, &verdict.hints)?;
    json.end_with(summary.completeness)
}

pub(crate) fn write_count_json(
    verdict: &Verdict,
    count: &ListSummary,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut json = start_json(verdict, out)?;
    json.member("count", count.listed.to_string())?;
    json.end_with(count.completeness)
}
