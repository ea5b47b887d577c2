//! The rules that the chase runs: those of a knowledge base, and those that passes add to them.
//!
//! A [`KnowledgeBase`] never changes once it is read. All that reasoning adds goes into a [`Program`]:
//! the rules of equality and of an ontology's axioms, their helper predicates, and the nulls and numbers
//! that the chase invents. A program extends the tables of its knowledge base, so every id of that means
//! the same here. Clones share each table until they add to it, so every goal can have its own program.

mod classes;
mod equality;
mod goal;
mod positions;
mod print;
mod strata;

use std::sync::Arc;

pub(crate) use classes::{Class, classes, termination};
pub(crate) use strata::{Growth, Strata, negates_disjunction};

use crate::base::{CopyOnWrite, IdVec, Names};
use crate::kb::{
    ASIDE, ConstantId, Constants, DependencyGraph, Diagnostic, EQUALS, KnowledgeBase, PredicateId, Rule,
    RuleId, WordId,
};

/// Its negation is stratified, and no rule negates what rests on a disjunction.
#[derive(Clone, Default)]
pub(crate) struct Program {
    pub kb: Arc<KnowledgeBase>,
    pub predicates: CopyOnWrite<Names<PredicateId>>,
    pub arities: CopyOnWrite<IdVec<PredicateId, usize>>,
    pub constants: CopyOnWrite<Constants>,
    pub words: CopyOnWrite<Names<WordId>>,
    /// The stated rules, then those that passes have added.
    pub rules: CopyOnWrite<IdVec<RuleId, Rule>>,
    /// `None` for positive Datalog, which has one stratum and always ends.
    strata: Option<Arc<Strata>>,
}

impl Program {
    /// The stated rules, with those of equality if it is used. The error is a rule whose negation has no meaning.
    pub fn new(kb: KnowledgeBase) -> Result<Self, Diagnostic> {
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

    /// Puts these after the stated rules, in place of any that were there, and applies the equality pass to all.
    pub fn set_implied_rules(&mut self, implied: Vec<Rule>) -> Result<(), Diagnostic> {
        self.rules = self.kb.rules.clone();
        implied.into_iter().for_each(|rule| _ = self.rules.push(rule));
        let is_positive_datalog = self.predicates.find(EQUALS).is_none()
            && self.kb.ontology().is_none()
            && self.rules.values().iter().all(Rule::is_plain);
        if !is_positive_datalog {
            equality::add_rules(self)?;
            self.strata = Some(Arc::new(Strata::new(self)?));
        }
        Ok(())
    }

    /// `None` for positive Datalog.
    pub fn strata(&self) -> Option<&Strata> {
        self.strata.as_deref()
    }

    pub fn has_negation(&self) -> bool {
        self.strata().is_some_and(|strata| strata.rules.len() > 1)
    }

    pub fn dependency_graph(&self) -> DependencyGraph<'_> {
        DependencyGraph { rules: self.rules.values(), predicate_count: self.predicates.len() }
    }

    /// The predicate of this name, which is made if there is none.
    pub fn predicate(&mut self, name: &str, arity: usize) -> PredicateId {
        self.predicates.find(name).unwrap_or_else(|| {
            self.predicates.intern(name);
            self.arities.push(arity)
        })
    }

    /// The predicate of a class or a property, which is made if there is none.
    pub fn entity(&mut self, name: &str, arity: usize) -> PredicateId {
        let predicate = self.predicate(name, arity);
        if self.arities[predicate] == arity {
            predicate
        } else {
            self.predicate(&format!("{name}{ASIDE}{arity}"), arity)
        }
    }

    /// The constant that prints as `text`, which is made if there is none.
    pub fn constant(&mut self, text: &str) -> ConstantId {
        self.constants.find(text).unwrap_or_else(|| self.constants.intern(text))
    }

    /// The name of a variable that has none.
    pub fn blank(&mut self) -> WordId {
        self.words.intern("_").0
    }
}
