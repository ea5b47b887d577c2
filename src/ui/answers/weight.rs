//! A statement with the box in which its weight is edited.

use leptos::html::Input;
use leptos::prelude::*;
use web_sys::HtmlInputElement;

use crate::base::Id;
use crate::kb::StatementId;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::statement_line;
use crate::worker::client::Activity;

/// The box outlasts the answers that arrive, and is not written to while it is typed in. So no key is lost.
#[component]
pub(super) fn WeightRow(statement: StatementId) -> impl IntoView {
    let state = use_state();
    let input = NodeRef::<Input>::new();
    // What the box held when it was last filled or submitted.
    let settled = StoredValue::new(None::<String>);
    Effect::new(move || {
        let session = state.session.read();
        let outline = session.outline();
        // While the text is ahead of its reading, so is the box. No reading comes while the text has an error.
        let is_invalid = matches!(*state.results.activity().read(), Activity::Invalid { .. });
        let is_due = is_invalid || outline.current_program().is_some();
        if let Some(input) = input.get()
            && let Some(program) = outline.program()
            && settled.read_value().as_ref().is_none_or(|settled| is_due && *settled == input.value())
        {
            let document = state.document.read_untracked();
            let weight = if is_invalid {
                session.weight(&document, statement)
            } else {
                program.weights.get(statement.index())
            };
            input.set_value(weight);
            settled.set_value(Some(weight.into()));
        }
    });
    let submit = move |input: HtmlInputElement| {
        if submit_weight(state, statement, &input) {
            settled.set_value(Some(input.value()));
        }
    };
    view! {
        <div class="weight">
            {move || statement_line(state, statement)} <label>
                <span>{move || format!("Weight of {}", state.statement_id(statement))}</span>
                <input
                    node_ref=input
                    spellcheck="false"
                    autocomplete="off"
                    on:change:target=move |event| submit(event.target())
                />
            </label>
        </div>
    }
}

/// Says whether the box held a weight.
fn submit_weight(state: AppState, statement: StatementId, input: &HtmlInputElement) -> bool {
    let weight = normalize_weight(&input.value());
    let error = "A weight is a number, such as 0.75. Leave it empty for none.";
    input.set_custom_validity(if weight.is_some() { "" } else { error });
    input.report_validity();
    weight.inspect(|weight| state.set_weight(statement, weight)).is_some()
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
