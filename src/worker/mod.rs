//! The page's reasoner, which runs in a Web Worker, and the page's client of it. Only `entry` knows of browsers.
//!
//! | Where | What |
//! |---|---|
//! | `protocol` | the requests and the responses |
//! | `client` | the page's side: a state machine that decides what to send, and when to restart the worker |
//! | `entry` | carries the messages, and schedules the worker's turns |
//! | `server` | the `Worker`: takes requests, and works in short turns, so that it can be interrupted |
//! | `open_question` | the question on screen, and what the page has been told about it |
//! | `program_info`, `goal_info`, `list`, `panels` | each makes one part of a report, from what the services find |
//! | `presenter`, `topic_panel` | arranges the open topic's report into a panel, and the parts of such a panel |
//! | `diagnostics` | places errors and warnings as the editor counts |
//! | `files` | reads the files that the user opens |

pub(crate) mod client;
mod diagnostics;
#[cfg(feature = "worker")]
mod entry;
mod files;
mod goal_info;
mod list;
mod open_question;
mod panels;
mod presenter;
mod program_info;
pub(crate) mod protocol;
mod server;
#[cfg(test)]
mod tests;
pub(crate) mod topic_panel;

#[cfg(feature = "worker")]
pub use entry::start;
#[cfg(test)]
pub(crate) use server::Worker;
