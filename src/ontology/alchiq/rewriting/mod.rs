//! Rewrites an ontology as a program of the rule language, on which the Datalog-first restricted chase
//! terminates.
//!
//! `printer` names the symbols and prints rules, `blocking` writes the rules that make the chase terminate,
//! and `sections` puts the program together.

mod blocking;
mod printer;
mod sections;

pub(crate) use sections::{Rewriting, Section};
