//! The tree that says where the derivations of a goal fail, as a list of indented lines.

use serde::Serialize;

use crate::graph::AtomId;
use crate::kb::StatementId;

/// A node of the tree. Its children follow it, one level deeper. Literals are at even levels, and statements at odd ones.
pub(crate) struct Line {
    pub level: usize,
    pub finding: Finding,
    pub text: String,
    pub subject: Subject,
    /// For a negative literal that is false, a fact that makes it so.
    pub blocker: Option<AtomId>,
    /// For a positive literal that holds, its atom.
    pub fact: Option<AtomId>,
}

/// What the text of a line is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    Statement(StatementId),
    /// It reads back as a goal.
    Atom,
    /// A comparison, a negative literal with its `not`, or a formula in brackets.
    Condition,
}

impl Line {
    pub fn statement(&self) -> Option<StatementId> {
        match self.subject {
            Subject::Statement(statement) => Some(statement),
            Subject::Atom | Subject::Condition => None,
        }
    }
}

/// What was found out about the statement or the literal on a line.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Finding {
    /// A statement that could give the atom above.
    Rule,
    /// Such a statement, which is switched off.
    Off,
    /// Such a statement, which would put a null where a given value is needed.
    OnlyNull,
    Holds,
    /// A negative literal whose atom does not hold, so that the literal is true.
    Absent,
    /// A negative literal whose atom holds, so that the literal is false.
    Blocks,
    /// A comparison that is false.
    Fails,
    /// It cannot be tested until what is missing is there.
    Open,
    /// An atom that does not hold. The statements that could give it follow.
    Missing,
    /// Missing, and no statement could give it.
    Unsupplied,
    /// Missing, and unfolded on an earlier line.
    Repeated,
    /// Missing, and beyond the levels that were asked for.
    Deeper,
}

impl Finding {
    pub fn is_missing(self) -> bool {
        matches!(self, Self::Missing | Self::Unsupplied | Self::Repeated | Self::Deeper)
    }
}
