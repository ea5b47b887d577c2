//! The page's end of the worker's protocol, as a state machine that needs no browser.
//!
//! [`Client::step`] takes an [`Event`] and returns [`Command`]s. `ui/connection.rs` feeds it the events and performs
//! the commands.
//!
//! | File | Holds |
//! |---|---|
//! | `messages.rs` | the events and the commands |
//! | `machine.rs` | the states and the transitions |

mod machine;
mod messages;
#[cfg(test)]
mod tests;

pub(crate) use machine::{Client, TICK};
pub(crate) use messages::{
    Activity, Command, Event, Export, FileKind, Incident, Input, Obstacle, Pace, WorkerFailure,
};
