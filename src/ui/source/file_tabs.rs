//! A tab for each file, or a list if there are many, and the choice of how the open one is read.

use leptos::prelude::*;

use crate::base::{Id, counted};
use crate::kb::{Language, Severity};
use crate::ui::files::{FileMode, pick_files};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::undo::UndoButtons;
use crate::ui::widgets::{Icon, IconButton, confirm, icons};
use crate::worker::client::Activity;

/// More files go in a list.
const MAX_TABS: usize = 4;

#[component]
pub(super) fn FileTabs() -> impl IntoView {
    let state = use_state();
    let open_file = state.editor.open_file();
    let names = Memo::new(move |_| state.document.read().file_names().map(String::from).collect::<Vec<_>>());
    let tab = move |(file, name): (usize, String)| {
        let class = move || {
            if has_error(state, file) {
                "has-error"
            } else if names.read().len() > 1 && is_in_explanation(state, file) {
                "in-explanation"
            } else {
                ""
            }
        };
        view! {
            <button
                class=class
                aria-pressed=move || (open_file.get() == file).to_string()
                on:click=move |_| open_file.set(file)
            >
                {name}
            </button>
        }
    };
    let remove_open_file = move || {
        let file = open_file.get_untracked();
        if confirm(&format!("Remove {} from this example?", names.get_untracked()[file])) {
            open_file.set(0);
            state.change_document(|document| drop(document.files.remove(file - 1)));
        }
    };
    let is_list = move || names.read().len() > MAX_TABS;
    let is_folded = RwSignal::new(false);
    let list_title = move || {
        let names = names.read();
        let open_name = names.get(open_file.get()).filter(|_| is_folded.get());
        open_name.cloned().unwrap_or_else(|| counted(names.len(), "file"))
    };
    view! {
        <div class="files" class:many=is_list>
            <button
                class="quiet list-title"
                hidden=move || !is_list()
                title="Fold or unfold the list of files"
                aria-expanded=move || (!is_folded.get()).to_string()
                on:click=move |_| is_folded.update(|is_folded| *is_folded = !*is_folded)
            >
                {list_title}
                <Icon path=icons::DOWN />
            </button>
            <div class="names" role="group" aria-label="Files" hidden=move || is_list() && is_folded.get()>
                {move || names.get().into_iter().enumerate().map(tab).collect_view()}
            </div>
            <div class="file-options">
                <UndoButtons />
                <FormatChoice />
                <span hidden=move || open_file.get() == 0 || state.is_exercise()>
                    <IconButton icon=icons::CLOSE label="Remove this file" action=remove_open_file />
                </span>
                <span hidden=move || state.is_exercise()>
                    <IconButton icon=icons::PLUS label="Add files" action=|| pick_files(FileMode::Add) />
                </span>
            </div>
        </div>
    }
}

fn has_error(state: AppState, file: usize) -> bool {
    let Activity::Invalid { program, .. } = &*state.results.activity().read() else { return false };
    program.iter().any(|problem| problem.file == file && problem.severity == Severity::Error)
}

fn is_in_explanation(state: AppState, file: usize) -> bool {
    let program_info = state.results.program_info().read();
    let chosen = state.results.chosen().read();
    program_info
        .files
        .get(file)
        .is_some_and(|file| chosen.iter().any(|statement| file.statements.contains(&statement.index())))
}

/// How the open file is read.
#[derive(Clone, Copy, PartialEq)]
struct FileFormat {
    /// The user's choice, if they have made one.
    chosen: Option<Language>,
    in_use: Language,
    is_attached_table: bool,
    /// Whether the user has said that the table's first row is a header.
    has_header: Option<bool>,
}

impl FileFormat {
    fn of_open_file(state: AppState) -> Self {
        let file = state.editor.open_file().get();
        let in_use = match &*state.results.activity().read() {
            Activity::Invalid { languages, program, .. } if !program.is_empty() => {
                languages.get(file).copied()
            }
            _ => state.results.program_info().read().files.get(file).map(|file| file.language),
        }
        .unwrap_or_default();
        let document = state.document.read();
        let attachment = document.attachment(file);
        Self {
            chosen: document.chosen_format(file),
            in_use,
            is_attached_table: attachment.is_some() && in_use.is_table(),
            has_header: attachment.and_then(|attachment| attachment.header),
        }
    }
}

#[component]
fn FormatChoice() -> impl IntoView {
    let state = use_state();
    let open_file = state.editor.open_file();
    let format = Memo::new(move |_| FileFormat::of_open_file(state));
    let choose_language = move |language| {
        state.change_document(|document| document.choose_format(open_file.get_untracked(), language));
    };
    let choose_header = move |has_header| {
        state.change_document(|document| {
            if let Some(attachment) = document.attachment_mut(open_file.get_untracked()) {
                attachment.header = has_header;
            }
        });
    };
    move || {
        let FileFormat { chosen, in_use, is_attached_table, has_header } = format.get();
        let headers = vec![
            (None, "First row: automatic".into()),
            (Some(true), "First row: header".into()),
            (Some(false), "First row: data".into()),
        ];
        let automatic =
            if chosen.is_some() { "Automatic".into() } else { format!("{} (automatic)", in_use.name()) };
        let mut languages = vec![(None, automatic)];
        languages.extend(Language::ALL.map(|(language, name, _)| (Some(language), name.into())));
        (
            is_attached_table.then(|| drop_down("First row", headers, has_header, choose_header)),
            drop_down("Format", languages, chosen, choose_language),
        )
    }
}

/// A drop-down list of values, each with its label.
fn drop_down<T: Copy + PartialEq + 'static>(
    label: &'static str,
    options: Vec<(T, String)>,
    current: T,
    choose: impl Fn(T) + 'static,
) -> AnyView {
    let state = use_state();
    let values: Vec<T> = options.iter().map(|&(value, _)| value).collect();
    let option = |(index, (value, text)): (usize, (T, String))| {
        let is_selected = value == current;
        view! {
            <option value=index.to_string() selected=is_selected>
                {text}
            </option>
        }
    };
    let on_change = move |event| choose(values[event_target_value(&event).parse().unwrap_or(0)]);
    view! {
        <select aria-label=label title=label disabled=move || state.is_exercise() on:change=on_change>
            {options.into_iter().enumerate().map(option).collect_view()}
        </select>
    }
    .into_any()
}
