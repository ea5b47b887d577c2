//! Deductive paths, which explain an answer to a conjunctive query over DL-Lite by how the query is rewritten.
//!
//! `rewriting` builds the `tree` of rewritings for a `request`, and matches each query in it against the `abox` and
//! its variants. `wording` prints queries.

mod abox;
mod request;
mod rewriting;
mod tree;
mod wording;

pub(crate) use request::Request;
pub(crate) use tree::{Node, Path, RewritingTree, Step};
pub(crate) use wording::query_text;
