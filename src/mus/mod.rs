//! From a trace to explanations: the group CNF, its minimal unsatisfiable sets of groups, and their proofs.

mod cnf;
mod compile;
mod detours;
mod diagram;
mod family;
mod hitting;
mod judge;
mod proof;
mod propagate;
mod rank;
mod repairs;
mod sat;
mod search;
mod seeds;
mod solver;

pub(crate) use cnf::{ClauseId, GroupCnf, GroupId, Origin, VarId};
pub(crate) use compile::{Circuit, Node, Part, Sets, chances};
pub(crate) use diagram::Diagram;
pub(crate) use family::{Cursor, Family};
pub(crate) use judge::{Verdict, judge};
pub(crate) use proof::{Derivation, post_order};
pub(crate) use propagate::Propagator;
pub(crate) use rank::{Key, Known, Landmarks, Weighting};
pub(crate) use repairs::Repairs;
pub(crate) use sat::Event;
pub use search::Engine;
pub(crate) use search::{Found, Method, Problem, Search, log_capacity};
pub(crate) use solver::{Solution, Solver};
