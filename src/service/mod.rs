//! A file for each question that can be asked about a knowledge base.

mod amount;
mod annotated;
mod blame;
mod hints;
mod library;
mod paths;
mod probability;
mod proof;
mod provenance;
mod repairs;
mod summary;
mod why_not;

pub(crate) use amount::{SemiringValue, Term, Valuation, monomial, number_text, rounded};
pub(crate) use blame::{Blame, BlameEntry, Standing, percent, share};
pub(crate) use probability::evidence;
pub(crate) use provenance::Provenance;
pub(crate) use repairs::{Consequences, listed, repairs_summary};

pub(crate) use hints::{Hint, capitalised_constant};
pub use library::{Error, Explanation, Explanations, Reasoner, Step};
pub use paths::DeductivePath;
pub(crate) use paths::{PathOrder, refuted, rewriting_tree};
pub(crate) use proof::{Branch, Proof, ProofStep, substitution_text};
pub(crate) use summary::summary;
