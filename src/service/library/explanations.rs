//! The search for explanations as an iterator, and their proofs.

use std::marker::PhantomData;

use crate::backend::{GoalState, Listing, Session, named};
use crate::base::{Budget, Completeness, Outcome};
use crate::service::proof::{Proof, ProofStep};

/// A set of statements that entails the goal, and from which none can be dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The statements' ids, in source order.
    pub statements: Vec<String>,
}

/// One step of a proof: a stated fact, or one application of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The atom that this step establishes.
    pub fact: String,
    /// The id of the fact or the rule. Empty for a step that logic supplies, such as putting equals for equals.
    pub statement: String,
    /// The positions of earlier steps, one for each atom of the rule's body.
    pub premises: Vec<usize>,
    /// The rule's named variables, each with its value.
    pub substitution: Vec<(String, String)>,
    /// The rule's negated atoms, which hold nowhere in the knowledge base.
    pub assumptions: Vec<String>,
}

/// A running search. It yields each explanation once, in any order.
pub struct Explanations<'a> {
    session: PhantomData<&'a Session>,
    state: GoalState,
    listing: Listing,
    budget: Budget,
}

impl Explanations<'_> {
    pub(super) fn new(state: GoalState, listing: Listing, budget: Budget) -> Self {
        Self { session: PhantomData, state, listing, budget }
    }

    /// Whether the goal follows. `None` if a limit on time, memory or depth left that unknown.
    pub fn entailed(&self) -> Option<bool> {
        self.state.entailed
    }

    /// Why the search ended. `None` while it has not.
    pub fn outcome(&self) -> Option<Outcome> {
        self.listing.end.map(Completeness::outcome)
    }

    /// A proof of the goal from the explanation's statements and the background, premises first.
    /// It is empty if those statements do not entail the goal.
    pub fn proof(&mut self, explanation: &Explanation) -> Vec<Step> {
        let state = &self.state;
        let statements = named(state.program(), &explanation.statements).into_iter().flatten();
        let groups: Vec<_> = statements.filter_map(|statement| state.cnf.group(statement)).collect();
        let derivation = state.backend.prove(&groups);
        let public_step = |step: ProofStep| Step {
            fact: step.fact,
            statement: step.statement.map_or("", |statement| state.kb().id(statement)).to_owned(),
            premises: step.premises,
            substitution: step.substitution,
            assumptions: step.assumptions,
        };
        Proof::new(state, &derivation).steps().map(public_step).collect()
    }
}

impl Iterator for Explanations<'_> {
    type Item = Explanation;

    fn next(&mut self) -> Option<Explanation> {
        let groups = self.listing.next(&mut self.state, &mut self.budget)?;
        let ids = self.state.statements(groups).map(|statement| self.state.kb().id(statement).to_owned());
        Some(Explanation { statements: ids.collect() })
    }
}
