//! The control that chooses how much of the graph is drawn.

use leptos::prelude::*;

use crate::document::View;
use crate::render::drawing::Scope;
use crate::ui::state::fields::*;
use crate::ui::state::use_state;

struct ScopeName {
    scope: Scope,
    name: &'static str,
    /// For a narrow pane.
    short_name: &'static str,
    description: &'static str,
}

/// Each holds those before it.
static SCOPES: [ScopeName; 4] = [
    ScopeName {
        scope: Scope::Proof,
        name: "One proof",
        short_name: "One proof",
        description: "The proof of the chosen explanation",
    },
    ScopeName {
        scope: Scope::Relevant,
        name: "All explanations",
        short_name: "Explanations",
        description: "The relevant subgraph: what some minimal explanation uses",
    },
    ScopeName {
        scope: Scope::Trace,
        name: "All that leads to it",
        short_name: "Leads to it",
        description: "The trace: every way to derive the goal, detours too",
    },
    ScopeName {
        scope: Scope::Whole,
        name: "Everything",
        short_name: "Everything",
        description: "All that follows from the rules and facts",
    },
];

#[component]
pub(crate) fn ScopeControl() -> impl IntoView {
    let state = use_state();
    let graph = state.results.graph();
    let applies = move || state.shown_view() == View::Graph && graph.read().has_other_scopes;
    // The document's scope shows a click at once. Without one, the worker has chosen.
    let shown = Memo::new(move |_| state.document.scope().get().or(graph.read().drawing.scope));
    let button = move |entry: &'static ScopeName| {
        let choose = move |_| {
            state.view.expanded().set_if_changed(Vec::new());
            state.document.scope().set_if_changed(Some(entry.scope));
        };
        view! {
            <button
                title=entry.description
                aria-label=entry.name
                aria-pressed=move || (shown.get() == Some(entry.scope)).to_string()
                on:click=choose
            >
                <span class="long">{entry.name}</span>
                <span class="short">{entry.short_name}</span>
            </button>
        }
    };
    view! {
        <div class="segments scopes" role="group" aria-label="How much to draw" hidden=move || !applies()>
            {SCOPES.iter().map(button).collect_view()}
        </div>
    }
}
