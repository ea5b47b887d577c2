//! Makes a program of a knowledge base: adds the rules of equality, and stratifies.

use std::sync::Arc;

use super::equality::{add_equality_rules, refuse_negated_nulls};
use super::strata::Strata;
use super::stratification::stratify;
use super::tables::Program;
use crate::base::{CopyOnWrite, IdVec};
use crate::kb::{Diagnostic, EQUALS, KnowledgeBase, Rule, StatementId};

impl Program {
    /// The stated rules, with those of equality if it is used. The error is a rule whose negation has no meaning.
    pub fn new(mut kb: KnowledgeBase) -> Result<Self, Diagnostic> {
        kb.predicates.share();
        kb.arities.share();
        kb.constants.share();
        kb.words.share();
        kb.rules.share();

        let mut program = Self {
            predicates: kb.predicates.clone(),
            arities: kb.arities.clone(),
            constants: kb.constants.clone(),
            words: kb.words.clone(),
            rules: CopyOnWrite::default(),
            strata: None,
            kb: Arc::new(kb),
        };
        program.set_implied_rules(Vec::new())?;
        Ok(program)
    }

    /// The program of the same knowledge base with these statements deleted. Statements keep their ids.
    pub fn without(&self, is_omitted: &dyn Fn(StatementId) -> bool) -> Self {
        Self::new(self.kb.without(is_omitted))
            .expect("negation that has a meaning keeps it among fewer rules")
    }

    /// Spares from the bounds each rule that could feed on itself only by way of these statements. The program is then
    /// fit only for a chase from which they are absent.
    pub fn lift_bounds_without(&mut self, is_absent: &dyn Fn(StatementId) -> bool) {
        let Some(strata) = self.strata() else { return };
        let is_present = |rule: &&Rule| !rule.statement.is_some_and(is_absent);
        let present: IdVec<_, _> = self.rules.values().iter().filter(is_present).cloned().collect();
        let Ok(of_present) = stratify(&Self { rules: present.into(), ..self.clone() }) else { return };
        let mut growth = of_present.growth.values().iter().copied();
        let growth_of =
            |(id, rule)| if is_present(&rule) { growth.next() } else { None }.unwrap_or(strata.growth[id]);
        let growth = self.rules.iter().map(growth_of).collect();
        self.strata = Some(Arc::new(Strata { rules: strata.rules.clone(), growth }));
    }

    /// Puts these after the stated rules, in place of any that were there, and applies the equality pass to all.
    pub fn set_implied_rules(&mut self, implied: Vec<Rule>) -> Result<(), Diagnostic> {
        self.rules = self.kb.rules.clone();
        for rule in implied {
            self.rules.push(rule);
        }
        let is_positive_datalog = self.predicates.find(EQUALS).is_none()
            && self.kb.ontology().is_none()
            && self.rules.values().iter().all(Rule::is_plain);
        if !is_positive_datalog {
            refuse_negated_nulls(self)?;
            add_equality_rules(self);
            self.strata = Some(Arc::new(stratify(self)?));
        }
        Ok(())
    }
}
