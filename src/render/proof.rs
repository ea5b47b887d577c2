//! The steps of a proof in words and in JSON.

use std::io;

use serde::{Serialize, Serializer};

use super::json::JsonObject;
use super::prose::{Sentence, Span};
use crate::backend::StatementStatus;
use crate::service::{Proof, ProofStep};

/// `X = alice, Y = bob`.
pub(crate) fn substitution_text(substitution: &[(String, String)]) -> String {
    let bindings: Vec<_> =
        substitution.iter().map(|(variable, value)| format!("{variable} = {value}")).collect();
    bindings.join(", ")
}

/// ` with X = alice`, or nothing.
fn with_substitution(step: &ProofStep) -> String {
    if step.substitution.is_empty() {
        String::new()
    } else {
        format!(" with {}", substitution_text(&step.substitution))
    }
}

/// A step's assumptions and nulls, as a tail for a sentence.
fn remarks(step: &ProofStep) -> String {
    let mut text = String::new();
    if !step.assumptions.is_empty() {
        text += &format!(", assuming not {}", step.assumptions.join(" and not "));
    }
    if !step.nulls.is_empty() {
        text += &format!(", where {}", step.nulls.join(", and "));
    }
    text
}

/// The premises of a step, each with its number: `a (1), b (2) and c (3)`.
pub(crate) fn reasons(proof: Proof, step: &ProofStep) -> String {
    let citations = proof.citations(step);
    let mut text = String::new();
    for (position, citation) in citations.iter().enumerate() {
        if position > 0 {
            text += if position + 1 == citations.len() { " and " } else { ", " };
        }
        text += &citation.words;
        if let Some(case) = citation.case {
            text += &format!(" in case {case}");
        }
        text += &format!(" ({})", citation.index + 1);
    }
    text
}

/// A step as a sentence, without its number.
pub(crate) fn sentence(proof: Proof, step: &ProofStep) -> String {
    let reasons = reasons(proof, step);
    let because = if reasons.is_empty() { "" } else { ", because " };
    let how = match step.statement.map(|statement| proof.state.kb().id(statement)) {
        Some(id) if step.manner == "stated in" => format!("as {id} states"),
        Some(id) => format!("{} {id}{}", step.manner, with_substitution(step)),
        None => step.manner.clone(),
    };
    format!("{}{because}{reasons}, {how}{}.", step.words, remarks(step))
}

/// What stands beside a step's fact in a proof tree: `by r1 with X = alice`.
pub(crate) fn justification(proof: Proof, step: &ProofStep) -> Sentence {
    let mut phrase = Sentence::default().faint(&step.manner);
    if let Some(statement) = step.statement {
        phrase = phrase.with(Span::Ids(format!(" {}", proof.state.kb().id(statement))));
        if proof.state.statuses[statement] == StatementStatus::Background {
            phrase = phrase.faint(" (background)");
        }
    }
    phrase.faint(with_substitution(step) + &remarks(step))
}

/// Adds the member `proof` to the object of an explanation, which must be open.
pub(super) fn write_proof(json: &mut JsonObject, proof: Proof) -> io::Result<()> {
    #[derive(Serialize)]
    struct Step<'a> {
        fact: String,
        statement: Option<&'a str>,
        premises: Vec<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        case: Option<&'a str>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        assumptions: Vec<String>,
        #[serde(serialize_with = "as_object")]
        substitution: Vec<(String, String)>,
    }
    fn as_object<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(pairs.iter().map(|(variable, value)| (variable, value)))
    }
    for ProofStep { index, fact, statement, premises, substitution, assumptions, .. } in proof.steps() {
        json.out.write_all(if index == 0 { b",\"proof\":[" } else { b"," })?;
        let statement = statement.map(|statement| proof.state.kb().id(statement));
        json.value(Step { fact, statement, premises, case: proof.case(index), assumptions, substitution })?;
    }
    json.out.write_all(b"]")
}
