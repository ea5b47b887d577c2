//! Makes the parts that several topics have.

use crate::base::grouped;
use crate::kb::StatementId;
use crate::render::prose::Sentence;
use crate::worker::topic_panel::{Action, Button, ButtonKind, GroupKind, LabelKind, LineKind, Part, Setting};

/// A larger set of statements is shown by ids alone, and only by the first so many.
const MAX_STATEMENTS_IN_FULL: usize = 8;
const MAX_CHIPS: usize = 40;

pub(super) fn group(kind: GroupKind, parts: impl IntoIterator<Item = Part>) -> Part {
    Part::Group(kind, parts.into_iter().collect())
}

pub(super) fn label(kind: LabelKind, text: impl Into<String>) -> Part {
    Part::Label(kind, text.into())
}

pub(super) fn formula(text: impl Into<String>) -> Part {
    label(LabelKind::Formula, text)
}

pub(super) fn header(title: impl Into<String>, remark: impl Into<String>) -> Part {
    group(GroupKind::Header, [label(LabelKind::Title, title), label(LabelKind::Aside, remark)])
}

/// A formula, a fact or a statement, and what there is to say about it.
pub(super) fn line(kind: LineKind, indent: usize, subject: Part, justification: Option<Sentence>) -> Part {
    group(
        GroupKind::Line { kind, indent },
        [subject].into_iter().chain(justification.map(Part::Justification)),
    )
}

/// `and 3 more`, if a list shows fewer than all.
pub(super) fn omitted(total: usize, shown: usize) -> Option<Part> {
    (total > shown).then(|| label(LabelKind::Aside, format!("and {} more", grouped(total - shown))))
}

fn plain_button(parts: Vec<Part>, action: Action) -> Button {
    Button { kind: ButtonKind::Plain, is_on: None, statements: Vec::new(), action, parts }
}

pub(super) fn button(text: &str, action: Action) -> Part {
    Part::Button(plain_button(vec![label(LabelKind::Plain, text)], action))
}

/// One of many buttons with the same text. `subject` tells them apart for those who cannot see what each stands beside.
pub(super) fn button_about(text: &str, subject: &str, action: Action) -> Part {
    let parts = vec![label(LabelKind::Plain, text), label(LabelKind::ForScreenReader, format!(" {subject}"))];
    Part::Button(plain_button(parts, action))
}

/// A button for each value of a setting, of which the current one is on.
pub(super) fn choices<T: PartialEq>(
    kind: GroupKind,
    options: impl IntoIterator<Item = (&'static str, T)>,
    current: T,
    setting: fn(T) -> Setting,
) -> Part {
    let choice = |(text, value): (&str, T)| {
        let is_on = Some(value == current);
        Part::Button(Button {
            is_on,
            ..plain_button(vec![label(LabelKind::Plain, text)], Action::Set(setting(value)))
        })
    };
    group(kind, options.into_iter().map(choice))
}

/// An explanation or a repair, as a button.
pub(super) struct StatementSet<'a> {
    pub kind: ButtonKind,
    pub header: Part,
    pub statements: &'a [StatementId],
    pub is_on: bool,
    pub action: Action,
}

impl From<StatementSet<'_>> for Part {
    fn from(StatementSet { kind, header, statements, is_on, action }: StatementSet) -> Self {
        let mut parts = vec![header];
        if statements.len() <= MAX_STATEMENTS_IN_FULL {
            parts.extend(statements.iter().copied().map(Part::Statement));
        } else {
            let mut chips: Vec<_> = statements.iter().take(MAX_CHIPS).copied().map(Part::Chip).collect();
            if statements.len() > MAX_CHIPS {
                chips.push(label(LabelKind::Overflow, format!("+{}", statements.len() - MAX_CHIPS)));
            }
            parts.push(Part::Group(GroupKind::Chips, chips));
        }
        let statements = statements.to_vec();
        Part::Button(Button { kind, is_on: Some(is_on), statements, action, parts })
    }
}
