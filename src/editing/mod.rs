//! What the user's changes do to a document, as plain functions that need no browser.
//!
//! The page changes a document's files and switches only through an [`EditSession`]. That keeps each switch on its
//! statement, whatever is typed, and makes every change a step that can be undone.
//!
//! | File | Holds |
//! |---|---|
//! | `session.rs` | [`EditSession`], with a method for each kind of change |
//! | `splice.rs` | a change to a text, and how spans move through it |
//! | `outline.rs` | the statements as last read, at their places in the text as it is now |
//! | `switch.rs`, `anchoring.rs` | the switches, and how their names follow the statements from one reading to the next |
//! | `undo.rs` | the steps that can be undone and redone |
//! | `weight.rs` | the edit that gives a statement a weight |
//! | `replacement.rs` | what goes with a program when another is pasted over it |

mod anchoring;
mod outline;
mod replacement;
mod session;
mod splice;
mod switch;
#[cfg(test)]
mod tests;
mod undo;
mod weight;

pub(crate) use session::{EditSession, TextChange};
pub(crate) use splice::{Splice, TextEdit};
pub(crate) use switch::{Switch, Switches};
pub(crate) use undo::{Direction, Keystroke};
