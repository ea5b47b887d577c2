//! The predicate dependency graph: which predicates depend on which.

use super::{Atom, Body, PredicateId, Rule};
use crate::base::{Id, IdVec, Lists};

/// A set of predicates.
#[derive(Clone, Default)]
pub(crate) struct PredicateSet(IdVec<PredicateId, bool>);

impl PredicateSet {
    #[inline]
    pub fn contains(&self, predicate: PredicateId) -> bool {
        self.0.get(predicate) == Some(&true)
    }

    pub fn contains_any<'a>(&self, atoms: impl IntoIterator<Item = &'a Atom>) -> bool {
        atoms.into_iter().any(|atom| self.contains(atom.predicate))
    }

    /// Whether the body has an atom of one of them, negated or not.
    pub fn occurs_in(&self, body: &Body) -> bool {
        self.contains_any(body.all_atoms())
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

impl FromIterator<PredicateId> for PredicateSet {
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
            Rule::body_predicates(rule)
                .flat_map(move |premise| rule.head_predicates().map(move |head| (premise, head)))
        };
        self.rules.iter().flat_map(arcs_of).collect()
    }

    fn closure(&self, arcs: &[(PredicateId, PredicateId)], starts: &PredicateSet) -> PredicateSet {
        let predecessors =
            Lists::grouped(self.predicate_count, arcs.iter().copied()).breadth_first_tree(starts.iter());
        PredicateSet(predecessors.values().iter().map(Option::is_some).collect())
    }

    /// These predicates, and all that depend on them.
    pub fn downstream(&self, starts: &PredicateSet) -> PredicateSet {
        self.closure(&self.arcs(), starts)
    }

    /// These predicates, and all on which they depend.
    pub fn upstream(&self, starts: &PredicateSet) -> PredicateSet {
        self.closure(
            &self.arcs().into_iter().map(|(premise, head)| (head, premise)).collect::<Vec<_>>(),
            starts,
        )
    }

    /// The predicates that depend on a disjunction, so that their facts may differ from case to case.
    pub fn depending_on_disjunction(&self) -> PredicateSet {
        self.depending_on_present_disjunction(&|_| true)
    }

    /// The same, counting only the disjunctive rules that are present.
    pub fn depending_on_present_disjunction(&self, is_present: &dyn Fn(&Rule) -> bool) -> PredicateSet {
        let disjunctive = self.rules.iter().filter(|rule| rule.is_disjunctive() && is_present(rule));
        let starts: PredicateSet = disjunctive.flat_map(Rule::head_predicates).collect();
        if starts.is_empty() { starts } else { self.downstream(&starts) }
    }

    /// The predicates that can lose a fact when a statement is added.
    pub fn depending_on_negation(&self) -> PredicateSet {
        let negating = self.rules.iter().filter(|rule| rule.body.has_negation());
        self.downstream(&negating.flat_map(Rule::head_predicates).collect())
    }
}
