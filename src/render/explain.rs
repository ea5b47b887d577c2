//! A list of explanations in words and in JSON.

use std::io::{self, Write};

use super::failing_case::write_case;
use super::hints::write_hints;
use super::json::ids;
use super::proof::write_proof;
use super::prose::{Sentence, Tone};
use super::summary::{Extent, Summary, reason};
use super::verdict::{EX_FALSO, start_json, why_unknown};
use crate::backend::GoalState;
use crate::base::{
    Budget, Completeness, IdVec, Incompleteness, Lists, StopReason, counted, grouped, to_json,
};
use crate::mus::GroupId;
use crate::service::{
    ExplanationStream, ListSummary, ListedExplanation, Proof, Truth, skipped_statements, verdict,
};

pub(crate) const NOTHING_TO_RANK: &str = "The goal does not follow, so there is nothing to rank.";

/// How many statements an explanation has.
pub(crate) fn size(explanation: ListedExplanation) -> String {
    match explanation.groups.len() {
        0 => "only what is taken for granted".into(),
        size => counted(size, "statement"),
    }
}

/// How many explanations were found, and whether that is all of them. `number` is in digits as people read them.
pub(crate) fn count_summary(number: &str, extent: Extent, completeness: Completeness) -> Summary {
    let count = count_words(number);
    match completeness.main_cause() {
        Some(Incompleteness::Bound) if number == "0" => {
            Summary::new(completeness, "No explanation was found within the bound.", "")
        }
        Some(Incompleteness::Bound) => Summary::new(
            completeness,
            format!("{count} found within a bound."),
            "Beyond it there may be more, or smaller ones.",
        ),
        Some(Incompleteness::Skipped) => Summary::new(
            completeness,
            format!("{count} from the supported axioms."),
            "With those that were skipped there may be more, or smaller ones.",
        ),
        _ => Summary::of_search(&count, extent, completeness),
    }
}

/// The same of the explanations that a goal's search has found.
pub(crate) fn found_summary(state: &GoalState, search: Completeness) -> Summary {
    count_summary(&grouped(state.found.count()), Extent::List, search)
}

fn count_words(number: &str) -> String {
    format!("{number} explanation{}", if number == "1" { "" } else { "s" })
}

/// How many explanations were listed, and whether that is all of them.
pub(crate) fn list_summary(list: &ListSummary) -> Summary {
    match list.larger_total() {
        Some(total) => Summary::new(
            list.completeness,
            format!("{} of {} listed.", grouped(&list.listed), counted(total, "explanation")),
            format!("The list stops because {}.", reason(list.completeness)),
        ),
        None => count_summary(&grouped(&list.listed), Extent::List, list.completeness),
    }
}

/// What ends a list of the best explanations. `None` if it just has as many as were asked for.
pub(crate) fn ranking_end(list: &ListSummary) -> Option<Sentence> {
    let completeness = list.completeness;
    if completeness.stopped == Some(StopReason::Limit) {
        None
    } else if completeness.stopped.is_some() {
        Some(Sentence::new(
            Tone::Partial,
            &format!("The ranking stops here, because {}.", reason(completeness)),
        ))
    } else {
        Some(list_summary(list).sentence())
    }
}

/// Where the search for explanations stands, for a front end that shows them as they come.
pub(crate) struct SearchStatus<'a> {
    /// How many have been found, in digits as people read them.
    pub number: &'a str,
    pub entailed: Option<bool>,
    /// `None` while the search goes on.
    pub end: Option<Completeness>,
    pub is_inconsistent: bool,
    pub has_switches_off: bool,
    /// Whether the explanations are hidden, for the reader to find.
    pub is_exercise: bool,
}

pub(crate) fn status(search: &SearchStatus) -> Summary {
    let count = count_words(search.number);
    let Some(end) = search.end else {
        return Summary::new(Completeness::COMPLETE, format!("{count} so far."), "Still searching…");
    };
    match search.entailed {
        None if !end.is_complete() => {
            let is_unsupported = end.main_cause() == Some(Incompleteness::Skipped);
            let truth = if is_unsupported { Truth::Unsupported } else { Truth::Undecided(end) };
            let why = why_unknown(truth).unwrap_or_default();
            Summary::new(end, "Unknown.", format!("{}{}.", why[..1].to_uppercase(), &why[1..]))
        }
        Some(false) if end.is_complete() && search.is_inconsistent => {
            Summary::new(end, "No proof of its own.", EX_FALSO)
        }
        Some(false) if end.is_complete() => {
            let premises =
                if search.has_switches_off { "the statements that are on" } else { "these rules and facts" };
            Summary::new(end, "Not entailed.", format!("It does not follow from {premises}."))
        }
        _ if search.is_exercise && end.is_complete() => {
            let challenge = if search.number == "1" { "Can you find it?" } else { "Can you find them all?" };
            Summary::new(end, format!("It has {count}."), challenge)
        }
        _ => count_summary(search.number, Extent::List, end),
    }
}

/// What to give with each explanation in JSON.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extras {
    pub proof: bool,
    pub cost: bool,
}

/// What is known only at the end comes last, so that the explanations can stream.
pub(crate) fn write_json(
    stream: &mut ExplanationStream,
    extras: Extras,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<()> {
    let state = stream.state();
    let verdict = verdict(state);
    let mut json = start_json(&verdict, out)?;
    // There may be millions of explanations, so each id is quoted once and for all, with a comma after it.
    let mut quoted_ids = Lists::<GroupId, u8>::default();
    for &statement in state.cnf.groups.values() {
        quoted_ids.push(to_json(&state.kb().id(statement)).bytes().chain([b',']));
    }
    let mut is_named = IdVec::filled(false, state.kb().statements.len());
    let mut line = Vec::new();

    json.open("explanations", "[")?;
    while let Some(explanation) = stream.next(budget) {
        line.clear();
        line.extend_from_slice(b"{\"statements\":[");
        for (&group, statement) in explanation.groups.iter().zip(explanation.statements()) {
            is_named[statement] = true;
            line.extend_from_slice(&quoted_ids[group]);
        }
        line.pop_if(|last| *last == b',');
        line.push(b']');
        json.start_item()?;
        json.out.write_all(&line)?;
        if extras.cost {
            write!(json.out, ",\"cost\":{}", explanation.cost())?;
        }
        if extras.proof {
            let derivation = explanation.derivation();
            let proof = Proof::new(explanation.state, &derivation);
            for statement in proof.statements() {
                is_named[statement] = true;
            }
            write_proof(&mut json, proof)?;
        }
        json.out.write_all(b"}")?;
        if explanation.is_live() {
            json.out.flush()?;
        }
    }
    json.close("]")?;

    let state = stream.state();
    let kb = state.kb();
    if kb.ontology().is_some() {
        let skipped = skipped_statements(state);
        json.member("skipped", ids(kb, skipped))?;
        for &statement in skipped {
            is_named[statement] = true;
        }
    }
    write_case(&mut json, kb, state.failing_case().as_ref())?;
    json.statements(kb, is_named.ids().filter(|&statement| is_named[statement]))?;
    write_hints(&mut json, &verdict.hints)?;
    json.member("method", state.method)?;
    json.end_with(stream.summary().completeness)
}
