//! The termination topic: the classes that the rules are in.

use super::context::Presenter;
use super::parts::{group, label};
use crate::program::Class;
use crate::render::analyze::summary;
use crate::render::prose::{Sentence, Tone};
use crate::service::analyze;
use crate::worker::topic_panel::{GroupKind, LabelKind, Part};

pub(super) fn present(presenter: &mut Presenter) {
    let Ok(report) = analyze(presenter.state.program(), &presenter.state.statuses) else {
        let lead = Sentence::new(Tone::Empty, "Reasoning with axioms always ends. The topic ");
        return presenter.say(lead.strong("Classes").plain(" lists those that are skipped."));
    };
    presenter.say(summary(&report));
    presenter.add_all(report.classes.iter().map(class_card));
}

fn class_card(class: &Class) -> Part {
    let is_member = class.breach.is_none();
    let mark = label(LabelKind::Membership, if is_member { "✓ yes" } else { "✗ no" });
    let mut parts = vec![
        group(GroupKind::Header, [label(LabelKind::Title, class.name), mark]),
        label(LabelKind::Aside, class.meaning),
    ];
    if let Some((statement, reason)) = &class.breach {
        parts.push(Part::Statement(*statement));
        parts.push(Part::Sentence(Sentence::new(Tone::Plain, &format!("Here {reason}."))));
    }
    Part::Group(GroupKind::RuleClass { is_member }, parts)
}
