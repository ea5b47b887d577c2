//! Axioms with unions, complements and counting, as disjunctive existential rules, after Carral and Krötzsch.
//!
//! Each axiom becomes normal forms, and each form one rule. Equality is an ordinary predicate, and merges nothing: two
//! neighbours that a limit makes equal are only given the same classes and the same edges to the element that counts them.
//! The rules then have a model just if the axioms do, since a model unravels into trees that keep one of any such two.

mod forms;
mod module;
mod normalize;
mod question;
mod rewriting;
mod roles;

pub(crate) use forms::{Literal, Normal, Sort, SymbolId, Template};
pub(crate) use module::{for_classes, for_goal};
pub(crate) use rewriting::{Rewriting, Section};
