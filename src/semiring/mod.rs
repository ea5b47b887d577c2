//! Semiring provenance (Green, Karvounarakis and Tannen, 2007): the sum, over all proof trees of a goal, of the
//! product of the statements in each.
//!
//! `interface` has the [`Semiring`] trait, and `fixpoint` evaluates a circuit in any semiring. The built-in ones are
//! in `numeric`, `sets` and `polynomial`. Those whose operations can take long spend from a `shared_budget`.

mod fixpoint;
mod interface;
mod numeric;
mod polynomial;
mod sets;
mod shared_budget;

pub(crate) use fixpoint::evaluate;
pub use interface::{Annotation, Semiring};
pub(crate) use numeric::{Clearance, Count, Fuzzy, Tropical, Viterbi};
pub(crate) use polynomial::{Monomial, Polynomials};
pub(crate) use sets::{Lineage, why_provenance};
pub(crate) use shared_budget::SharedBudget;
