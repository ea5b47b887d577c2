//! Gives explanations from the lightest up, under a `weighting`.
//!
//! `best_first` ranks a family that is already known. `branch_and_bound` searches the formula itself where there are
//! too many explanations even for a diagram, with lower bounds from `lm_cut`.

mod best_first;
mod branch_and_bound;
mod lm_cut;
mod weighting;

pub(crate) use best_first::BestFirst;
pub(crate) use branch_and_bound::BranchAndBound;
pub(crate) use weighting::{Cost, Weighting};
