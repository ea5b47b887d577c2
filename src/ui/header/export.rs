//! The menu that saves results, or the user's own files, to disk.

use leptos::prelude::*;

use super::menu::Menu;
use crate::document::Attachment;
use crate::render::drawing::Scope;
use crate::render::export::Format;
use crate::ui::connection::Connection;
use crate::ui::files::save_document;
use crate::ui::glue;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::worker::client::{Activity, Event, Export, FileKind};

#[component]
pub(super) fn ExportMenu() -> impl IntoView {
    view! { <Menu id="export" label="Export" content=export_rows /> }
}

fn export_rows() -> AnyView {
    let state = use_state();
    let has_results = *state.results.activity().read() == Activity::Answered && !state.is_exercise();
    let files = state.document.read().all_files();
    let file_button =
        |Attachment { name, text, .. }| save_button(name.clone(), move || glue::download(&name, &text));
    view! {
        {has_results.then(|| result_rows(state))}
        {row("Your files", files.into_iter().map(file_button).collect())}
        {row("Everything in one file", vec![save_button(".wherefore".into(), move || save_document(state))])}
        <a class="licences" href="./licences.txt" target="_blank">
            "Licences of this site"
        </a>
    }
    .into_any()
}

/// The files that the worker writes.
fn result_rows(state: AppState) -> Vec<AnyView> {
    let text_button = |stem, label, format| {
        export_button(label, Export { stem, kind: FileKind::Text(format), scope: None })
    };
    let mut rows = vec![row("The graph", drawing_buttons("graph", None))];
    let whole = Export { stem: "whole-graph", kind: FileKind::Text(Format::Dot), scope: Some(Scope::Whole) };
    rows.push(row("The whole graph, of any size", vec![export_button("DOT", whole)]));
    if state.results.search_status().read().capped() > 0 {
        rows.push(row("The chosen proof", drawing_buttons("proof", Some(Scope::Proof))));
        rows.push(row("The chosen explanation, to run", vec![text_button("explanation", ".dl", Format::Dl)]));
    }
    let markdown = text_button("explanations", "Markdown", Format::Markdown);
    let json = text_button("explanations", "JSON", Format::Json);
    rows.push(row("All explanations", vec![markdown, json]));
    if state.results.goal_info().read().entailed.is_some() {
        rows.push(row("The group CNF", vec![text_button("trace", ".gcnf", Format::Gcnf)]));
    }
    rows.push(row("The rules and facts, converted", vec![text_button("rules", "DLGP", Format::Dlgp)]));
    rows
}

fn drawing_buttons(stem: &'static str, scope: Option<Scope>) -> Vec<AnyView> {
    let kinds = [
        ("SVG", FileKind::Text(Format::Svg)),
        ("PNG", FileKind::Png),
        ("PDF", FileKind::Text(Format::Pdf)),
        ("DOT", FileKind::Text(Format::Dot)),
        ("LaTeX", FileKind::Text(Format::Latex)),
    ];
    kinds.map(|(label, kind)| export_button(label, Export { stem, kind, scope })).into()
}

fn row(title: &'static str, buttons: Vec<AnyView>) -> AnyView {
    view! {
        <div class="export-row">
            <strong>{title}</strong>
            <span>{buttons}</span>
        </div>
    }
    .into_any()
}

fn export_button(label: &'static str, export: Export) -> AnyView {
    let connection = expect_context::<Connection>();
    let description = format!("{} as {label}", export.stem);
    menu_button(label.into(), description, move || connection.dispatch(Event::Export(export.clone())))
}

fn save_button(label: String, save: impl Fn() + 'static) -> AnyView {
    let description = format!("Save {label}");
    menu_button(label, description, save)
}

fn menu_button(label: String, description: String, action: impl Fn() + 'static) -> AnyView {
    view! {
        <button
            popovertarget="export"
            popovertargetaction="hide"
            aria-label=description
            on:click=move |_| action()
        >
            {label}
        </button>
    }
    .into_any()
}
