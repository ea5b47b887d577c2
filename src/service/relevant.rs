//! Which statements are traced from a goal, which are in some explanation, and which in every one.

use crate::backend::GoalState;
use crate::base::{Budget, Completeness};
use crate::kb::StatementId;
use crate::mus::Method;

/// Each list is sorted, and includes the next. Background statements are in none.
pub(crate) struct RelevanceReport {
    /// In some proof.
    pub traced: Vec<StatementId>,
    /// In some explanation. Unless the report is complete, there may be more of these and of `necessary`.
    pub relevant: Vec<StatementId>,
    /// In every explanation.
    pub necessary: Vec<StatementId>,
    pub method: Method,
    pub completeness: Completeness,
}

pub(crate) fn relevant(state: &mut GoalState, budget: &mut Budget) -> RelevanceReport {
    let relevance = state.relevance(budget);
    RelevanceReport {
        traced: relevance.traced,
        relevant: relevance.relevant,
        necessary: relevance.necessary,
        method: state.method,
        completeness: relevance.completeness,
    }
}

impl RelevanceReport {
    /// In some explanations, but not in all.
    pub fn only_relevant(&self) -> Vec<StatementId> {
        difference(&self.relevant, &self.necessary)
    }

    /// In some proof, but in no explanation.
    pub fn only_traced(&self) -> Vec<StatementId> {
        difference(&self.traced, &self.relevant)
    }
}

fn difference(all: &[StatementId], removed: &[StatementId]) -> Vec<StatementId> {
    all.iter().copied().filter(|statement| removed.binary_search(statement).is_err()).collect()
}
