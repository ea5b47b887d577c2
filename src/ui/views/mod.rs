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
use super::widgets::{Choice, TabRow};
use crate::document::View;
use crate::worker::protocol::Panel;

/// The tab of the method opens its first stage, and stays pressed through all four.
const TABS: [(View, &str, &str); 6] = [
    (View::Graph, "Graph", "How facts lead to the goal, as a picture."),
    (View::Proof, "Proof", "The chosen explanation's proof, as a tree."),
    (View::Table, "Table", "Which statements each explanation uses."),
    (View::Sentences, "Sentences", "The chosen explanation's proof, in words."),
    (View::Facts, "Facts", "Everything that holds, to pick a goal from."),
    (View::Chase, "Method", "How the explanations are found, step by step."),
];

#[component]
pub(super) fn Views() -> impl IntoView {
    let state = use_state();
    let open_view = Memo::new(move |_| state.shown_view());
    let is_stage = move || open_view.get().is_stage();
    let has_graph = move || is_stage() || open_view.get() == View::Graph;
    let choice = move |(view, label, summary): (View, &'static str, &'static str)| {
        let is_open = Signal::derive(move || open_view.get() == view || (view.is_stage() && is_stage()));
        let open = Callback::new(move |()| state.open_view(view));
        (Choice { label, summary, is_open, open }, Signal::derive(move || state.offers.get().view(view)))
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
                <TabRow menu="more-views" menu_label="More views" choices=TABS.map(choice).to_vec() />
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
