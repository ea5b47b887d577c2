//! The changes that the user can make to the open document.
//!
//! Invariant: the document has anchors only while its files differ from those last read. Each change therefore
//! anchors the names first, moves the anchors through its splices, and leaves it to the next reading to resolve them.

use std::mem;
use std::sync::Arc;

use super::anchoring::{Anchoring, move_anchors, set_anchor};
use super::outline::Outline;
use super::replacement::{ReplacementWatch, is_other_program};
use super::splice::{FileSplice, Splice, TextEdit, slice, utf16_len};
use super::switch::{Switch, Switches};
use super::undo::{Direction, Keystroke, UndoHistory};
use super::weight::{strip_label, weight_at, weight_edit};
use crate::document::{Anchor, Document};
use crate::kb::StatementId;
use crate::worker::protocol::ProgramInfo;

/// What the user has typed or pasted into a file.
pub(crate) struct TextChange {
    pub file: usize,
    /// The whole file afterwards.
    pub text: String,
    /// They do not overlap, and the last in the text comes first.
    pub splices: Vec<Splice>,
    pub keystroke: Keystroke,
}

/// What is remembered about the open document, from one change to the next.
#[derive(Default)]
pub(crate) struct EditSession {
    outline: Outline,
    anchoring: Anchoring,
    history: UndoHistory,
    replacement: ReplacementWatch,
    /// The switches of the statements that were last cut. They come back if the statements do, in the next paste.
    cut: Vec<(Switch, Anchor)>,
}

impl EditSession {
    /// Starts on another document. What was read of the one before still serves, if the two have the same files.
    pub fn open(&mut self, document: &mut Document, previous: &Document) {
        let mut outline = mem::take(&mut self.outline);
        if outline.program().is_none() || !document.has_files_of(previous) {
            outline.restart();
        }
        *self = Self { outline, replacement: ReplacementWatch::new(document), ..Self::default() };
        self.anchoring.resolve_anchors(&self.outline, document);
    }

    pub fn outline(&self) -> &Outline {
        &self.outline
    }

    /// Takes the worker's reading of some revision of the files.
    pub fn receive(&mut self, document: &mut Document, program: Arc<ProgramInfo>) {
        self.outline.receive(program);
        self.anchoring.resolve_anchors(&self.outline, document);
        // A reading that is already out of date may still tell where a statement is within a pasted text.
        let overwritten = document.anchors.iter().filter(|anchor| anchor.is_overwritten);
        let names: Vec<_> = overwritten.map(|anchor| anchor.name.clone()).collect();
        let statements = self.outline.find(&document.anchors, &names);
        let overwritten = document.anchors.iter_mut().filter(|anchor| anchor.is_overwritten);
        for (anchor, statement) in overwritten.zip(statements) {
            if let Some(placed) = statement.and_then(|statement| self.outline.anchor(statement)) {
                *anchor = Anchor { name: mem::take(&mut anchor.name), ..placed };
            }
        }
    }

    pub fn switches(&self, document: &Document) -> Switches {
        let find =
            |names: &[String]| self.outline.find(&document.anchors, names).into_iter().flatten().collect();
        Switches {
            off: find(&[&document.without[..], &document.preview].concat()),
            previewed: find(&document.preview),
            locked: find(&document.fix),
        }
    }

    /// If the change has put another program in place of the document's, this returns the document with the old one.
    pub fn change_text(&mut self, document: &mut Document, change: TextChange) -> Option<Document> {
        let TextChange { file, text, splices, keystroke } = change;
        let mut replaced = None;
        self.record(document, keystroke, |session, document| {
            let old = document.text(file).clone();
            let made = session.splice_text(document, file, text, &splices);
            if let ([splice], Keystroke::None) = (&splices[..], keystroke) {
                session.paste_switches(document, file, *splice);
            }
            if file == 0 {
                replaced = session.replacement.follow(document, old, &splices);
            }
            made
        });
        if replaced.is_some() {
            self.outline.restart();
        }
        replaced
    }

    pub fn edit_text(&mut self, document: &mut Document, file: usize, edit: &TextEdit) {
        self.record(document, Keystroke::None, |session, document| session.apply_edit(document, file, edit));
    }

    /// Adds text on a new line at the end of a file, and switches statements on, in one step.
    pub fn append(&mut self, document: &mut Document, file: usize, text: &str, switch_on: &[StatementId]) {
        self.record(document, Keystroke::None, |session, document| {
            session.clear_switch(document, Switch::Off, switch_on);
            let old = document.text(file);
            let line_break = if text.is_empty() || old.is_empty() || old.ends_with('\n') { "" } else { "\n" };
            let end = utf16_len(old);
            session.apply_edit(
                document,
                file,
                &TextEdit { from: end, to: end, text: [line_break, text].concat() },
            )
        });
    }

