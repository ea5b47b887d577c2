//! From a trace to explanations: the group CNF, its minimal unsatisfiable sets of groups, and their proofs.

mod cnf;
mod family;
mod judge;
mod proof;
mod propagate;
mod search;
mod seeds;

pub(crate) use cnf::{ClauseId, GroupCnf, GroupId, Origin, VarId};
pub(crate) use family::Family;
pub(crate) use judge::{Verdict, judge};
pub(crate) use proof::Derivation;
pub(crate) use propagate::Propagator;
pub(crate) use search::{Event, Search};
