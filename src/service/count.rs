//! The number of a goal's explanations, without a list of them.

use num_bigint::BigUint;

use crate::backend::GoalState;
use crate::base::{Budget, Completeness};
use crate::mus::Method;

pub(crate) struct CountReport {
    /// Unless the report is complete, there may be more.
    pub count: BigUint,
    pub method: Method,
    pub completeness: Completeness,
}

pub(crate) fn count(state: &mut GoalState, budget: &mut Budget) -> CountReport {
    let count = state.count(budget);
    let completeness = state.finish(budget);
    CountReport { count, method: state.method, completeness }
}
