//! The tabs that choose a topic, and the sheets that the worker writes about each.

use leptos::prelude::*;

use super::linking::tag;
use super::navigation::Navigation;
use super::statement::{chip, line};
use super::store::{Store, put, store};
use super::widgets::{choice, fact_button, inline};
use crate::base::hash_of;
use crate::document::{Document, Topic};
use crate::worker::sheet::{Action, Part, Target};

#[component]
pub(super) fn Topics() -> impl IntoView {
    let store = store();
    let tab = move |(label, own): (&'static str, Topic)| {
        choice(label, Signal::derive(move || store.topic.get() == own), move || {
            store.restudy(|doc| (doc.topic, doc.preview) = (own, Vec::new()));
        })
    };
    let topics = [
        ("Explanations", Topic::Explanations),
        ("Ranking", Topic::Ranking),
        ("Provenance", Topic::Provenance),
        ("Probability", Topic::Probability),
        ("Repairs", Topic::Repairs),
        ("Blame", Topic::Blame),
        ("Termination", Topic::Termination),
        ("Classes", Topic::Classes),
        ("Paths", Topic::Paths),
        ("Rewriting", Topic::Rewriting),
    ];
    // The last four are for rules alone, or for axioms.
    let kinds = Memo::new(move |_| {
        (
            store.outline.read().has_axioms,
            Some(store.topic.get()).filter(|&open| open as u8 >= Topic::Termination as u8),
        )
    });
    let shown = Memo::new(move |_| {
        let (has_axioms, open) = kinds.get();
        topics
            .into_iter()
            .filter(|&(_, own)| {
                Some(own) == open
                    || match own {
                        Topic::Termination => !has_axioms,
                        Topic::Classes | Topic::Paths | Topic::Rewriting => has_axioms,
                        _ => true,
                    }
            })
            .collect::<Vec<_>>()
    });
    view! { <div class="topics" role="group" aria-label="Topic" hidden=store.is_exercise>{move || shown.get().into_iter().map(tab).collect::<Vec<_>>()}</div> }
}

/// A part is made again only if it has changed, so that the focus stays where it is.
#[component]
pub(super) fn SheetView() -> impl IntoView {
    let store = store();
    let parts = move || {
        store.outline.track();
        let mut seen = Vec::new();
        let keyed = |part: &Part| {
            let hash = hash_of([(part, store.id_and_text(part))]);
            seen.push(hash);
            ((hash, seen.iter().filter(|&&own| own == hash).count()), part.clone())
        };
        store.sheet.read().parts.iter().map(keyed).collect::<Vec<_>>()
    };
    view! {
        <div class="sheet" class:working=store.is_studying aria-busy=move || store.is_studying.get().to_string() data-testid="sheet">
            <For each=parts key=|(key, _)| *key children=move |(_, own)| untrack(|| part(store, &own)) />
        </div>
        <p class="studying" hidden=move || !store.is_studying.get()>
            "Working… " <button hidden=move || !store.is_patient.get() on:click=move |_| store.is_patient.set(false)>"Stop"</button>
        </p>
    }
}

impl Store {
    /// What the statements in a part say, less their weights, since a part names them only by number.
    fn id_and_text(self, part: &Part) -> String {
        match part {
            Part::Chip(id) | Part::Line(id) | Part::Variable(id, _) => self.id(*id) + &self.text(*id),
            Part::Group(_, _, parts) | Part::Button { parts, .. } => {
                parts.iter().map(|own| self.id_and_text(own)).collect()
            }
            _ => String::new(),
        }
    }
}

fn part(store: Store, own: &Part) -> AnyView {
    let all = |parts: &[Part]| parts.iter().map(|own| part(store, own)).collect::<Vec<_>>();
    match own {
        Part::Text(text) => text.clone().into_any(),
        Part::Words(words) => inline(words),
        Part::Heading(text) => view! { <h2>{text.clone()}</h2> }.into_any(),
        Part::Chip(id) => chip(store, *id),
        Part::Line(id) => line(store, *id),
        Part::Variable(id, power) => {
            let name = store.id(*id);
            let (stem, index) =
                name.split_at(name.trim_end_matches(|last: char| last.is_ascii_digit()).len());
            let (stem, index) = if stem.is_empty() { (index, stem) } else { (stem, index) };
            let power = if *power > 1 { power.to_string() } else { String::new() };
            view! { <var data-s=tag([*id]) title=store.text(*id)>{stem.to_owned()} <sub>{index.to_owned()}</sub> <sup>{power}</sup></var> }.into_any()
        }
        Part::Fact(atom) => fact_button(atom.clone(), atom.clone()),
        Part::Group(class, measure, parts) => {
            view! { <div class=class.clone() style=("--measure", measure.to_string())>{all(parts)}</div> }
                .into_any()
        }
        Part::Button { class, is_on, statements, action, parts } => {
            let (action, navigation) = (action.clone(), expect_context());
            view! {
                <button class=class.clone() aria-pressed=is_on.map(|is_on| is_on.to_string()) data-s=tag(statements.statements())
                    on:click=move |_| act(store, navigation, &action)>{all(parts)}</button>
            }
            .into_any()
        }
        Part::Field(target, label, value) => {
            let target = target.clone();
            let change = move |event: web_sys::Event| {
                enter(store, &target, &event_target::<web_sys::HtmlInputElement>(&event))
            };
            view! {
                <label><span>{label.clone()}</span> <input value=value.clone() spellcheck="false" autocomplete="off" autocapitalize="off" on:change=change /></label>
            }
            .into_any()
        }
    }
}

fn act(store: Store, navigation: Navigation, action: &Action) {
    match action {
        Action::Set(field, value) => store.set(field, value),
        Action::Ask(goal) => {
            navigation.ask_about(goal.clone());
            store.restudy(|doc| doc.topic = Topic::Explanations);
        }
        Action::Choose(statements) => store.doc.write().chosen = store.names(statements),
        Action::Preview(statements) => store.doc.write().preview = store.names(statements),
        Action::Append(text) => {
            let program = &store.doc.read_untracked().program;
            let (end, gap) = (
                program.encode_utf16().count() as u32,
                if program.is_empty() || program.ends_with('\n') { "" } else { "\n" },
            );
            put(store.tab, 0);
            store.splice.set(Some((end, end, format!("{gap}{text}"))));
        }
        Action::Open(title, program) => navigation.open_new(Document {
            title: title.clone(),
            program: program.clone(),
            ..Document::default()
        }),
        Action::ShowMore | Action::TakeLonger => {
            store.doc.write().preview.clear();
            if *action == Action::ShowMore {
                *store.doublings.write() += 1
            } else {
                put(store.is_patient, true)
            }
        }
    }
}

fn enter(store: Store, target: &Target, input: &web_sys::HtmlInputElement) {
    let typed = input.value();
    match target {
        Target::Setting(field) => store.set(field, &typed),
        Target::Weight(statement) => {
            let weight = typed.trim().replace(',', ".");
            let weight = if weight.starts_with('.') { format!("0{weight}") } else { weight };
            let mut parts = weight.strip_prefix('-').unwrap_or(&weight).splitn(2, '.');
            let is_number = weight.is_empty()
                || parts.all(|digits| !digits.is_empty() && digits.bytes().all(|own| own.is_ascii_digit()));
            input.set_custom_validity(if is_number {
                ""
            } else {
                "A weight is a number, such as 0.75. Leave it empty for none."
            });
            if input.report_validity() {
                store.set_weight(*statement, &weight);
            }
        }
    }
}
