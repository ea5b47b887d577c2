//! The errors and warnings in the document's files, listed below the editor.

use std::mem;

use leptos::prelude::*;

use crate::base::counted;
use crate::document::Document;
use crate::kb::Severity;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::inline_markup;
use crate::worker::client::Activity;
use crate::worker::protocol::EditorDiagnostic;

const MAX_LISTED: usize = 30;

/// The problems in all files. While the worker reads a new text, the old ones stay, so that the list does not flicker.
pub(super) fn current_problems(state: AppState) -> Memo<Vec<EditorDiagnostic>> {
    let results = state.results;
    let document_count = StoredValue::new(0);
    Memo::new(move |previous: Option<&Vec<EditorDiagnostic>>| {
        let count = state.editor.document_count().get();
        let is_same_document = mem::replace(&mut *document_count.write_value(), count) == count;
        match &*results.activity().read() {
            Activity::Invalid { program, .. } => program.clone(),
            Activity::Answered if !state.is_exercise() => {
                [&results.program_info().read().warnings[..], &results.goal_info().read().warnings].concat()
            }
            Activity::Working(_) if is_same_document => previous.cloned().unwrap_or_default(),
            _ => Vec::new(),
        }
    })
}

/// A click on a problem calls `go_to` with its file and its offset. One that another format would mend offers that.
#[component]
pub(super) fn ProblemList(
    problems: Memo<Vec<EditorDiagnostic>>,
    go_to: impl Fn(usize, u32) + Copy + Send + 'static,
) -> impl IntoView {
    let state = use_state();
    let problem_button = move |problem: &EditorDiagnostic| {
        let EditorDiagnostic { file, from, severity, suggested_format, .. } = *problem;
        let choose_format =
            move |_| state.change_document(|document| document.choose_format(file, suggested_format));
        let offer = suggested_format.filter(|_| !untrack(|| state.is_exercise())).map(|format| {
            view! {
                <div class="problem-fix" class:error=severity == Severity::Error>
                    <button on:click=choose_format>
                        {format!("Read it in the {} format", format.name())}
                    </button>
                </div>
            }
        });
        let is_error = severity == Severity::Error;
        let heading = heading(&state.document.read_untracked(), problem);
        view! {
            <button class="problem" class:error=is_error on:click=move |_| go_to(file, from)>
                <strong>{heading} {inline_markup(&problem.message)}</strong>
                <span>{inline_markup(&problem.hint)}</span>
            </button>
            {offer}
        }
    };
    move || {
        let problems = problems.read();
        if problems.is_empty() {
            return None;
        }
        let omitted = problems.len().saturating_sub(MAX_LISTED);
        let note = (omitted > 0).then(|| format!("The editor marks {}.", counted(omitted, "more problem")));
        Some(view! {
            <div class="problems" role="group" aria-label="Problems">
                {problems.iter().take(MAX_LISTED).map(problem_button).collect_view()}
                {note.map(|note| view! { <p class="aside">{note}</p> })}
            </div>
        })
    }
}

/// Such as "Error, road.csv line 3: ". The file is named only if there are several.
fn heading(document: &Document, problem: &EditorDiagnostic) -> String {
    let severity = if problem.severity == Severity::Error { "Error" } else { "Warning" };
    let name = document.attachment(problem.file).map_or(document.file_name(), |file| &file.name);
    if document.files.is_empty() || name.is_empty() {
        format!("{severity}, line {}: ", problem.line)
    } else {
        format!("{severity}, {name} line {}: ", problem.line)
    }
}
