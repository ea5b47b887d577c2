//! From a goal's trace to its explanations and repairs.
//!
//! The trace becomes a Horn formula with a group of clauses for each statement ([`GroupCnf`]). With the goal denied,
//! the explanations are its minimal unsatisfiable subsets (MUSes) of groups, and the repairs its minimal correction sets.
//!
//! - `cnf`, `propagator`, `proof`, `minimality`: the formula, and questions about one set of groups.
//! - `enumerate`: all explanations. `rank`: the lightest first. `repairs`: all repairs, the smallest first.
//! - `proof_clauses`, `relevant_clauses`: the clauses in the proofs from one set, and from any explanation.
//! - `circuit`, `compile`: knowledge compilation, from the formula to a decision diagram.
//! - `diagram`, `indexed_diagram`, `family`: the sets that were found, to be counted and read.
//! - `solver`, `hitting_set_tree`, `scheduler`, `method`, `post_order`: parts that those share.

mod circuit;
mod cnf;
mod compile;
mod diagram;
mod enumerate;
mod family;
mod hitting_set_tree;
mod indexed_diagram;
mod method;
mod minimality;
mod post_order;
mod proof;
mod proof_clauses;
mod propagator;
mod rank;
mod relevant_clauses;
mod repairs;
mod scheduler;
mod solver;
#[cfg(test)]
mod tests;

pub(crate) use circuit::{Circuit, ComponentId, Observation, ProofByCases, Subgraph};
pub(crate) use cnf::{ClauseId, GroupCnf, GroupId, Grouping, Origin, Problem, VarId};
pub(crate) use compile::{Bernoulli, Chance, FamilyAlgebra, Node, probabilities};
pub(crate) use diagram::Diagram;
pub(crate) use enumerate::{Event, Found, Search, log_capacity};
pub(crate) use family::{Cursor, Family};
pub use method::Engine;
pub(crate) use method::Method;
pub(crate) use minimality::{Verdict, check_explanation};
pub(crate) use post_order::post_order;
pub(crate) use proof::Derivation;
pub(crate) use propagator::Propagator;
pub(crate) use rank::{BestFirst, BranchAndBound, Cost, Weighting};
pub(crate) use relevant_clauses::relevant_clauses;
pub(crate) use repairs::{RepairCount, Repairs};
pub(crate) use scheduler::{Scheduler, Share};
pub(crate) use solver::{Solution, Solver};
