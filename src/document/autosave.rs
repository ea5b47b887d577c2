//! Decides what to write of the open document to the browser's database, which all tabs share.
//!
//! A stored draft has a **revision**, a random token that changes with its files, title, notes or switches. A save names
//! the revisions that it may replace, so it is a compare-and-swap. If another tab got there first, work is stored as a
//! copy, and a mere change of view is dropped. No tab overwrites another's work.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::link::LessonAddress;
use super::model::Document;
use crate::base::{from_json, shortened, to_json};

const VERSION: u32 = 3;
const MAX_HEADING_CHARS: usize = 40;
/// A text of more bytes is long: it is left out of the journal if it can be, and out of a draft if it must be.
const MAX_SHORT_TEXT_LEN: usize = 200_000;

/// A draft as the database has it. The texts of its files are stored beside it, so a large table is written once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct StoredDraft {
    version: u32,
    pub id: String,
    /// When it was last worked on, in milliseconds since 1970.
    pub saved: f64,
    /// Its title, or else its first line.
    pub heading: String,
    /// The step of a lesson from which it started.
    pub lesson: Option<LessonAddress>,
    /// The names of the files for which there was no room.
    pub left_out: Vec<String>,
    pub document: Document,
}

impl StoredDraft {
    pub fn new(id: String, saved: f64, document: Document, lesson: Option<LessonAddress>) -> Self {
        let first_line = || document.program.lines().find(|line| !line.trim().is_empty()).unwrap_or("Empty");
        let heading = if document.title.is_empty() { first_line() } else { &document.title };
        let heading = shortened(heading, MAX_HEADING_CHARS);
        Self { version: VERSION, id, saved, heading, lesson, left_out: Vec::new(), document }
    }

    /// All but the texts, as JSON.
    pub fn record(&self) -> String {
        to_json(&Self { document: self.document.without_texts(), ..self.clone() })
    }

    /// `None` for a draft that is damaged or from a later release. Such a draft must be left alone.
    pub fn decode(record: &str, texts: impl IntoIterator<Item = String>) -> Option<Self> {
        let mut draft = from_json::<Self>(record).filter(|draft| draft.version == VERSION)?;
        for (file, text) in (0..=draft.document.files.len()).zip(texts) {
            draft.document.set_text(file, text.into());
        }
        Some(draft)
    }
}

/// One write to the database. The journal holds it as JSON until that is done.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Save {
    pub draft: StoredDraft,
    pub revision: String,
    /// The revisions that it may replace.
    pub replaces: Vec<String>,
    /// The id of the copy that is made if the stored revision is none of those.
    pub copy_id: String,
    /// The time that such a copy is given. `None` if only the view has changed, which is worth no copy.
    pub copy_saved: Option<f64>,
    /// The numbers of the files whose text is the same in all those revisions.
    pub unchanged: Vec<usize>,
    /// Those of them whose text is not at hand, since this came from the journal.
    pub omitted: Vec<usize>,
}

impl Save {
    /// Writes a draft that the database has never had.
    pub fn of_new(draft: StoredDraft, revision: String, copy_id: String) -> Self {
        Self {
            copy_saved: Some(draft.saved),
            draft,
            replaces: vec![revision.clone()],
            revision,
            copy_id,
            unchanged: Vec::new(),
            omitted: Vec::new(),
        }
    }

    /// The same without the long texts that the database has.
    pub fn for_journal(&self) -> Self {
        let mut save = self.clone();
        let document = &mut save.draft.document;
        for &file in
            self.unchanged.iter().filter(|&&file| self.draft.document.text(file).len() > MAX_SHORT_TEXT_LEN)
        {
            document.set_text(file, "".into());
            save.omitted.push(file);
        }
        save
    }

    /// `None` for an entry that is damaged or from a later release.
    pub fn from_journal(json: &str) -> Option<Self> {
        from_json::<Self>(json).filter(|save| save.draft.version == VERSION)
    }

