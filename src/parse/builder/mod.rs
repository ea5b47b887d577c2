//! Builds the knowledge base from what the parsers produce. `statements` has the [`Builder`], `safety` checks a
//! clause's variables, `arities` counts the uses of predicates, and `repeats` finds a statement that was stated before.

mod arities;
mod repeats;
mod safety;
mod statements;

pub(super) use safety::safety_errors;
pub(super) use statements::{Added, Builder, goal_arity_error};
