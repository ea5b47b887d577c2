//! Searches work in short turns, so that they can share the time with each other and be stopped.

/// What one turn of a search gave.
pub(crate) enum Turn<T> {
    Found(T),
    NotYet,
    /// There is nothing left to find.
    Exhausted,
}
