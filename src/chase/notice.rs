//! Why the chase left out some triggers of a rule.

use crate::kb::{RuleId, Undefined};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    /// Its invented values would be nested more deeply than this.
    Depth(u32),
    /// It fed on its own values for this many derivations. At `next_depth` it would make about twice as many.
    Breadth {
        derivations: usize,
        next_depth: u32,
    },
    /// It negates a predicate that a bound has left incomplete.
    Negation,
    Arithmetic(Undefined),
    /// It derived very much from computed numbers, and the goal does not depend on it.
    Unneeded,
}

impl From<Undefined> for Cause {
    fn from(fault: Undefined) -> Self {
        Self::Arithmetic(fault)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Notice {
    pub rule: RuleId,
    pub cause: Cause,
}

impl Notice {
    /// Whether consequences may be missing. None are if the arithmetic has no value at all.
    pub fn is_bound(self) -> bool {
        !matches!(self.cause, Cause::Arithmetic(fault) if !fault.hides_value())
    }

    /// A depth that would let the rule go further, if any would.
    pub fn next_depth(self) -> Option<u32> {
        match self.cause {
            Cause::Depth(depth) => Some(depth.saturating_mul(2).max(1)),
            Cause::Breadth { next_depth, .. } => Some(next_depth),
            Cause::Negation | Cause::Arithmetic(_) | Cause::Unneeded => None,
        }
    }
}
