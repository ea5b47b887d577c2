//! The left column: the title and notes or the lesson, the editor, and its problems.

use leptos::html::Div;
use leptos::prelude::*;

use crate::ui::effects::{effect, on_change};
use wasm_bindgen::prelude::*;

use super::client::Typed;
use super::glue::{self, Editor, function};
use super::lesson::LessonCard;
use super::navigation::Navigation;

use super::statement::card;
use super::store::{Activity, Store, put, store};
use super::widgets::inline;
use crate::backend::Role;
use crate::base::{Id, counted};
use crate::document::View;
use crate::kb::{Language, Severity, StatementId};
use crate::worker::protocol::{Mark, Panel};

/// The bits of a statement's state, as `www/glue/statements.ts` reads them.
const OFF: u8 = 1;
const LOCKED: u8 = 2;
const CHOSEN: u8 = 4;
const LINKED: u8 = 8;
const PICKABLE: u8 = 16;

/// The bits from here up hold a shade.
const SHADE_SHIFT: u8 = 5;

const MOST_PROBLEMS_LISTED: usize = 30;
/// Data of more bytes is shown as a table.
const MOST_EDITED: usize = 10_000;

type Handle = StoredValue<Option<Editor>, LocalStorage>;

#[component]
pub(super) fn Rules() -> impl IntoView {
    let store = store();
    let (parent, editor) = (NodeRef::<Div>::new(), Handle::new_local(None));
    let marks = Memo::new(move |previous: Option<&Vec<Mark>>| match &*store.activity.read() {
        Activity::Invalid { program, .. } => program.clone(),
        Activity::Answered if !store.is_exercise.get() => {
            [&store.outline.read().warnings[..], &store.asked.read().warnings].concat()
        }
        Activity::Working(_) => previous.cloned().unwrap_or_default(),
        _ => Vec::new(),
    });
    let as_text = RwSignal::new(None);
    let is_table = Memo::new(move |_| {
        let (doc, tab) = (store.doc.read(), store.tab.get());
        let is_data = |file: &crate::document::Attachment| {
            file.language().is_some_and(Language::is_table)
                || store.outline.read().files.get(tab).is_some_and(|own| own.is_data)
        };
        tab.checked_sub(1)
            .and_then(|at| doc.files.get(at))
            .is_some_and(|own| own.text.len() > MOST_EDITED && is_data(own))
            && as_text.get() != Some(tab)
    });
    let (navigation, typed) = (expect_context::<Navigation>(), expect_context::<Typed>());
    effect(move || {
        if let Some(parent) = parent.get() {
            untrack(|| connect(store, navigation, typed, &parent, editor, (marks, is_table)));
        }
    });

    let problems = move || {
        let marks = marks.read();
        let problem = |mark: &Mark| {
            let (file, from, is_error) = (mark.file, mark.from, mark.severity == Severity::Error);
            let doc = store.doc.read_untracked();
            let name = if doc.files.is_empty() {
                ""
            } else {
                file.checked_sub(1).and_then(|at| doc.files.get(at)).map_or(doc.file_name(), |own| &own.name)
            };
            let go = move |_| {
                as_text.set(Some(file));
                store.tab.set(file);
                // By then the editor holds that file.
                request_animation_frame(move || {
                    editor.read_value().iter().for_each(|editor| editor.go_to(from))
                });
            };
            view! {
                <button class="problem" class:error=is_error on:click=go>
                    <strong>{format!("{}, {name}{}line {}: ", if is_error { "Error" } else { "Warning" }, if name.is_empty() { "" } else { " " }, mark.line)} {inline(&mark.message)}</strong>
                    <span>{inline(&mark.hint)}</span>
                </button>
            }
        };
        let more = marks.len().saturating_sub(MOST_PROBLEMS_LISTED);
        (!marks.is_empty()).then(|| view! {
            <div class="problems" role="group" aria-label="Problems">
                {marks.iter().take(MOST_PROBLEMS_LISTED).map(problem).collect::<Vec<_>>()}
                {(more > 0).then(|| view! { <p class="aside">{format!("The editor marks {}.", counted(more, "more problem"))}</p> })}
            </div>
        })
    };
    let in_lesson = Memo::new(move |_| store.lesson.read().is_some());
    view! {
        <div class="left">
            <section class="about" aria-label="About this example">
                {move || if in_lesson.get() { LessonCard().into_any() } else { About().into_any() }}
            </section>
            <section class="rules" aria-label="Rules and facts">
                <super::tabs::Tabs />
                <div class="editor" hidden=is_table node_ref=parent></div>
                {move || is_table.get().then(|| store.tab.get()).map(|tab| untrack(|| super::data::data_table(move || as_text.set(Some(tab)))))}
                {problems}
                {move || store.selected.get().filter(|_| !store.is_exercise.get()).map(|id| card(store, id, move || store.selected.set(None)))}
            </section>
        </div>
    }
}

#[component]
fn About() -> impl IntoView {
    let (store, navigation) = (store(), expect_context::<Navigation>());
    let (title, notes) = (
        Memo::new(move |_| store.doc.read().title.clone()),
        Memo::new(move |_| store.doc.read().notes.clone()),
    );
    view! {
        <input class="title" aria-label="Title" placeholder="Untitled" readonly=store.is_exercise prop:value=title
            on:input:target=move |event| navigation.edit(|doc| doc.title = event.target().value()) />
        <textarea class="notes" aria-label="Notes" placeholder="Notes for whoever opens your link" rows="2" readonly=store.is_exercise prop:value=notes
            on:input:target=move |event| navigation.edit(|doc| doc.notes = event.target().value())></textarea>
    }
}

