//! The panel of the open topic. The worker sends it as a tree of parts, and this file renders any such tree.

use leptos::prelude::*;
use web_sys::{Event, HtmlInputElement};

use super::what_if::switch_summary;
use crate::base::hash_of;
use crate::document::{Document, Topic};
use crate::kb::StatementId;
use crate::ui::highlight::statements_attribute;
use crate::ui::navigation::{Navigation, use_navigation};
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{fact_button, inline_markup, statement_chip, statement_line};
use crate::worker::sheet::{Action, Part, Target};

/// The middle column under any topic but the explanations.
#[component]
pub(crate) fn TopicSection() -> impl IntoView {
    let state = use_state();
    view! {
        <section class="answers topic result" aria-label="Findings" tabindex="0">
            {move || switch_summary(state)}
            <TopicPanel />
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
        let hash = hash_of([(part, statement_texts(state, part))]);
        let repeats = keyed.iter().filter(|earlier| earlier.key.0 == hash).count();
        keyed.push(KeyedPart { key: (hash, repeats), part: part.clone() });
    }
    keyed
}

/// The ids and texts of the statements in a part, which itself refers to them only by number.
fn statement_texts(state: AppState, part: &Part) -> String {
    match part {
        Part::Chip(statement) | Part::Line(statement) | Part::Variable(statement, _) => {
            state.statement_id(*statement) + &state.statement_text(*statement)
        }
        Part::Group(_, _, children) | Part::Button { parts: children, .. } => {
            children.iter().map(|child| statement_texts(state, child)).collect()
        }
        _ => String::new(),
    }
}

fn render_part(state: AppState, part: &Part) -> AnyView {
    let render_all = |parts: &[Part]| parts.iter().map(|part| render_part(state, part)).collect_view();
    match part {
        Part::Text(text) => text.clone().into_any(),
        Part::Words(words) => inline_markup(words).into_any(),
        Part::Heading(text) => view! { <h2>{text.clone()}</h2> }.into_any(),
        Part::Chip(statement) => statement_chip(state, *statement).into_any(),
        Part::Line(statement) => statement_line(state, *statement).into_any(),
        Part::Variable(statement, power) => render_variable(state, *statement, *power).into_any(),
        Part::Fact(atom) => fact_button(atom).into_any(),
        Part::Group(class, measure, children) => view! {
            <div class=class.clone() style=("--measure", measure.to_string())>
                {render_all(children)}
            </div>
        }
        .into_any(),
        Part::Button { class, is_on, statements, action, parts } => {
            let navigation = use_navigation();
            let action = action.clone();
            view! {
                <button
                    class=class.clone()
                    aria-pressed=is_on.map(|is_on| is_on.to_string())
                    data-statements=statements_attribute(statements.iter().copied())
                    on:click=move |_| perform_action(state, navigation, &action)
                >
                    {render_all(parts)}
                </button>
            }
            .into_any()
        }
        Part::Field(target, label, value) => {
            let target = target.clone();
            let on_change = move |event: Event| submit_field(state, &target, &event_target(&event));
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
        Action::Set(field, value) => set_field(state, field, value),
        Action::Ask(goal) => {
            navigation.ask_about(goal.clone());
            state.update_topic(|document| document.topic = Topic::Explanations);
        }
        Action::Choose(statements) => state.document.chosen().set(state.statement_names(statements)),
        Action::Preview(statements) => state.document.preview().set(state.statement_names(statements)),
        Action::Append(text) => state.append_to_program(text),
        Action::Open(title, program) => {
            navigation.open_as_new_draft(Document {
                title: title.clone(),
                program: program.clone(),
                ..Document::default()
            });
        }
        Action::ShowMore => {
            state.document.preview().set_if_changed(Vec::new());
            *state.view.doublings().write() += 1;
        }
        Action::TakeLonger => {
            state.document.preview().set_if_changed(Vec::new());
            state.view.has_extra_time().set_if_changed(true);
        }
    }
}

/// Sets a field of the document, as a link would. A value that the field does not take changes nothing.
fn set_field(state: AppState, field: &str, value: &str) {
    state.update_topic(|document| drop(document.set_field(field, value)));
}

fn submit_field(state: AppState, target: &Target, input: &HtmlInputElement) {
    match target {
        Target::Setting(field) => set_field(state, field, &input.value()),
        Target::Weight(statement) => {
            let weight = normalize_weight(&input.value());
            let error = "A weight is a number, such as 0.75. Leave it empty for none.";
            input.set_custom_validity(if weight.is_some() { "" } else { error });
            if input.report_validity()
                && let Some(weight) = weight
            {
                state.set_weight(*statement, &weight);
            }
        }
    }
}

/// A typed weight as the rule language writes it, such as `0.5` for `,5`. It is `None` unless it is a number or empty.
fn normalize_weight(typed: &str) -> Option<String> {
    let mut weight = typed.trim().replace(',', ".");
    if weight.starts_with('.') {
        weight.insert(0, '0');
    }
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number = weight.strip_prefix('-').unwrap_or(&weight).splitn(2, '.').all(is_digits);
    (is_number || weight.is_empty()).then_some(weight)
}
