//! The page's state: the document, what is on screen, and the worker's latest answers.

use leptos::prelude::*;

use crate::backend::Role;
use crate::base::{Id, Outcome, Progress};
use crate::document::{Document, Lesson, Topic, View};
use crate::graph::AtomId;
use crate::kb::StatementId;
use crate::worker::protocol::{
    Asked, Attempt, Mark, Outline, Packed, Panel, Report, Row, Rows, Scene, Tally,
};
use crate::worker::sheet::Sheet;

/// Where the latest question stands. In any state but `Answered`, what is shown answers an earlier one.
#[derive(Clone, PartialEq)]
pub(super) enum Activity {
    Working(Progress),
    Answered,
    Invalid {
        program: Vec<Mark>,
        goal: Vec<Mark>,
        languages: Vec<crate::kb::Language>,
    },
    /// Stopped before there was anything to show.
    Halted,
    /// The worker died twice on it.
    Crashed,
}

/// A message across the top of the page.
#[derive(Clone, PartialEq)]
pub(super) enum Notice {
    BadLink(String),
    Trouble(String),
    NewRelease,
}

#[derive(Clone, Copy)]
pub(super) struct Store {
    pub doc: RwSignal<Document>,
    pub view: Memo<View>,
    pub topic: Memo<Topic>,
    pub is_exercise: Memo<bool>,
    pub embed: RwSignal<bool>,
    pub projector: RwSignal<bool>,
    /// The lesson's name, the lesson, and its current step.
    pub lesson: RwSignal<Option<(String, Lesson, usize)>>,
    pub notice: RwSignal<Option<Notice>>,

    /// Whether the program on screen came from an edit, and not from opening a document.
    pub is_edited: StoredValue<bool>,
    /// Whether the last answer is about the document that was open before this one.
    pub is_left_over: StoredValue<bool>,

    /// The file that is open.
    pub tab: RwSignal<usize>,
    pub start: RwSignal<String>,
    pub first_row: RwSignal<usize>,
    pub place: RwSignal<usize>,
    pub find: RwSignal<String>,
    pub expanded: RwSignal<Vec<AtomId>>,
    pub attempt: RwSignal<Attempt>,
    pub doublings: RwSignal<u32>,
    pub is_patient: RwSignal<bool>,
    /// A range of the editor's text to replace, in UTF-16 units. It goes through the editor, so that it can be undone.
    pub splice: RwSignal<Option<(u32, u32, String)>>,
    /// The statement whose switches are on show.
    pub selected: RwSignal<Option<StatementId>>,
    /// The statements under the pointer or the focus.
    pub linked: RwSignal<Vec<StatementId>>,

    pub activity: RwSignal<Activity>,
    pub outline: RwSignal<Outline>,
    pub asked: RwSignal<Asked>,
    pub tally: RwSignal<Tally>,
    pub rows: RwSignal<Rows>,
    pub chosen: RwSignal<Packed>,
    pub scene: RwSignal<Scene>,
    pub panel: RwSignal<Panel>,
    pub sheet: RwSignal<Sheet>,
    /// Whether a newer sheet is on its way.
    pub is_studying: RwSignal<bool>,
}

pub(super) fn store() -> Store {
    expect_context()
}

/// Sets a signal without waking its readers for nothing.
pub(super) fn put<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|old| *old != value) {
        signal.set(value);
    }
}

impl Store {
    pub fn new() -> Self {
        let doc = RwSignal::<Document>::default();
        Self {
            doc,
            view: Memo::new(move |_| doc.read().view),
            topic: Memo::new(move |_| doc.read().topic),
            doublings: RwSignal::default(),
            is_patient: RwSignal::default(),
            splice: RwSignal::default(),
            sheet: RwSignal::default(),
            is_studying: RwSignal::default(),
            is_exercise: Memo::new(move |_| doc.read().exercise),
            embed: RwSignal::default(),
            projector: RwSignal::default(),
            lesson: RwSignal::default(),
            notice: RwSignal::default(),
            is_edited: StoredValue::default(),
            is_left_over: StoredValue::default(),
            tab: RwSignal::default(),
            start: RwSignal::default(),
            first_row: RwSignal::default(),
            place: RwSignal::default(),
            find: RwSignal::default(),
            expanded: RwSignal::default(),
            attempt: RwSignal::default(),
            selected: RwSignal::default(),
            linked: RwSignal::default(),
            activity: RwSignal::new(Activity::Working(Progress::default())),
            outline: RwSignal::default(),
            asked: RwSignal::default(),
            tally: RwSignal::default(),
            rows: RwSignal::default(),
            chosen: RwSignal::default(),
            scene: RwSignal::default(),
            panel: RwSignal::default(),
        }
    }

