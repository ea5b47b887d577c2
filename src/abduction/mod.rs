//! Two answers to "why does this goal not hold?".
//!
//! **Where each derivation fails.** `failed_derivations` unfolds the rules that could give the goal, and
//! `closest_match` finds how far the body of each gets. The result is a list of `finding`s.
//!
//! **What would make it hold.** `search` enumerates the minimal hypotheses for an abduction `problem`. It keeps
//! each `state` on an `agenda`, expands it by `resolution`, and has `check` test the candidates, by `subsumption`
//! and by a `trial` chase. Where a candidate breaks a constraint, `proof_conditions` says how it can be refined.
//! `arithmetic` solves the comparisons, which it reads as `linear_expression`s. `example` chooses the instance of a
//! hypothesis that people see.
//!
//! Both work against a `background` theory. `wording` prints the atoms of a hypothesis.

mod agenda;
mod arithmetic;
mod background;
mod check;
mod closest_match;
mod example;
mod failed_derivations;
mod finding;
mod linear_expression;
mod problem;
mod proof_conditions;
mod resolution;
mod search;
mod state;
mod subsumption;
mod trial;
mod wording;

pub(crate) use background::BackgroundTheory;
pub(crate) use failed_derivations::{UnfoldingLimits, failed_derivations};
pub(crate) use finding::{Finding, Line, Subject};
pub(crate) use search::HypothesisSearch;
pub(crate) use wording::{GroundFact, Hypothesis};
