//! Reads a goal's repairs out one by one, smallest first.

use num_bigint::BigUint;

use super::entailment::{RepairSearch, RepairStream};
use super::goal_state::GoalState;
use super::listing::{LISTED_OF_TOO_MANY, TOO_MANY};
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::kb::StatementId;
use crate::mus::{RepairCount, Repairs};

/// Beyond a bound there may be proofs that a cut leaves standing. So each is checked by a chase, up to this many.
const MAX_CHECKED: usize = 100;

pub(crate) struct RepairList<'a> {
    state: &'a GoalState,
    source: Source<'a>,
    limit: Option<usize>,
    pub given: usize,
    /// Whether those given are all there are. `None` until the list has ended.
    pub end: Option<Completeness>,
}

enum Source<'a> {
    /// The minimal cuts of a circuit that has every proof.
    Cuts(Box<Repairs>),
    /// Those of a circuit that a bound has cut short.
    CheckedCuts {
        cuts: Box<Repairs>,
        checks_left: usize,
    },
    Stream(RepairStream<'a>),
}

impl<'a> RepairList<'a> {
    pub fn new(state: &'a GoalState, limit: Option<usize>, budget: &mut Budget) -> Self {
        let source = match state.backend.repairs(budget) {
            Ok(RepairSearch::InCircuit(worlds)) => {
                let cuts = Box::new(Repairs::new(worlds.circuit));
                if worlds.completeness.contains(Incompleteness::Bound) {
                    Source::CheckedCuts { cuts, checks_left: MAX_CHECKED }
                } else {
                    Source::Cuts(cuts)
                }
            }
            Ok(RepairSearch::OneByOne(stream)) => Source::Stream(stream),
            Err(failure) => Source::Stream(Box::new(move |_| Err(failure))),
        };
        Self { state, source, limit, given: 0, end: None }
    }

    pub fn next(&mut self, budget: &mut Budget) -> Option<Vec<StatementId>> {
        if self.end.is_some() {
            return None;
        }
        match self.search(budget) {
            Ok(Some(repair)) => {
                self.given += 1;
                return Some(repair);
            }
            Ok(None) => self.end = Some(self.support()),
            Err(failure) => self.end = Some(failure.and(self.support())),
        }
        None
    }

    /// Why the repairs may be wrong about statements that the backend does not wholly support.
    fn support(&self) -> Completeness {
        self.state.is_partial().then_some(Incompleteness::Skipped).into()
    }

    fn search(&mut self, budget: &mut Budget) -> Result<Option<Vec<StatementId>>, Completeness> {
        let Self { state, source, limit, given, .. } = self;
        let wanted = limit.map_or(usize::MAX, |limit| limit - *given);
        let next_cut = |cuts: &mut Repairs,
                        lookahead: usize,
                        budget: &mut Budget|
         -> Result<Option<Vec<_>>, StopReason> {
            // At the limit it looks for one more only if that is cheap, to tell whether the list is complete.
            if wanted == 0 && *given > 0 && cuts.known_count(budget).is_none() {
                return Err(StopReason::Limit);
            }
            let Some(groups) = cuts.next(lookahead, budget)? else { return Ok(None) };
            if wanted == 0 {
                return Err(StopReason::Limit);
            }
            if limit.is_none()
                && *given == LISTED_OF_TOO_MANY
                && cuts.known_count(budget) > Some(TOO_MANY.into())
            {
                return Err(StopReason::TooMany);
            }
            Ok(Some(groups.iter().map(|&group| cuts.circuit.statements[group]).collect()))
        };
        match source {
            Source::Cuts(cuts) => Ok(next_cut(cuts, wanted, budget)?),
            Source::CheckedCuts { cuts, checks_left } => loop {
                let cut = next_cut(cuts, usize::MAX, budget)?.ok_or(Incompleteness::Bound)?;
                *checks_left = checks_left.checked_sub(1).ok_or(Incompleteness::Bound)?;
                let is_off = |statement| state.is_off(statement) || cut.contains(&statement);
                if state.materialization.chase_without(&is_off, budget)?.decide(budget)? == Some(false) {
                    return Ok(Some(cut));
                }
            },
            Source::Stream(_) if wanted == 0 => Err(StopReason::Limit.into()),
            Source::Stream(stream) => stream(budget),
        }
    }

    /// How many there are in all, if the listing has shown that.
    pub fn total(&self, budget: &mut Budget) -> Option<BigUint> {
        match &self.source {
            Source::Cuts(cuts) => cuts.known_count(budget),
            Source::CheckedCuts { .. } | Source::Stream(_) => None,
        }
    }

    /// How many there are, or else how many were found, without a list.
    pub fn count(mut self, budget: &mut Budget) -> (BigUint, Completeness) {
        if let Source::Cuts(cuts) = &mut self.source {
            let RepairCount { count, completeness } = cuts.count(budget);
            return (count, completeness.and(self.support()));
        }
        loop {
            if let Some(end) = self.end {
                return (self.given.into(), end);
            }
            self.next(budget);
        }
    }
}
