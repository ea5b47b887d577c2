//! Wherefore's rule language.

pub(super) mod arithmetic;
pub(super) mod checks;
pub(super) mod errors;
pub(super) mod lexer;
pub(super) mod lints;
pub(super) mod parser;
pub(super) mod template;
