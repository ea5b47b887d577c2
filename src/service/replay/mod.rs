//! Replays the method on the user's input, one step at a time. It has four stages: the chase and the trace (in
//! `graph`), the groups of clauses (`clauses`), and the steps of the SAT search (`search`).
//!
//! Nothing is run again: all is read from the records of the run that gave the explanations. A request for a step
//! beyond the last gives the last.

mod clauses;
mod graph;
mod search;

pub(crate) use clauses::{ClauseGroup, EncodingKind, clause_group, encoding_kind, horn_clause_text};
pub(crate) use graph::{ChaseEnd, ChaseRound, Reached, TraceStep, chase_round, trace_step, trace_step_of};
pub(crate) use search::{SearchEvent, SearchStep, record_search, search_step};
