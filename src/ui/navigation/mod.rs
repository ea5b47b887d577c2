//! Which document is open, and how it is kept across reloads and the back button.
//!
//! | File | Holds |
//! |---|---|
//! | `controller.rs` | [`Navigation`], and the events that it follows |
//! | `opening.rs`, `address.rs`, `saving.rs` | its three jobs: to open documents, and to keep the address and the draft up to date |
//! | `history.rs` | the browser's address and history |
//! | `drafts.rs` | the drafts, which are in `database.rs` and, until they get there, in `journal.rs` |

mod address;
mod controller;
mod database;
mod drafts;
mod history;
mod journal;
mod opening;
mod saving;

pub(super) use controller::{Navigation, use_navigation};
pub(super) use history::link_to;
