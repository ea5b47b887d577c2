//! Tells which kind of inference an edge stands for.

use super::atoms::AtomId;
use super::edges::EdgeId;
use super::hypergraph::Graph;
use super::inference::Inference;
use crate::kb::{EQUALS, Kind};
use crate::program::Program;

impl Graph {
    pub fn is_stated(&self, program: &Program, edge: EdgeId) -> bool {
        self.body(edge).is_empty()
            && self.edge(edge).statement.is_some_and(|id| program.kb.kind(id) == Kind::Fact)
    }

    pub fn inference(&self, program: &Program, edge: EdgeId) -> Inference {
        if let Some(label) = self.step(edge) {
            return label.inference;
        }
        let is_equality = |&atom: &AtomId| &program.predicates[self.atoms.predicate(atom)] == EQUALS;
        match (self.edge(edge).statement, self.body(edge)) {
            _ if self.is_stated(program, edge) => Inference::Stated,
            (Some(_), _) => Inference::Derived,
            (None, [only]) if is_equality(only) => Inference::Clash,
            (None, [_, second]) if is_equality(second) => Inference::Replacement,
            (None, _) if program.kb.ontology().is_some() => Inference::Tautology,
            (None, _) => Inference::Instance,
        }
    }
}
