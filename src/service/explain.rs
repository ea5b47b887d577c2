//! The explanations of a goal: the minimal sets of statements that entail it.

use super::list_summary::ListSummary;
use super::refusal::Refusal;
use crate::backend::{GoalState, Listing, Order, cost};
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::kb::{Number, StatementId};
use crate::mus::{Derivation, Engine, GroupId, Method};

pub(crate) struct ExplainRequest {
    /// The best first, by this measure. Without one, a list that is not live has the smallest first.
    pub order: Option<Order>,
    /// Whether each explanation is wanted as soon as it is known, and not only once all are.
    pub is_live: bool,
    /// The same as in the options with which the goal was asked.
    pub limit: Option<usize>,
    pub engine: Engine,
}

/// Gives explanations one by one, so that they need not all be in memory together.
pub(crate) struct ExplanationStream<'a> {
    state: &'a mut GoalState,
    listing: Listing,
}

/// An explanation that a stream has given.
#[derive(Clone, Copy)]
pub(crate) struct ListedExplanation<'a> {
    pub state: &'a GoalState,
    /// Its place in the list, from 1.
    pub number: usize,
    pub groups: &'a [GroupId],
}

/// Runs the search as far as it must go before the first explanation can be given.
pub(crate) fn explain<'a>(
    state: &'a mut GoalState,
    request: &ExplainRequest,
    budget: &mut Budget,
) -> Result<ExplanationStream<'a>, Refusal> {
    let listing = match request.order {
        Some(order) => {
            let weighting = state.weighting(order)?;
            if request.is_live || request.limit.is_some() {
                Listing::ranked(state, weighting, request.engine)
            } else {
                // All are wanted, so a search for just the best would be wasted.
                state.finish(budget);
                Listing::ranked(state, weighting, Engine::Sat)
            }
        }
        None if request.is_live => Listing::live(state),
        None => {
            state.finish(budget);
            Listing::found(state)
        }
    };
    Ok(ExplanationStream { state, listing })
}

/// The explanations that have been found so far, smallest first.
pub(crate) fn found_explanations(state: &mut GoalState) -> ExplanationStream<'_> {
    let listing = Listing::found(state);
    ExplanationStream { state, listing }
}

/// The best `limit` explanations. The search for all of them is left as it is.
pub(crate) fn best_explanations(
    state: &mut GoalState,
    order: Order,
    limit: usize,
) -> Result<ExplanationStream<'_>, Refusal> {
    let listing = Listing::ranked_without_stepping(state, state.weighting(order)?, limit);
    Ok(ExplanationStream { state, listing })
}

/// One of the explanations that have been found so far, counted from 0.
pub(crate) fn nth_explanation(state: &GoalState, index: usize) -> Option<Vec<GroupId>> {
    state.found.window(&index.into(), 1).pop()
}

impl ExplanationStream<'_> {
    pub fn state(&self) -> &GoalState {
        self.state
    }

    /// Ends the list after this many, as too long to be given whole.
    pub fn at_most(self, count: usize) -> Self {
        Self { listing: self.listing.at_most(count), ..self }
    }

    pub fn next(&mut self, budget: &mut Budget) -> Option<ListedExplanation<'_>> {
        let number = self.listing.given + 1;
        let groups = self.listing.next(self.state, budget)?;
        Some(ListedExplanation { state: self.state, number, groups })
    }

    /// Whether those given are all there are. `None` until the stream has ended.
    pub fn end(&self) -> Option<Completeness> {
        self.listing.end
    }

    /// For a stream that has ended.
    pub fn summary(&self) -> ListSummary {
        let state = &*self.state;
        // A compiled diagram holds every explanation, even if the list stops at a limit.
        let knows_all = state.end.is_some_and(|end| {
            let lacks_proofs =
                matches!(end.main_cause(), Some(Incompleteness::Bound | Incompleteness::Skipped));
            end.is_complete() || state.method != Method::Sat && !lacks_proofs
        });
        ListSummary {
            listed: self.listing.given.into(),
            total: knows_all.then(|| state.found.count()),
            completeness: self.listing.end.unwrap_or(StopReason::Cancelled.into()),
        }
    }
}

impl<'a> ListedExplanation<'a> {
    pub fn statements(self) -> impl ExactSizeIterator<Item = StatementId> + Clone + 'a {
        self.state.statements(self.groups)
    }

    /// The sum of its statements' weights.
    pub fn cost(self) -> Number {
        cost(self.state.program(), self.statements())
    }

    pub fn derivation(self) -> Derivation {
        self.state.backend.prove(self.groups)
    }

    /// Whether the search goes on, so that the next one may be long in coming.
    pub fn is_live(self) -> bool {
        self.state.end.is_none()
    }
}
