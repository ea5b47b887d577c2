//! Changes to the state that span several fields or stores.

use leptos::prelude::*;

use super::app::AppState;
use super::editor::{TextEdit, utf16_len};
use super::fields::*;
use crate::backend::StatementStatus;
use crate::base::Id;
use crate::document::{Document, View};
use crate::kb::StatementId;
use crate::worker::client::Activity;
use crate::worker::protocol::{Attempt, GoalInfo, ProgramInfo, Report, Row};
use crate::worker::topic_panel::TopicPanel;

/// One of the two switches of a statement.
#[derive(Clone, Copy)]
pub(crate) enum Switch {
    /// Leaves the statement out.
    Off,
    /// Makes the statement background: always there, and never listed.
    Lock,
}

/// What the worker's answers do.
impl AppState {
    pub fn apply_report(self, report: Report) {
        fn apply<T>(field: impl SetIfChanged<T>, part: Option<T>) {
            if let Some(value) = part {
                field.set_if_changed(value);
            }
        }
        let Report { program_info, goal_info, search_status, rows, chosen, graph, panel, topic_panel } =
            report;
        if let Some(program_info) = program_info {
            self.replace_program_info(program_info);
        }
        apply(self.results.goal_info(), goal_info);
        apply(self.results.search_status(), search_status);
        apply(self.results.rows(), rows);
        apply(self.results.chosen(), chosen);
        apply(self.results.graph(), graph);
        apply(self.results.view_panel(), panel);
        apply(self.results.topic_panel(), topic_panel);
    }

    fn replace_program_info(self, program_info: ProgramInfo) {
        // These refer to atoms and statements of the old program by number.
        self.view.expanded().set_if_changed(Vec::new());
        self.view.attempt().set_if_changed(Attempt::default());
        self.editor.highlighted().set_if_changed(Vec::new());
        if self
            .editor
            .selected()
            .get_untracked()
            .is_some_and(|statement| statement.index() >= program_info.len())
        {
            self.editor.selected().set(None);
        }
        // A `?-` line that the user has just written wins over a fact that they clicked before.
        let has_new_goal = self.editor.is_edited().get_untracked()
            && !program_info.goal.is_empty()
            && program_info.goal != self.results.program_info().read_untracked().goal;
        if has_new_goal {
            self.document.goal().set_if_changed(String::new());
        }
        self.results.program_info().set(program_info);
    }

    /// If a run ends without results, the earlier ones stay on screen only if they are about this document.
    pub fn set_activity(self, activity: Activity) {
        match activity {
            Activity::Working(_) => return self.results.activity().set_if_changed(activity),
            Activity::Answered => self.results.is_of_previous_document().set(false),
            Activity::Invalid { .. } | Activity::Halted | Activity::Crashed => {
                if self.results.is_of_previous_document().get_untracked() {
                    self.results.goal_info().set_if_changed(GoalInfo::default());
                }
            }
        }
        self.results.activity().set(activity);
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

    /// Flips one of a statement's switches, and clears the other. In an exercise, it picks or drops the statement.
    pub fn toggle_switch(self, statement: StatementId, switch: Switch) {
        if self.document.exercise().get_untracked() {
            return self.toggle_pick(statement);
        }
        let program_info = self.results.program_info().read_untracked();
        let name = program_info.name(statement);
        let remove_from = |names: &mut Vec<String>| {
            let old_len = names.len();
            names.retain(|listed| listed != name && listed != program_info.id(statement));
            names.len() < old_len
        };
        self.update_document(|document| {
            // Touching a switch turns a previewed repair into ordinary switches.
            document.without.append(&mut document.preview);
            let was_off = remove_from(&mut document.without);
            let was_locked = remove_from(&mut document.fix);
            match switch {
                Switch::Off if !was_off => document.without.push(name.into()),
                Switch::Lock if !was_locked => document.fix.push(name.into()),
                Switch::Off | Switch::Lock => {}
            }
        });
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

    /// Adds text on a new line at the end of the program.
    pub fn append_to_program(self, text: &str) {
        let program = self.document.program().read_untracked();
        let end = utf16_len(&program);
        let line_break = if program.is_empty() || program.ends_with('\n') { "" } else { "\n" };
        self.editor.open_file().set_if_changed(0);
        self.editor.requested_edit().set(Some(TextEdit {
            from: end,
            to: end,
            text: format!("{line_break}{text}"),
        }));
    }
}
