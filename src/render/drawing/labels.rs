//! What each node says: its name, its id, its label, the note under it, and its tooltip.

use super::annotated::{AnnotatedGraph, Hyperedge};
use super::model::NodeKey;
use super::wrap::elide_middle;
use crate::base::shortened;
use crate::graph::{EdgeId, Inference, StepLabel};
use crate::render::proof::inference_in_case;

/// A longer line of a rule application is cut, and so is a much longer atom.
const MAX_LINE_LENGTH: usize = 24;
const MAX_LINES: usize = 3;
const MAX_NOTE_LENGTH: usize = 34;
const MAX_DESCRIBED_PREMISES: usize = 12;

/// The name of a node, uncut.
pub(super) fn name(annotated: &AnnotatedGraph, key: NodeKey) -> String {
    match key {
        NodeKey::Atom(atom) => annotated.graph.text(annotated.program, atom),
        NodeKey::Edge(edge) => edge_name(annotated, edge),
        NodeKey::Match(_) => "∧".into(),
        NodeKey::Goal => annotated.goal.to_string(),
        NodeKey::Extra(_) => annotated.extra(key).map(|extra| extra.label.clone()).unwrap_or_default(),
    }
}

/// Names a node by what it says: an atom by its text, and an edge by its statement, premises and conclusion.
pub(super) fn id(annotated: &AnnotatedGraph, key: NodeKey) -> String {
    let AnnotatedGraph { program, graph, .. } = annotated;
    if let Some(extra) = annotated.extra(key) {
        return extra.id.clone();
    }
    let label = name(annotated, key);
    match (key, annotated.hyperedge(key)) {
        (_, Some(Hyperedge { premises, conclusion })) => {
            let premises: Vec<_> =
                premises.iter().take(MAX_DESCRIBED_PREMISES).map(|&atom| graph.text(program, atom)).collect();
            format!("{label}: {} :- {}", id(annotated, conclusion), premises.join(", "))
        }
        (NodeKey::Atom(atom), _) => match graph.label(atom).filter(|step| !step.case.is_empty()) {
            Some(step) => format!("{label} in case {}", step.case),
            None => label,
        },
        _ => format!("?- {label}"),
    }
}

/// The id of the edge's statement, or a symbol for a step that logic supplies.
fn edge_name(annotated: &AnnotatedGraph, edge: EdgeId) -> String {
    let AnnotatedGraph { program, graph, .. } = annotated;
    if let Some(statement) = graph.edge(edge).statement {
        return program.kb.id(statement).to_owned();
    }
    let symbol = match graph.inference(program, edge) {
        Inference::Supposed => return format!("case {}", graph.step(edge).map_or("", |label| &label.case)),
        Inference::Stated | Inference::Derived => "",
        Inference::Clash | Inference::Replacement => "=",
        Inference::Tautology | Inference::ByContradiction | Inference::ByGeneralization => "∴",
        Inference::Instance => "∃",
        Inference::Hypothesis => "if",
        Inference::GoalMatch => "∧",
        Inference::Chosen => "case",
        Inference::AllCasesContradict
        | Inference::HoldsInPossibleCases
        | Inference::HoldsInAllCases
        | Inference::TooManyCases => "cases",
    };
    symbol.into()
}

/// `not p(a)` for each atom that an edge assumes to be absent.
fn assumptions(annotated: &AnnotatedGraph, key: NodeKey) -> Vec<String> {
    let NodeKey::Edge(edge) = key else { return Vec::new() };
    annotated.graph.assumptions(annotated.program, edge).iter().map(|atom| format!("not {atom}")).collect()
}

/// The label, before it is wrapped: an atom's name; or an edge's name, with its assumptions below.
pub(super) fn lines(annotated: &AnnotatedGraph, key: NodeKey) -> Vec<String> {
    let name = elide_middle(&name(annotated, key), 6 * MAX_LINE_LENGTH);
    match key {
        _ if annotated.is_unlabelled(key) => Vec::new(),
        NodeKey::Atom(_) | NodeKey::Goal | NodeKey::Extra(_) => vec![name],
        NodeKey::Edge(_) | NodeKey::Match(_) => std::iter::once(name)
            .chain(assumptions(annotated, key).into_iter().take(MAX_LINES))
            .map(|line| elide_middle(&line, MAX_LINE_LENGTH))
            .collect(),
    }
}

/// What is written under a node's label. It may be empty.
pub(super) fn note(annotated: &AnnotatedGraph, key: NodeKey) -> String {
    if annotated.is_unlabelled(key) {
        return String::new();
    }
    if let Some(note) = annotated.extra(key).map(|extra| &extra.note).or(annotated.blocker_note(key)) {
        return shortened(note, MAX_NOTE_LENGTH);
    }
    if let NodeKey::Atom(atom) = key
        && let Some(label) = annotated.graph.label(atom)
        && !label.case.is_empty()
        && !label.inference.opens_case()
    {
        return format!("in case {}", label.case);
    }
    annotated.notes.get(&key).map(|note| shortened(note, MAX_NOTE_LENGTH)).unwrap_or_default()
}

/// The note in full, and what any nulls stand for, one to a line.
pub(super) fn detail(annotated: &AnnotatedGraph, key: NodeKey) -> String {
    if let Some(extra) = annotated.extra(key) {
        return extra.detail.clone();
    }
    let note = annotated.blocker_note(key).or(annotated.notes.get(&key)).cloned();
    note.into_iter().chain(annotated.null_meanings(key)).collect::<Vec<_>>().join("\n")
}

/// An atom's whole text, or a sentence about an edge.
pub(super) fn description(annotated: &AnnotatedGraph, key: NodeKey) -> String {
    let AnnotatedGraph { program, graph, .. } = annotated;
    let Some(Hyperedge { premises, conclusion }) = annotated.hyperedge(key) else {
        return annotated.extra(key).map_or_else(|| name(annotated, key), |extra| extra.text.clone());
    };
    let mut reasons: Vec<_> =
        premises.iter().take(MAX_DESCRIBED_PREMISES).map(|&atom| graph.text(program, atom)).collect();
    if premises.len() > MAX_DESCRIBED_PREMISES {
        reasons.push(format!("{} more", premises.len() - MAX_DESCRIBED_PREMISES));
    }
    reasons.extend(assumptions(annotated, key));
    let has_reasons = !reasons.is_empty();
    let reasons = reasons.join(" and ");

    let NodeKey::Edge(edge) = key else {
        return format!(
            "The goal is met {}",
            if has_reasons { format!("by {reasons}") } else { "with no premise".into() }
        );
    };
    let conclusion = name(annotated, conclusion);
    let inference = graph.inference(program, edge);
    let label = graph.step(edge);
    let how = inference_in_case(inference, label.and_then(StepLabel::case_name));
    let has_symbol = !matches!(inference, Inference::Stated | Inference::Derived);
    if label.is_some() && (inference.opens_case() || !has_reasons && has_symbol) {
        format!("{conclusion}: {how}")
    } else if graph.edge(edge).statement.is_none() {
        format!("{conclusion} follows from {reasons}, {how}")
    } else if has_reasons {
        format!("{} derives {conclusion} from {reasons}", edge_name(annotated, edge))
    } else {
        format!("{} states {conclusion}", edge_name(annotated, edge))
    }
}
