//! Gives a document's names their anchors before a change, and puts names in their place after the next reading.
//!
//! A text that is half typed is read too. In it a statement may have grown together with the start of another, have
//! become the repeat of an earlier one, or be commented out. So what the anchors knew is kept for the next change.

use std::mem;

use foldhash::HashMap;

use super::outline::Outline;
use super::splice::Splice;
use super::switch::Switch;
use crate::base::Id;
use crate::document::{Anchor, Document};
use crate::worker::protocol::StatementFinder;

/// What the last anchors knew beyond the names that they resolved to. It holds while the files are as they were read.
#[derive(Default)]
pub(super) struct Anchoring {
    /// By name, the spans that differ from those of the statements.
    spans: HashMap<String, [u32; 2]>,
    /// The switches whose text is still there, but is no statement for now.
    unresolved: Vec<(Switch, Anchor)>,
}

impl Anchoring {
    /// Gives each name an anchor, if the files are as they were read.
    pub fn anchor_names(&mut self, outline: &Outline, document: &mut Document) {
        let Some(program) = outline.current_program() else { return };
        let Self { spans, unresolved } = mem::take(self);
        let finder = StatementFinder::new(program, &program.spans, &[]);
        let mut statements = Vec::new();
        for names in document.statement_lists_mut() {
            statements.extend(finder.rename(names));
        }
        statements.sort_unstable();
        statements.dedup();
        let anchors = statements.into_iter().filter_map(|statement| outline.anchor(statement));
        let with_span =
            |anchor: Anchor| Anchor { span: *spans.get(&anchor.name).unwrap_or(&anchor.span), ..anchor };
        document.anchors = anchors.map(with_span).collect();
        for (switch, anchor) in unresolved {
            if document.anchors.iter().all(|other| other.name != anchor.name) {
                switch.names(document).push(anchor.name.clone());
                document.anchors.push(anchor);
            }
        }
    }

    /// Puts names in place of the anchors, if the files are as they were read.
    pub fn resolve_anchors(&mut self, outline: &Outline, document: &mut Document) {
        let Some(program) = outline.current_program().filter(|_| !document.anchors.is_empty()) else {
            return;
        };
        let anchors = mem::take(&mut document.anchors);
        let finder = StatementFinder::new(program, &program.spans, &anchors);
        let names: Vec<_> = anchors.iter().map(|anchor| anchor.name.clone()).collect();
        *self = Self::default();
        for (anchor, statement) in anchors.iter().zip(finder.find(&names)) {
            let [start, end] = anchor.span;
            match statement {
                _ if anchor.is_overwritten || start == end => {}
                // The anchor is the end of a statement that has grown at the front, or a later repeat of it.
                Some(statement) => {
                    let [_, statement_end] = program.spans[statement.index()];
                    let is_in_file = program.file_of(statement).is_some_and(|file| file.name == anchor.file);
                    if is_in_file && (end == statement_end || start >= statement_end) {
                        self.spans.insert(program.name(statement).into(), anchor.span);
                    }
                }
                None => {
                    let set = Switch::BOTH
                        .into_iter()
                        .filter(|switch| switch.names(document).contains(&anchor.name));
                    self.unresolved.extend(set.map(|switch| (switch, anchor.clone())));
                }
            }
        }
        for names in document.statement_lists_mut() {
            finder.rename(names);
        }
    }
}

pub(super) fn set_anchor(document: &mut Document, anchor: Anchor) {
    document.anchors.retain(|other| other.name != anchor.name);
    document.anchors.push(anchor);
}

pub(super) fn move_anchors(document: &mut Document, file: &str, splice: Splice) {
    for anchor in document.anchors.iter_mut().filter(|anchor| anchor.file == file) {
        let is_covered = splice.covers(anchor.span);
        let [start, end] = anchor.span;
        if !is_covered && !anchor.is_overwritten && start < splice.to && splice.from < end {
            anchor.text.clear();
        }
        anchor.span = if is_covered { splice.inserted() } else { splice.map(anchor.span) };
        anchor.is_overwritten |= is_covered;
    }
}
