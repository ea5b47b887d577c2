//! Enumerates the explanations of a goal.
//!
//! `search` is the entry point, and races the compiler against `marco`, which finds one explanation at a time. That
//! takes its candidates from splr (`seeds`) or, on a very large formula, first tries `reiter`. `log` records its steps.

mod log;
mod marco;
mod reiter;
mod search;
mod seeds;

pub(crate) use log::{Event, log_capacity};
pub(crate) use search::{Found, Search};
