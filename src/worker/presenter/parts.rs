//! Makes the parts that several topics have.

use crate::base::{counted, grouped};
use crate::kb::{Kind, KnowledgeBase, StatementId};
use crate::render::contrast::{Contrast, Digest, is_folded, shared_statements};
use crate::render::prose::Sentence;
use crate::worker::topic_panel::{Action, Button, ButtonKind, GroupKind, LabelKind, LineKind, Part, Setting};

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

/// A list of explanations or repairs, as it is shown.
pub(super) struct DigestedList {
    /// What all of them share, if that is folded.
    pub fold: Option<Part>,
    pub digests: Vec<Digest>,
}

pub(super) fn digest_list(kb: &KnowledgeBase, sets: &[Vec<StatementId>]) -> DigestedList {
    let sets: Vec<_> = sets.iter().map(Vec::as_slice).collect();
    let shared = shared_statements(&sets);
    let is_fact = &|statement| kb.kind(statement) == Kind::Fact;
    let contrast = Contrast { sets: &sets, shared: &shared, is_fact };
    let digests = (0..sets.len()).map(|index| contrast.digest(index)).collect();
    let title = format!("{} shared by all below", counted(shared.len(), "statement"));
    DigestedList { fold: is_folded(&shared).then_some(Part::Shared { title, statements: shared }), digests }
}

/// An explanation or a repair, as a button.
pub(super) struct StatementSet<'a> {
    pub kind: ButtonKind,
    pub header: Part,
    pub statements: &'a [StatementId],
    pub digest: Digest,
    pub is_on: bool,
    pub action: Action,
}

impl From<StatementSet<'_>> for Part {
    fn from(StatementSet { kind, header, statements, digest, is_on, action }: StatementSet) -> Self {
        let parts = vec![header, Part::Digest(digest)];
        Part::Button(Button { kind, is_on: Some(is_on), statements: statements.to_vec(), action, parts })
    }
}
