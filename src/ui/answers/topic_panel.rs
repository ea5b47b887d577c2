//! The panel of the open topic. The worker sends it as a tree of parts, and this file renders any such tree.

use leptos::prelude::*;
use web_sys::{Event, HtmlInputElement};

use super::digest::{digest_lines, shared_fold};
use super::topic_style::{button_class, group_class, group_measure, label_class};
use super::topics::description;
use super::weight::WeightRow;
use crate::base::{hash_of, to_json};
use crate::document::{Document, Topic};
use crate::kb::StatementId;
use crate::render::contrast::Digest;
use crate::render::prose::Span;
use crate::ui::highlight::statements_attribute;
use crate::ui::navigation::{Navigation, use_navigation};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{fact_button, paragraph, spans, statement_line};
use crate::worker::topic_panel::{Action, Button, ButtonKind, FieldTarget, Part, Setting};

/// The middle column under any topic but the explanations.
#[component]
pub(crate) fn TopicSection() -> impl IntoView {
    let topic = use_state().document.topic();
    view! {
        <section class="answers topic result" aria-label="Findings" tabindex="0">
            <p class="aside about-topic">{move || description(topic.get()).summary}</p>
            <TopicPanel />
        </section>
    }
}

/// The list of explanations while it is ranked.
#[component]
pub(crate) fn RankedList() -> impl IntoView {
    view! {
        <section class="answers" aria-label="Explanations">
            <div class="list result">
                <TopicPanel />
            </div>
        </section>
    }
}

#[component]
pub(super) fn TopicPanel() -> impl IntoView {
    let state = use_state();
    let is_pending = move || state.results.is_topic_pending().get();
    let has_extra_time = state.view.has_extra_time();
    view! {
        <div
            class="topic-panel"
            class:pending=is_pending
            aria-busy=move || is_pending().to_string()
            data-testid="topic-panel"
        >
            <For
                each=move || keyed_parts(state)
                key=|keyed| keyed.key
                children=move |keyed| untrack(|| render_part(state, &keyed.part))
            />
        </div>
        <p class="pending-note" hidden=move || !is_pending()>
            "Working… "
            <button hidden=move || !has_extra_time.get() on:click=move |_| has_extra_time.set(false)>
                "Stop"
            </button>
        </p>
    }
}

struct KeyedPart {
    /// A hash of all that the part shows, and how many parts before it have the same.
    key: (u32, usize),
    part: Part,
}

/// Keys the parts by content. So a part is rendered again only if it has changed, and the focus stays where it is.
fn keyed_parts(state: AppState) -> Vec<KeyedPart> {
    state.results.program_info().track();
    let mut keyed: Vec<KeyedPart> = Vec::new();
    for part in &state.results.topic_panel().read().parts {
        let hash = hash_of([(to_json(part), statement_texts(state, part))]);
        let repeats = keyed.iter().filter(|earlier| earlier.key.0 == hash).count();
        keyed.push(KeyedPart { key: (hash, repeats), part: part.clone() });
    }
    keyed
}

/// The ids and texts of the statements in a part, which itself refers to them only by number.
fn statement_texts(state: AppState, part: &Part) -> String {
    let id_and_text =
        |&statement: &StatementId| state.statement_id(statement) + &state.statement_text(statement);
    match part {
        Part::Statement(statement) | Part::Variable { statement, .. } => id_and_text(statement),
        Part::Digest(Digest { distinctive, shared, .. }) => {
            distinctive.iter().chain(shared).map(id_and_text).collect()
        }
        Part::Shared { statements, .. } => statements.iter().map(id_and_text).collect(),
        Part::Group(_, children) | Part::Button(Button { parts: children, .. }) => {
            children.iter().map(|child| statement_texts(state, child)).collect()
        }
        Part::Sentence(sentence) | Part::Justification(sentence) => {
            let text = |span: &Span| match span {
                Span::Statement { statement, .. } => state.statement_text(*statement),
                _ => String::new(),
            };
            sentence.spans.iter().map(text).collect()
        }
        _ => String::new(),
    }
}

