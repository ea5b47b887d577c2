//! The crate's public interface. Everything here is for ever, so it is kept small, and shows no type of a dependency.
//!
//! `reasoner` has [`Reasoner`], each of whose methods calls one service. `explanations` has the search that it streams,
//! `reports` what its other methods return, and `error` its errors.

mod error;
mod explanations;
mod reasoner;
mod reports;

pub use error::Error;
pub use explanations::{Explanation, Explanations, Step};
pub use reasoner::Reasoner;
pub use reports::{
    Analysis, Answers, Blame, BlameEntry, Classification, Count, DeductivePath, Hypotheses, Hypothesis,
    NamedClass, Probability, Relevance, Repair, Repairs, RuleClass,
};
