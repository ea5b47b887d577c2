//! Random programs, and the plainest possible evaluators for them. They share no code with the library.
//!
//! - `datalog`: positive Datalog.
//! - `extended`: with negation, arithmetic, existential variables and equality.
//! - `binary`: long joins over binary predicates, which every input format can express.
//! - `disjunctive`: disjunctive rules, evaluated in every interpretation.
//! - `sets`: sets of statements as bit masks.
//!
//! `axioms.rs` does the same for ontologies, and is included by the tests that need it.

// The tests inside the crate and those outside it each use a part.
#![allow(dead_code)]

pub mod binary;
pub mod datalog;
pub mod disjunctive;
pub mod extended;
pub mod sets;

use std::env;
use std::ops::Range;

/// The seeds of a test. `WHEREFORE_SEEDS=100` makes them a hundred times as many.
pub fn seeds(usual_count: u64) -> Range<u64> {
    0..usual_count * env::var("WHEREFORE_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}
