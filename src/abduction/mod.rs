//! Why not: where each way to a goal gets stuck, and what would have to be added for it to hold.

mod hypothesis;
mod linear;
mod obstacles;
mod search;
mod state;
mod subsume;
mod trial;

pub(crate) use hypothesis::Hypothesis;
pub(crate) use obstacles::{Finding, Line, obstacles};
pub(crate) use search::Abduction;

use crate::chase::Chase;
use crate::graph::WhatIf;
use crate::kb::StatementId;
use crate::program::Program;

/// What holds, and the statements from which it does.
pub(crate) struct World<'a> {
    pub program: &'a mut Program,
    pub chase: &'a Chase,
    pub what_if: &'a WhatIf,
    pub is_off: &'a dyn Fn(StatementId) -> bool,
    /// The depth that the user has set.
    pub depth: Option<u32>,
}
