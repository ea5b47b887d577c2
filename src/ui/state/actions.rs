//! Changes to the state that span several fields or stores.

use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use super::app::AppState;
use super::fields::*;
use super::results::Results;
use crate::backend::StatementStatus;
use crate::base::Id;
use crate::document::{Document, View};
use crate::kb::StatementId;
use crate::worker::client::{Activity, Pace};
use crate::worker::protocol::{Attempt, ProgramInfo, Report, Row};
use crate::worker::topic_panel::TopicPanel;

/// After so long without a key, the user has stopped typing.
const TYPING_PAUSE: Duration = Duration::from_millis(1200);

/// What the worker's answers do.
impl AppState {
    /// `on_renamed` is called once the document calls its statements what the report's reading of the files does.
    pub fn apply_report(self, report: Report, on_renamed: impl FnOnce()) {
        fn apply<T>(field: impl SetIfChanged<T>, part: Option<T>) {
            if let Some(value) = part {
                field.set_if_changed(value);
            }
        }
        let Report { program_info, goal_info, search_status, rows, chosen, graph, panel, topic_panel } =
            report;
        if let Some(program_info) = program_info.map(Arc::new) {
            self.with_session(|session, document| session.receive(document, Arc::clone(&program_info)));
            on_renamed();
            if self.is_read() {
                self.replace_program_info(program_info);
            }
        }
        // Until then, reports are about the program that was open before.
        if !self.is_read() {
            return;
        }
        if goal_info.is_some() {
            self.results.is_present().set_if_changed(true);
        }
        apply(self.results.goal_info(), goal_info);
        apply(self.results.search_status(), search_status);
        apply(self.results.rows(), rows);
        apply(self.results.chosen(), chosen);
        apply(self.results.graph(), graph);
        apply(self.results.view_panel(), panel);
        apply(self.results.topic_panel(), topic_panel);
    }

    /// Whether the open program has been read, at any revision.
    pub(super) fn is_read(self) -> bool {
        self.session.read_untracked().outline().program().is_some()
    }

    fn replace_program_info(self, program_info: Arc<ProgramInfo>) {
        // These refer to atoms and statements of the old program by number.
        self.view.expanded().set_if_changed(Vec::new());
        self.view.attempt().set_if_changed(Attempt::default());
        self.editor.highlighted().set_if_changed(Vec::new());
        let old = self.results.program_info().get_untracked();
        let has_moved = |statement: StatementId| {
            old.len() != program_info.len() && old.name(statement) != program_info.name(statement)
                || statement.index() >= program_info.len()
        };
        if self.editor.selected().get_untracked().is_some_and(has_moved) {
            self.editor.selected().set(None);
        }
        // A `?-` line wins over a goal that was set before it was written. Only an earlier reading tells that it is new.
        let has_new_goal = program_info.revision > self.editor.goal_revision().get_untracked()
            && !old.files.is_empty()
            && !program_info.goal.is_empty()
            && program_info.goal != old.goal;
        if has_new_goal && !self.document.goal().read_untracked().is_empty() {
            self.set_goal(String::new());
        }
        self.results.program_info().set(program_info);
    }

    /// The worker that had the earlier results is gone after a run that was stopped or crashed, and so are they.
    pub fn set_activity(self, activity: Activity) {
        match activity {
            Activity::Working(_) => return self.results.activity().set_if_changed(activity),
            Activity::Halted | Activity::Crashed | Activity::NoWorker(_) => self.forget_results(),
            Activity::Answered | Activity::Invalid { .. } => {}
        }
        self.results.activity().set(activity);
    }

    /// Keeps only the statements, and those only if they are the open program's.
    pub(super) fn forget_results(self) {
        let program_info = self.session.read_untracked().outline().program().cloned().unwrap_or_default();
        self.results.set(Results::without_answers(program_info));
        self.reset_view();
    }
}

/// What the opening of a document does.
impl AppState {
    pub fn open_document(self, opened: Document) {
        self.with_session(|session, document| {
            let previous = std::mem::replace(document, opened);
            session.open(document, &previous);
        });
        if !self.is_read() {
            self.forget_results();
        }
        self.reset_view();
        self.editor.open_file().set_if_changed(0);
        self.editor.goal_revision().set(self.revision());
        self.editor.is_edited().set(false);
        *self.editor.document_count().write() += 1;
    }
}

/// What the user's clicks do.
impl AppState {
    /// Forgets what was scrolled, searched and selected, when another document or goal takes the screen.
    pub fn reset_view(self) {
        self.view.list_start().set_if_changed(String::new());
        self.view.first_row().set_if_changed(0);
        self.view.position().set_if_changed(0);
        self.view.search().set_if_changed(String::new());
        self.view.expanded().set_if_changed(Vec::new());
        self.view.attempt().set_if_changed(Attempt::default());
        self.view.doublings().set_if_changed(0);
        self.view.has_extra_time().set_if_changed(false);
        self.editor.selected().set_if_changed(None);
    }

    /// Tells that the next change is typed. The worker then hears of it after a pause, and the controls stay in place.
    pub fn note_key(self) {
        self.editor.pace().set(Pace::Debounced);
        let recent_keys = self.editor.recent_keys();
        *recent_keys.write() += 1;
        set_timeout(move || *recent_keys.write() -= 1, TYPING_PAUSE);
    }

    pub fn set_goal(self, goal: String) {
        self.editor.goal_revision().set(self.revision());
        self.update_document(|document| document.set_goal(goal));
    }

    pub fn open_view(self, view: View) {
        self.view.position().set_if_changed(0);
        self.view.search().set_if_changed(String::new());
        self.document.view().set_if_changed(view);
    }

    /// Changes the topic or one of its settings.
    pub fn update_topic(self, change: impl FnOnce(&mut Document)) {
        let previous_topic = self.document.topic().get_untracked();
        self.view.has_extra_time().set_if_changed(false);
        self.update_document(change);
        if self.document.topic().get_untracked() != previous_topic {
            self.view.doublings().set_if_changed(0);
            self.results.topic_panel().set_if_changed(TopicPanel::default());
            if self.document.view().get_untracked().is_stage() {
                self.open_view(View::Graph);
            }
        }
    }

    pub fn choose_explanation(self, row: &Row) {
        let is_default = row.number == "1" && untrack(|| self.is_complete());
        let names = if is_default { Vec::new() } else { self.statement_names(&row.statements) };
        self.document.chosen().set_if_changed(names);
        if self.document.view().get_untracked() == View::Sentences {
            self.view.position().set_if_changed(0);
        }
    }

    /// Adds a statement to the student's pick, or takes it out.
    pub fn toggle_pick(self, statement: StatementId) {
        let is_pickable = untrack(|| self.statement_status(statement)) == StatementStatus::Listed;
        self.view.attempt().update(|attempt| {
            match attempt.picked.binary_search(&statement) {
                Ok(index) => {
                    attempt.picked.remove(index);
                }
                Err(index) if is_pickable => attempt.picked.insert(index, statement),
                Err(_) => {}
            }
            attempt.is_handed_in = false;
        });
    }
}
