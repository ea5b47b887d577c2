//! The right column: the tabs that choose a view, and every view but the graph, which is in `ui/graph/`.
//!
//! | File | Holds |
//! |---|---|
//! | `proof.rs` | the chosen explanation's proof, as a tree and as sentences |
//! | `table.rs` | statements against explanations |
//! | `facts.rs` | every fact that holds |
//! | `stages.rs` | the replay of the method |

mod facts;
mod proof;
mod stages;
mod table;

use facts::{FactFilter, fact_list};
use leptos::prelude::*;
use proof::{proof_sentences, proof_tree};
use stages::StageControls;
pub(super) use stages::StepDetails;
use table::explanation_table;

use super::alone::AloneButton;
use super::graph::GraphView;
use super::state::fields::*;
use super::state::use_state;
use super::widgets::ToggleButton;
use crate::document::View;
use crate::worker::protocol::Panel;

/// The tab of the method opens its first stage, and stays pressed through all four.
const TABS: [(View, &str); 6] = [
    (View::Graph, "Graph"),
    (View::Proof, "Proof"),
    (View::Sentences, "Sentences"),
    (View::Table, "Table"),
    (View::Facts, "Facts"),
    (View::Chase, "Method"),
];

#[component]
pub(super) fn Views() -> impl IntoView {
    let state = use_state();
    let open_view = Memo::new(move |_| state.shown_view());
    let is_stage = move || open_view.get().is_stage();
    let has_graph = move || is_stage() || open_view.get() == View::Graph;
    let tab = move |(view, label): (View, &'static str)| {
        let is_open = Signal::derive(move || open_view.get() == view || (view.is_stage() && is_stage()));
        view! { <ToggleButton label=label is_pressed=is_open action=move || state.open_view(view) /> }
    };
    // Just after a change of view, the worker's panel is still that of the view before.
    let content = move || match (open_view.get(), &*state.results.view_panel().read()) {
        (View::Proof, Panel::Tree(tree)) => Some(proof_tree(state, tree)),
        (View::Sentences, Panel::Sentences(sentences)) => Some(proof_sentences(state, sentences)),
        (View::Table, Panel::Table(table)) => Some(explanation_table(state, table)),
        (View::Facts, Panel::Facts(facts)) => Some(fact_list(state, facts)),
        _ => None,
    };
    let text_view = move || {
        view! {
            <div class="text-view" tabindex="0" role="group" aria-label="Content of the view">
                {content}
            </div>
        }
    };
    view! {
        <section class="views" aria-label="Views">
            <div class="tabs" role="group" aria-label="View" hidden=move || state.is_exercise()>
                {TABS.map(tab)}
            </div>
            <Show when=move || has_graph() && !state.is_exercise() && !state.is_alone()>
                <AloneButton />
            </Show>
            <p class="tabs aside" hidden=move || !state.is_exercise()>
                "What follows from your pick"
            </p>
            <Show when=is_stage>
                <StageControls />
            </Show>
            <Show when=move || open_view.get() == View::Facts>
                <FactFilter />
            </Show>
            <div class="view-body result">
                <Show when=has_graph fallback=text_view>
                    <GraphView />
                </Show>
            </div>
        </section>
    }
}
