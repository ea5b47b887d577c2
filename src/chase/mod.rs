//! The chase: applies the rules until nothing new follows, and records every trigger as an edge.
//!
//! `run` is the main loop, and `result` what it leaves, against which goals are matched. `plan`, `join`
//! and `relations` find triggers. `bounds` stops rules that would go on for ever, and `rewrite` decides
//! goals that such a bound leaves open.

mod bounds;
mod choice;
mod dispatch;
mod join;
mod pieces;
mod plan;
mod rebuild;
mod relations;
mod result;
mod rewrite;
mod run;
mod settings;
mod sieve;
mod trigger;

pub(crate) use pieces::{Conjunction, rewritings, tidied, variables_in};
pub(crate) use result::{Chase, ConjunctiveQuery, Match};
pub(crate) use rewrite::Coverage;
pub(crate) use settings::{Presence, Settings};
