//! The order of the list of explanations. Any but the usual one is the worker's ranking.

use leptos::prelude::*;

use crate::backend::Order;
use crate::document::Topic;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::ToggleButton;

/// It is offered if there are weights, and shown while the list is ranked.
#[component]
pub(crate) fn ListOrder() -> impl IntoView {
    let state = use_state();
    let topic = state.document.topic();
    let is_shown = move || {
        let applies = topic.get() == Topic::Ranking
            || (topic.get() == Topic::Explanations && state.offers.get().has_weights);
        applies && !state.is_exercise() && !state.document.view().get().is_stage()
    };
    let is_by_cost =
        Signal::derive(move || topic.get() == Topic::Ranking && state.document.order().get() == Order::Cost);
    view! {
        <Show when=is_shown>
            <div class="segments" role="group" aria-label="Order">
                <ToggleButton
                    label="Smallest first"
                    is_pressed=Signal::derive(move || !is_by_cost.get())
                    action=move || state.update_topic(|document| document.topic = Topic::Explanations)
                />
                <ToggleButton
                    label="Cheapest first"
                    is_pressed=is_by_cost
                    action=move || rank(state, Order::Cost)
                />
            </div>
        </Show>
    }
}

pub(super) fn rank(state: AppState, order: Order) {
    state.update_topic(|document| {
        document.topic = Topic::Ranking;
        document.order = order;
    });
}
