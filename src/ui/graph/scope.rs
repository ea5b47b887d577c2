//! The control that chooses how much of the graph is drawn.

use leptos::prelude::*;

use crate::document::View;
use crate::render::drawing::Scope;
use crate::ui::state::fields::*;
use crate::ui::state::use_state;

struct ScopeName {
    /// `None` leaves it to the worker.
    scope: Option<Scope>,
    name: &'static str,
    /// For a narrow pane.
    short_name: &'static str,
    description: &'static str,
}

/// Each holds those before it.
static SCOPES: [ScopeName; 4] = [
    ScopeName {
        scope: Some(Scope::Proof),
        name: "One proof",
        short_name: "One proof",
        description: "The proof of the chosen explanation",
    },
    ScopeName {
        scope: Some(Scope::Relevant),
        name: "All explanations",
        short_name: "Explanations",
        description: "The relevant subgraph: what some minimal explanation uses",
    },
    ScopeName {
        scope: Some(Scope::Trace),
        name: "All that leads to it",
        short_name: "Leads to it",
        description: "The trace: every way to derive the goal, detours too",
    },
    EVERYTHING,
];

/// A goal that fails has no proof and no trace.
static SCOPES_OF_FAILURE: [ScopeName; 2] = [
    ScopeName {
        scope: None,
        name: "Nearest attempts",
        short_name: "Nearest attempts",
        description: "The rules that could have given the goal, and what they lack",
    },
    EVERYTHING,
];

const EVERYTHING: ScopeName = ScopeName {
    scope: Some(Scope::Whole),
    name: "Everything",
    short_name: "Everything",
    description: "All that follows from the rules and facts",
};

#[component]
pub(crate) fn ScopeControl() -> impl IntoView {
    let state = use_state();
    let graph = state.results.graph();
    let drawn = Memo::new(move |_| graph.read().drawing.scope);
    // A goal that is lost through a switch keeps the scopes that it had.
    let is_failure = Memo::new(move |_| {
        let goal_info = state.results.goal_info().read();
        drawn.get().is_none() || (goal_info.entailed != Some(true) && goal_info.without.is_empty())
    });
    // If the worker draws something else unasked, there are no attempts to draw.
    let lacks_attempts = Memo::new(move |_| {
        graph.read().drawing.scope.is_some() && state.document.scope().get_untracked() != Some(Scope::Whole)
    });
    let applies = move || {
        state.shown_view() == View::Graph
            && graph.read().has_other_scopes
            && !(is_failure.get() && lacks_attempts.get())
    };
    let scopes = move || if is_failure.get() { &SCOPES_OF_FAILURE[..] } else { &SCOPES[..] };
    let button = move |entry: &'static ScopeName| {
        let choose = move |_| {
            state.view.expanded().set_if_changed(Vec::new());
            state.document.scope().set_if_changed(entry.scope);
        };
        view! {
            <button
                title=entry.description
                aria-label=entry.name
                aria-pressed=move || (drawn.get() == entry.scope).to_string()
                on:click=choose
            >
                <span class="long">{entry.name}</span>
                <span class="short">{entry.short_name}</span>
            </button>
        }
    };
    view! {
        <div class="segments scopes" role="group" aria-label="How much to draw" hidden=move || !applies()>
            <For each=scopes key=|entry| entry.name children=button />
        </div>
    }
}