fn render_part(state: AppState, part: &Part) -> AnyView {
    let render_all = |parts: &[Part]| parts.iter().map(|part| render_part(state, part)).collect_view();
    match part {
        Part::Sentence(sentence) => paragraph(state, sentence),
        Part::Justification(phrase) => view! { <div class="how">{spans(state, phrase)}</div> }.into_any(),
        Part::Label(kind, text) => match label_class(*kind) {
            Some(class) => view! { <div class=class>{text.clone()}</div> }.into_any(),
            None => text.clone().into_any(),
        },
        Part::Heading(text) => view! { <h2>{text.clone()}</h2> }.into_any(),
        Part::Digest(digest) => digest_lines(state, digest),
        Part::Shared { title, statements } => shared_fold(state, title.clone(), statements),
        Part::Statement(statement) => statement_line(state, *statement).into_any(),
        Part::Weight(statement) => view! { <WeightRow statement=*statement /> }.into_any(),
        Part::Variable { statement, power } => render_variable(state, *statement, *power).into_any(),
        Part::Fact(atom) => fact_button(atom).into_any(),
        Part::Group(kind, children) => view! {
            <div class=group_class(*kind) style=("--measure", group_measure(*kind).to_string())>
                {render_all(children)}
            </div>
        }
        .into_any(),
        Part::Button(Button { kind, is_on, statements, action, parts }) => {
            let navigation = use_navigation();
            let action = action.clone();
            view! {
                <button
                    class=button_class(*kind)
                    data-testid=(*kind == ButtonKind::Explanation).then_some("explanation")
                    aria-pressed=is_on.map(|is_on| is_on.to_string())
                    data-statements=statements_attribute(statements.iter().copied())
                    data-proof=matches!(kind, ButtonKind::Explanation | ButtonKind::Term { .. })
                    on:click=move |_| perform_action(state, navigation, &action)
                >
                    {render_all(parts)}
                </button>
            }
            .into_any()
        }
        Part::Field { target, label, value } => {
            let target = *target;
            let on_change = move |event: Event| submit_field(state, target, &event_target(&event));
            view! {
                <label>
                    <span>{label.clone()}</span>
                    <input
                        value=value.clone()
                        spellcheck="false"
                        autocomplete="off"
                        autocapitalize="off"
                        on:change=on_change
                    />
                </label>
            }
            .into_any()
        }
    }
}

/// A statement as a variable of a polynomial. The digits at the end of its id become a subscript.
fn render_variable(state: AppState, statement: StatementId, power: usize) -> impl IntoView {
    let id = state.statement_id(statement);
    let (stem, subscript) = match id.trim_end_matches(|last: char| last.is_ascii_digit()) {
        "" => (id.as_str(), ""),
        stem => id.split_at(stem.len()),
    };
    let superscript = if power > 1 { power.to_string() } else { String::new() };
    view! {
        <var data-statements=statements_attribute([statement]) title=state.statement_text(statement)>
            {stem.to_owned()}
            <sub>{subscript.to_owned()}</sub>
            <sup>{superscript}</sup>
        </var>
    }
}

fn perform_action(state: AppState, navigation: Navigation, action: &Action) {
    match action {
        Action::Set(setting) => state.update_topic(|document| apply_setting(document, setting.clone())),
        Action::Ask(goal) => {
            navigation.ask_about(goal.clone());
            state.update_topic(|document| document.topic = Topic::Explanations);
        }
        Action::Choose(statements) => state.document.chosen().set(state.statement_names(statements)),
        Action::Preview(statements) => state.document.preview().set(state.statement_names(statements)),
        Action::Add { file, text, switch_on } => {
            let files = state.document.read_untracked().all_files();
            if let Some(file) = files.iter().position(|other| other.name == *file) {
                state.append(file, text, switch_on);
            }
        }
        Action::OpenAsDraft { title, program } => {
            navigation.open_as_new_draft(Document {
                title: title.clone(),
                program: program.as_str().into(),
                ..Document::default()
            });
        }
        Action::ShowMore => *state.view.doublings().write() += 1,
        Action::TakeLonger => state.view.has_extra_time().set_if_changed(true),
    }
}

fn apply_setting(document: &mut Document, setting: Setting) {
    match setting {
        Setting::Semiring(semiring) => document.semiring = semiring,
        Setting::Monomial(monomial) => document.monomial = monomial,
        Setting::Shade(shade) => document.shade = shade,
        Setting::Abducible(names) => document.abducible = names,
        Setting::Class(class) => document.class = class,
        Setting::Negative(is_negative) => document.negative = is_negative,
        Setting::PathOrder(order) => document.paths = order,
    }
}

fn submit_field(state: AppState, target: FieldTarget, input: &HtmlInputElement) {
    let set = |setting| state.update_topic(|document| apply_setting(document, setting));
    match target {
        FieldTarget::Monomial => set(Setting::Monomial(input.value())),
        FieldTarget::Class => set(Setting::Class(input.value())),
        FieldTarget::Abducible => {
            let typed = input.value();
            let names = typed.split(',').map(str::trim).filter(|name| !name.is_empty());
            set(Setting::Abducible(names.map(String::from).collect()));
        }
    }
}
