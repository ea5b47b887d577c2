//! A hint as data. `render::hints` puts it into words.

use serde::{Deserialize, Serialize};

pub(super) const MAX_SUGGESTIONS: usize = 3;
/// Only this many of a goal's atoms are looked at.
pub(super) const MAX_ATOMS: usize = 10;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hint {
    pub kind: HintKind,
    /// Goals to ask in its place.
    pub suggestions: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum HintKind {
    /// The goal has names that no statement has.
    UnknownNames {
        names: Vec<UnknownName>,
        mismatch: Option<Mismatch>,
        /// Whether a name may be meant as a variable, which in Soufflé needs no capital.
        may_be_variable: bool,
    },
    /// The goal is an axiom with this name, which no statement has.
    UnknownEntity(String),
    /// No fact of this predicate holds.
    NoFacts(String),
    /// An atom of the goal holds with its arguments in another order.
    OtherOrder,
    /// This variable of the goal looks like a constant of the statements.
    CapitalisedConstant(String),
    /// This variable of a textbook's goal is a constant in the facts.
    LetterConstant(String),
    /// Only inconsistent sets of statements give the goal.
    OnlyContradictions,
    /// `false` does not follow from a CNF.
    Satisfiable,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum UnknownName {
    Predicate(String),
    Constant(String),
}

/// The first characters in which a typed name and a known one differ, where that is hard to see. `None` is a name's end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mismatch {
    pub typed: Option<char>,
    pub known: Option<char>,
}

impl From<HintKind> for Hint {
    fn from(kind: HintKind) -> Self {
        Self { kind, suggestions: Vec::new() }
    }
}
