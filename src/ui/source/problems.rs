//! The errors and warnings in the document's files, listed below the editor.

use std::mem;

use leptos::prelude::*;

use crate::base::counted;
use crate::document::Document;
use crate::editing::TextEdit;
use crate::kb::Severity;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::inline_markup;
use crate::worker::client::Activity;
use crate::worker::protocol::{EditorDiagnostic, EditorFix};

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

/// Whether the question about headers covers this problem. Only an attached file has a setting for its header.
pub(super) fn is_about_header(problem: &EditorDiagnostic) -> bool {
    problem.guessed_header.is_some() && problem.file > 0
}

/// A click on a problem calls `go_to` with its file, and the offset at which its fix is due or else its own.
#[component]
pub(super) fn ProblemList(
    problems: Memo<Vec<EditorDiagnostic>>,
    go_to: impl Fn(usize, u32) + Copy + Send + 'static,
) -> impl IntoView {
    let state = use_state();
    let problem_button = move |problem: &EditorDiagnostic| {
        let EditorDiagnostic { file, severity, .. } = *problem;
        let from = problem.fix.as_ref().map_or(problem.from, |fix| fix.from);
        let is_error = severity == Severity::Error;
        let heading = heading(&state.document.read_untracked(), problem);
        view! {
            <button class="problem" class:error=is_error on:click=move |_| go_to(file, from)>
                <strong>{heading} {inline_markup(&problem.message)}</strong>
                <span>{inline_markup(&problem.hint)}</span>
            </button>
            {offers(state, problem)}
        }
    };
    move || {
        let mut problems = problems.get();
        problems.retain(|problem| !is_about_header(problem));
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

/// The buttons that mend a problem: by its fix, or by another format.
fn offers(state: AppState, problem: &EditorDiagnostic) -> Option<impl IntoView + use<>> {
    let EditorDiagnostic { file, severity, suggested_format, .. } = *problem;
    // The offsets of a fix are those of the text that the worker has read.
    let is_outdated = move || matches!(*state.results.activity().read(), Activity::Working(_));
    let fix_button = problem.fix.clone().map(|EditorFix { from, to, text, label }| {
        let edit = TextEdit { from, to, text };
        let apply = move |_| {
            state.editor.open_file().set_if_changed(file);
            state.edit_text(file, &edit);
        };
        view! {
            <button disabled=is_outdated on:click=apply>
                <span>{inline_markup(&label)}</span>
            </button>
        }
    });
    let format_button = suggested_format.map(|format| {
        let choose = move |_| state.change_document(|document| document.choose_format(file, Some(format)));
        view! { <button on:click=choose>{format!("Read it in the {} format", format.name())}</button> }
    });
    let has_any = fix_button.is_some() || format_button.is_some();
    (has_any && !untrack(|| state.is_exercise())).then(|| {
        view! {
            <div class="problem-fix" class:error=severity == Severity::Error>
                {fix_button}
                {format_button}
            </div>
        }
    })
}

/// Such as "Error, road.csv line 3: ".
fn heading(document: &Document, problem: &EditorDiagnostic) -> String {
    let severity = if problem.severity == Severity::Error { "Error" } else { "Warning" };
    format!("{severity}, {}: ", place_of(document, problem))
}

/// Such as "road.csv line 3". The file is named only if there are several.
pub(crate) fn place_of(document: &Document, problem: &EditorDiagnostic) -> String {
    let name = document.attachment(problem.file).map_or(document.file_name(), |file| &file.name);
    if document.files.is_empty() || name.is_empty() {
        format!("line {}", problem.line)
    } else {
        format!("{name} line {}", problem.line)
    }
}
