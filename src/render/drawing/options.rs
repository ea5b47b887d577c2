//! Which part of the graph a front end asks to have drawn.

use serde::{Deserialize, Serialize};

use crate::graph::AtomId;

/// How much of the graph to draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Scope {
    /// Everything that follows from the statements
    #[default]
    Whole,
    /// The part traced back from the goal
    Trace,
    /// The part that some explanation's proof uses
    Relevant,
    /// One explanation's proof
    Proof,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DrawOptions {
    /// `None` draws the widest scope that is small enough to read.
    pub scope: Option<Scope>,
    /// Atoms that the user has opened. Each is labelled, and each mention of it brings a few more of its neighbours.
    pub expanded: Vec<AtomId>,
}
