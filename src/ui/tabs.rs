//! A tab for each file, and the format in which the open one is read.

use leptos::prelude::*;

use super::glue;
use super::navigation::Navigation;
use super::store::{Activity, Store, store};
use super::widgets::{icon_button, icons};
use crate::kb::{Language, Severity};

/// A list to choose from, which starts with "what the content shows".
fn chooser(
    label: &'static str,
    options: Vec<String>,
    chosen: usize,
    choose: impl Fn(usize) + 'static,
) -> AnyView {
    let choose: Box<dyn Fn(usize)> = Box::new(choose);
    let option = |(at, text): (usize, String)| view! { <option value=at.to_string() selected=at == chosen>{text}</option> };
    let change = move |event: web_sys::Event| choose(event_target_value(&event).parse().unwrap_or(0));
    view! { <select aria-label=label title=label disabled=store().is_exercise on:change=change>{options.into_iter().enumerate().map(option).collect::<Vec<_>>()}</select> }.into_any()
}

/// How the open file is read: the format that the user chose, the one in use, and the choice of a header.
fn reading(store: Store) -> (Option<Language>, Language, Option<Option<bool>>) {
    let (doc, tab) = (store.doc.read(), store.tab.get());
    let file = tab.checked_sub(1).and_then(|at| doc.files.get(at));
    let found = match &*store.activity.read() {
        Activity::Invalid { languages, program, .. } if !program.is_empty() => languages.get(tab).copied(),
        _ => store.outline.read().files.get(tab).map(|own| own.language),
    };
    let used = found.unwrap_or_default();
    (file.map_or(doc.format, |own| own.format), used, file.filter(|_| used.is_table()).map(|own| own.header))
}

#[component]
pub(super) fn Tabs() -> impl IntoView {
    let (store, navigation) = (store(), expect_context::<Navigation>());
    let names = Memo::new(move |_| {
        let doc = store.doc.read();
        [doc.file_name()]
            .into_iter()
            .chain(doc.files.iter().map(|own| own.name.as_str()))
            .map(String::from)
            .collect::<Vec<_>>()
    });
    let tab = move |(at, name): (usize, String)| {
        let state = move || match (&*store.activity.read(), store.outline.read().files.get(at)) {
            (Activity::Invalid { program, .. }, _)
                if program.iter().any(|own| own.file == at && own.severity == Severity::Error) =>
            {
                "faulty"
            }
            (_, Some(file))
                if names.read().len() > 1
                    && store.chosen.read().0.iter().any(|&own| file.statements.contains(&(own as usize))) =>
            {
                "used"
            }
            _ => "",
        };
        view! { <button class=state aria-pressed=move || (store.tab.get() == at).to_string() on:click=move |_| store.tab.set(at)>{name}</button> }
    };
    let reading = Memo::new(move |_| reading(store));
    let choosers = move || {
        let (format, used, header) = reading.get();
        let first =
            if format.is_some() { "Automatic".into() } else { format!("{} (automatic)", used.name()) };
        let formats = [first].into_iter().chain(Language::ALL.map(|own| own.1.into())).collect();
        let choose_format = move |at: usize| {
            let format = at.checked_sub(1).map(|at| Language::ALL[at].0);
            navigation.edit(|doc| match doc.attachment(store.tab.get_untracked()) {
                Some(file) => file.format = format,
                None => doc.format = format,
            });
        };
        let choose_header = move |at: usize| {
            navigation.edit(|doc| {
                doc.attachment(store.tab.get_untracked())
                    .into_iter()
                    .for_each(|own| own.header = (at > 0).then_some(at == 1))
            })
        };
        let headers = ["First row: automatic", "First row: header", "First row: data"].map(String::from);
        (
            header.map(|own| {
                chooser("First row", headers.into(), own.map_or(0, |is| 2 - usize::from(is)), choose_header)
            }),
            chooser("Format", formats, format.map_or(0, |own| own as usize + 1), choose_format),
        )
    };
    let remove = move || {
        let at = store.tab.get_untracked();
        if window()
            .confirm_with_message(&format!("Remove {} from this example?", names.read_untracked()[at]))
            .unwrap_or(false)
        {
            store.tab.set(0);
            navigation.edit(|doc| drop(doc.files.remove(at - 1)));
        }
    };
    view! {
        <div class="files">
            <div class="names" role="group" aria-label="Files">{move || names.get().into_iter().enumerate().map(tab).collect::<Vec<_>>()}</div>
            <div class="reading">
                {choosers}
                <span hidden=move || store.tab.get() == 0 || store.is_exercise.get()>{icon_button(icons::CLOSE, "Remove this file", remove)}</span>
                <span hidden=store.is_exercise>{icon_button(icons::PLUS, "Add files", || glue::pick_files(true))}</span>
            </div>
        </div>
    }
}
