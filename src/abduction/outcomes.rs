//! The two searches, with their ends told as the `Outcome` that the why-not service reports.

use super::background::BackgroundTheory;
use super::failed_derivations::{UnfoldingLimits, failed_derivations};
use super::finding::Line;
use super::search::HypothesisSearch;
use super::wording::Hypothesis;
use crate::base::{Budget, Outcome};
use crate::kb::{Predicates, Rule};

pub(crate) fn obstacles(
    background: &mut BackgroundTheory,
    goal: &Rule,
    (max_depth, max_lines): (usize, usize),
    budget: &mut Budget,
) -> (Vec<Line>, Outcome) {
    let (lines, completeness) =
        failed_derivations(background, goal, UnfoldingLimits { max_depth, max_lines }, budget);
    (lines, completeness.outcome())
}

pub(crate) struct Abduction(HypothesisSearch);

impl Abduction {
    pub fn new(background: &mut BackgroundTheory, goal: Rule, abducibles: Predicates) -> Self {
        Self(HypothesisSearch::new(background, goal, abducibles))
    }

    pub fn is_exhausted(&self) -> bool {
        self.0.is_exhausted()
    }

    pub fn next(
        &mut self,
        background: &mut BackgroundTheory,
        budget: &mut Budget,
    ) -> Result<Hypothesis, Outcome> {
        self.0.next(background, budget)?.ok_or(self.0.completeness().outcome())
    }
}
