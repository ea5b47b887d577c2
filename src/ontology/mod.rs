//! Axioms to rules, each tagged with the axiom that it came from.
//!
//! An ontology is normalised once. For each goal, a saturation finds what can be said of the elements that the
//! goal and the individuals lead to. Every inference that bears on either becomes a rule, so the chase gives a
//! graph in which each subset of the axioms derives just what it entails. `docs/architecture.md` has the method.

pub(crate) mod alchiq;
mod chains;
mod claims;
mod classify;
mod doubts;
mod emit;
mod focus;
mod forms;
mod linear;
mod locality;
mod normalize;
mod roles;
mod rollup;
mod saturate;
mod settle;
mod steps;

pub(crate) use classify::Hierarchy;
pub(crate) use focus::{Compiler, Focus};
pub(crate) use linear::linear_rules;
