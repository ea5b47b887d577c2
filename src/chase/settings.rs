//! What a chase takes in, and how far it goes.

use crate::kb::{ConstantId, PredicateId, Predicates, StatementId};

/// Whether a statement is there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Sure,
    /// It may be switched off, so what rests on it blocks no edge for good.
    Unsure,
    Absent,
}

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    /// Edges beyond this many bytes are all let go, to be found again for each goal.
    pub edge_room: usize,
    /// How many inventions may rest one on another, in place of the usual bounds.
    pub depth: Option<u32>,
    /// `None` if every statement is sure.
    pub presence: Option<&'a dyn Fn(StatementId) -> Presence>,
    /// The predicates that matter, which must include all on which they rest.
    pub wanted: Option<&'a Predicates>,
    /// Facts that no statement states.
    pub assumed: &'a [(PredicateId, Vec<ConstantId>)],
    /// Invent a null only where no value will do. That serves for answers, but loses explanations.
    pub is_restricted: bool,
}

impl Settings<'_> {
    pub const USUAL: Self = Self {
        edge_room: usize::MAX,
        depth: None,
        presence: None,
        wanted: None,
        assumed: &[],
        is_restricted: false,
    };
}