    /// The draft with the texts that were omitted, as far as `stored` has files of their names.
    pub fn whole_draft(&self, stored: Option<&Document>) -> StoredDraft {
        let mut draft = self.draft.clone();
        for (file, name) in
            self.draft.document.file_names().enumerate().filter(|(file, _)| self.omitted.contains(file))
        {
            match stored.and_then(|stored| Some(stored.text(stored.find_file(name)?))) {
                Some(text) => draft.document.set_text(file, text.clone()),
                None => draft.left_out.push(name.into()),
            }
        }
        draft
    }

    /// The same without the long attachments that it would have to write, if there are any.
    pub fn reduced(&self) -> Option<Self> {
        let mut save = self.clone();
        let StoredDraft { document, left_out, .. } = &mut save.draft;
        for (file, attachment) in (1..).zip(&mut document.files) {
            if attachment.text.len() > MAX_SHORT_TEXT_LEN && !self.unchanged.contains(&file) {
                attachment.text = "".into();
                left_out.push(attachment.name.clone());
            }
        }
        (!left_out.is_empty()).then_some(save)
    }
}

/// What one tab knows about the draft of one document.
pub(crate) struct DraftWriter {
    pub id: String,
    /// See [`Save::copy_id`]. It is chosen in advance, so that a tab which reloads at once can find its copy.
    pub copy_id: String,
    /// What the database had when this tab last read or wrote it.
    stored: Option<Version>,
    /// What has been sent since, oldest first. Any of it may have been written.
    sent: VecDeque<Version>,
    /// Whether the draft is a copy that was made because another tab had moved on.
    is_copy: bool,
}

#[derive(Clone)]
struct Version {
    revision: String,
    draft: StoredDraft,
}

impl DraftWriter {
    pub fn new(id: String, copy_id: String) -> Self {
        Self { id, copy_id, stored: None, sent: VecDeque::new(), is_copy: false }
    }

    /// Goes on from a draft that has been read from the database.
    pub fn resume(draft: StoredDraft, revision: String, copy_id: String) -> Self {
        let writer = Self::new(draft.id.clone(), copy_id);
        Self { stored: Some(Version { revision, draft }), ..writer }
    }

    /// The save that stores this state, unless it has been sent already. `token` is random.
    pub fn prepare(
        &mut self,
        document: Document,
        lesson: Option<LessonAddress>,
        now: f64,
        token: String,
    ) -> Option<Save> {
        let known = || self.stored.iter().chain(&self.sent);
        if known().next_back().is_some_and(|latest| latest.draft.document == document) {
            return None;
        }
        let all_known = |test: &dyn Fn(&Document) -> bool| {
            self.stored.as_ref().filter(|_| known().all(|version| test(&version.draft.document)))
        };
        let has_text =
            |other: &Document, file| file <= other.files.len() && other.text(file) == document.text(file);
        let unchanged = (0..=document.files.len())
            .filter(|&file| all_known(&|other| has_text(other, file)).is_some())
            .collect();
        let (revision, saved, copy_saved) = match all_known(&|other| document.with_view_of(other) == *other) {
            Some(same_work) => (same_work.revision.clone(), same_work.draft.saved, None),
            None => {
                // A copy with new switches on a stale text must not become the newest draft.
                let same_text = all_known(&|other| other.has_writing_of(&document));
                let copy_saved = same_text.map_or(now, |version| version.draft.saved);
                (token, if self.is_copy { copy_saved } else { now }, Some(copy_saved))
            }
        };
        let replaces = known().map(|version| &version.revision).chain([&revision]).cloned().collect();
        let draft = StoredDraft::new(self.id.clone(), saved, document, lesson);
        self.sent.push_back(Version { revision: revision.clone(), draft: draft.clone() });
        Some(Save {
            draft,
            revision,
            replaces,
            copy_id: self.copy_id.clone(),
            copy_saved,
            unchanged,
            omitted: Vec::new(),
        })
    }

