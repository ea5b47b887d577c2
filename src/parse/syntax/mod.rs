//! What every format is parsed into.

pub(super) mod clause;
pub(super) mod literal;
