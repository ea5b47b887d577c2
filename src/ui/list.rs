//! The list of explanations: cards while there are few, and a virtual list of short rows when there are many.

use leptos::html::Div;
use leptos::prelude::*;

use crate::ui::effects::effect;

use super::linking::tag;
use super::sheet::SheetView;
use super::spread::Spread;
use super::statement::{chips, line};
use super::store::{Store, put, store};
use super::widgets::{choice, large_number};
use crate::backend::Only;
use crate::base::{counted, grouped, hash_of};
use crate::worker::protocol::{Packed, ROWS_IN_WINDOW, Row, WHOLE_LIST};

const MOST_CARDS: usize = 12;
const MOST_LINES_ON_CARD: usize = 9;
/// The height of a short row in rem, as the style sheet has it.
const ROW_HEIGHT: f64 = 3.5;

#[component]
pub(super) fn Explanations() -> impl IntoView {
    let store = store();
    let by = move |label, only| {
        choice(label, Signal::derive(move || store.doc.read().only == only), move || {
            store.doc.update(|doc| (doc.only, doc.chosen) = (only, Vec::new()))
        })
    };
    let len = Memo::new(move |_| store.rows.read().len);
    let is_short = Memo::new(move |_| store.tally.read().capped() > MOST_CARDS);
    let scroller = NodeRef::<Div>::new();
    let measure = move |_| {
        let Some(element) = scroller.get_untracked().filter(|_| len.get_untracked() > WHOLE_LIST) else {
            return;
        };
        let top =
            f64::from(element.scroll_top()) / f64::from(element.scroll_height()) * len.get_untracked() as f64;
        put(store.first_row, (top as usize / 4 * 4).saturating_sub(ROWS_IN_WINDOW / 5));
    };
    effect(move || {
        store.asked.track();
        put(store.start, String::new());
    });
    effect(move || {
        store.asked.track();
        store.start.track();
        scroller.get_untracked().inspect(|element| element.set_scroll_top(0));
        put(store.first_row, 0);
    });
    let rems = |rows: usize| format!("{}rem", rows as f64 * ROW_HEIGHT);
    let is_open = Memo::new(move |_| {
        store.asked.read().entailed != Some(true)
            || store.tally.read().outcome == Some(crate::base::Outcome::Skipped) && len.get() <= WHOLE_LIST
    });
    let is_virtual = move || len.get() > WHOLE_LIST;

    view! {
        <section class="answers" aria-label="Explanations">
            <div class="segments" role="group" aria-label="Explain by">
                {by("Rules and facts", None)} {by("Facts only", Some(Only::Facts))} {by("Rules only", Some(Only::Rules))}
            </div>
            {move || switches(store)}
            {move || is_short.get().then(Spread)}
            <div class="list result" class:short=is_short node_ref=scroller on:scroll=measure on:keydown=step_through>
                <div class="reel" class:virtual=is_virtual style:height=move || if is_virtual() { rems(len.get()) } else { "auto".into() }>
                    <div class="window" style:top=move || rems(store.rows.read().first)>
                        <For each=move || store.rows.read().rows.clone() key=|row| (row.number.clone(), hash_of(&row.statements.0))
                            children=move |entry| row(store, entry, is_short) />
                    </div>
                </div>
                {move || (!is_virtual()).then(|| lost(store))}
                {move || is_open.get().then(SheetView)}
            </div>
            <p class="aside method result" hidden=move || len.get() == 0>{move || format!("Found by {}.", store.tally.read().method.name())}</p>
        </section>
    }
}

/// The arrow keys go to the next or the previous explanation, and choose it.
fn step_through(event: web_sys::KeyboardEvent) {
    let row = event_target::<web_sys::Element>(&event);
    let next = match event.key().as_str() {
        "ArrowDown" => row.next_element_sibling(),
        "ArrowUp" => row.previous_element_sibling(),
        _ => return,
    };
    event.prevent_default();
    if let Some(next) = next.map(wasm_bindgen::JsCast::unchecked_into::<web_sys::HtmlElement>) {
        let _ = next.focus();
        next.click();
    }
}

fn row(store: Store, row: Row, is_short: Memo<bool>) -> AnyView {
    let size = if row.statements.0.is_empty() {
        "background only".into()
    } else {
        counted(row.statements.0.len(), "statement")
    };
    let (named, heading, row) = (
        tag(row.statements.statements()),
        format!("Explanation {}", large_number(&row.number)),
        StoredValue::new(row),
    );
    let is_chosen = Memo::new(move |_| *store.chosen.read() == row.read_value().statements);
    let body = move || {
        let statements = &row.read_value().statements;
        if is_short.get() {
            let (rows, outline) = (store.rows.read(), store.outline.read());
            let own = statements
                .statements()
                .zip(&statements.0)
                .filter(|(_, index)| rows.shared.0.binary_search(index).is_err());
            view! { <code class="ids">{own.take(40).map(|(id, _)| outline.id(id)).collect::<Vec<_>>().join(" ")}</code> }.into_any()
        } else if statements.0.len() > MOST_LINES_ON_CARD {
            chips(store, statements.statements(), 40)
        } else {
            statements.statements().map(|id| line(store, id)).collect::<Vec<_>>().into_any()
        }
    };
    // Tab stops once in the list, and the arrow keys move within it.
    let is_stop = move || {
        is_chosen.get()
            || store.rows.read().rows.first().is_some_and(|first| first.number == row.read_value().number)
    };
    view! {
        <button class="explanation" data-testid="explanation" data-s=named aria-pressed=move || is_chosen.get().to_string()
            tabindex=move || if is_stop() || !is_short.get() { "0" } else { "-1" }
            on:click=move |_| store.choose(&row.read_value())>
            <span class="heading"><strong>{heading}</strong> " " <span>{size}</span></span>
            {body}
        </button>
    }
    .into_any()
}

/// What is switched off or locked, and what that costs.
pub(super) fn switches(store: Store) -> Option<AnyView> {
    let asked = store.asked.read();
    let part = |label: &'static str, statements: &[_]| {
        (!statements.is_empty())
            .then(|| view! { <p>{label} {chips(store, statements.iter().copied(), 8)}</p> })
    };
    let cost = asked.facts.filter(|_| !asked.without.is_empty()).map(|(all, lost, gained)| {
        format!(
            "{} of {} lost{}.",
            grouped(lost),
            counted(all, "fact"),
            if gained > 0 { format!(", {} gained", grouped(gained)) } else { String::new() }
        )
    });
    let reset = move |_| store.doc.update(|doc| (doc.without, doc.fix, doc.preview) = Default::default());
    (!asked.without.is_empty() || !asked.fix.is_empty()).then(|| {
        view! {
            <div class="what-if">
                <div>{part("Off: ", &asked.without)} {part("Locked: ", &asked.fix)} <p class="aside">{cost}</p></div>
                <button on:click=reset>"Reset"</button>
            </div>
        }
        .into_any()
    })
}

fn lost(store: Store) -> Vec<AnyView> {
    let card = |statements: &Packed| {
        let off: Vec<_> = store
            .asked
            .read()
            .without
            .iter()
            .copied()
            .filter(|id| statements.statements().any(|own| own == *id))
            .collect();
        let off = if off.is_empty() { store.asked.read().without.clone() } else { off };
        view! {
            <div class="explanation lost">
                <span class="heading"><strong>"Lost"</strong> " " <span>"with " {chips(store, off.into_iter(), 4)} " off"</span></span>
                {chips(store, statements.statements(), 40)}
            </div>
        }
        .into_any()
    };
    store.asked.read().lost.iter().map(card).collect()
}
