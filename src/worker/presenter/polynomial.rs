//! Shows a semiring's value in the panel, where each term is a button, and on the nodes of the graph.

use super::context::Presenter;
use super::parts::{group, label};
use crate::kb::{KnowledgeBase, StatementId};
use crate::render::drawing::NodeKey;
use crate::render::provenance::{coefficient_text, monomial_text, summary, value_text};
use crate::service::{
    Polynomial, ProvenanceReport, ProvenanceRequest, SemiringKind, SemiringValue, Term, atom_values,
    provenance, read_monomial,
};
use crate::worker::topic_panel::{Action, Button, ButtonKind, GroupKind, LabelKind, Part, Setting};

const MAX_TERMS_ON_NODE: usize = 4;
const MAX_VARIABLES_IN_TERM: usize = 60;

/// Whether to mark the terms that another term absorbs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Absorbed {
    Marked,
    Unmarked,
}

/// The report, if it has a value. If it has none, this says why.
pub(super) fn evaluate(
    presenter: &mut Presenter,
    semiring: SemiringKind,
    max_terms: usize,
) -> Option<ProvenanceReport> {
    let request = ProvenanceRequest { semiring, max_terms: Some(max_terms) };
    match provenance(presenter.state, request, &mut presenter.budget) {
        Ok(report) if report.value.is_some() => return Some(report),
        Ok(report) => show_summary(presenter, &report),
        Err(refusal) => presenter.refuse(&refusal),
    }
    None
}

pub(super) fn show_summary(presenter: &mut Presenter, report: &ProvenanceReport) {
    presenter.say_all(summary(report));
    presenter.offer_more(report.completeness);
}

pub(super) fn show_value(presenter: &mut Presenter, report: &ProvenanceReport, absorbed: Absorbed) {
    match &report.value {
        Some(SemiringValue::Polynomial(polynomial)) => show_polynomial(presenter, polynomial, absorbed),
        Some(number) => presenter.add(label(LabelKind::Value, value_text(presenter.state.kb(), number))),
        None => {}
    }
}

pub(super) fn show_polynomial(presenter: &mut Presenter, polynomial: &Polynomial, absorbed: Absorbed) {
    if polynomial.terms.is_empty() && !polynomial.has_more {
        return presenter.add(label(LabelKind::Value, "0"));
    }
    let kb = presenter.state.kb();
    let selected = read_monomial(kb, &presenter.settings.monomial).unwrap_or_default();
    let mut summands = Vec::new();
    for term in &polynomial.terms {
        let kind = ButtonKind::Term { is_absorbed: absorbed == Absorbed::Marked && polynomial.absorbs(term) };
        summands.push(group(GroupKind::Summand, [term_button(kb, term, kind, &selected)]));
    }
    if polynomial.has_more {
        summands.push(group(GroupKind::Summand, [label(LabelKind::Plain, "…")]));
    }
    presenter.add(Part::Group(GroupKind::Polynomial, summands));
}

/// A click selects the term's monomial, or else ends its selection.
fn term_button(kb: &KnowledgeBase, term: &Term, kind: ButtonKind, selected: &[StatementId]) -> Part {
    let mut parts = Vec::from_iter(coefficient_text(term).map(|text| label(LabelKind::Coefficient, text)));
    let mut variables = term.powers().map(|(statement, power)| Part::Variable { statement, power });
    parts.extend(variables.by_ref().take(MAX_VARIABLES_IN_TERM));
    if variables.next().is_some() {
        parts.push(label(LabelKind::Plain, "…"));
    }
    let is_on = !selected.is_empty() && selected == term.statements;
    Part::Button(Button {
        kind,
        is_on: Some(is_on),
        statements: term.statements.to_vec(),
        action: Action::Set(Setting::Monomial(if is_on { String::new() } else { monomial_text(kb, term) })),
        parts,
    })
}

/// Writes its value on each atom that is drawn, and its weight on each rule.
pub(super) fn annotate_graph(presenter: &mut Presenter, semiring: SemiringKind) {
    let state = &*presenter.state;
    let as_atom = |node: &NodeKey| match node {
        NodeKey::Atom(atom) => Some(*atom),
        _ => None,
    };
    let atoms: Vec<_> = presenter.drawn.iter().filter_map(as_atom).collect();
    if atoms.is_empty() {
        return;
    }
    let request = ProvenanceRequest { semiring, max_terms: Some(MAX_TERMS_ON_NODE) };
    let Ok(values) = atom_values(state, request, &atoms, &mut presenter.budget) else { return };
    let nodes = [NodeKey::Goal].into_iter().chain(atoms.into_iter().map(NodeKey::Atom));
    let notes = &mut presenter.output.notes;
    notes.extend(nodes.zip(&values).map(|(node, value)| (node, value_text(state.kb(), value))));
    if semiring.max_weight().is_none() {
        return;
    }
    let graph = state.graph();
    let rule_weight = |&node: &NodeKey| match node {
        NodeKey::Edge(edge) if !graph.is_stated(state.program(), edge) => {
            Some((node, state.kb().weight(graph.edge(edge).statement?)?.to_owned()))
        }
        _ => None,
    };
    notes.extend(presenter.drawn.iter().filter_map(rule_weight));
}
