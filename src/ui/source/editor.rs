//! Makes the CodeMirror editor of `www/glue/editor.ts`, and keeps it and the stores in step.

use std::mem;

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::Element;

use crate::backend::StatementStatus;
use crate::base::Id;
use crate::document::{SharedText, View};
use crate::editing::{Keystroke, Splice, Switch, TextChange};
use crate::kb::{Language, StatementId};
use crate::ui::glue::{self, into_function};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::worker::client::Activity;
use crate::worker::protocol::{EditorDiagnostic, Panel};

// The bits of a statement's state, as `www/glue/statements.ts` reads them.
const OFF: u8 = 1;
const LOCKED: u8 = 2;
const CHOSEN: u8 = 4;
const HIGHLIGHTED: u8 = 8;
const PICKABLE: u8 = 16;
/// The bits from here up hold the statement's shade of blame.
const SHADE_SHIFT: u8 = 5;

/// The editor, which exists from the moment that its element is mounted.
#[derive(Clone, Copy)]
pub(super) struct EditorHandle(StoredValue<Option<glue::Editor>, LocalStorage>);

impl EditorHandle {
    pub fn new() -> Self {
        Self(StoredValue::new_local(None))
    }

    /// Calls the editor, if it exists.
    pub fn with(self, call: impl FnOnce(&glue::Editor)) {
        if let Some(editor) = &*self.0.read_value() {
            call(editor);
        }
    }
}

/// What the editor is known to hold, so that its own edits are not written back to it.
#[derive(Default)]
struct Contents {
    shown: Shown,
    text: SharedText,
}

/// Which text the editor shows. While this stays the same, a new text is an edit of the old one.
#[derive(Clone, Default, PartialEq)]
struct Shown {
    document_count: u32,
    /// `None` while the editor is hidden.
    file_name: Option<String>,
    is_read_only: bool,
}

#[component]
pub(super) fn Editor(
    handle: EditorHandle,
    problems: Memo<Vec<EditorDiagnostic>>,
    is_hidden: Memo<bool>,
) -> impl IntoView {
    let state = use_state();
    let parent = NodeRef::<Div>::new();
    parent.on_load(move |parent| {
        let contents = StoredValue::new(Contents::default());
        handle.0.set_value(Some(create_editor(state, &parent, contents)));
        sync_text(state, handle, contents, is_hidden);
        sync_convention(state, handle);
        sync_problems(state, handle, problems, is_hidden);
        Effect::new(move || {
            let states = statement_states(state);
            handle.with(|editor| editor.set_states(states));
        });
        follow_chosen_explanation(state, handle);
    });
    view! { <div class="editor" hidden=is_hidden node_ref=parent></div> }
}

/// Makes an editor whose edits, cursor and switches change the stores.
fn create_editor(state: AppState, parent: &Element, contents: StoredValue<Contents>) -> glue::Editor {
    let on_edit = move |text: String, splices: Vec<u32>, keystroke: String| {
        let file = state.editor.open_file().get_untracked();
        let splices = splices.chunks(3).map(|numbers| Splice {
            from: numbers[0],
            to: numbers[1],
            inserted_len: numbers[2],
        });
        let keystroke = match keystroke.as_str() {
            "first" => Keystroke::First,
            "further" => Keystroke::Further,
            _ => Keystroke::None,
        };
        state.change_text(TextChange { file, text, splices: splices.collect(), keystroke });
        contents.write_value().text = state.document.read_untracked().text(file).clone();
    };
    let on_edit = Closure::<dyn Fn(String, Vec<u32>, String)>::new(on_edit);
    let on_cursor = Closure::<dyn Fn(Option<usize>)>::new(move |index: Option<usize>| {
        let statement = index.map(StatementId::new);
        state.editor.selected().set_if_changed(statement);
        state.editor.highlighted().set_if_changed(Vec::from_iter(statement));
    });
    let on_switch = Closure::<dyn Fn(usize, String)>::new(move |index, switch: String| {
        state.toggle_switch(
            StatementId::new(index),
            if switch == "lock" { Switch::Lock } else { Switch::Off },
        );
    });
    glue::create_editor(parent, &into_function(on_edit), &into_function(on_cursor), &into_function(on_switch))
}

