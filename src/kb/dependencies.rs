//! The predicate dependency graph: which predicates rest on which.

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

    pub fn has_any(&self, atoms: &[Atom]) -> bool {
        atoms.iter().any(|atom| self.has(atom.predicate))
    }

    pub fn bears_on(&self, body: &Body) -> bool {
        self.has_any(&body.atoms) || self.has_any(&body.negated)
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
        predicates.into_iter().for_each(|predicate| set.insert(predicate));
        set
    }
}

impl Rule {
    pub fn heads_of(&self) -> impl Iterator<Item = PredicateId> + Clone {
        self.heads.iter().map(|head| head.predicate)
    }

    /// The predicates of its body, negated or not.
    pub fn premises_of(&self) -> impl Iterator<Item = PredicateId> + Clone {
        self.body.atoms.iter().chain(&self.body.negated).map(|atom| atom.predicate)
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
        let before = Lists::grouped(self.predicate_count, arcs.iter().copied()).reached(starts.iter());
        Predicates(before.values().iter().map(Option::is_some).collect())
    }

    /// These predicates, and all that rest on them.
    pub fn downstream(&self, starts: &Predicates) -> Predicates {
        self.closure(&self.arcs(), starts)
    }

    /// These predicates, and all on which they rest.
    pub fn upstream(&self, starts: &Predicates) -> Predicates {
        self.closure(
            &self.arcs().into_iter().map(|(premise, head)| (head, premise)).collect::<Vec<_>>(),
            starts,
        )
    }

    /// The predicates whose facts may differ from case to case.
    pub fn resting_on_cases(&self) -> Predicates {
        self.resting_on_cases_of(&|_| true)
    }

    pub fn resting_on_cases_of(&self, is_there: &dyn Fn(&Rule) -> bool) -> Predicates {
        let disjunctive = self.rules.iter().filter(|rule| rule.is_disjunctive() && is_there(rule));
        let starts: Predicates = disjunctive.flat_map(Rule::heads_of).collect();
        if starts.is_empty() { starts } else { self.downstream(&starts) }
    }

    /// The predicates that can lose a fact when a statement is added.
    pub fn resting_on_negation(&self) -> Predicates {
        let negating = self.rules.iter().filter(|rule| !rule.body.negated.is_empty());
        self.downstream(&negating.flat_map(Rule::heads_of).collect())
    }
}
