//! The predicate dependency graph: which predicates depend on which.

use super::{Atom, Body, PredicateId, Rule};
use crate::base::{Id, IdVec, Lists};

/// A set of predicates.
#[derive(Clone, Default)]
pub(crate) struct Predicates(IdVec<PredicateId, bool>);

impl Predicates {
    #[inline]
    pub fn has(&self, predicate: PredicateId) -> bool {
        self.0.get(predicate) == Some(&true)
    }

    pub fn has_any<'a>(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> bool {
        atoms.into_iter().any(|atom| self.has(atom.predicate))
    }

    /// Whether the body has an atom of one of them, negated or not.
    pub fn bears_on(&self, body: &Body) -> bool {
        self.has_any(body.all_atoms())
    }

    pub fn is_empty(&self) -> bool {
        !self.0.values().contains(&true)
    }

    pub fn insert(&mut self, predicate: PredicateId) {
        while self.0.len() <= predicate.index() {
            self.0.push(false);
        }
        self.0[predicate] = true;
    }

    pub fn iter(&self) -> impl Iterator<Item = PredicateId> {
        self.0.ids().filter(|&predicate| self.0[predicate])
    }
}

impl FromIterator<PredicateId> for Predicates {
    fn from_iter<T: IntoIterator<Item = PredicateId>>(predicates: T) -> Self {
        let mut set = Self::default();
        for predicate in predicates {
            set.insert(predicate);
        }
        set
    }
}

/// An arc leads from each predicate in the body of a rule to each in its head.
#[derive(Clone, Copy)]
pub(crate) struct DependencyGraph<'a> {
    pub rules: &'a [Rule],
    pub predicate_count: usize,
}

impl DependencyGraph<'_> {
    pub fn arcs(&self) -> Vec<(PredicateId, PredicateId)> {
        let arcs_of = |rule| {
            Rule::premises_of(rule).flat_map(move |premise| rule.heads_of().map(move |head| (premise, head)))
        };
        self.rules.iter().flat_map(arcs_of).collect()
    }

    fn closure(&self, arcs: &[(PredicateId, PredicateId)], starts: &Predicates) -> Predicates {
        let predecessors = Lists::grouped(self.predicate_count, arcs.iter().copied()).reached(starts.iter());
        Predicates(predecessors.values().iter().map(Option::is_some).collect())
    }

    /// These predicates, and all that depend on them.
    pub fn downstream(&self, starts: &Predicates) -> Predicates {
        self.closure(&self.arcs(), starts)
    }

    /// These predicates, and all on which they depend.
    pub fn upstream(&self, starts: &Predicates) -> Predicates {
        self.closure(
            &self.arcs().into_iter().map(|(premise, head)| (head, premise)).collect::<Vec<_>>(),
            starts,
        )
    }

    /// The predicates that depend on a disjunction, so that their facts may differ from case to case.
    pub fn resting_on_cases(&self) -> Predicates {
        self.resting_on_cases_of(&|_| true)
    }

    /// The same, counting only the disjunctive rules that are present.
    pub fn resting_on_cases_of(&self, is_present: &dyn Fn(&Rule) -> bool) -> Predicates {
        let disjunctive = self.rules.iter().filter(|rule| rule.is_disjunctive() && is_present(rule));
        let starts: Predicates = disjunctive.flat_map(Rule::heads_of).collect();
        if starts.is_empty() { starts } else { self.downstream(&starts) }
    }

    /// The predicates that can lose a fact when a statement is added.
    pub fn resting_on_negation(&self) -> Predicates {
        let negating = self.rules.iter().filter(|rule| rule.body.has_negation());
        self.downstream(&negating.flat_map(Rule::heads_of).collect())
    }
}
