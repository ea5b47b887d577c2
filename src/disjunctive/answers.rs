//! The certain answers to a query: the rows for which it holds in every case.
//!
//! The candidates come from one model. Each is tested, and every countermodel that a test finds rules out the
//! candidates that are false in it.

use super::clauses::variable_of;
use super::decider::Decider;
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::graph::AtomId;
use crate::kb::{ConstantId, Value};
use crate::program::Program;

impl Decider {
    /// The answers that are not known yet, and why there may be more. Their values are added to the program's constants.
    pub fn answers(
        &mut self,
        program: &mut Program,
        is_known: &dyn Fn(&[ConstantId]) -> bool,
        budget: &mut Budget,
    ) -> Result<(Vec<Vec<ConstantId>>, Completeness), StopReason> {
        if self.is_inconsistent(budget)? {
            return Ok((Vec::new(), Incompleteness::Inconsistent.into()));
        }
        let mut candidates = self.answer_atoms().to_vec();
        candidates.retain(|&atom| {
            self.has_only_names(atom)
                && self.is_in_last_model(atom)
                && !is_known(&self.export_row(atom, program))
        });
        let mut rows = Vec::new();
        while let Some(atom) = candidates.pop() {
            let earlier_incompleteness = self.incompleteness.take();
            match self.refute(&|_| false, Some(atom), budget) {
                Ok(Some(_)) => rows.push(self.export_row(atom, program)),
                Ok(None) if self.incompleteness.is_none() => {
                    candidates.retain(|&other| self.is_in_last_model(other))
                }
                Ok(None) => {}
                Err(reason) => return Ok((rows, reason.into())),
            }
            self.incompleteness = earlier_incompleteness.or(self.incompleteness);
        }
        Ok((rows, self.incompleteness.into()))
    }

    /// Whether no argument of an atom is a null or an anonymous individual.
    fn has_only_names(&self, atom: AtomId) -> bool {
        let constants = &self.chase.theory.constants;
        let mut values = self.chase.atoms.arguments(atom).iter().map(|&constant| constants.value(constant));
        values.all(|value| !value.is_anonymous() && !matches!(value, Value::Placeholder(_)))
    }

    /// An atom's arguments as constants of the program, which lacks those that the chase has computed.
    fn export_row(&self, atom: AtomId, program: &mut Program) -> Vec<ConstantId> {
        let constants = &self.chase.theory.constants;
        self.chase.atoms.arguments(atom).iter().map(|&value| program.constant(&constants[value])).collect()
    }

    fn is_in_last_model(&self, atom: AtomId) -> bool {
        match &self.model {
            Some(model) => model[variable_of(atom)],
            None => self.chase.atoms.holds(atom),
        }
    }
}
