//! The only door to the reasoner, for the library's users, the command line and the page.

mod amount;
mod annotated;
mod blame;
mod cases;
mod hints;
mod inquiry;
mod library;
mod listing;
mod ontology;
mod options;
mod paths;
mod probability;
mod proof;
mod provenance;
mod query;
mod ranking;
mod repairs;
mod session;
mod why_not;
mod worlds;

pub(crate) mod export;

pub(crate) use amount::{Amount, Term, Valuation, monomial, number_text, rounded};
pub(crate) use blame::{Blame, Charge, Standing, percent, share};
pub(crate) use probability::evidence;
pub(crate) use provenance::Provenance;
pub(crate) use ranking::{Order, cost};
pub(crate) use repairs::{Consequences, RepairList, listed, repairs_summary};

pub(crate) use hints::{Hint, capitalised_constant};
pub(crate) use inquiry::Inquiry;
pub use library::{Error, Explanation, Explanations, Reasoner, Step};
pub(crate) use listing::{Listing, summary};
pub(crate) use ontology::load;
pub use options::{Only, Options};
pub(crate) use options::{Role, Roles, named};
pub use paths::DeductivePath;
pub(crate) use paths::{PathOrder, rewriting_tree};
pub(crate) use proof::{Branch, Proof, ProofStep, substitution_text};
pub(crate) use query::Answers;
pub(crate) use session::Session;
