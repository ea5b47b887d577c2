//! The provenance topic: the goal's value in one semiring, or in several side by side.

use std::mem::take;

use super::context::Presenter;
use super::monomial::{self, nodes_of_steps};
use super::parts::{choices, group, label, line};
use super::polynomial::{Absorbed, annotate_graph, evaluate, show_polynomial, show_summary, show_value};
use super::weights::list_traced_weights;
use crate::base::grouped;
use crate::render::prose::{Sentence, Tone};
use crate::render::provenance as words;
use crate::service::SemiringKind::{
    self, Clearance, Count, Fuzzy, How, Lineage, Trio, Tropical, Viterbi, Why,
};
use crate::service::{RuleUse, check_meaning, explanations_polynomial};
use crate::worker::topic_panel::{GroupKind, LabelKind, LineKind, Part, Setting};

/// Probability has a topic of its own.
const SEMIRINGS: [SemiringKind; 9] = [How, Trio, Why, Lineage, Count, Fuzzy, Clearance, Tropical, Viterbi];

/// Each semiring forgets something that an earlier one knows.
const COMPARED: [(SemiringKind, &str); 4] = [
    (How, "A term for each proof tree"),
    (Trio, "↓ Forget the powers: x·x = x"),
    (Why, "↓ Forget the coefficients: x + x = x"),
    (Lineage, "↓ From why, forget the choices: x + y = x·y"),
];

pub(super) fn present(presenter: &mut Presenter) {
    let chosen = presenter.settings.semiring;
    let options =
        [("compare", None)].into_iter().chain(SEMIRINGS.map(|semiring| (semiring.name(), Some(semiring))));
    presenter.add(choices(GroupKind::SemiringChoices, options, chosen, Setting::Semiring));
    match chosen {
        Some(semiring) if SEMIRINGS.contains(&semiring) => show_one(presenter, semiring),
        _ => compare(presenter),
    }
    let semiring = chosen.unwrap_or(How);
    if semiring.has_terms()
        && presenter.state.entailed == Some(true)
        && check_meaning(presenter.state, semiring).is_ok()
    {
        monomial::present(presenter);
    }
    annotate_graph(presenter, semiring);
    if semiring.max_weight().is_some() {
        list_traced_weights(presenter);
    }
}

fn show_one(presenter: &mut Presenter, semiring: SemiringKind) {
    presenter.say(words::meaning(semiring));
    let Some(report) = evaluate(presenter, semiring, presenter.max_rows()) else { return };
    show_value(presenter, &report, Absorbed::Unmarked);
    show_summary(presenter, &report);
    show_cycle(presenter, &report.cycle);
    if let Some(smallest_trees) = &report.smallest_trees {
        presenter.heading(words::SMALLEST_TREES_HEADING);
        show_polynomial(presenter, smallest_trees, Absorbed::Unmarked);
    }
}

fn compare(presenter: &mut Presenter) {
    let max_terms = presenter.max_rows() / 2;
    let heading = |name: &str, step: &str| {
        group(GroupKind::ComparedSemiring, [Part::Heading(name.into()), label(LabelKind::Aside, step)])
    };
    let mut cycle = Vec::new();
    let mut first_incomplete = None;
    for (semiring, step) in COMPARED {
        presenter.add(heading(semiring.name(), step));
        let Some(mut report) = evaluate(presenter, semiring, max_terms) else { return };
        show_value(presenter, &report, if semiring == Why { Absorbed::Marked } else { Absorbed::Unmarked });
        if semiring == Why {
            presenter.add(heading("explanations", "↓ Forget what is not minimal: x + x·y = x"));
            let explanations = explanations_polynomial(presenter.state, max_terms);
            show_polynomial(presenter, &explanations, Absorbed::Unmarked);
        }
        if !report.cycle.is_empty() {
            cycle = take(&mut report.cycle);
        }
        if !report.completeness.is_complete() {
            first_incomplete.get_or_insert(report);
        }
    }
    if let Some(report) = &first_incomplete {
        show_summary(presenter, report);
    }
    show_cycle(presenter, &cycle);
}

fn show_cycle(presenter: &mut Presenter, cycle: &[RuleUse]) {
    let Some(first) = cycle.first() else { return };
    let fact_line =
        |step: &RuleUse, words| line(LineKind::Plain, 0, Part::Fact(step.fact.clone()), Some(words));
    let kb = presenter.state.kb();
    let shown = cycle.iter().take(presenter.max_rows());
    let mut lines: Vec<_> = shown.map(|step| fact_line(step, words::cycle_step(kb, step))).collect();
    if cycle.len() > lines.len() {
        let gap = format!("… {} more steps, and", grouped(cycle.len() - lines.len()));
        lines.push(line(LineKind::Plain, 0, label(LabelKind::Plain, gap), None));
    }
    lines.push(fact_line(first, Sentence::new(Tone::Aside, words::CYCLE_END)));
    presenter.heading(words::CYCLE_HEADING);
    presenter.add(Part::Group(GroupKind::Lines, lines));
    let nodes = nodes_of_steps(presenter.state.graph(), cycle);
    presenter.light_up(cycle.iter().filter_map(|step| step.statement), nodes);
}