    pub fn take_in(self, report: Report) {
        let Report { outline, asked, tally, rows, chosen, scene, panel, sheet } = report;
        if asked.is_some() || sheet.is_some() {
            put(self.is_studying, sheet.is_none());
        }
        if let Some(outline) = outline {
            // These name atoms and statements of the old program by number.
            put(self.expanded, Vec::new());
            put(self.linked, Vec::new());
            put(self.attempt, Attempt::default());
            put(self.selected, self.selected.get_untracked().filter(|id| id.index() < outline.len()));
            // Someone who writes a new `?-` line means it, whatever fact they clicked before.
            let has_new_goal = self.is_edited.get_value()
                && !outline.goal.is_empty()
                && outline.goal != self.outline.read_untracked().goal;
            if has_new_goal && !self.doc.read_untracked().goal.is_empty() {
                self.doc.write().goal.clear();
            }
            self.outline.set(outline);
        }
        asked.into_iter().for_each(|asked| put(self.asked, asked));
        tally.into_iter().for_each(|tally| put(self.tally, tally));
        rows.into_iter().for_each(|rows| put(self.rows, rows));
        chosen.into_iter().for_each(|chosen| put(self.chosen, chosen));
        scene.into_iter().for_each(|scene| put(self.scene, scene));
        panel.into_iter().for_each(|panel| put(self.panel, panel));
        sheet.into_iter().for_each(|sheet| put(self.sheet, sheet));
    }

    /// Ends the wait for an answer. Without a new one, the last stays on screen only if it is about this document.
    pub fn conclude(self, activity: Activity) {
        if activity == Activity::Answered {
            self.is_left_over.set_value(false);
        } else if self.is_left_over.get_value() {
            put(self.asked, Asked::default());
        }
        self.activity.set(activity);
    }

    /// Forgets what was on screen, when another document or goal takes its place.
    pub fn reset_screen(self) {
        put(self.start, String::new());
        put(self.first_row, 0);
        put(self.place, 0);
        put(self.find, String::new());
        put(self.expanded, Vec::new());
        put(self.attempt, Attempt::default());
        put(self.selected, None);
        put(self.doublings, 0);
        put(self.is_patient, false);
    }

    /// Changes the topic or one of its settings.
    pub fn restudy(self, change: impl FnOnce(&mut Document)) {
        let last = self.topic.get_untracked();
        put(self.is_patient, false);
        self.doc.update(change);
        if self.topic.get_untracked() != last {
            put(self.doublings, 0);
            put(self.sheet, Sheet::default());
            if self.view.get_untracked().is_stage() {
                self.show(View::Graph);
            }
        }
    }

    /// Sets a field of the document, as a link would.
    pub fn set(self, field: &str, value: &str) {
        self.restudy(|doc| drop(doc.set(field, value)));
    }

    /// The names by which the document refers to these statements.
    pub fn names(self, statements: &Packed) -> Vec<String> {
        let outline = self.outline.read_untracked();
        statements.statements().map(|id| outline.name(id).to_owned()).collect()
    }

