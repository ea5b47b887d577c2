//! The chase: applies the rules until nothing new follows, and records every trigger as an edge.
//!
//! A trigger is a rule with a match of its body. [`Chase::new`] takes a program and [`Settings`], and the
//! [`Chase`] that it returns holds the graph and matches queries against it.
//!
//! | Files | What they do |
//! |---|---|
//! | `semi_naive`, `trigger`, `premise_index` | The main loop, and what it does with each trigger |
//! | `relations`, `hash_index`, `bloom_filter` | Store the atoms for joins |
//! | `plan`, `adaptive_plan`, `join`, `negation` | Find the matches of a body |
//! | `bounds`, `breadth`, `notice` | Stop rules that would go on for ever, and record that |
//! | `result`, `rebuild_edges` | The finished chase |
//! | `query_rewriting`, `piece_unification` | Decide goals that a bound leaves open |

mod adaptive_plan;
mod bloom_filter;
mod bounds;
mod breadth;
mod hash_index;
mod join;
mod negation;
mod notice;
mod piece_unification;
mod plan;
mod premise_index;
mod query_rewriting;
mod rebuild_edges;
mod relations;
mod result;
mod semi_naive;
mod settings;
mod trigger;

pub(crate) use bounds::MAX_DEPTH_OF_NULLS;
pub(crate) use notice::{Cause, Notice};
pub(crate) use piece_unification::{Conjunction, count_variables, normalize_conjunction, rewritings};
pub(crate) use query_rewriting::Coverage;
pub(crate) use result::{Chase, ConjunctiveQuery, Match};
pub(crate) use settings::{Presence, Settings};
