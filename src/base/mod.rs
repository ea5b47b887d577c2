//! What every other module builds on: typed ids, flat storage, text, and the budget that stops long work.

mod big;
mod budget;
mod digraph;
mod ids;
mod json;
mod lists;
mod table;
mod text;

pub(crate) use big::{decimal, product};
pub use budget::Outcome;
pub(crate) use budget::{Budget, Phase, Progress};
pub(crate) use digraph::{Components, components};
pub(crate) use ids::{Id, IdVec, id_type};
pub(crate) use json::{from_json, to_json};
pub(crate) use lists::{Interner, Lists, Names};
pub(crate) use table::{BATCH, Table, hash_of};
pub(crate) use text::{columns, counted, grouped, lowercase, nfc, shortened};

/// A stable sort by a pair of numbers. Each use of the standard one adds kilobytes to the page's
/// download, and all uses of this share one.
pub(crate) fn sort_by_numbers<T>(items: &mut Vec<T>, key: impl Fn(&T) -> (usize, usize)) {
    let mut order: Vec<_> = items.iter().map(key).zip(0..).collect();
    order.sort_unstable();
    let mut unsorted: Vec<_> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|(_, at): (_, usize)| unsorted[at].take()));
}
