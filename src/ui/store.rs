//! The page's state: the document, what is on screen, and the worker's latest answers.

use leptos::prelude::*;

use crate::api::Role;
use crate::base::{Id, Outcome, Progress};
use crate::desk::protocol::{Asked, Attempt, Mark, Outline, Packed, Panel, Report, Row, Rows, Scene, Tally};
use crate::graph::AtomId;
use crate::kb::StatementId;
use crate::share::{Document, Lesson, View};

/// Where the latest question stands. In any state but `Answered`, what is shown answers an earlier one.
#[derive(Clone, PartialEq)]
pub(super) enum Activity {
    Working(Progress),
    Answered,
    Invalid {
        program: Vec<Mark>,
        goal: Vec<Mark>,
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
    pub is_exercise: Memo<bool>,
    pub embed: RwSignal<bool>,
    pub projector: RwSignal<bool>,
    /// The lesson's name, the lesson, and its current step.
    pub lesson: RwSignal<Option<(String, Lesson, usize)>>,
    pub notice: RwSignal<Option<Notice>>,

    /// Whether the program on screen came from an edit, and not from opening a document.
    pub is_edited: StoredValue<bool>,

    pub start: RwSignal<String>,
    pub first_row: RwSignal<usize>,
    pub place: RwSignal<usize>,
    pub find: RwSignal<String>,
    pub expanded: RwSignal<Vec<AtomId>>,
    pub attempt: RwSignal<Attempt>,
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
            is_exercise: Memo::new(move |_| doc.read().exercise),
            embed: RwSignal::default(),
            projector: RwSignal::default(),
            lesson: RwSignal::default(),
            notice: RwSignal::default(),
            is_edited: StoredValue::default(),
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
        let Report { outline, asked, tally, rows, chosen, scene, panel } = report;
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
        let (was_off, was_locked) = (forget(&mut doc.without), forget(&mut doc.fix));
        match lock {
            true if !was_locked => doc.fix.push(outline.name(statement).into()),
            false if !was_off => doc.without.push(outline.name(statement).into()),
            _ => {}
        }
    }

    pub fn choose(self, row: &Row) {
        let outline = self.outline.read_untracked();
        let is_default = row.number == "1" && self.tally.read_untracked().outcome == Some(Outcome::Complete);
        self.doc.write().chosen = if is_default {
            Vec::new()
        } else {
            row.statements.statements().map(|id| outline.name(id).to_owned()).collect()
        };
        if self.view.get_untracked() == View::Sentences {
            put(self.place, 0);
        }
    }
}
