//! A rule. Its head may have several atoms, existential variables and disjuncts.

use super::body::Body;
use super::ids::{PredicateId, StatementId, VariableId, WordId};
use super::term::Atom;
use crate::base::Id;

#[derive(Clone, Debug, Default)]
pub(crate) struct Rule {
    /// `None` for a rule that logic itself supplies, such as that equals replace each other.
    pub statement: Option<StatementId>,
    pub heads: Vec<Atom>,
    /// Where in `heads` each disjunct after the first starts. Empty unless the rule is disjunctive.
    pub disjunct_starts: Vec<usize>,
    pub body: Body,
    /// The names of its variables, numbered in order of first use, the body first.
    pub variables: Vec<WordId>,
    /// The variables of the heads that stand for "some value".
    pub existentials: Vec<VariableId>,
    pub null_test: Option<NullTest>,
}

/// A condition on a variable that the rule language cannot express. The rules of equality and of `@top` have one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum NullTest {
    IsNull(VariableId),
    IsNotNull(VariableId),
}

impl NullTest {
    pub fn passes(self, is_null: impl FnOnce(VariableId) -> bool) -> bool {
        match self {
            Self::IsNull(variable) => is_null(variable),
            Self::IsNotNull(variable) => !is_null(variable),
        }
    }
}

impl Rule {
    /// Whether this is positive Datalog.
    pub fn is_plain(&self) -> bool {
        self.body.has_only_atoms()
            && self.existentials.is_empty()
            && self.null_test.is_none()
            && self.disjunct_starts.is_empty()
    }

    pub fn is_disjunctive(&self) -> bool {
        !self.disjunct_starts.is_empty()
    }

    /// The disjuncts of the head, of which most rules have one.
    pub fn disjuncts(&self) -> impl Iterator<Item = &[Atom]> {
        let starts = [0].into_iter().chain(self.disjunct_starts.iter().copied());
        let ends = self.disjunct_starts.iter().copied().chain([self.heads.len()]);
        starts.zip(ends).map(|(start, end)| &self.heads[start..end])
    }

    /// The existential variables of one disjunct.
    pub fn existentials_in(&self, case: &[Atom]) -> impl Iterator<Item = VariableId> {
        let is_used = |&variable: &VariableId| case.iter().any(|atom| atom.has_variable(variable));
        self.existentials.iter().copied().filter(is_used)
    }

    /// The variables that the heads take from the body, in order.
    pub fn frontier(&self) -> Vec<VariableId> {
        let is_in_head = |variable| self.heads.iter().any(|head| head.has_variable(variable));
        self.variable_ids()
            .filter(|&variable| !self.existentials.contains(&variable) && is_in_head(variable))
            .collect()
    }

    pub fn variable_ids(&self) -> impl Iterator<Item = VariableId> + use<> {
        (0..self.variables.len()).map(VariableId::new)
    }

    /// The predicates of its head.
    pub fn head_predicates(&self) -> impl Iterator<Item = PredicateId> + Clone {
        self.heads.iter().map(|head| head.predicate)
    }

    /// The predicates of its body, negated or not.
    pub fn body_predicates(&self) -> impl Iterator<Item = PredicateId> + Clone {
        self.body.all_atoms().map(|atom| atom.predicate)
    }
}
