//! The monomial that was clicked or typed, with one proof tree that has it.

use super::context::Presenter;
use super::parts::{group, line};
use crate::graph::Graph;
use crate::kb::StatementId;
use crate::render::drawing::NodeKey;
use crate::render::{provenance as words, refusal};
use crate::service::{
    Membership, MembershipReport, MembershipRequest, RuleUse, SemiringKind, membership, read_monomial,
};
use crate::worker::topic_panel::{FieldTarget, GroupKind, LineKind, Part};

/// Deeper steps are not indented further.
const MAX_INDENT: usize = 14;

pub(super) fn present(presenter: &mut Presenter) {
    let typed = &presenter.settings.monomial;
    let label = "Click a term, or test one, as in f1 r1^2".into();
    let mut parts = vec![Part::Field { target: FieldTarget::Monomial, label, value: typed.clone() }];
    let has_answer = !typed.trim().is_empty();
    if has_answer {
        match read_monomial(presenter.state.kb(), typed) {
            Ok(monomial) => parts.extend(answer(presenter, &monomial)),
            Err(refusal) => parts.push(Part::Sentence(refusal::sentence(&refusal))),
        }
    }
    presenter.add(Part::Group(GroupKind::FieldGroup { has_answer }, parts));
}

fn test(presenter: &mut Presenter, monomial: &[StatementId]) -> MembershipReport {
    let chosen_semiring = presenter.settings.semiring;
    let mut test_in = |semiring| {
        membership(
            presenter.state,
            &MembershipRequest { semiring, monomial, wants_tree: true },
            &mut presenter.budget,
        )
    };
    let report = test_in(chosen_semiring.unwrap_or(SemiringKind::How));
    // Where semirings are compared, a term without powers may come from any of the rows.
    let has_powers = !monomial.is_sorted_by(|left, right| left < right);
    if chosen_semiring.is_some() || has_powers || matches!(report.membership, Membership::Member { .. }) {
        report
    } else {
        test_in(SemiringKind::Trio)
    }
}

fn answer(presenter: &mut Presenter, monomial: &[StatementId]) -> Vec<Part> {
    let report = test(presenter, monomial);
    let kb = presenter.state.kb();
    let mut parts = vec![Part::Sentence(words::membership(kb, &report))];
    let Membership::Member { term, tree } = &report.membership else { return parts };
    parts.extend(words::tree_count(report.semiring, term).map(Part::Sentence));
    let step_line = |step: &RuleUse| {
        let fact = Part::Fact(step.fact.clone());
        line(LineKind::Plain, step.depth.min(MAX_INDENT), fact, Some(words::tree_step(kb, step)))
    };
    parts.push(group(GroupKind::Lines, tree.steps.iter().map(step_line)));

    let mut nodes = nodes_of_steps(presenter.state.graph(), &tree.steps);
    if let Some(goal_match) = tree.goal_match {
        nodes.extend([NodeKey::Match(goal_match), NodeKey::Goal]);
    }
    presenter.light_up(monomial.iter().copied(), nodes);
    parts
}

/// The node of each step's rule, and that of its conclusion.
pub(super) fn nodes_of_steps(graph: &Graph, steps: &[RuleUse]) -> Vec<NodeKey> {
    steps
        .iter()
        .flat_map(|step| [NodeKey::Edge(step.edge), NodeKey::Atom(graph.edge(step.edge).head)])
        .collect()
}
