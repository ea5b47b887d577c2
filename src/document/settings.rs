//! The settings of a document that only the page uses. Links and drafts store them by name.

use serde::{Deserialize, Serialize};

/// What the page's main panel shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum View {
    #[default]
    Graph,
    Proof,
    Sentences,
    Table,
    Facts,
    Chase,
    Trace,
    Clauses,
    Search,
}

impl View {
    /// Whether this is one of the four stages in the replay of the method.
    pub fn is_stage(self) -> bool {
        matches!(self, Self::Chase | Self::Trace | Self::Clauses | Self::Search)
    }
}

/// What the page says about the goal, beside the graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Topic {
    #[default]
    Explanations,
    // The explanations, best first. The page offers it as an order of the list.
    Ranking,
    Provenance,
    Probability,
    Repairs,
    Blame,
    Termination,
    Classes,
    Paths,
    Rewriting,
}

/// The measure of blame by which statements are shaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Shade {
    #[default]
    Responsibility,
    Share,
    Standing,
}