/// Makes the editor, and keeps it and the store in step.
fn connect(
    store: Store,
    navigation: Navigation,
    typed: Typed,
    parent: &web_sys::Element,
    handle: Handle,
    (marks, is_table): (Memo<Vec<Mark>>, Memo<bool>),
) {
    let statement = |index: i32| usize::try_from(index).ok().map(StatementId::new);
    // What the editor is known to hold, so that its own edits are not written back to it.
    let held = StoredValue::new((String::new(), false, 0));
    let on_edit = Closure::<dyn Fn(String)>::new(move |text: String| {
        held.write_value().0.clone_from(&text);
        typed.0.set_value(true);
        navigation.edit(|doc| doc.set_text(held.read_value().2, text));
    });
    let on_cursor = Closure::<dyn Fn(i32)>::new(move |index| {
        put(store.selected, statement(index));
        put(store.linked, statement(index).into_iter().collect());
    });
    let on_switch = Closure::<dyn Fn(i32, bool)>::new(move |index, lock| {
        statement(index).into_iter().for_each(|id| store.switch(id, lock))
    });
    let id_of = function(Closure::<dyn Fn(usize) -> String>::new(move |index| {
        let outline = store.outline.read_untracked();
        if outline.labelled.get(index) == Some(&0) {
            outline.ids.get(index).to_owned()
        } else {
            String::new()
        }
    }));
    handle.set_value(Some(glue::create_editor(
        parent,
        &function(on_edit),
        &function(on_cursor),
        &function(on_switch),
    )));
    let with = move |work: &dyn Fn(&Editor)| handle.read_value().iter().for_each(work);

    effect(move || {
        let (doc, tab) = (store.doc.read(), store.tab.get());
        let (text, is_fixed) = if is_table.get() { ("", true) } else { (doc.text(tab), doc.exercise) };
        if held.with_value(|own| (own.0.as_str(), own.1, own.2) != (text, is_fixed, tab)) {
            held.set_value((text.into(), is_fixed, tab));
            with(&|editor| editor.set_text(text, is_fixed));
        }
    });
    // Offsets fit the editor's text only while they answer the latest question.
    effect(move || {
        store.is_exercise.track();
        let (activity, outline) = (store.activity.read(), store.outline.read());
        let tab = Some(store.tab.get()).filter(|_| !is_table.get());
        if let Some(own) =
            tab.and_then(|tab| outline.files.get(tab)).filter(|_| *activity == Activity::Answered)
        {
            let spans = &outline.spans.0[2 * own.statements.start..2 * own.statements.end];
            with(&|editor| {
                editor.set_outline(
                    own.statements.start,
                    spans.to_vec(),
                    &id_of,
                    &outline.predicates,
                    &outline.constants,
                )
            });
        }
        let marks: Vec<_> = marks.read().iter().filter(|own| Some(own.file) == tab).cloned().collect();
        if !matches!(*activity, Activity::Working(_)) {
            with(&|editor| {
                editor.set_marks(serde_wasm_bindgen::to_value(&marks).expect_throw("marks are plain data"))
            });
        }
    });
    effect(move || {
        // The tab may have changed with it, and the editor must hold that file first.
        let replace = move |(from, to, text): (u32, u32, String)| {
            set_timeout(move || with(&|editor| editor.replace(from, to, &text)), std::time::Duration::ZERO)
        };
        store.splice.get().into_iter().for_each(replace)
    });
    effect(move || {
        store.tab.track();
        with(&|editor| editor.set_states(states(store)))
    });
    on_change(
        move || store.chosen.track(),
        move || {
            let (chosen, shared) = (store.chosen.read_untracked(), store.rows.read_untracked());
            // What sets this explanation apart is the part to look at.
            let telling = chosen
                .0
                .get(chosen.0.iter().zip(&shared.shared.0).take_while(|(own, shared)| own == shared).count());
            telling.into_iter().for_each(|&index| with(&|editor| editor.show_statement(index as usize)));
        },
    );
}

fn states(store: Store) -> Vec<u8> {
    let is_exercise = store.is_exercise.get();
    let state = |&role: &u8| match role {
        _ if role == Role::Off as u8 => OFF,
        _ if role == Role::Background as u8 => LOCKED,
        _ => u8::from(is_exercise) * PICKABLE,
    };
    let mut states: Vec<u8> = store.asked.read().roles.iter().map(state).collect();
    let mut set = |statement: StatementId, bit: u8| {
        states.get_mut(statement.index()).into_iter().for_each(|state| *state |= bit)
    };
    let sheet = store.sheet.read();
    // While the method is replayed, what is lit is the step and not the explanation.
    match &*store.panel.read() {
        Panel::Stage(stage) => stage
            .rows
            .iter()
            .filter(|row| store.view.get() != View::Clauses || !row.tag.is_empty())
            .filter_map(|row| row.statement)
            .for_each(|id| set(id, CHOSEN)),
        _ => sheet.lit.as_ref().unwrap_or(&store.chosen.read()).statements().for_each(|id| set(id, CHOSEN)),
    }
    sheet.shades.iter().enumerate().for_each(|(at, shade)| set(StatementId::new(at), shade << SHADE_SHIFT));
    store.attempt.read().picked.iter().for_each(|&id| set(id, CHOSEN));
    store.linked.read().iter().for_each(|&id| set(id, LINKED));
    states
}
