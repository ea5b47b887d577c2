//! The menus that open a document: examples, lessons and drafts.

use js_sys::Date;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::menu::{Menu, MenuEntry};
use crate::document::{Document, EXAMPLES, StoredDraft, example, lesson_index};
use crate::ui::files::{FileMode, pick_files};
use crate::ui::glue::fetch_text;
use crate::ui::navigation::{Navigation, use_navigation};
use crate::ui::widgets::{IconButton, confirm, empty_state, icons};

#[component]
pub(super) fn ExamplesMenu() -> impl IntoView {
    view! { <Menu id="examples" label="Examples" content=example_entries /> }
}

#[component]
pub(super) fn LessonsMenu() -> impl IntoView {
    view! { <Menu id="lessons" label="Lessons" content=lesson_entries /> }
}

#[component]
pub(super) fn DraftsMenu() -> impl IntoView {
    view! { <Menu id="drafts" label="Drafts" content=draft_entries /> }
}

fn example_entries() -> AnyView {
    let navigation = use_navigation();
    let example_entry = |&(name, _): &(&'static str, &str)| {
        let Document { title, notes, .. } = example(name)?;
        let first_sentence = notes.split_inclusive(". ").next().unwrap_or_default().to_owned();
        let open = move || navigation.go_to_fragment(&format!("example={name}"));
        Some(view! { <MenuEntry menu="examples" title=title detail=first_sentence action=open /> })
    };
    view! {
        <MenuEntry
            menu="examples"
            title="Open files…"
            detail="Rules, Soufflé, Nemo, DLGP, ProbLog, clingo, CSV or OWL. You can also drop them on the page."
            action=|| pick_files(FileMode::Open)
        />
        {EXAMPLES.iter().filter_map(example_entry).collect_view()}
        <MenuEntry
            menu="examples"
            title="A blank page"
            detail="Start on rules of your own."
            action=move || navigation.go_to_fragment("program=")
        />
    }
    .into_any()
}

fn lesson_entries() -> AnyView {
    let navigation = use_navigation();
    let lessons = RwSignal::new(None);
    spawn_local(async move {
        let index = fetch_text("./lessons/index.txt").await.unwrap_or_default();
        lessons.try_set(Some(lesson_index(&index)));
    });
    let lesson_entry = move |(number, (name, title)): (usize, (String, String))| {
        let open = move || navigation.go_to_fragment(&format!("lesson={name}"));
        view! { <MenuEntry menu="lessons" title=format!("{number}. {title}") action=open /> }
    };
    let entries = move || match lessons.get() {
        None => empty_state("Loading…"),
        Some(lessons) if lessons.is_empty() => empty_state("The list of lessons could not be loaded."),
        Some(lessons) => (1..).zip(lessons).map(lesson_entry).collect_view().into_any(),
    };
    entries.into_any()
}

fn draft_entries() -> AnyView {
    let navigation = use_navigation();
    let drafts = RwSignal::new(None);
    spawn_local(async move {
        drafts.try_set(Some(navigation.list_drafts().await));
    });
    let entries = move || match drafts.get() {
        None => empty_state("Loading…"),
        Some(drafts) if drafts.is_empty() => {
            empty_state("Whatever you edit is kept here, in this browser only.")
        }
        Some(drafts) => {
            drafts.into_iter().map(|draft| draft_entry(navigation, draft)).collect_view().into_any()
        }
    };
    entries.into_any()
}

fn draft_entry(
    navigation: Navigation,
    StoredDraft { id, saved, heading: title, .. }: StoredDraft,
) -> impl IntoView {
    let is_open = navigation.is_open(&id);
    let date = Date::new(&saved.into());
    let day = String::from(date.to_date_string());
    let open_note = if is_open { " · open now" } else { "" };
    let detail = format!("{day}, {:02}:{:02}{open_note}", date.get_hours(), date.get_minutes());

    let id = StoredValue::new(id);
    let is_deleted = RwSignal::new(false);
    let question = format!("Delete the draft “{title}” for good?");
    let delete = move || {
        if confirm(&question) {
            navigation.delete_draft(id.get_value());
            is_deleted.set(true);
        }
    };
    view! {
        <div class="draft" hidden=is_deleted>
            <MenuEntry
                menu="drafts"
                title=title
                detail=detail
                action=move || navigation.go_to_draft(id.get_value())
            />
            {(!is_open)
                .then(|| view! { <IconButton icon=icons::CLOSE label="Delete this draft" action=delete /> })}
        </div>
    }
}
