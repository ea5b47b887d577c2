//! How many results there are, and why there may be more.

use super::prose::{Sentence, Tone};
use crate::base::{Completeness, Incompleteness, StopReason};

/// A count in a few words, and a sentence about it.
pub(crate) struct Summary {
    pub headline: String,
    /// May be empty.
    pub detail: String,
    pub completeness: Completeness,
}

/// Whether results were listed or only counted.
#[derive(Clone, Copy)]
pub(crate) enum Extent {
    List,
    Count,
}

impl Summary {
    pub(super) fn new(
        completeness: Completeness,
        headline: impl Into<String>,
        detail: impl Into<String>,
    ) -> Self {
        Self { headline: headline.into(), detail: detail.into(), completeness }
    }

    /// What is said of a search unless there is more to say. `count` is as in `3 repairs`.
    pub(super) fn of_search(count: &str, extent: Extent, completeness: Completeness) -> Self {
        if !completeness.is_complete() {
            let detail = format!("There may be more: the search stopped because {}.", reason(completeness));
            return Self::new(completeness, format!("{count} found."), detail);
        }
        let detail = match extent {
            Extent::List => "The list is complete.",
            Extent::Count => "The count is exact.",
        };
        Self::new(completeness, format!("{count}."), detail)
    }

    pub fn sentence(self) -> Sentence {
        let headline = Sentence::new(tone(self.completeness), "").strong(self.headline);
        if self.detail.is_empty() { headline } else { headline.plain(" ").words(&self.detail) }
    }
}

pub(crate) fn tone(completeness: Completeness) -> Tone {
    if completeness.is_complete() { Tone::Complete } else { Tone::Partial }
}

/// Completes the sentence "It stopped because…".
pub(crate) fn reason(completeness: impl Into<Completeness>) -> &'static str {
    let completeness = completeness.into();
    match (completeness.stopped, completeness.main_cause()) {
        (Some(StopReason::Limit), _) => "the limit was reached",
        (Some(StopReason::Timeout), _) => "the time ran out",
        (Some(StopReason::Memory), _) => "it reached the memory limit",
        (Some(StopReason::TooMany), _) => "there are too many to list",
        (Some(StopReason::Cancelled), _) => "you stopped it",
        (Some(StopReason::SolverFailure), _) => "the SAT solver failed",
        (None, Some(Incompleteness::Bound)) => "the rules kept inventing values, up to a bound",
        (None, Some(Incompleteness::Infinite)) => "there are infinitely many",
        (None, Some(Incompleteness::Skipped)) => "some statements that may matter were skipped",
        (None, Some(Incompleteness::Inconsistent)) => {
            "the statements are inconsistent, which leaves no case to reason in"
        }
        (None, None) => "it had finished",
    }
}
