//! The trait that a semiring implements, ours or a user's.

use crate::mus::GroupId;

/// A commutative semiring: how to value a statement, the use of two things together, and a choice of two.
///
/// ```
/// use wherefore::{Annotation, Options, Reasoner, Semiring, Source};
///
/// /// The size of the smallest proof tree.
/// struct Shortest;
///
/// impl Semiring for Shortest {
///     type Value = u32;
///     fn zero(&self) -> u32 { u32::MAX }
///     fn one(&self) -> u32 { 0 }
///     fn plus(&self, a: &u32, b: &u32) -> u32 { *a.min(b) }
///     fn times(&self, a: &u32, b: &u32) -> u32 { a.saturating_add(*b) }
///     fn statement(&self, _: Annotation) -> u32 { 1 }
/// }
///
/// let mut reasoner = Reasoner::new([Source::new("ring.dl", "a. b :- a. c :- b. a :- c.")])?;
/// assert_eq!(reasoner.provenance("c", &Shortest, &Options::default())?, Ok(3));
/// # Ok::<(), wherefore::Error>(())
/// ```
pub trait Semiring {
    /// What an atom is worth. On a cycle, values are worked out again until none changes.
    type Value: Clone + PartialEq;

    /// The value of what has no proof.
    fn zero(&self) -> Self::Value;

    /// The value of what needs nothing, and of a background statement.
    fn one(&self) -> Self::Value;

    /// Either of two proofs will do.
    fn plus(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// Both are needed.
    fn times(&self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// The value of a fact, or of one application of a rule.
    fn statement(&self, statement: Annotation) -> Self::Value;

    /// The value of every atom on a cycle, for a semiring in which going round never stops adding to it.
    fn infinity(&self) -> Option<Self::Value> {
        None
    }
}

/// What a [`Semiring`] is told about a statement.
#[derive(Clone, Copy, Debug)]
pub struct Annotation<'a> {
    /// Its label, or `f1`, `r1`, ….
    pub id: &'a str,
    /// The number before its `::`.
    pub weight: Option<f64>,
    pub(super) group: GroupId,
}
