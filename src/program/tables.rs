//! A program's rules and symbol tables.

use std::sync::Arc;

use super::strata::Strata;
use crate::base::{CopyOnWrite, IdVec, StringInterner};
use crate::kb::{
    ConstantId, Constants, DependencyGraph, HIDDEN_SUFFIX, KnowledgeBase, PredicateId, Rule, RuleId, WordId,
};

/// Its negation is stratified, and no rule negates what depends on a disjunction.
#[derive(Clone, Default)]
pub(crate) struct Program {
    pub kb: Arc<KnowledgeBase>,
    pub predicates: CopyOnWrite<StringInterner<PredicateId>>,
    pub arities: CopyOnWrite<IdVec<PredicateId, usize>>,
    pub constants: CopyOnWrite<Constants>,
    pub words: CopyOnWrite<StringInterner<WordId>>,
    /// The stated rules, then those that passes have added.
    pub rules: CopyOnWrite<IdVec<RuleId, Rule>>,
    /// `None` for positive Datalog, which has one stratum and always ends.
    pub(super) strata: Option<Arc<Strata>>,
}

impl Program {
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
            self.predicate(&format!("{name}{HIDDEN_SUFFIX}{arity}"), arity)
        }
    }

    /// The constant that prints as `text`, which is made if there is none.
    pub fn constant(&mut self, text: &str) -> ConstantId {
        self.constants.find(text).unwrap_or_else(|| self.constants.intern(text))
    }

    /// The name of an anonymous variable.
    pub fn anonymous_variable(&mut self) -> WordId {
        self.words.intern("_").0
    }
}
