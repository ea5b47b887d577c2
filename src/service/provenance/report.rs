//! The request for a goal's provenance, and the report of it.

use num_bigint::BigUint;

use super::value::{Polynomial, SemiringValue};
use crate::backend::GoalState;
use crate::base::Completeness;
use crate::graph::{EdgeId, Inference};
use crate::kb::StatementId;
use crate::service::probability::Sensitivity;
use crate::service::semiring_kind::SemiringKind;

#[derive(Clone, Copy)]
pub(crate) struct ProvenanceRequest {
    pub semiring: SemiringKind,
    /// Without one, all terms are given unless there are far too many.
    pub max_terms: Option<usize>,
}

pub(crate) struct ProvenanceReport {
    pub semiring: SemiringKind,
    /// `None` if the work was stopped.
    pub value: Option<SemiringValue>,
    pub(super) atom_values: Vec<SemiringValue>,
    /// How many terms the value has in all, if that is known and finite.
    pub term_count: Option<BigUint>,
    /// If there are infinitely many proof trees: steps that go round, each with the fact of the next as a premise.
    pub cycle: Vec<RuleUse>,
    /// If the value is an infinite count: the first terms of `how`.
    pub smallest_trees: Option<Polynomial>,
    /// Under `probability`: what the value is conditional on, and how it depends on each statement.
    pub evidence: Vec<String>,
    pub sensitivities: Vec<Sensitivity>,
    pub completeness: Completeness,
}

impl ProvenanceReport {
    pub(super) fn empty(semiring: SemiringKind) -> Self {
        Self {
            semiring,
            value: None,
            atom_values: Vec::new(),
            term_count: None,
            cycle: Vec::new(),
            smallest_trees: None,
            evidence: Vec::new(),
            sensitivities: Vec::new(),
            completeness: Completeness::COMPLETE,
        }
    }

    /// The terms that the report lists: those of the value, or the smallest proof trees of an infinite count.
    pub fn listed_terms(&self) -> Option<&Polynomial> {
        self.smallest_trees.as_ref().or_else(|| self.value.as_ref()?.polynomial())
    }
}

/// One step of a proof tree or a cycle.
pub(crate) struct RuleUse {
    pub edge: EdgeId,
    /// How many steps are above it in its tree.
    pub depth: usize,
    /// What it derives.
    pub fact: String,
    /// `None` for a step that logic supplies.
    pub statement: Option<StatementId>,
    pub inference: Inference,
}

impl RuleUse {
    pub(super) fn new(state: &GoalState, edge: EdgeId, depth: usize) -> Self {
        let graph = state.graph();
        Self {
            edge,
            depth,
            fact: state.materialization.text(graph.edge(edge).head),
            statement: graph.edge(edge).statement,
            inference: graph.inference(state.program(), edge),
        }
    }
}
