//! One history of changes to a document's texts, files and switches.
//!
//! A step keeps of each text only the part that changed, so the history of a large table is small. This rests on an
//! invariant: a document's texts change only through recorded steps.

use std::collections::VecDeque;

use super::splice::FileSplice;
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
    /// `splices` lead from `before` to `after`.
    pub fn record(
        &mut self,
        before: &Document,
        after: &Document,
        splices: Vec<FileSplice>,
        keystroke: Keystroke,
    ) {
        let run = if self.is_typing && keystroke == Keystroke::Further { self.past.pop_back() } else { None };
        self.past.push_back(match run {
            Some(run) => Step::new(&run.revert(before), after, [run.splices, splices].concat()),
            None => Step::new(before, after, splices),
        });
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

    /// The document one step away from `current`, if there is such a step, and the splices that lead to it.
    pub fn go(&mut self, direction: Direction, current: &Document) -> Option<(Document, Vec<FileSplice>)> {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.past, &mut self.future),
            Direction::Redo => (&mut self.future, &mut self.past),
        };
        let step = from.pop_back()?;
        let restored = step.revert(current);
        let invert = |FileSplice { file, splice }| FileSplice { file, splice: splice.inverse() };
        let splices: Vec<_> = step.splices.into_iter().rev().map(invert).collect();
        to.push_back(Step::new(current, &restored, splices.clone()));
        self.is_typing = false;
        Some((restored, splices))
    }
}

struct Step {
    /// The document before the step, where each text is just the part that the step removed.
    before: Document,
    /// For each of those texts, what it has in common with the file of the same name after the step.
    kept: Vec<CommonEnds>,
    /// The document after the step, without its texts.
    after: Document,
    splices: Vec<FileSplice>,
}

impl Step {
    fn new(before: &Document, after: &Document, splices: Vec<FileSplice>) -> Self {
        let mut step =
            Self { before: before.without_texts(), kept: Vec::new(), after: after.without_texts(), splices };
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

/// How many bytes two texts have in common at each end. The two ends do not overlap.
#[derive(Clone, Copy)]
struct CommonEnds {
    prefix: usize,
    suffix: usize,
}

impl CommonEnds {
    fn of(left: &str, right: &str) -> Self {
        if std::ptr::eq(left, right) || left == right {
            return Self { prefix: left.len(), suffix: 0 };
        }
        let mut prefix = left.bytes().zip(right.bytes()).take_while(|(left, right)| left == right).count();
        while !left.is_char_boundary(prefix) {
            prefix -= 1;
        }
        let from_the_end = left[prefix..].bytes().rev().zip(right[prefix..].bytes().rev());
        let mut suffix = from_the_end.take_while(|(left, right)| left == right).count();
        while !left.is_char_boundary(left.len() - suffix) {
            suffix -= 1;
        }
        Self { prefix, suffix }
    }

    fn middle(self, text: &str) -> &str {
        &text[self.prefix..text.len() - self.suffix]
    }
}
