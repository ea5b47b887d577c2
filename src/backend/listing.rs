//! Reads an inquiry's explanations out one by one, so that none of them need be in memory together.

use num_bigint::BigUint;

use super::ranking::Ranker;
use super::{GoalState, Session};
use crate::base::{Budget, Interner, Outcome, counted, grouped, id_type};
use crate::mus::{Cursor, Found, GroupId, Weighting};

id_type!(/** An explanation that splr gave before the compiler finished. */ EarlyId);

/// Without a limit, a family of more than the first number is cut to the second: printing it would take gigabytes.
const HOPELESS: (u32, usize) = (10_000_000, 10_000);

pub(crate) struct Listing {
    /// How many have been given.
    pub given: usize,
    most: Option<(usize, Outcome)>,
    early: Interner<EarlyId, GroupId>,
    /// `None` while the search itself is the source.
    cursor: Option<Cursor>,
    ranker: Option<Box<Ranker>>,
    set: Vec<GroupId>,
    /// Why the listing ended, once it has.
    pub outcome: Option<Outcome>,
}

impl Listing {
    /// Each explanation as soon as it is found.
    pub fn live(inquiry: &GoalState) -> Self {
        let most = inquiry.limit.map(|limit| (limit, Outcome::Limit));
        Self {
            given: 0,
            most,
            early: Interner::default(),
            cursor: None,
            ranker: None,
            set: Vec::new(),
            outcome: None,
        }
    }

    /// What has been found, in order.
    pub fn found(inquiry: &GoalState) -> Self {
        let listing = Self { cursor: Some(inquiry.found.seek(&BigUint::ZERO)), ..Self::live(inquiry) };
        let is_hopeless = inquiry.limit.is_none() && inquiry.found.count() > HOPELESS.0.into();
        if is_hopeless { listing.at_most(HOPELESS.1) } else { listing }
    }

    /// The best first. `may_search` allows a search for just the best, which spares the list of all.
    pub fn ranked(inquiry: &mut GoalState, weighting: Weighting, may_search: bool) -> Self {
        let listing = if inquiry.outcome.is_some() { Self::found(inquiry) } else { Self::live(inquiry) };
        inquiry.limit = None;
        Self {
            ranker: Some(Box::new(Ranker::new(weighting, may_search && !inquiry.is_by_cases()))),
            ..listing
        }
    }

    /// The best few, from what is known so far or by a search of its own. It leaves the inquiry's search alone.
    pub fn ranked_aside(inquiry: &GoalState, weighting: Weighting, most: usize) -> Self {
        Self {
            most: Some((most, Outcome::Limit)),
            ranker: Some(Box::new(Ranker::aside(weighting, !inquiry.is_by_cases()))),
            ..Self::live(inquiry)
        }
    }

    pub fn at_most(self, most: usize) -> Self {
        Self {
            most: self.most.filter(|&(known, _)| known <= most).or(Some((most, Outcome::TooMany))),
            ..self
        }
    }

    pub fn next(
        &mut self,
        session: &Session,
        inquiry: &mut GoalState,
        budget: &mut Budget,
    ) -> Option<&[GroupId]> {
        while self.outcome.is_none() {
            match self.look(session, inquiry, budget) {
                Ok(false) => {}
                Ok(true) => {
                    self.given += 1;
                    return Some(&self.set);
                }
                Err(outcome) => self.outcome = Some(outcome),
            }
        }
        None
    }

    /// Says whether it has put a new explanation into `set`.
    fn look(
        &mut self,
        session: &Session,
        inquiry: &mut GoalState,
        budget: &mut Budget,
    ) -> Result<bool, Outcome> {
        if let Some(ranker) = &mut self.ranker {
            let full =
                self.most.filter(|&(most, _)| self.given >= most).map_or(Ok(()), |(_, outcome)| Err(outcome));
            if !ranker.knows_all() {
                full?;
            }
            let Some(set) =
                ranker.step(session, inquiry, budget)?.filter(|set| self.early.find(set).is_none())
            else {
                return Ok(false);
            };
            if !ranker.knows_all() {
                self.early.intern(&set);
            }
            self.set = set;
            // The best of what a stopped search had found need not be the best of all.
            let stopped = inquiry.outcome.filter(|end| {
                ranker.knows_all() && !matches!(end, Outcome::Complete | Outcome::Bound | Outcome::Skipped)
            });
            return full.map(|()| true).map_err(|end| stopped.unwrap_or(end));
        }
        let Some(cursor) = &mut self.cursor else {
            match inquiry.outcome.map_or_else(|| Ok(inquiry.advance(session, budget)), Err)? {
                Found::Nothing => {}
                Found::One(groups) => {
                    self.early.intern(&groups);
                    self.set = groups;
                    return Ok(true);
                }
                Found::All(diagram, method) => {
                    if let Some(family) = inquiry.arrange(diagram, method, budget) {
                        self.cursor = Some(family.seek(&BigUint::ZERO));
                        inquiry.found = family;
                    }
                }
            }
            return Ok(false);
        };
        let searched = inquiry.outcome.unwrap_or(Outcome::Cancelled);
        let set = inquiry.found.next(cursor).ok_or(searched)?;
        if self.early.len() > 0 && self.early.find(set).is_some() {
            return Ok(false);
        }
        self.most.filter(|&(most, _)| self.given >= most).map_or(Ok(()), |(_, outcome)| Err(outcome))?;
        // What a stopped search had found is still given in full.
        if matches!(searched, Outcome::Complete | Outcome::Limit | Outcome::Skipped) {
            budget.spend(set.len() + 1)?;
        }
        set.clone_into(&mut self.set);
        Ok(true)
    }

    /// How many explanations were given, and whether that is all of them.
    pub fn summary(&self, inquiry: &GoalState) -> String {
        let (outcome, total) = (self.outcome.unwrap_or(Outcome::Cancelled), inquiry.found.count());
        if inquiry.outcome.is_some_and(|end| {
            end == Outcome::Complete
                || inquiry.method != crate::mus::Method::Sat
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
