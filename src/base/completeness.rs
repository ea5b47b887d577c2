//! Whether an answer is all there is. Two things can be wrong with it, each without the other: the work
//! was stopped before its end, or the method leaves something out however long it runs.

use serde::{Deserialize, Serialize};

/// Why work ended before it had finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum StopReason {
    /// As many results as were asked for were found.
    Limit,
    Timeout,
    Memory,
    /// There are too many results to list them all.
    TooMany,
    /// The user stopped it.
    Cancelled,
    /// splr reported an internal error.
    SolverFailure,
}

/// Why an answer may lack something, though the work ran to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Incompleteness {
    /// The statements contradict each other, so there is no case to reason in.
    Inconsistent,
    /// The rules might invent nulls or numbers for ever, and were followed only up to a bound.
    Bound,
    /// The answer is infinite, so only its first terms are given.
    Infinite,
    /// Statements that may matter are outside the supported logic, or in an import that was not given.
    Skipped,
}

impl Incompleteness {
    /// The gravest first.
    const ALL: [Self; 4] = [Self::Inconsistent, Self::Bound, Self::Infinite, Self::Skipped];
}

/// All that keeps an answer from being complete: a stop reason, and a set of causes of incompleteness.
/// As an error, it says why there is no answer at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Completeness {
    pub stopped: Option<StopReason>,
    /// Indexed by [`Incompleteness`].
    causes: [bool; Incompleteness::ALL.len()],
}

impl Completeness {
    pub const COMPLETE: Self = Self { stopped: None, causes: [false; Incompleteness::ALL.len()] };

    pub fn is_complete(self) -> bool {
        self == Self::COMPLETE
    }

    pub fn contains(self, cause: Incompleteness) -> bool {
        self.causes[cause as usize]
    }

    /// The gravest first.
    pub fn causes(self) -> impl Iterator<Item = Incompleteness> {
        Incompleteness::ALL.into_iter().filter(move |&cause| self.contains(cause))
    }

    /// Of an answer that rests on both. It has the causes of both, and the first stop reason.
    pub fn and(mut self, other: impl Into<Self>) -> Self {
        let other = other.into();
        self.stopped = self.stopped.or(other.stopped);
        for cause in other.causes() {
            self.causes[cause as usize] = true;
        }
        self
    }

    /// The gravest cause, if the work ran to its end. It is the one reason to give for what is missing.
    pub fn main_cause(self) -> Option<Incompleteness> {
        if self.stopped.is_some() { None } else { self.causes().next() }
    }

    /// Like [`Completeness::and`], but if something is missing already, the other's reasons are left out.
    pub fn and_if_complete(self, other: impl Into<Self>) -> Self {
        if self.is_complete() { other.into() } else { self }
    }

    /// The one reason that the library and the JSON give.
    pub fn outcome(self) -> Outcome {
        match (self.stopped, self.causes().next()) {
            (Some(StopReason::Limit), _) => Outcome::Limit,
            (Some(StopReason::Timeout), _) => Outcome::Timeout,
            (Some(StopReason::Memory), _) => Outcome::Memory,
            (Some(StopReason::TooMany), _) => Outcome::TooMany,
            (Some(StopReason::Cancelled), _) => Outcome::Cancelled,
            (Some(StopReason::SolverFailure), _) => Outcome::SolverFailure,
            (None, Some(Incompleteness::Inconsistent)) => Outcome::Inconsistent,
            (None, Some(Incompleteness::Bound)) => Outcome::Bound,
            (None, Some(Incompleteness::Infinite)) => Outcome::Infinite,
            (None, Some(Incompleteness::Skipped)) => Outcome::Skipped,
            (None, None) => Outcome::Complete,
        }
    }
}

impl From<StopReason> for Completeness {
    fn from(reason: StopReason) -> Self {
        Self { stopped: Some(reason), ..Self::COMPLETE }
    }
}

impl From<Incompleteness> for Completeness {
    fn from(cause: Incompleteness) -> Self {
        let mut completeness = Self::COMPLETE;
        completeness.causes[cause as usize] = true;
        completeness
    }
}

impl<T: Into<Completeness>> From<Option<T>> for Completeness {
    fn from(reason: Option<T>) -> Self {
        reason.map_or(Self::COMPLETE, Into::into)
    }
}

/// Why a run ended. Only [`Outcome::Complete`] says that nothing is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// Everything was found.
    Complete,
    /// As many results as were asked for were found.
    Limit,
    /// The time ran out.
    Timeout,
    /// Going on would take more memory than is allowed.
    Memory,
    /// There are too many results to list them all.
    TooMany,
    /// The user stopped the run.
    Cancelled,
    /// The SAT solver reported an internal error.
    SolverFailure,
    /// The rules might invent nulls or numbers for ever, and were stopped at a bound.
    Bound,
    /// The answer is infinite, so only its first terms are given.
    Infinite,
    /// Some axioms that may matter are outside the supported logic, or in an import that was not given.
    Skipped,
    /// The statements contradict each other, so there is no case to reason in.
    Inconsistent,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_does_not_hide_what_the_logic_left_out() {
        let skipped = Completeness::from(Incompleteness::Skipped);
        let both = skipped.and(StopReason::Timeout).and(StopReason::Memory);
        assert_eq!(both.stopped, Some(StopReason::Timeout));
        assert!(both.contains(Incompleteness::Skipped) && !both.contains(Incompleteness::Bound));
        assert_eq!(both.outcome(), Outcome::Timeout);
        assert_eq!(skipped.and(Incompleteness::Bound).outcome(), Outcome::Bound);
    }
}
