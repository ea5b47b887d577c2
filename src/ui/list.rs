//! The list of explanations: cards while there are few, and a virtual list of short rows when there are many.

use leptos::html::Div;
use leptos::prelude::*;

use super::linking::tag;
use super::statement::{chips, line};
use super::store::{Store, put, store};
use super::widgets::{choice, empty};
use crate::api::Only;
use crate::base::{counted, grouped};
use crate::desk::protocol::{Packed, ROWS_IN_WINDOW, WHOLE_LIST};

const MOST_CARDS: usize = 12;
const MOST_LINES_ON_CARD: usize = 9;
/// The height of a short row in rem, as the style sheet has it.
const ROW_HEIGHT: f64 = 3.5;
/// Browsers lay out nothing much taller than this many rows. Beyond it, the scroll bar skips.
const MOST_SCROLLED_ROWS: usize = 200_000;

#[component]
pub(super) fn Explanations() -> impl IntoView {
    let store = store();
    let by = move |label, only| {
        choice(label, Signal::derive(move || store.doc.read().only == only), move || {
            store.doc.update(|doc| (doc.only, doc.chosen) = (only, Vec::new()))
        })
    };
    let count = Memo::new(move |_| store.tally.read().count);
    let scroller = NodeRef::<Div>::new();
    // Where the top of the view is, in rows: of the scrolled height, and of the list.
    let top = RwSignal::new((0.0, 0.0));
    let measure = move || {
        let (Some(element), total) = (scroller.get_untracked(), count.get_untracked()) else { return };
        let scrolled = total.min(MOST_SCROLLED_ROWS) as f64;
        let row = f64::from(element.scroll_height()) / scrolled;
        let (at, seen) = (f64::from(element.scroll_top()) / row, f64::from(element.client_height()) / row);
        if total > WHOLE_LIST && row > 0.0 {
            let in_list = at * (total as f64 - seen) / (scrolled - seen);
            put(top, (at, in_list));
            put(store.first_row, (in_list as usize / 10 * 10).saturating_sub(ROWS_IN_WINDOW / 4));
        }
    };
    Effect::new(move || {
        store.asked.track();
        scroller.get_untracked().inspect(|element| element.set_scroll_top(0));
        put(top, (0.0, 0.0));
        put(store.first_row, 0);
    });
    let offset = move || {
        let (at, in_list) = top.get();
        let rows = if count.get() > WHOLE_LIST { store.rows.read().first as f64 + at - in_list } else { 0.0 };
        format!("{}rem", rows * ROW_HEIGHT)
    };
    let height = move || {
        if count.get() > WHOLE_LIST {
            format!("{}rem", count.get().min(MOST_SCROLLED_ROWS) as f64 * ROW_HEIGHT)
        } else {
            "auto".into()
        }
    };
    let rows =
        move || store.rows.with(|rows| (rows.first..).zip(rows.rows.iter().cloned()).collect::<Vec<_>>());
    let is_short = Memo::new(move |_| count.get() > MOST_CARDS);

    view! {
        <section class="answers" aria-label="Explanations">
            <div class="segments" role="group" aria-label="Explain by">
                {by("Rules and facts", None)} {by("Facts", Some(Only::Facts))} {by("Rules", Some(Only::Rules))}
            </div>
            {move || switches(store)}
            {move || (is_short.get() && !store.rows.read().shared.0.is_empty()).then(|| view! {
                <p class="shared result">"In each: " {chips(store, store.rows.read().shared.statements(), 12)}</p>
            })}
            <div class="list result" class:short=is_short node_ref=scroller on:scroll=move |_| measure() on:keydown=step_through>
                <div class="reel" class:virtual=move || { count.get() > WHOLE_LIST } style:height=height>
                    <div class="window" style:top=offset>
                        <For each=rows key=|(position, statements)| (*position, crate::base::hash_of(&statements.0))
                            children=move |(position, statements)| row(store, position, statements, is_short) />
                    </div>
                </div>
                {move || (count.get() == 0 && store.is_complete() && store.asked.read().lost.is_empty()).then(|| empty("No explanations."))}
                {move || (count.get() <= WHOLE_LIST).then(|| lost(store))}
            </div>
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

fn row(store: Store, position: usize, statements: Packed, is_short: Memo<bool>) -> AnyView {
    let is_chosen = Memo::new(move |_| store.chosen.read().position == Some(position));
    let size = if statements.0.is_empty() {
        "background only".into()
    } else {
        counted(statements.0.len(), "statement")
    };
    let (named, statements) = (tag(statements.statements()), StoredValue::new(statements));
    let body = move || {
        let statements = statements.read_value();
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
    let is_stop = move || is_chosen.get() || position == store.rows.read().first;
    view! {
        <button class="explanation" data-testid="explanation" data-s=named aria-pressed=move || is_chosen.get().to_string()
            tabindex=move || if is_stop() || !is_short.get() { "0" } else { "-1" }
            on:click=move |_| store.choose(position, statements.read_value().statements())>
            <span class="heading"><strong>{format!("Explanation {}", grouped(position + 1))}</strong> " " <span>{size}</span></span>
            {body}
        </button>
    }
    .into_any()
}

/// What is switched off or locked, and what that costs.
fn switches(store: Store) -> Option<AnyView> {
    let asked = store.asked.read();
    let part = |label: &'static str, statements: &[_]| {
        (!statements.is_empty())
            .then(|| view! { <p>{label} {chips(store, statements.iter().copied(), 8)}</p> })
    };
    let cost = (!asked.without.is_empty())
        .then(|| format!("{} of {} lost.", grouped(asked.lost_facts), counted(asked.facts, "fact")));
    let reset = move |_| store.doc.update(|doc| (doc.without, doc.fix) = (Vec::new(), Vec::new()));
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
        view! {
            <div class="explanation lost">
                <span class="heading"><strong>"Lost"</strong> " " <span>"needs a statement that is off"</span></span>
                {chips(store, statements.statements(), 40)}
            </div>
        }
        .into_any()
    };
    store.asked.read().lost.iter().map(card).collect()
}
