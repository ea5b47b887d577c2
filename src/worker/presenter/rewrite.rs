//! The rewriting topic: an ontology as disjunctive existential rules, each beside its axiom.

use super::context::Presenter;
use super::parts::{button, formula, group, label, omitted};
use crate::base::counted;
use crate::ontology::alchiq::Section;
use crate::render::prose::{Sentence, Tone};
use crate::render::rewrite::{LOGIC, summary};
use crate::service::rewrite;
use crate::worker::topic_panel::{Action, GroupKind, LabelKind, Part};

pub(super) fn present(presenter: &mut Presenter) {
    let Ok(report) = rewrite(presenter.state.program(), &presenter.state.statuses) else {
        let words = "There are no axioms. Type one, such as `Pet ⊑ Cat ⊔ Dog`, or open an OWL file.";
        return presenter.say(Sentence::new(Tone::Empty, words));
    };
    presenter.say(summary(&report));
    let open = Action::OpenAsDraft { title: "The rewriting".into(), program: report.text };
    presenter.add(group(GroupKind::Buttons, [button("Open them as a program", open)]));

    let rewriting = report.rewriting;
    let max_rows = presenter.max_rows();
    let max_general_rules = max_rows / 5;
    let (of_axioms, general): (Vec<_>, Vec<_>) =
        rewriting.sections.iter().partition(|section| section.statement.is_some());
    presenter.add_all(of_axioms.iter().take(max_rows).map(|section| section_card(section, max_rows)));
    if of_axioms.len() > max_rows {
        presenter.advise(&format!("And {}.", counted(of_axioms.len() - max_rows, "more axiom")));
    }
    presenter.add_all(general.iter().map(|section| section_card(section, max_general_rules)));
    if !rewriting.glossary.is_empty() {
        let entries = rewriting.glossary.iter().take(max_rows);
        presenter.heading("New names");
        presenter.add(group(
            GroupKind::Lines,
            entries.map(|(name, meaning)| formula(format!("{name} stands for {meaning}"))),
        ));
    }
    presenter.list_skipped(&rewriting.skipped, LOGIC, max_rows);
    if of_axioms.len() > max_rows
        || rewriting.sections.iter().any(|section| section.rules.len() > max_general_rules)
    {
        presenter.offer_more_rows();
    }
}

fn section_card(section: &Section, max_rules: usize) -> Part {
    let mut parts = vec![match section.statement {
        Some(axiom) => Part::Statement(axiom),
        None => label(LabelKind::Title, &section.title),
    }];
    for (normal_form, rule) in section.rules.iter().take(max_rules) {
        let adds_something = !normal_form.is_empty() && *normal_form != section.title;
        let normal_form = adds_something.then(|| label(LabelKind::Aside, normal_form));
        parts.push(group(GroupKind::RewrittenRule, normal_form.into_iter().chain([formula(rule)])));
    }
    parts.extend(omitted(section.rules.len(), max_rules));
    Part::Group(GroupKind::Card, parts)
}