    /// The weight that the text gives a statement now, or an empty one.
    pub fn weight<'a>(&self, document: &'a Document, statement: StatementId) -> &'a str {
        self.outline
            .anchor(statement)
            .map_or("", |anchor| weight_at(document.text_of(&anchor.file), anchor.span))
    }

    /// Gives a statement this weight, or none if that is empty.
    pub fn set_weight(&mut self, document: &mut Document, statement: StatementId, weight: &str) {
        if let Some(anchor) = self.outline.anchor(statement)
            && let Some(file) = document.find_file(&anchor.file)
            && let Some(edit) = weight_edit(document.text(file), anchor.span, weight)
        {
            self.edit_text(document, file, &edit);
        }
    }

    /// Flips one of a statement's switches, and clears the other. This ends the preview of a repair.
    pub fn toggle(&mut self, document: &mut Document, statement: StatementId, switch: Switch) {
        let Some(anchor) = self.outline.anchor(statement) else { return };
        let Switches { off, locked, .. } = self.switches(document);
        let was_set = if switch == Switch::Off { off } else { locked }.contains(&statement);
        document.preview.clear();
        self.record(document, Keystroke::None, |session, document| {
            for switch in Switch::BOTH {
                session.clear_switch(document, switch, &[statement]);
            }
            if !was_set {
                switch.names(document).push(anchor.name.clone());
                set_anchor(document, anchor);
            }
            Vec::new()
        });
    }

    /// Changes the set of files, their formats, or settings that can be undone. A new text overwrites all of the old one.
    pub fn change(&mut self, document: &mut Document, change: impl FnOnce(&mut Document)) {
        self.record(document, Keystroke::None, |_, document| {
            let before = document.clone();
            change(document);
            let added = document.file_names().filter(|name| before.find_file(name).is_none());
            let overwrite = |name: &str| {
                let (old, new) = (before.text_of(name), document.text_of(name));
                let is_same = std::ptr::eq(old, new) || old == new;
                (!is_same).then(|| FileSplice { file: name.into(), splice: Splice::whole(old, new) })
            };
            let splices: Vec<_> = before.file_names().chain(added).filter_map(overwrite).collect();
            for FileSplice { file, splice } in &splices {
                move_anchors(document, file, *splice);
            }
            splices
        });
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        self.history.can_go(direction)
    }

    /// Undoes or redoes a step. Returns the number of a file whose text that has changed.
    pub fn go(&mut self, document: &mut Document, direction: Direction) -> Option<usize> {
        if !self.can_go(direction) {
            return None;
        }
        self.anchoring.anchor_names(&self.outline, document);
        // The restored document has anchors of its own.
        let (restored, splices) = self.history.go(direction, document)?;
        if is_other_program(document, &restored, &splices) {
            self.outline.restart();
        } else if !restored.has_files_of(document) {
            self.outline.advance(&splices);
        }
        *document = restored;
        self.replacement = ReplacementWatch::default();
        self.cut.clear();
        self.anchoring.resolve_anchors(&self.outline, document);
        splices.iter().find_map(|FileSplice { file, .. }| document.find_file(file))
    }

    /// Makes a change as one step of the history. The change moves the anchors, and returns its splices.
    fn record(
        &mut self,
        document: &mut Document,
        keystroke: Keystroke,
        change: impl FnOnce(&mut Self, &mut Document) -> Vec<FileSplice>,
    ) {
        self.anchoring.anchor_names(&self.outline, document);
        let before = document.clone();
        let splices = change(self, document);
        if !document.has_files_of(&before) {
            self.outline.advance(&splices);
        }
        if *document != before {
            self.history.record(&before, document, splices, keystroke);
        }
        self.anchoring.resolve_anchors(&self.outline, document);
    }

    fn apply_edit(&mut self, document: &mut Document, file: usize, edit: &TextEdit) -> Vec<FileSplice> {
        let text = edit.apply(document.text(file));
        if text == **document.text(file) {
            Vec::new()
        } else {
            self.splice_text(document, file, text, &[edit.splice()])
        }
    }

    fn splice_text(
        &mut self,
        document: &mut Document,
        file: usize,
        text: String,
        splices: &[Splice],
    ) -> Vec<FileSplice> {
        let name = document.file_names().nth(file).unwrap_or_default().to_owned();
        let old = document.text(file).clone();
        document.set_text(file, text.into());
        for &splice in splices {
            for anchor in document.anchors.iter_mut().filter(|anchor| anchor.file == name) {
                if anchor.text.is_empty() && splice.covers(anchor.span) {
                    anchor.text = strip_label(slice(&old, anchor.span)).into();
                }
            }
            if splice.inserted_len == 0 {
                self.cut_switches(document, &name, splice);
            }
            move_anchors(document, &name, splice);
        }
        splices.iter().map(|&splice| FileSplice { file: name.clone(), splice }).collect()
    }

    fn cut_switches(&mut self, document: &mut Document, file: &str, splice: Splice) {
        let is_cut = |anchor: &&Anchor| anchor.file == file && splice.covers(anchor.span);
        let anchors: Vec<_> = document.anchors.iter().filter(is_cut).cloned().collect();
        let mut cut = Vec::new();
        for switch in Switch::BOTH {
            let names = switch.names(document);
            let is_set = |anchor: &&Anchor| names.contains(&anchor.name);
            cut.extend(anchors.iter().filter(is_set).map(|anchor| (switch, anchor.clone())));
        }
        if !cut.is_empty() {
            self.cut = cut;
        }
    }

    fn paste_switches(&mut self, document: &mut Document, file: usize, splice: Splice) {
        if splice.inserted_len == 0 {
            return;
        }
        let file = document.file_names().nth(file).unwrap_or_default().to_owned();
        for (switch, anchor) in mem::take(&mut self.cut) {
            if !switch.names(document).contains(&anchor.name) {
                switch.names(document).push(anchor.name.clone());
            }
            set_anchor(
                document,
                Anchor { file: file.clone(), span: splice.inserted(), is_overwritten: true, ..anchor },
            );
        }
    }

    fn clear_switch(&self, document: &mut Document, switch: Switch, statements: &[StatementId]) {
        let names = mem::take(switch.names(document));
        let meanings = self.outline.find(&document.anchors, &names);
        let stays =
            |(_, meaning): &(String, Option<_>)| meaning.is_none_or(|meaning| !statements.contains(&meaning));
        *switch.names(document) =
            names.into_iter().zip(meanings).filter(stays).map(|(name, _)| name).collect();
    }
}
