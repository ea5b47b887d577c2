//! The main panel, and the tabs that choose what it shows.

mod facts;
mod proof;
mod stages;
mod table;

use leptos::prelude::*;
pub(super) use stages::Account;

use super::graph::GraphView;
use super::store::store;
use super::widgets::choice;
use crate::document::View;
use crate::worker::protocol::Panel;

#[component]
pub(super) fn Views() -> impl IntoView {
    let store = store();
    let view = Memo::new(move |_| if store.is_exercise.get() { View::Graph } else { store.view.get() });
    let is_stage = Memo::new(move |_| view.get().is_stage());
    let has_graph = Memo::new(move |_| is_stage.get() || view.get() == View::Graph);
    let tab = move |label, own: View| {
        let is_open = Signal::derive(move || view.get() == own || own.is_stage() && is_stage.get());
        choice(label, is_open, move || store.show(own))
    };
    let page = move || match (view.get(), &*store.panel.read()) {
        (View::Proof, Panel::Tree(tree)) => proof::tree(store, tree),
        (View::Sentences, Panel::Sentences(sentences)) => proof::sentences(store, sentences),
        (View::Table, Panel::Table(table)) => table::table(store, table),
        (View::Facts, Panel::Facts(found)) => facts::facts(store, found),
        _ => ().into_any(),
    };
    view! {
        <section class="views" aria-label="Views">
            <div class="tabs" role="group" aria-label="View" hidden=store.is_exercise>
                {tab("Graph", View::Graph)} {tab("Proof", View::Proof)} {tab("Sentences", View::Sentences)}
                {tab("Table", View::Table)} {tab("Facts", View::Facts)} {tab("Method", View::Chase)}
            </div>
            <p class="tabs aside" hidden=move || !store.is_exercise.get()>"What follows from your pick"</p>
            {move || is_stage.get().then(stages::Controls)}
            {move || (view.get() == View::Facts).then(facts::Filter)}
            <div class="stage result" >
                {move || has_graph.get().then(GraphView)}
                {move || (!has_graph.get()).then(|| view! { <div class="page" tabindex="0" role="group" aria-label="Content of the view">{page}</div> })}
            </div>
        </section>
    }
}
