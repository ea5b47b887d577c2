//! Decides entailment for one goal, on the hypergraph or by cases, behind one interface.

mod cases;
mod goal_state;
mod listing;
mod ontology;
mod options;
mod ranking;
mod session;
mod worlds;

pub(crate) use goal_state::GoalState;
pub(crate) use listing::{Listing, summary};
pub(crate) use ontology::load;
pub use options::{Only, Options};
pub(crate) use options::{Role, Roles, named};
pub(crate) use ranking::{Order, cost};
pub(crate) use session::Session;
pub(crate) use worlds::Event;
