//! The probability topic: the goal's probability, and what each weight does to it.

use std::collections::BTreeSet;

use super::context::Presenter;
use super::polynomial::{Absorbed, annotate_graph, evaluate, show_summary, show_value};
use super::weights::list_weights;
use crate::render::probability::{condition, semantics};
use crate::render::prose::Tone;
use crate::service::SemiringKind;

pub(super) fn present(presenter: &mut Presenter) {
    presenter.say_all(semantics(presenter.state.kb()));
    let mut sensitivities = Vec::new();
    if let Some(report) = evaluate(presenter, SemiringKind::Probability, 0) {
        show_value(presenter, &report, Absorbed::Unmarked);
        presenter.say_all(condition(&report.evidence).map(|condition| condition.in_tone(Tone::Aside)));
        show_summary(presenter, &report);
        annotate_graph(presenter, SemiringKind::Probability);
        sensitivities = report.sensitivities;
    }
    // Under negation, a statement outside the trace can matter too.
    let mut statements: BTreeSet<_> = sensitivities.iter().map(|sensitivity| sensitivity.statement).collect();
    statements.extend(presenter.state.cnf.groups.values());
    list_weights(presenter, &Vec::from_iter(statements), &sensitivities);
}
