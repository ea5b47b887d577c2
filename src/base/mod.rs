//! What every other module builds on: typed ids, flat storage, text, and the budget that stops long work.

mod budget;
mod completeness;
mod copy_on_write;
mod digraph;
mod ids;
mod json;
mod lists;
mod table;
mod text;
mod turn;

pub(crate) use budget::{Budget, Phase, Progress};
pub use completeness::Outcome;
pub(crate) use completeness::{Completeness, Incompleteness, StopReason};
pub(crate) use copy_on_write::CopyOnWrite;
pub(crate) use digraph::{Components, components};
pub(crate) use ids::{Id, IdVec, id_type};
pub(crate) use json::{from_json, to_json};
pub(crate) use lists::{Interner, Lists, Names};
pub(crate) use table::{BATCH, Table, hash_of};
pub(crate) use text::{columns, counted, grouped, nfc, shortened};
pub(crate) use turn::Turn;
