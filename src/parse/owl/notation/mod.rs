//! Reads an axiom as a lecture writes it, `∃teaches.Course ⊑ Teacher`. Manchester's keywords or ASCII may
//! stand for the signs.
//!
//! `likeness` guesses whether a statement is an axiom. `parser` reads it into the syntax tree of `phrase`,
//! which then works out which names are classes and which are properties.

mod likeness;
mod parser;
mod phrase;

pub(crate) use likeness::{Likeness, likeness};
pub(crate) use parser::read_axiom;
pub(crate) use phrase::as_property_axiom;

#[cfg(test)]
mod tests;
