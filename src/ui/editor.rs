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
use crate::api::Role;
use crate::base::{Id, counted};
use crate::desk::protocol::{Mark, Panel};
use crate::kb::{Severity, StatementId};
use crate::share::View;

/// The bits of a statement's state, as `www/glue/statements.ts` reads them.
const OFF: u8 = 1;
const LOCKED: u8 = 2;
const CHOSEN: u8 = 4;
const LINKED: u8 = 8;
const PICKABLE: u8 = 16;

/// The bits from here up hold a shade.
const SHADE_SHIFT: u8 = 5;

const MOST_PROBLEMS_LISTED: usize = 30;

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
    let (navigation, typed) = (expect_context::<Navigation>(), expect_context::<Typed>());
    effect(move || {
        if let Some(parent) = parent.get() {
            untrack(|| connect(store, navigation, typed, &parent, editor, marks));
        }
    });

    let problems = move || {
        let marks = marks.read();
        let problem = |mark: &Mark| {
            let (from, is_error) = (mark.from, mark.severity == Severity::Error);
            view! {
                <button class="problem" class:error=is_error on:click=move |_| editor.read_value().iter().for_each(|editor| editor.go_to(from))>
                    <strong>{format!("{}, line {}: ", if is_error { "Error" } else { "Warning" }, mark.line)} {inline(&mark.message)}</strong>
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
                <div class="editor" node_ref=parent></div>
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
    marks: Memo<Vec<Mark>>,
) {
    let statement = |index: i32| usize::try_from(index).ok().map(StatementId::new);
    // What the editor is known to hold, so that its own edits are not written back to it.
    let held = StoredValue::new((String::new(), false));
    let on_edit = Closure::<dyn Fn(String)>::new(move |text: String| {
        held.write_value().0.clone_from(&text);
        typed.0.set_value(true);
        navigation.edit(|doc| doc.program = text);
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
        let doc = store.doc.read();
        if held.with_value(|(text, read_only)| *text != doc.program || *read_only != doc.exercise) {
            held.set_value((doc.program.clone(), doc.exercise));
            with(&|editor| editor.set_text(&doc.program, doc.exercise));
        }
    });
    // Offsets fit the editor's text only while they answer the latest question.
    effect(move || {
        store.is_exercise.track();
        let (activity, outline) = (store.activity.read(), store.outline.read());
        if *activity == Activity::Answered {
            with(&|editor| {
                editor.set_outline(outline.spans.0.clone(), &id_of, &outline.predicates, &outline.constants)
            });
        }
        if !matches!(*activity, Activity::Working(_)) {
            with(&|editor| {
                editor.set_marks(
                    serde_wasm_bindgen::to_value(&*marks.read()).expect_throw("marks are plain data"),
                )
            });
        }
    });
    effect(move || {
        store
            .splice
            .get()
            .iter()
            .for_each(|(from, to, text)| untrack(|| with(&|editor| editor.replace(*from, *to, text))))
    });
    effect(move || with(&|editor| editor.set_states(states(store))));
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