    /// Notes how the oldest save that was sent has ended: with this draft in the database, or with nothing written.
    /// `token` is random.
    pub fn finish(&mut self, written: Option<StoredDraft>, token: String) {
        let (Some(Version { revision, .. }), Some(draft)) = (self.sent.pop_front(), written) else { return };
        if draft.id != self.id {
            self.id.clone_from(&draft.id);
            self.copy_id = token;
            self.is_copy = true;
        }
        self.stored = Some(Version { revision, draft });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::{Attachment, View};

    fn with_table() -> Document {
        let table = Attachment {
            name: "road.csv".into(),
            text: "a,b\n".repeat(100_000).into(),
            ..Attachment::default()
        };
        Document { program: "p.".into(), files: vec![table], ..Document::default() }
    }

    fn resumed() -> DraftWriter {
        DraftWriter::resume(
            StoredDraft::new("id".into(), 1.0, with_table(), None),
            "first".into(),
            "copy".into(),
        )
    }

    fn prepare(writer: &mut DraftWriter, document: Document) -> Option<Save> {
        writer.prepare(document, None, 2.0, "second".into())
    }

    #[test]
    fn a_change_of_view_keeps_the_revision_and_the_time_and_is_worth_no_copy() {
        assert_eq!(prepare(&mut resumed(), with_table()), None);
        let save = prepare(&mut resumed(), Document { view: View::Proof, goal: "q".into(), ..with_table() })
            .unwrap();
        assert_eq!((save.revision.as_str(), save.draft.saved, save.copy_saved), ("first", 1.0, None));
    }

    #[test]
    fn a_copy_is_the_newest_draft_only_if_its_text_is_new() {
        let switched = Document { without: vec!["p.".into()], ..with_table() };
        assert_eq!(prepare(&mut resumed(), switched).unwrap().copy_saved, Some(1.0));
        let typed = Document { program: "q.".into(), ..with_table() };
        assert_eq!(prepare(&mut resumed(), typed).unwrap().copy_saved, Some(2.0));
    }

    #[test]
    fn typing_beside_a_large_table_writes_only_the_rules() {
        let typed = Document { program: "q.".into(), ..with_table() };
        let save = prepare(&mut resumed(), typed.clone()).unwrap();
        assert_eq!(save.unchanged, [1]);
        let entry = to_json(&save.for_journal());
        assert!(entry.len() < 1000);
        let recovered = Save::from_journal(&entry).unwrap();
        assert_eq!(recovered.whole_draft(Some(&with_table())).document, typed);
        assert_eq!(recovered.whole_draft(None).left_out, ["road.csv"]);
    }

    #[test]
    fn a_text_is_written_again_if_a_save_on_its_way_may_have_changed_it() {
        let mut writer = resumed();
        prepare(&mut writer, Document { program: "q.".into(), ..with_table() });
        let save = writer.prepare(with_table(), None, 3.0, "third".into()).unwrap();
        assert_eq!(
            (save.unchanged, save.replaces),
            (vec![1], ["first", "second", "third"].map(String::from).into())
        );
    }

    #[test]
    fn stored_drafts_and_journal_entries_of_version_3_open_whole() {
        let entry = include_str!("../../tests/frozen/journal-v3.json");
        let record = include_str!("../../tests/frozen/draft-v3.json");
        let table = Attachment { name: "rain.csv".into(), text: "oslo\n".into(), ..Attachment::default() };
        let document = Document {
            program: "wet(X) :- rain(X).\n".into(),
            exercise: true,
            found: vec![vec!["rain(oslo).".into(), "wet(X) :- rain(X).".into()]],
            files: vec![table],
            ..Document::default()
        };
        let lesson = Some(LessonAddress { name: "why-not".into(), step: 1 });
        let draft = StoredDraft::new("one".into(), 1.7e12, document, lesson);
        assert_eq!(
            StoredDraft::decode(record, ["wet(X) :- rain(X).\n".into(), "oslo\n".into()]),
            Some(draft.clone())
        );
        assert_eq!(Save::from_journal(entry).unwrap().whole_draft(Some(&draft.document)), draft);
    }
}
