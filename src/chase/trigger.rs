//! One match of a rule beyond positive Datalog: its negated atoms, its bounds and its nulls.

use super::bounds::Cut;
use super::join::{Join, find_negated};
use super::plan::{Plan, Query};
use super::run::Run;
use crate::base::{Id, StopReason};
use crate::kb::{Atom, ConstantId, RuleId, Term, VariableId};
use crate::program::Program;

impl Run<'_> {
    pub fn trigger(&mut self, id: RuleId, plan: &Plan) -> Result<(), StopReason> {
        let (rule, values) = (&self.program.rules[id], &self.join.values);
        if rule.sort.is_some_and(|(variable, is_null)| {
            self.program.constants.is_null(values[variable.index()]) != is_null
        }) {
            return Ok(());
        }
        find_negated(
            &mut self.relations,
            &self.graph.atoms,
            &rule.body,
            plan,
            values,
            &mut self.negated,
            self.budget,
        )?;
        if self.negated.iter().any(|&atom| self.certain.holds(atom)) {
            return Ok(());
        }
        if self.incomplete.has_any(&rule.body.negated) {
            self.bounds.cut(id, Cut::Negation);
        } else if self.settings.is_restricted && !rule.existentials.is_empty() {
            self.postponed.push_back((id, values.clone(), self.join.premises.clone()));
        } else {
            self.fire(id);
        }
        Ok(())
    }

    /// Invents the nulls of the trigger in hand and concludes, unless a bound forbids it.
    fn fire(&mut self, id: RuleId) {
        let frontier: Vec<ConstantId> =
            self.bounds.frontier(id).iter().map(|variable| self.join.values[variable.index()]).collect();
        if self.bounds.allows(self.program, id, &frontier, self.graph.edges.len()) {
            let Program { rules, constants, words, .. } = self.program;
            for &variable in &rules[id].existentials {
                let name = &words[rules[id].variables[variable.index()]];
                self.join.values[variable.index()] = constants.null(id, variable, name, &frontier);
            }
            self.conclude(id);
        }
    }

    /// Fires the oldest postponed trigger whose head does not hold yet, and says whether there was one.
    pub fn fire_postponed(&mut self) -> Result<bool, StopReason> {
        while let Some((id, values, premises)) = self.postponed.pop_front() {
            if !self.bounds.halts(id) && !self.is_replaced(id, &values)? && !self.is_satisfied(id, &values)? {
                (self.join.values, self.join.premises) = (values, premises);
                self.negated.clear();
                self.fire(id);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a trigger holds a null that has a senior equal, so that another trigger stands for it.
    fn is_replaced(&mut self, id: RuleId, values: &[ConstantId]) -> Result<bool, StopReason> {
        let Some(predicate) = self.equals else { return Ok(false) };
        for value in self.bounds.frontier(id).iter().map(|variable| values[variable.index()]) {
            let equality =
                Atom { predicate, terms: vec![Term::Constant(value), Term::Variable(VariableId::new(0))] };
            if self.program.constants.is_null(value)
                && !self.relations.instances(&self.graph.atoms, &equality, &[None], self.budget)?.is_empty()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_satisfied(&mut self, id: RuleId, values: &[ConstantId]) -> Result<bool, StopReason> {
        let rule = &self.program.rules[id];
        let bound = (0..values.len()).map(|at| !rule.existentials.contains(&VariableId::new(at))).collect();
        let plan = Plan::new(
            Query { atoms: &rule.heads, comparisons: &[], bound, first: None },
            None,
            &mut self.relations,
            self.budget,
        )?;
        self.relations.refresh(&plan, &self.graph.atoms, self.budget)?;
        let mut join = Join::default();
        join.start(&plan);
        join.values.copy_from_slice(values);
        join.next(&plan, &self.relations, &self.graph.atoms, &mut self.program.constants, self.budget)
    }
}
