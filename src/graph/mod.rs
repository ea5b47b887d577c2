//! The entailment hypergraph: every atom that holds, and every way in which it is stated or derived.
//!
//! An edge leads from premises to a conclusion and names the statement to blame; a fact is an edge
//! without premises. Atoms and edges are numbered in the order in which the chase made them.
//!
//! | Files | What they hold |
//! |---|---|
//! | `hypergraph`, `atoms`, `edges`, `assumptions`, `label` | The [`Graph`] and its parts |
//! | `what_if`, `rounds` | What still holds when statements are switched off, and in which round it then comes |
//! | `matches`, `trace` | A goal's matches, and the part of the graph that leads to them |
//! | `inference`, `edge_inference`, `trigger` | How an edge was made, and with which values of the variables |

mod assumptions;
mod atoms;
mod edge_inference;
mod edges;
mod hypergraph;
mod inference;
mod label;
mod matches;
mod rounds;
mod trace;
mod trigger;
mod what_if;

pub(crate) use assumptions::Assumption;
pub(crate) use atoms::{AtomId, Atoms};
pub(crate) use edges::{Edge, EdgeId};
pub(crate) use hypergraph::{Graph, RoundEnd};
pub(crate) use inference::Inference;
pub(crate) use label::StepLabel;
pub(crate) use matches::{MatchId, Matches};
pub(crate) use rounds::Rounds;
pub(crate) use trace::Trace;
pub(crate) use trigger::Values;
pub(crate) use what_if::WhatIf;
