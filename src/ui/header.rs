//! The bar at the top, with its menus: examples, lessons, drafts and exports.

use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::client::{Client, Download};
use super::glue;
use super::navigation::{Navigation, base_url};
use super::share::Share;
use super::store::{Activity, store};
use super::widgets::{empty, icon, icon_button, icons};
use crate::base::shortened;
use crate::document::{EXAMPLES, example, lesson_index};
use crate::render::drawing::Scope;
use crate::render::export::Format;

#[component]
pub(super) fn Header() -> impl IntoView {
    let (store, navigation) = (store(), expect_context::<Navigation>());
    let open_in_full = move |_| {
        drop(window().open_with_url_and_target(
            &format!("{}#{}", base_url(), untrack(|| navigation.fragment())),
            "_blank",
        ))
    };
    view! {
        <header>
            <h1>{icon(icons::LOGO)} "Wherefore"</h1>
            <nav aria-label="Open">
                {menu("examples", "Examples", examples)}
                {menu("lessons", "Lessons", lessons)}
                {menu("drafts", "Drafts", drafts)}
                {menu("export", "Export", exports)}
            </nav>
            <div class="actions">
                <button class="quiet square projector-switch" title="Projector mode" aria-label="Projector mode"
                    aria-pressed=move || store.projector.get().to_string() on:click=move |_| store.projector.update(|on| *on = !*on)>
                    {icon(icons::PROJECTOR)}
                </button>
                {icon_button(icons::THEME, "Light or dark", glue::switch_theme)}
                <Share />
            </div>
            <button class="quiet embed-only" on:click=open_in_full>"Open in a new tab"</button>
        </header>
    }
}

/// A button and its pop-up, whose content is made each time that it opens.
fn menu(id: &'static str, label: &'static str, content: fn() -> AnyView) -> AnyView {
    let (openings, left) = (RwSignal::new(0), RwSignal::new(0.0));
    let open = move |event: web_sys::MouseEvent| {
        let button = event.current_target().map(JsCast::unchecked_into::<web_sys::Element>);
        left.set(button.map_or(0.0, |button| button.get_bounding_client_rect().left()));
    };
    view! {
        <button class="quiet" popovertarget=id on:click=open>{label} {icon(icons::DOWN)}</button>
        <div class="menu" id=id popover="auto" on:beforetoggle=move |event| *openings.write() += usize::from(is_opening(&event)) style=("--left", move || format!("{}px", left.get()))>
            {move || (openings.get() > 0).then(|| untrack(content))}
        </div>
    }
    .into_any()
}

fn is_opening(event: &wasm_bindgen::JsValue) -> bool {
    js_sys::Reflect::get(event, &"newState".into()).is_ok_and(|state| state == "open")
}

/// An entry that closes its menu.
fn entry(menu: &'static str, title: String, detail: String, action: impl Fn() + 'static) -> AnyView {
    let action: Box<dyn Fn()> = Box::new(action);
    view! {
        <button class="entry" popovertarget=menu popovertargetaction="hide" on:click=move |_| action()>
            <strong>{title}</strong>
            <span>{detail}</span>
        </button>
    }
    .into_any()
}

fn examples() -> AnyView {
    let navigation = expect_context::<Navigation>();
    let one = move |name: &'static str| {
        let document = example(name)?;
        let summary = document.notes.split_inclusive(". ").next().unwrap_or_default().to_owned();

        Some(entry("examples", document.title, summary, move || navigation.go(&format!("example={name}"))))
    };
    let blank = entry("examples", "A blank page".into(), "Start on rules of your own.".into(), move || {
        navigation.go("program=")
    });
    let open = entry(
        "examples",
        "Open files…".into(),
        "Rules, Soufflé, Nemo, DLGP, ProbLog, clingo, CSV or OWL. You can also drop them on the page.".into(),
        || glue::pick_files(false),
    );
    (open, EXAMPLES.iter().filter_map(|(name, _)| one(name)).collect::<Vec<_>>(), blank).into_any()
}

fn lessons() -> AnyView {
    let (navigation, index) = (expect_context::<Navigation>(), RwSignal::new(None));
    leptos::task::spawn_local(async move {
        let text = glue::fetch_text("./lessons/index.txt").await.ok().and_then(|text| text.as_string());
        index.try_set(Some(lesson_index(&text.unwrap_or_default())));
    });
    let one = move |(number, (name, title)): (usize, (String, String))| {
        entry("lessons", format!("{number}. {title}"), String::new(), move || {
            navigation.go(&format!("lesson={name}"))
        })
    };
    (move || match index.get() {
        None => empty("Loading…"),
        Some(index) if index.is_empty() => empty("The list of lessons could not be loaded."),
        Some(index) => (1..).zip(index).map(one).collect::<Vec<_>>().into_any(),
    })
    .into_any()
}

