//! Decides entailment for one goal, behind one interface.
//!
//! A [`Session`] holds a program, and makes a [`Materialization`] of it for a goal. Tracing the goal in that
//! gives a `TracedGoal`. A [`GoalState`] adds what has been found so far, and the backend that finds it: an
//! `Entailment`. There are two. `horn` reads everything off the hypergraph. `disjunctive` reasons by cases,
//! and wraps the first. [`GoalState::new`] is the one function that chooses between them. Where disjunction meets
//! negation, both leave probability and repairs to `cases_under_negation`. Whatever the goal, `consistency`
//! finds out whether the statements contradict each other.
//!
//! `options` has the switches, and `switch_report` names those that are set.
//! `directives` finds, on loading, the instances of ProbLog's queries and evidence that are given by rules.

mod answers;
mod cases_under_negation;
mod consistency;
mod decided_by_cases;
mod decider;
mod directives;
mod disjunctive;
mod entailment;
mod goal_state;
mod horn;
mod listing;
mod materialization;
mod ontology;
mod options;
mod ranking;
mod repairs;
mod session;
mod switch_report;
#[cfg(test)]
mod tests;
mod traced_goal;
mod worlds;

pub(crate) use answers::Answers;
pub(crate) use consistency::{Consistency, QUICK_CHECK};
pub(crate) use entailment::{Encoding, Event, GoalCircuit, ProofDetail, ProofRequest, WorldsRequest};
pub(crate) use goal_state::GoalState;
pub(crate) use listing::Listing;
pub(crate) use materialization::Materialization;
pub use options::{Only, Options};
pub(crate) use options::{StatementStatus, Statuses, named};
pub(crate) use ranking::{Order, cost};
pub(crate) use repairs::RepairList;
pub(crate) use session::{Session, load};
pub(crate) use switch_report::{SwitchReport, SwitchedStatement};
