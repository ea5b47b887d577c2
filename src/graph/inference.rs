//! The kind of inference that an edge stands for.

use super::atoms::AtomId;
use super::edges::EdgeId;
use super::hypergraph::Graph;
use super::label::StepLabel;
use crate::kb::{EQUALS, Kind};
use crate::program::Program;

#[derive(Clone, Copy)]
pub(crate) enum Inference<'a> {
    /// Its statement is a fact.
    Stated,
    /// Its statement is a rule or an axiom.
    Derived,
    /// Two different constants are equal, which gives `false`.
    Clash,
    /// A null is replaced by a value that it equals.
    Replacement,
    /// It holds in every ontology.
    Tautology,
    /// Atoms of the chase are an instance of a conjunction that query rewriting made.
    Instance,
    /// A step of a proof by cases.
    Labelled(&'a StepLabel),
}

impl Graph {
    pub fn is_stated(&self, program: &Program, edge: EdgeId) -> bool {
        self.body(edge).is_empty()
            && self.edge(edge).statement.is_some_and(|id| program.kb.kind(id) == Kind::Fact)
    }

    pub fn inference(&self, program: &Program, edge: EdgeId) -> Inference<'_> {
        if let Some(label) = self.step(edge) {
            return Inference::Labelled(label);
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