fn drafts() -> AnyView {
    let navigation = expect_context::<Navigation>();
    let rows: Vec<_> = (navigation.drafts().into_iter())
        .map(|(id, draft)| {
            let first_line = draft.document.program.lines().find(|line| !line.trim().is_empty()).unwrap_or("Empty");
            let title = shortened(if draft.document.title.is_empty() { first_line } else { &draft.document.title }, 40);
            let date = js_sys::Date::new(&draft.saved.into());
            let saved = format!("{}, {:02}:{:02}", String::from(date.to_date_string()), date.get_hours(), date.get_minutes());
            let (is_open, is_deleted, id) = (navigation.is_open(&id), RwSignal::new(false), StoredValue::new(id));
            let question = format!("Delete the draft “{title}” for good?");
            let delete = move || {
                if window().confirm_with_message(&question).unwrap_or(false) {
                    navigation.delete_draft(&id.read_value());
                    is_deleted.set(true);
                }
            };
            view! {
                <div class="draft" hidden=is_deleted>
                    {entry("drafts", title, if is_open { saved + " · open now" } else { saved }, move || navigation.go_to_draft(id.get_value()))}
                    {(!is_open).then(|| icon_button(icons::CLOSE, "Delete this draft", delete))}
                </div>
            }
        })
        .collect();
    if rows.is_empty() {
        empty("Whatever you edit is kept here, in this browser only.")
    } else {
        rows.into_any()
    }
}

fn exports() -> AnyView {
    let (store, client) = (store(), expect_context::<Client>());
    let button = move |name: &'static str, label: &'static str, format: Format, scope: Option<Scope>| {
        let as_png = label == "PNG";
        let save = move |_| {
            client.export(Download {
                format,
                scope,
                name: format!("{name}.{}", if as_png { "png" } else { format.extension() }),
                as_png,
            })
        };
        view! { <button popovertarget="export" popovertargetaction="hide" aria-label=format!("{name} as {label}") on:click=save>{label}</button> }.into_any()
    };
    let row = |title: &'static str, buttons: Vec<AnyView>| view! { <div class="export-row"><strong>{title}</strong><span>{buttons}</span></div> };
    let drawings = |name, scope| {
        [("SVG", Format::Svg), ("PNG", Format::Svg), ("DOT", Format::Dot), ("LaTeX", Format::Latex)]
            .map(|(label, format)| button(name, label, format, scope))
    };
    let has_answer = store.activity.get() == Activity::Answered && !store.is_exercise.get();
    let has_proof = has_answer && store.tally.read().capped() > 0;
    let save = |label: String, action: Box<dyn Fn()>| {
        view! { <button popovertarget="export" popovertargetaction="hide" aria-label=format!("Save {label}") on:click=move |_| action()>{label.clone()}</button> }.into_any()
    };
    let files = store
        .doc
        .read()
        .all_files()
        .into_iter()
        .map(|own| save(own.name.clone(), Box::new(move || glue::download(&own.name, &own.text))));
    (
        has_answer.then(|| row("The graph", drawings("graph", None).into())),
        has_proof.then(|| row("The chosen proof", drawings("proof", Some(Scope::Proof)).into())),
        has_proof.then(|| {
            row("The chosen explanation, to run", vec![button("explanation", ".dl", Format::Dl, None)])
        }),
        has_answer.then(|| {
            row(
                "All explanations",
                vec![
                    button("explanations", "Markdown", Format::Markdown, None),
                    button("explanations", "JSON", Format::Json, None),
                ],
            )
        }),
        (has_answer && store.asked.read().entailed.is_some())
            .then(|| row("The group CNF", vec![button("trace", ".gcnf", Format::Gcnf, None)])),
        has_answer.then(|| {
            row("The rules and facts, converted", vec![button("rules", "DLGP", Format::Dlgp, None)])
        }),
        row("Your files", files.collect()),
        row(
            "Everything in one file",
            vec![save(".wherefore".into(), Box::new(move || super::files::save_all(store)))],
        ),
        view! { <a class="licences" href="./licences.txt" target="_blank">"Licences of this site"</a> },
    )
        .into_any()
}
