//! The chase of disjunctive existential rules, which looks for a model one case at a time.
//!
//! `run` is the main loop, under some `settings`. It changes the `state`: an `interpretation` that can be undone, and
//! the `triggers` found in it. `backjump` opens and closes cases, and `blocking` keeps an ontology's model finite.

mod backjump;
mod blocking;
mod interpretation;
mod run;
mod settings;
mod state;
mod triggers;

pub(super) use blocking::{Blocked, find_blocked};
pub(super) use settings::{Limits, RunResult, RunSettings};
pub(super) use state::{DisjunctiveChase, Instance, Naming, Reason};
pub(super) use triggers::TriggerId;