/// Keeps the editor's text that of the open file, and tells it where the statements are.
fn sync_text(state: AppState, handle: EditorHandle, contents: StoredValue<Contents>, is_hidden: Memo<bool>) {
    let margin_id = into_function(Closure::<dyn Fn(usize) -> String>::new(move |index| {
        let program_info = state.results.program_info().read_untracked();
        let statement = StatementId::new(index);
        // A row of data is shown by its text, and its id would take more room than most rows do.
        let is_row = program_info.file_of(statement).is_some_and(|file| file.is_data);
        if is_row || program_info.is_labelled(statement) {
            String::new()
        } else {
            program_info.id(statement).into()
        }
    }));
    Effect::new(move || {
        state.track_files();
        let document = state.document.read_untracked();
        let file = Some(state.editor.open_file().get()).filter(|_| !is_hidden.get());
        let shown = Shown {
            document_count: state.editor.document_count().get(),
            file_name: file.and_then(|file| document.file_names().nth(file)).map(String::from),
            is_read_only: file.is_none() || state.is_exercise(),
        };
        let text = file.map(|file| document.text(file).clone()).unwrap_or_default();
        let held =
            mem::replace(&mut *contents.write_value(), Contents { shown: shown.clone(), text: text.clone() });
        // The steps of a lesson are documents, and those that share a text keep its scrolling.
        let is_same_text = held.text == text && held.shown.is_read_only == shown.is_read_only;
        if !is_same_text {
            let is_edit = held.shown == shown;
            handle.with(|editor| {
                if is_edit { editor.update_text(&text) } else { editor.set_text(&text, shown.is_read_only) }
            });
        }

        let session = state.session.read();
        let outline = session.outline();
        let program = outline.program().cloned().unwrap_or_default();
        let file_info = program.files.iter().find(|file| Some(&file.name) == shown.file_name.as_ref());
        let statements = file_info.map_or(0..0, |file| file.statements.clone());
        let spans = outline.spans()[statements.clone()].as_flattened().to_vec();
        handle.with(|editor| {
            editor.set_outline(statements.start, spans, &margin_id, &program.predicates, &program.constants)
        });
    });
}

/// Tells the editor which names to colour as variables.
fn sync_convention(state: AppState, handle: EditorHandle) {
    let is_textbook = Memo::new(move |_| {
        state.track_files();
        let file = state.editor.open_file().get();
        state.document.read_untracked().chosen_format(file) == Some(Language::Textbook)
    });
    Effect::new(move || {
        let is_textbook = is_textbook.get();
        handle.with(|editor| editor.set_textbook(is_textbook));
    });
}

/// The problems' offsets fit the editor's text only once it has been read, and are sent only then.
fn sync_problems(
    state: AppState,
    handle: EditorHandle,
    problems: Memo<Vec<EditorDiagnostic>>,
    is_hidden: Memo<bool>,
) {
    Effect::new(move || {
        let shown_file = (!is_hidden.get()).then_some(state.editor.open_file().get());
        let problems: Vec<_> =
            problems.get().into_iter().filter(|problem| Some(problem.file) == shown_file).collect();
        if !matches!(*state.results.activity().read(), Activity::Working(_)) {
            let marks = serde_wasm_bindgen::to_value(&problems).expect_throw("marks are plain data");
            handle.with(|editor| editor.set_marks(marks));
        }
    });
}

/// When another explanation is chosen, scrolls to its first statement that not all explanations share.
fn follow_chosen_explanation(state: AppState, handle: EditorHandle) {
    let chosen = state.results.chosen();
    let scroll = move || {
        let chosen = chosen.read_untracked();
        let rows = state.results.rows().read_untracked();
        let common_prefix =
            chosen.iter().zip(&rows.shared).take_while(|(chosen, shared)| chosen == shared).count();
        if let Some(statement) = chosen.get(common_prefix) {
            handle.with(|editor| editor.show_statement(statement.index()));
        }
    };
    Effect::watch(move || chosen.track(), move |_, _, _| scroll(), false);
}

/// The state of every statement, as bits.
fn statement_states(state: AppState) -> Vec<u8> {
    let listed = if state.is_exercise() { PICKABLE } else { 0 };
    let status_bits = |status| match status {
        StatementStatus::Off => OFF,
        StatementStatus::Background => LOCKED,
        StatementStatus::Listed => listed,
    };
    let mut states: Vec<u8> = state.statement_statuses().into_iter().map(status_bits).collect();
    for (bits, shade) in states.iter_mut().zip(&state.results.topic_panel().read().shades) {
        *bits |= shade << SHADE_SHIFT;
    }
    let mut set_bit = |statements: &[StatementId], bit: u8| {
        for statement in statements {
            if let Some(bits) = states.get_mut(statement.index()) {
                *bits |= bit;
            }
        }
    };
    set_bit(&emphasised_statements(state), CHOSEN);
    set_bit(&state.view.attempt().read().picked, CHOSEN);
    set_bit(&state.editor.highlighted().read(), HIGHLIGHTED);
    states
}

/// The statements of the current step of a replay, or those that the topic lights up, or else the chosen explanation.
fn emphasised_statements(state: AppState) -> Vec<StatementId> {
    if let Panel::Stage(stage) = &*state.results.view_panel().read() {
        // The stage of clauses lists every group at each step, and tags those that the step is about.
        let needs_tag = state.document.view().get() == View::Clauses;
        return stage
            .rows
            .iter()
            .filter(|row| !needs_tag || !row.tag.is_empty())
            .filter_map(|row| row.statement)
            .collect();
    }
    match &state.results.topic_panel().read().lit {
        Some(lit) => lit.clone(),
        None => state.results.chosen().get(),
    }
}