    /// Writes a weight into the program, or takes it out if it is empty.
    pub fn set_weight(self, statement: StatementId, weight: &str) {
        let outline = self.outline.read_untracked();
        let Some(&[start, end]) = outline.spans.0.get(2 * statement.index()..2 * statement.index() + 2)
        else {
            return;
        };
        // An axiom of an OWL document is shown in other words than it is written in.
        let file =
            outline.files.iter().position(|own| own.statements.contains(&statement.index())).unwrap_or(0);
        let written: Vec<_> = self
            .doc
            .read_untracked()
            .text(file)
            .encode_utf16()
            .take(end as usize)
            .skip(start as usize)
            .collect();
        let written = String::from_utf16_lossy(&written);
        let written = written
            .strip_prefix('[')
            .and_then(|own| own.split_once(']'))
            .map_or(&*written, |(_, rest)| rest.trim_start());
        fn unweighted(text: &str) -> &str {
            let is_weighted = text.starts_with(|first: char| first.is_ascii_digit() || "-−".contains(first));
            text.split_once("::").filter(|_| is_weighted).map_or(text, |(_, rest)| rest.trim_start())
        }
        let (typed, rest) = (outline.text(statement), unweighted(outline.text(statement)));
        let (new, units) =
            (if weight.is_empty() { String::new() } else { format!("{weight} :: ") }, |text: &str| {
                text.encode_utf16().count() as u32
            });
        // The offsets are those of the last text that was read, and so is the statement's name if it has no label.
        if self.activity.get_untracked() == Activity::Answered {
            self.doc.update(|doc| {
                let names =
                    [&mut doc.without, &mut doc.fix, &mut doc.chosen, &mut doc.preview].into_iter().flatten();
                names.filter(|name| *name == typed).for_each(|name| *name = new.clone() + rest);
            });
            put(self.tab, file);
            self.splice.set(Some((end - units(written), end - units(unweighted(written)), new)));
        }
    }

    pub fn show(self, view: View) {
        put(self.place, 0);
        put(self.find, String::new());
        self.doc.write().view = view;
    }

    pub fn is_running(self) -> bool {
        match *self.activity.read() {
            Activity::Working(_) => true,
            Activity::Answered => self.tally.read().outcome.is_none(),
            _ => false,
        }
    }

    pub fn is_complete(self) -> bool {
        self.tally.read().outcome == Some(Outcome::Complete)
    }

    pub fn role(self, statement: StatementId) -> Role {
        match self.asked.read().roles.get(statement.index()) {
            Some(&role) if role == Role::Off as u8 => Role::Off,
            Some(&role) if role == Role::Background as u8 => Role::Background,
            _ => Role::Listed,
        }
    }

    pub fn id(self, statement: StatementId) -> String {
        self.outline.read().id(statement).to_owned()
    }

    /// The statement on one line.
    pub fn text(self, statement: StatementId) -> String {
        let outline = self.outline.read();
        let text = crate::base::shortened(outline.text(statement), 400);
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }

    /// Switches a statement off or on; with `lock`, makes it background or not. In an exercise, picks it.
    pub fn switch(self, statement: StatementId, lock: bool) {
        if self.is_exercise.get_untracked() {
            let mut attempt = self.attempt.write();
            match attempt.picked.binary_search(&statement) {
                Ok(at) => drop(attempt.picked.remove(at)),
                Err(at) if self.role(statement) == Role::Listed => attempt.picked.insert(at, statement),
                Err(_) => {}
            }
            attempt.is_handed_in = false;
            return;
        }
        let (outline, mut doc) = (self.outline.read_untracked(), self.doc.write());
        let forget = |names: &mut Vec<String>| {
            names
                .extract_if(.., |name| {
                    [outline.id(statement), outline.name(statement)].contains(&name.as_str())
                })
                .count()
                > 0
        };
        // A switch that is touched makes the preview the user's own.
        let previewed = std::mem::take(&mut doc.preview);
        doc.without.extend(previewed);
        let (was_off, was_locked) = (forget(&mut doc.without), forget(&mut doc.fix));
        match lock {
            true if !was_locked => doc.fix.push(outline.name(statement).into()),
            false if !was_off => doc.without.push(outline.name(statement).into()),
            _ => {}
        }
    }

    pub fn choose(self, row: &Row) {
        let is_default = row.number == "1" && self.tally.read_untracked().outcome == Some(Outcome::Complete);
        self.doc.write().chosen = if is_default { Vec::new() } else { self.names(&row.statements) };
        if self.view.get_untracked() == View::Sentences {
            put(self.place, 0);
        }
    }
}
