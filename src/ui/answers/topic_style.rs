//! How each kind of part of a topic's panel looks: its class in `www/styles/`, in `topics.css` or a file after it.

use crate::worker::topic_panel::{ButtonKind, GroupKind, LabelKind, LineKind};

/// `None` for text that needs no element of its own.
pub(super) fn label_class(kind: LabelKind) -> Option<&'static str> {
    Some(match kind {
        LabelKind::Plain => return None,
        LabelKind::Title => "strong",
        LabelKind::Aside => "aside",
        LabelKind::Formula => "code",
        LabelKind::Value => "value",
        LabelKind::Coefficient => "coefficient",
        LabelKind::BlameScore => "blame-score",
        LabelKind::Membership => "membership",
        LabelKind::Sensitivity => "aside sensitivity",
        LabelKind::ForScreenReader => "visually-hidden",
    })
}

pub(super) fn group_class(kind: GroupKind) -> &'static str {
    match kind {
        GroupKind::Plain => "",
        GroupKind::Header => "heading",
        GroupKind::Buttons => "buttons",
        GroupKind::Choices => "segments",
        GroupKind::SemiringChoices => "segments semirings",
        GroupKind::FieldGroup { has_answer: false } => "field-group",
        GroupKind::FieldGroup { has_answer: true } => "field-group answered",
        GroupKind::Card => "card",
        GroupKind::Lines => "lines",
        GroupKind::Line { kind, .. } => line_class(kind),
        GroupKind::Polynomial => "polynomial",
        GroupKind::Summand => "summand",
        GroupKind::ComparedSemiring => "compared-semiring",
        GroupKind::Weight => "weight",
        GroupKind::Hypothesis => "hypothesis",
        GroupKind::Consequences => "consequences",
        GroupKind::BlameEntry { .. } => "blame-entry",
        GroupKind::RuleClass { is_member: true } => "card member",
        GroupKind::RuleClass { is_member: false } => "card non-member",
        GroupKind::RelatedClass => "related-class",
        GroupKind::RewritingTree => "rewriting-tree",
        GroupKind::Subtree => "subtree",
        GroupKind::Query { ends_path: false } => "query",
        GroupKind::Query { ends_path: true } => "query matched",
        GroupKind::RewrittenRule => "rewritten-rule",
    }
}

fn line_class(kind: LineKind) -> &'static str {
    match kind {
        LineKind::Plain => "line",
        LineKind::Alternative => "line alternative",
        LineKind::Met => "line met",
        LineKind::Unmet => "line unmet",
        LineKind::Undecided => "line undecided",
        LineKind::Rewritten => "line rewritten",
    }
}

/// The value of `--measure`, by which the style sheet indents a line or sizes a bar.
pub(super) fn group_measure(kind: GroupKind) -> usize {
    match kind {
        GroupKind::Line { indent, .. } => indent,
        GroupKind::BlameEntry { percent } => percent.into(),
        _ => 0,
    }
}

pub(super) fn button_class(kind: ButtonKind) -> &'static str {
    match kind {
        ButtonKind::Plain => "",
        ButtonKind::Explanation | ButtonKind::Repair => "explanation",
        ButtonKind::Term { is_absorbed: false } => "term",
        ButtonKind::Term { is_absorbed: true } => "term absorbed",
    }
}
