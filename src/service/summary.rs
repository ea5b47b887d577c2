//! How many explanations there are, in words.

use crate::backend::{GoalState, Listing};
use crate::base::{Outcome, counted, grouped};

impl Listing {
    /// How many explanations were given, and whether that is all of them.
    pub fn summary(&self, state: &GoalState) -> String {
        let (outcome, total) =
            (self.end.map(Outcome::from).unwrap_or(Outcome::Cancelled), state.found.count());
        if state.end.map(Outcome::from).is_some_and(|end| {
            end == Outcome::Complete
                || state.method != crate::mus::Method::Sat
                    && !matches!(end, Outcome::Bound | Outcome::Skipped)
        }) && total > self.given.into()
        {
            format!(
                "{} of {} listed. The list stops because {}.",
                grouped(self.given),
                counted(&total, "explanation"),
                outcome.reason()
            )
        } else {
            summary(self.given, outcome)
        }
    }
}

/// A count of explanations, and whether that is all of them.
pub(crate) fn summary(count: impl ToString, outcome: Outcome) -> String {
    match (counted(count, "explanation"), outcome) {
        (count, Outcome::Complete) => format!("{count}. The list is complete."),
        (count, Outcome::Bound) if count.starts_with("0 ") => {
            "No explanation was found within the bound.".into()
        }
        (count, Outcome::Bound) => {
            format!("{count} found within a bound. Beyond it there may be more, or smaller ones.")
        }
        (count, Outcome::Skipped) => format!(
            "{count} from the supported axioms. With those that were skipped there may be more, or smaller ones."
        ),
        (count, stopped) => {
            format!("{count} found. There may be more: the search stopped because {}.", stopped.reason())
        }
    }
}
