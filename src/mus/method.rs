//! Which methods the user allows for listing explanations, and which one did the work.

use serde::{Deserialize, Serialize};

/// Which methods may list the explanations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Engine {
    /// Start with the SAT solver, and hand over where another method is faster
    #[default]
    Auto,
    /// Use only the SAT solver, splr
    Sat,
}

/// The method that found the explanations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Method {
    #[default]
    Sat,
    Diagram,
    /// A diagram, for which some cycle was solved by its simple paths.
    Paths,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sat => "the SAT solver",
            Self::Diagram => "a decision diagram",
            Self::Paths => "a decision diagram of paths",
        }
    }
}
