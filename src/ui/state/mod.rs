//! The page's state, in one reactive store for each concern. A reader depends only on the fields that it reads.
//!
//! | File | Holds |
//! |---|---|
//! | `app.rs` | [`AppState`], which bundles the document's store with the four below |
//! | `page.rs` | the display modes, the lesson and the notice |
//! | `editor.rs` | the open file, and the selected and highlighted statements |
//! | `view.rs` | how far the results are scrolled, searched and expanded |
//! | `results.rs` | the worker's latest answers |
//! | `edits.rs` | the changes to the document that can be undone |
//! | `actions.rs` | other changes that span several fields or stores |
//! | `fields.rs` | the traits that give a store a method for each of its fields |
//!
//! All fields of one store share a lock. So do not write a field while holding a guard on any field of the same store.

mod actions;
mod app;
mod editor;
mod edits;
pub(super) mod fields;
mod page;
mod results;
mod view;

pub(super) use app::{AppState, use_state};
pub(super) use page::{Notice, OpenLesson};
