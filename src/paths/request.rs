//! The question that a rewriting tree answers.

use crate::kb::{Atom, StatementId};

pub(crate) struct Request<'a> {
    /// The conjunctive query.
    pub atoms: Vec<Atom>,
    /// Whether to show that the query cannot hold, and not that it does.
    pub is_negative: bool,
    /// The answer variables of a negative query, if its answers are wanted and not its paths. Its other variables
    /// must have been replaced by fresh constants.
    pub selected: Option<&'a [usize]>,
    pub is_off: &'a dyn Fn(StatementId) -> bool,
}
