//! The builder of the knowledge base.

pub(super) mod safety;
pub(super) mod statements;
