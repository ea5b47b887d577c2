//! Enumerates the repairs of a goal: the minimal sets of groups without which it does not follow.
//!
//! `search` is the entry point, and races the compiler against `by_size`.

mod by_size;
mod search;

pub(crate) use search::{RepairCount, Repairs};
