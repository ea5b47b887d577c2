//! The trigger behind an edge: its rule, and the values of that rule's variables, which its atoms give back.

use super::{AtomId, Edge, EdgeId, Graph};
use crate::base::Id;
use crate::kb::{Atom, Body, ConstantId, EQUALS, Kind, Rule, Term};
use crate::program::Program;

/// A value for each variable of a rule or a goal that has one.
pub(crate) type Values = Vec<Option<ConstantId>>;

impl Graph {
    /// The values under which a body's atoms are these, with those that it computes.
    pub fn values(
        &self,
        program: &Program,
        body: &Body,
        variables: usize,
        atoms: &[AtomId],
    ) -> Option<Values> {
        let mut values = vec![None; variables];
        let fits = |(pattern, &atom): (&Atom, _)| self.fits(pattern, atom, &mut values);
        if body.atoms.len() != atoms.len() || !body.atoms.iter().zip(atoms).all(fits) {
            return None;
        }
        while let Some((target, expression)) =
            body.comparisons.iter().find_map(|test| test.assignment(&|own| values[own.index()].is_some()))
        {
            let value = program
                .constants
                .evaluate(expression, &|term: Term| term.under(&values).expect("it is bound"));
            values[target.index()] = Some(program.constants.known(&value.ok()?)?);
        }
        Some(values)
    }

    fn fits(&self, pattern: &Atom, atom: AtomId, values: &mut Values) -> bool {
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
            self.fits(pattern, head, &mut values).then_some((rule, values))
        })
    }

    pub fn is_stated(&self, program: &Program, edge: EdgeId) -> bool {
        self.body(edge).is_empty()
            && self.edge(edge).statement.is_some_and(|id| program.kb.kind(id) == Kind::Fact)
    }

    /// The words before an edge's statement or, if it has none, in place of one.
    pub fn manner(&self, program: &Program, edge: EdgeId) -> &str {
        if let Some(label) = self.step(edge) {
            return &label.manner;
        }
        let is_equality = |&atom: &AtomId| &program.predicates[self.atoms.predicate(atom)] == EQUALS;
        match (self.edge(edge).statement, self.body(edge)) {
            _ if self.is_stated(program, edge) => "stated in",
            (Some(_), _) => "by",
            (_, [only]) if is_equality(only) => "since different constants cannot be equal",
            (_, [_, second]) if is_equality(second) => "by putting equals for equals",
            _ if program.kb.ontology().is_some() => "by logic alone",
            _ => "as an instance",
        }
    }

    /// The negated atoms that an edge takes not to hold, as text.
    pub fn assumptions(&self, program: &Program, edge: EdgeId) -> Vec<String> {
        if let Some(label) = self.step(edge) {
            return label.assumptions.clone();
        }
        let Some((rule, values)) = program.has_negation().then(|| self.trigger(program, edge)).flatten()
        else {
            return Vec::new();
        };
        rule.body.negated.iter().map(|atom| program.pattern_text(rule, atom, &values)).collect()
    }
}
