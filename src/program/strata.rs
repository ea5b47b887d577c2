//! The order in which the chase applies a program's rules, and which of them it must bound.

use crate::base::{IdVec, Lists, id_type};
use crate::kb::RuleId;

id_type!(/** Rules that are applied together, once all that they negate is final. */ StratumId);

/// How a rule can feed on what it has itself invented.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Growth {
    None,
    Nulls,
    /// `has_stop_condition` says whether it has a comparison or a negated atom that could stop it.
    Numbers {
        has_stop_condition: bool,
    },
}

pub(crate) struct Strata {
    pub rules: Lists<StratumId, RuleId>,
    pub growth: IdVec<RuleId, Growth>,
}
