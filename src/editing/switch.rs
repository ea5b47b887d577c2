//! The switches of statements.

use crate::document::Document;
use crate::kb::StatementId;

/// One of the two switches of a statement.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Switch {
    /// Leaves the statement out.
    Off,
    /// Makes the statement background: always there, and never listed.
    Lock,
}

/// The statements whose switches are set, in the order in which they were set.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Switches {
    /// With those of a repair that is previewed.
    pub off: Vec<StatementId>,
    pub previewed: Vec<StatementId>,
    pub locked: Vec<StatementId>,
}

impl Switch {
    pub(super) const BOTH: [Self; 2] = [Self::Off, Self::Lock];

    pub(super) fn names(self, document: &mut Document) -> &mut Vec<String> {
        match self {
            Self::Off => &mut document.without,
            Self::Lock => &mut document.fix,
        }
    }
}
