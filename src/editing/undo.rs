//! One history of changes to a document's texts, files and switches.
//!
//! A step keeps of each text only the part that changed, so the history of a large table is small. This rests on an
//! invariant: a document's texts change only through recorded steps.

use std::collections::VecDeque;

use super::splice::CommonEnds;
use crate::document::Document;

const MAX_STEPS: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Undo,
    Redo,
}

/// Whether a change is a key, and where in a run of keys. A run is undone as one.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Keystroke {
    #[default]
    None,
    First,
    Further,
}

#[derive(Default)]
pub(super) struct UndoHistory {
    past: VecDeque<Step>,
    future: VecDeque<Step>,
    /// Whether the latest step is a run of keys.
    is_typing: bool,
}

impl UndoHistory {
    pub fn record(&mut self, before: &Document, after: &Document, keystroke: Keystroke) {
        let run = if self.is_typing && keystroke == Keystroke::Further { self.past.pop_back() } else { None };
        let before_run = run.map(|run| run.revert(before));
        self.past.push_back(Step::new(before_run.as_ref().unwrap_or(before), after));
        if self.past.len() > MAX_STEPS {
            self.past.pop_front();
        }
        self.future.clear();
        self.is_typing = keystroke != Keystroke::None;
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        match direction {
            Direction::Undo => !self.past.is_empty(),
            Direction::Redo => !self.future.is_empty(),
        }
    }

    /// The document one step away from `current`, if there is such a step.
    pub fn go(&mut self, direction: Direction, current: &Document) -> Option<Document> {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let restored = from.pop_back()?.revert(current);
        to.push_back(Step::new(current, &restored));
        self.is_typing = false;
        Some(restored)
    }
}

struct Step {
    /// The document before the step, where each text is just the part that the step removed.
    before: Document,
    /// For each of those texts, what it has in common with the file of the same name after the step.
    kept: Vec<CommonEnds>,
    /// The document after the step, without its texts.
    after: Document,
}

impl Step {
    fn new(before: &Document, after: &Document) -> Self {
        let mut step =
            Self { before: before.without_texts(), kept: Vec::new(), after: after.without_texts() };
        for (file, name) in before.file_names().enumerate() {
            let kept = CommonEnds::of(before.text(file), after.text_of(name));
            step.before.set_text(file, kept.middle(before.text(file)).into());
            step.kept.push(kept);
        }
        step
    }

    /// Brings back the files and the switches, and those other settings that the step itself changed.
    fn revert(&self, current: &Document) -> Document {
        let Self { before, after, .. } = self;
        let mut restored = Document {
            name: before.name.clone(),
            format: before.format,
            files: before.files.clone(),
            without: before.without.clone(),
            fix: before.fix.clone(),
            anchors: before.anchors.clone(),
            preview: Vec::new(),
            ..current.clone()
        };
        for ((file, name), &kept) in before.file_names().enumerate().zip(&self.kept) {
            let (text, removed) = (current.text_of(name), &**before.text(file));
            let text = match current.find_file(name) {
                Some(unchanged) if removed.is_empty() && kept.prefix == text.len() => {
                    current.text(unchanged).clone()
                }
                _ => [&text[..kept.prefix], removed, &text[text.len() - kept.suffix..]].concat().into(),
            };
            restored.set_text(file, text);
        }
        macro_rules! revert_if_changed {
            ($($field:ident),*) => {$(
                if before.$field != after.$field {
                    restored.$field.clone_from(&before.$field);
                }
            )*};
        }
        revert_if_changed!(title, notes, goal, only, depth, abducible, class, monomial, negative);
        // The names in `chosen` go with the text, but the explanation that the user has since clicked stays.
        if !restored.has_files_of(current) && restored.goal == before.goal {
            restored.chosen.clone_from(&before.chosen);
        }
        restored
    }
}
