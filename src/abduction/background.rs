//! The background theory: what is given before anything is assumed.
//!
//! That is the term of abduction. It is all the statements that are on, and not only those locked as background.

use crate::chase::Chase;
use crate::graph::WhatIf;
use crate::kb::StatementId;
use crate::program::Program;

/// The statements that are switched on, and what follows from them.
pub(crate) struct BackgroundTheory<'a> {
    /// Computed numbers and fresh names are added to its constants.
    pub program: &'a mut Program,
    pub chase: &'a Chase,
    /// Which atoms of the chase still hold without the statements that are off.
    pub what_if: &'a WhatIf,
    /// What negation is read against. It differs from `what_if` only where the statements are a part of the question's.
    pub negation_model: &'a WhatIf,
    pub is_off: &'a dyn Fn(StatementId) -> bool,
    /// The bound on the depth of the chase, if the user has set one.
    pub depth: Option<u32>,
}
