//! One question for all the tables whose first row may or may not be a header.

use leptos::prelude::*;

use super::problems::{current_problems, is_about_header};
use crate::base::{counted, shortened};
use crate::document::Document;
use crate::render::headers::{HeaderGuess, readings};
use crate::ui::state::{AppState, use_state};
use crate::worker::protocol::EditorDiagnostic;

const MAX_SAMPLE_CHARS: usize = 60;

#[component]
pub(crate) fn HeaderQuestion() -> impl IntoView {
    let state = use_state();
    let problems = current_problems(state);
    move || {
        let problems = problems.read();
        let document = state.document.read();
        // The warnings are there until the worker has read the files again.
        let is_open = |problem: &&EditorDiagnostic| {
            is_about_header(problem)
                && document.attachment(problem.file).is_some_and(|file| file.header.is_none())
        };
        let warnings: Vec<_> = problems.iter().filter(is_open).cloned().collect();
        (!warnings.is_empty()).then(|| question(state, &document, warnings))
    }
}

/// There is at least one warning, and each is about an attached file.
fn question(state: AppState, document: &Document, warnings: Vec<EditorDiagnostic>) -> AnyView {
    let guesses: Vec<_> = warnings
        .iter()
        .map(|warning| HeaderGuess {
            file: &document.files[warning.file - 1].name,
            is_header: warning.guessed_header == Some(true),
        })
        .collect();
    let title = match &guesses[..] {
        [guess] => format!("Does the first row of {} name its columns?", guess.file),
        _ => format!("Do the first rows of {} name their columns?", counted(guesses.len(), "table")),
    };
    let first_row = document.text(warnings[0].file).lines().nth(warnings[0].line - 1).unwrap_or_default();
    let sample = shortened(first_row, MAX_SAMPLE_CHARS).to_string();
    let so_far = format!(
        "For now, the first row is taken for {}. That of {} reads ",
        readings(&guesses),
        guesses[0].file
    );
    let do_guesses_differ = guesses.iter().any(|guess| guess.is_header != guesses[0].is_header);
    let warnings = StoredValue::new(warnings);
    // Without an answer, each table gets what was guessed for it.
    let button = move |label: &'static str, answer: Option<bool>| {
        let settle = move |_| {
            let warnings = warnings.get_value();
            state.change_document(|document| {
                for warning in warnings {
                    if let Some(table) = document.attachment_mut(warning.file) {
                        table.header = answer.or(warning.guessed_header);
                    }
                }
            });
        };
        view! { <button on:click=settle>{label}</button> }
    };
    view! {
        <div class="header-question" role="group" aria-label="Headers">
            <strong>{title}</strong>
            <p>{so_far} <code>{sample}</code></p>
            <div class="buttons">
                {button("Yes, a header", Some(true))} {button("No, data", Some(false))}
                {do_guesses_differ.then(|| button("Keep the guesses", None))}
            </div>
        </div>
    }
    .into_any()
}
