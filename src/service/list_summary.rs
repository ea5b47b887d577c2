//! How a list of explanations or of repairs ended.

use num_bigint::BigUint;

use crate::base::Completeness;

pub(crate) struct ListSummary {
    /// How many were given.
    pub listed: BigUint,
    /// How many there are in all, if that is known.
    pub total: Option<BigUint>,
    pub completeness: Completeness,
}

impl ListSummary {
    /// The total, if it is known to be more than were listed.
    pub fn larger_total(&self) -> Option<&BigUint> {
        self.total.as_ref().filter(|&total| *total > self.listed)
    }
}
