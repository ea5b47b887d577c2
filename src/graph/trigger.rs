//! The trigger behind an edge: its rule, and the values of the rule's variables.
//!
//! An edge does not store the values. They are recovered by matching the rule against the edge's atoms.

use super::atoms::AtomId;
use super::edges::{Edge, EdgeId};
use super::hypergraph::Graph;
use crate::base::Id;
use crate::kb::{Atom, Body, ConstantId, EQUALS, Rule};
use crate::program::Program;

/// A value for each variable of a rule or a goal that has one.
pub(crate) type Values = Vec<Option<ConstantId>>;

impl Graph {
    /// The values under which a body's positive atoms are `atoms`, with those that its assignments compute.
    pub fn values(
        &self,
        program: &Program,
        body: &Body,
        variable_count: usize,
        atoms: &[AtomId],
    ) -> Option<Values> {
        let mut values = vec![None; variable_count];
        let unifies = |(pattern, &atom): (&Atom, _)| self.unify(pattern, atom, &mut values);
        if body.positive_atoms().count() != atoms.len() || !body.positive_atoms().zip(atoms).all(unifies) {
            return None;
        }
        while let Some((variable, expression)) = body.next_assignment(&values) {
            let result = expression.evaluate(&program.constants, &values).ok()?;
            values[variable.index()] = Some(result.find(&program.constants)?);
        }
        Some(values)
    }

    fn unify(&self, pattern: &Atom, atom: AtomId, values: &mut Values) -> bool {
        pattern.predicate == self.atoms.predicate(atom) && pattern.bind(self.atoms.arguments(atom), values)
    }

    /// `None` unless the edge applies a rule that the user wrote. A step of a rewriting mostly does not.
    pub fn trigger<'a>(&self, program: &'a Program, edge: EdgeId) -> Option<(&'a Rule, Values)> {
        let Edge { head, rule, .. } = self.edge(edge);
        let rule = program.kb.rules.get(rule?)?;
        let values = self.values(program, &rule.body, rule.variables.len(), self.body(edge))?;
        if &program.predicates[self.atoms.predicate(head)] == EQUALS {
            return Some((rule, values));
        }
        // The head gives the values of the existential variables.
        rule.heads.iter().find_map(|pattern| {
            let mut values = values.clone();
            self.unify(pattern, head, &mut values).then_some((rule, values))
        })
    }

    /// The negated atoms that an edge assumes not to hold, as text.
    pub fn assumptions(&self, program: &Program, edge: EdgeId) -> Vec<String> {
        if let Some(label) = self.step(edge) {
            return label.assumptions.clone();
        }
        if !program.has_negation() {
            return Vec::new();
        }
        let Some((rule, values)) = self.trigger(program, edge) else { return Vec::new() };
        rule.body.negated_atoms().map(|atom| program.pattern_text(rule, atom, &values)).collect()
    }
}
