//! The only door to the reasoner, for the library's users, the command line and the page.

mod hints;
mod inquiry;
mod library;
mod listing;
mod options;
mod proof;
mod session;

pub(crate) mod export;

pub(crate) use hints::Hint;
pub(crate) use inquiry::Inquiry;
pub use library::{Error, Explanation, Explanations, Reasoner, Step};
pub(crate) use listing::{Listing, summary};
pub use options::{Only, Options};
pub(crate) use options::{Role, Roles, named};
pub(crate) use proof::{Branch, Proof, ProofStep, substitution_text};
pub(crate) use session::Session;
