//! The page's end of the worker's protocol, as a state machine that needs no browser.
//!
//! [`Client::step`] takes an [`Event`] and returns [`Command`]s. `ui/connection.rs` feeds it the events and performs
//! the commands.
//!
//! | File | Holds |
//! |---|---|
//! | `messages.rs` | the events and the commands |
//! | `machine.rs` | the states and the transitions |
//! | `offers.rs` | which topics and views apply to the answers that have come |

mod machine;
mod messages;
mod offers;
#[cfg(test)]
mod tests;

pub(crate) use machine::{Client, TICK};
pub(crate) use messages::{
    Activity, Command, Event, Export, FileKind, Incident, Input, Obstacle, Pace, WorkerFailure,
};
pub(crate) use offers::{Offers, Prominence};
