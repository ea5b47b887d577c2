//! Which document is open, and how it is kept across reloads and the back button.
//!
//! | File | Holds |
//! |---|---|
//! | `controller.rs` | [`Navigation`], which opens documents, and keeps the address and the draft up to date |
//! | `history.rs` | the browser's address and history |
//! | `drafts.rs` | the drafts in the browser's storage |

mod controller;
mod drafts;
mod history;

pub(super) use controller::{Navigation, use_navigation};
pub(super) use drafts::SavedDraft;
pub(super) use history::link_to;
