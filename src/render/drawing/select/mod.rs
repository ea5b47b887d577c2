//! Chooses what to draw: as much of a scope as can be read in the space.
//!
//! | Files | Job |
//! |---|---|
//! | `survey`, `census` | what all drawings of a question share |
//! | `outline` | a scope as one proof and the layers around it |
//! | `abridge` | the ways in which an outline gives way, with the folds of `chains` and `folds`, and a `caption` |
//! | `attempts` | the nearest attempts at a goal that fails |
//! | `opening` | what a click or a search brings back |
//! | `selection` | the result of each of those |
//! | `candidates`, `fit` | the order in which they are tried, and the first that is readable |

mod abridge;
mod attempts;
mod candidates;
mod caption;
mod census;
mod chains;
mod fit;
mod folds;
mod opening;
mod outline;
mod selection;
mod survey;

pub(super) use caption::doubt;
pub(crate) use fit::drawn_nodes;
pub(super) use fit::{Subject, select};
pub(super) use outline::select_all;
pub(super) use selection::Selection;
pub(crate) use survey::Survey;
