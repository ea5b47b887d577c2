//! Reasoning by cases: disjunctive rules, and the axioms that come down to them.
//!
//! No one graph serves every subset of the statements here. So a [`Decider`] answers one question, "do these statements
//! entail the goal, and which of them did you use?", and splr proposes the subsets to ask about.
//!
//! An explanation is a minimal set that entails the goal and is consistent, unless the goal is `false`. For Horn rules
//! that is the usual meaning, since a derivation needs no constraint.

mod axioms;
mod blocking;
mod chase;
mod classes;
mod clauses;
mod decider;
mod exhibit;
mod ground;
mod repairs;
mod search;
mod seeds;
mod split;
mod store;
mod theory;
mod triggers;

pub(crate) use classes::refine;
pub(crate) use decider::Decider;
pub(crate) use exhibit::FailingCase;
pub(crate) use repairs::BySize;
pub(crate) use search::Cases;
pub(crate) use theory::Theory;
