//! Tells when another program has been pasted or typed over the document's, and drops what belonged to the old one.

use foldhash::HashSet;

use super::splice::{FileSplice, Splice, byte_offset};
use crate::document::{Document, SharedText};
use crate::worker::protocol::without_spaces;

/// Watches the edits to the program of a document.
#[derive(Default)]
pub(super) struct ReplacementWatch {
    /// The title and notes that the document came with, until its program is first edited. The user may change them
    /// for a program that they are about to paste.
    opened_with: Option<Captions>,
    /// The program that was last deleted as a whole, until something is put in its place.
    deleted: Option<DeletedProgram>,
}

struct Captions {
    title: String,
    notes: String,
}

struct DeletedProgram {
    text: SharedText,
    captions: Captions,
}

impl Captions {
    fn of(document: &Document) -> Self {
        Self { title: document.title.clone(), notes: document.notes.clone() }
    }
}

impl ReplacementWatch {
    pub fn new(document: &Document) -> Self {
        Self { opened_with: Some(Captions::of(document)), deleted: None }
    }

    /// Follows an edit that has turned `old` into the document's program. If that is another program, this returns the
    /// document with the old one.
    pub fn follow(
        &mut self,
        document: &mut Document,
        old: SharedText,
        splices: &[Splice],
    ) -> Option<Document> {
        let opened_with = self.opened_with.take();
        let removes_all = |splice: &Splice| {
            let (from, to) = (byte_offset(&old, splice.from), byte_offset(&old, splice.to));
            is_blank(&old[..from]) && is_blank(&old[to..]) && !is_blank(&old)
        };
        if matches!(splices, [splice] if splice.from < splice.to && removes_all(splice)) {
            let captions = opened_with.unwrap_or_else(|| Captions::of(document));
            self.deleted = Some(DeletedProgram { text: old, captions });
        }
        let deleted = self.deleted.take_if(|_| !is_blank(&document.program))?;
        // With other files beside it, most of the document is still there.
        if !document.files.is_empty() || are_versions(&deleted.text, &document.program) {
            return None;
        }
        let replaced = Document { program: deleted.text, anchors: Vec::new(), ..document.clone() };
        drop_settings(document, &deleted.captions);
        Some(replaced)
    }
}

/// Whether splices that an undo or a redo makes lead to another program.
pub(super) fn is_other_program(old: &Document, new: &Document, splices: &[FileSplice]) -> bool {
    // An offset counts a unit for at most three bytes.
    let is_large =
        |change: &FileSplice| 4 * (change.splice.to - change.splice.from) as usize >= old.program.len();
    new.files.is_empty() && splices.iter().any(is_large) && !are_versions(&old.program, &new.program)
}

fn is_blank(text: &str) -> bool {
    text.trim_start().is_empty()
}

/// Whether at least half of the shorter text's statements, as far as lines and full stops tell them, are in the other.
fn are_versions(left: &str, right: &str) -> bool {
    let pieces = |text: &str| -> HashSet<String> {
        text.split(['.', '\n']).map(without_spaces).filter(|piece| !piece.is_empty()).collect()
    };
    let (left, right) = (pieces(left), pieces(right));
    2 * left.intersection(&right).count() >= left.len().min(right.len())
}

/// The switches need no dropping: they go with their statements.
fn drop_settings(document: &mut Document, captions: &Captions) {
    if document.title == captions.title {
        document.title.clear();
    }
    if document.notes == captions.notes {
        document.notes.clear();
    }
    // A goal that was typed for the new program stays.
    fn names(text: &str) -> impl Iterator<Item = &str> {
        text.split(|character: char| !character.is_alphanumeric() && character != '_')
            .filter(|name| !name.is_empty())
    }
    let is_for_new_program =
        names(&document.goal).next().is_some_and(|first| names(&document.program).any(|name| name == first));
    let goal = if is_for_new_program { document.goal.clone() } else { String::new() };
    document.set_goal(goal);
    document.only = None;
    document.depth = None;
    document.negative = false;
    document.abducible.clear();
    document.class.clear();
}
