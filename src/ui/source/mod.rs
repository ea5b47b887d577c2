//! The left column, which shows the document itself.
//!
//! | File | Holds |
//! |---|---|
//! | `about.rs` | the title and the notes, or the step of a lesson |
//! | `file_tabs.rs` | a tab for each file, and the choice of its format |
//! | `editor.rs` | CodeMirror, kept in step with the stores |
//! | `data_table.rs` | what stands in for the editor if the file is large data |
//! | `header_question.rs` | the question whether the tables have headers, which stands above the answers that it bears on |
//! | `problems.rs` | the list of errors and warnings |

mod about;
mod data_table;
mod editor;
mod file_tabs;
mod header_question;
mod problems;

use about::About;
use data_table::{DataTable, is_large_data};
use editor::{Editor, EditorHandle};
use file_tabs::FileTabs;
pub(super) use header_question::HeaderQuestion;
use leptos::prelude::*;
pub(super) use problems::place_of;
use problems::{ProblemList, current_problems};

use super::state::fields::*;
use super::state::use_state;
use super::widgets::statement_card;

#[component]
pub(super) fn SourceColumn() -> impl IntoView {
    let state = use_state();
    let open_file = state.editor.open_file();
    let editor = EditorHandle::new();
    let problems = current_problems(state);
    // The file of large data that the user wants in the editor all the same.
    let file_shown_as_text = RwSignal::new(None);
    let is_table = Memo::new(move |_| {
        is_large_data(state, open_file.get()) && file_shown_as_text.get() != Some(open_file.get())
    });

    let table = move || {
        let file = is_table.get().then(|| open_file.get())?;
        Some(view! { <DataTable file=file show_as_text=move || file_shown_as_text.set(Some(file)) /> })
    };
    let go_to_problem = move |file: usize, offset: u32| {
        file_shown_as_text.set(Some(file));
        open_file.set(file);
        // By the next frame, the editor holds that file.
        request_animation_frame(move || editor.with(|editor| editor.go_to(offset)));
    };
    let selected_card = move || {
        let selected = state.editor.selected();
        let statement = selected.get()?;
        (!state.is_exercise()).then(|| statement_card(state, statement, move || selected.set(None)))
    };
    view! {
        <div class="source" id="source-pane">
            <About />
            <section class="rules" aria-label="Rules and facts">
                <FileTabs />
                <Editor handle=editor problems=problems is_hidden=is_table />
                {table}
                <ProblemList problems=problems go_to=go_to_problem />
                {selected_card}
            </section>
        </div>
    }
}
