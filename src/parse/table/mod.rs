//! Tables.

pub(super) mod lints;
pub(super) mod load;
pub(super) mod rows;
