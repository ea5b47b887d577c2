//! Rules about named individuals, over the concepts and roles of the normal form. They get predicates only
//! once a goal is known.

use super::ids::ConceptId;
use crate::kb::{Atom, Comparison, Expression, Literal, Relation, Rule, StatementId, Term};
use crate::ontology::role_hierarchy::Role;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum TemplateAtom {
    Concept(ConceptId, Term),
    Role(Role, Term, Term),
    /// An atom of a predicate that the axioms do not know.
    Plain(Atom),
    False,
}

impl TemplateAtom {
    pub fn substitute(&self, substitution: &dyn Fn(Term) -> Term) -> Self {
        match self {
            Self::Concept(concept, member) => Self::Concept(*concept, substitution(*member)),
            Self::Role(role, source, target) => {
                Self::Role(*role, substitution(*source), substitution(*target))
            }
            Self::Plain(atom) => Self::Plain(atom.mapped(substitution)),
            Self::False => Self::False,
        }
    }
}

pub(super) struct RuleTemplate {
    /// It is added to the heads of `base`.
    pub head: Option<TemplateAtom>,
    /// It replaces the positive atoms of `base`.
    pub body: Vec<TemplateAtom>,
    /// All else that the rule has: its statement, and any other heads, negated atoms and comparisons.
    pub base: Rule,
}

impl RuleTemplate {
    pub fn new(head: TemplateAtom, body: Vec<TemplateAtom>, statement: Option<StatementId>) -> Self {
        Self { head: Some(head), body, base: Rule { statement, ..Rule::default() } }
    }

    /// Adds `left != right` to the body.
    pub fn unless_equal(mut self, left: Term, right: Term) -> Self {
        let [left, right] = [left, right].map(Expression::of);
        self.base.body.literals.push(Literal::Comparison(Comparison {
            left,
            relation: Relation::Unequal,
            right,
        }));
        self
    }
}
