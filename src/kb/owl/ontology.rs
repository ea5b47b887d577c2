//! The statements of a knowledge base that are axioms.

use std::sync::Arc;

use super::axiom::Axiom;
use super::entity::Name;
use super::vocabulary::Vocabulary;
use crate::kb::StatementId;

#[derive(Clone)]
pub(crate) struct StatedAxiom {
    pub statement: StatementId,
    pub axiom: Axiom,
}

#[derive(Clone, Default)]
pub(crate) struct Ontology {
    pub vocabulary: Arc<Vocabulary>,
    /// Sorted by statement. An assertion that is one atom is here, and is a fact of the knowledge base as
    /// well.
    pub axioms: Vec<StatedAxiom>,
    /// The named classes that are declared or used, each once, without `owl:Thing` and `owl:Nothing`.
    pub classes: Vec<Name>,
    /// The individuals that are declared, and that no statement names. They too are in `owl:Thing`.
    pub unused_individuals: Vec<Name>,
}

impl Ontology {
    /// The index of a statement in `axioms`, or `None` if it is no axiom.
    pub fn position(&self, statement: StatementId) -> Option<usize> {
        self.axioms.binary_search_by_key(&statement, |stated| stated.statement).ok()
    }

    pub fn axiom(&self, statement: StatementId) -> Option<&Axiom> {
        self.position(statement).map(|index| &self.axioms[index].axiom)
    }
}
