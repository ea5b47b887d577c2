//! The hyperedges, each of which leads from its premises to one atom.

use super::atoms::AtomId;
use crate::base::{IdVec, Lists, id_type};
use crate::kb::{Rule, RuleId, StatementId};

id_type!(/** A fact, or one application of a rule. */ EdgeId);

/// An edge without its premises.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub head: AtomId,
    /// The statement to blame. `None` for a step that logic itself supplies.
    pub statement: Option<StatementId>,
    /// The rule of the program that made it. `None` for a fact, and for a step that no rule takes.
    pub rule: Option<RuleId>,
}

impl Edge {
    /// An edge that no rule made.
    pub fn stated(head: AtomId, statement: Option<StatementId>) -> Self {
        Self { head, statement, rule: None }
    }

    #[inline]
    pub fn by_rule(head: AtomId, id: RuleId, rule: &Rule) -> Self {
        Self { head, statement: rule.statement, rule: Some(id) }
    }
}

/// Edges in flat arrays.
#[derive(Clone, Default)]
pub(crate) struct Edges {
    pub ends: IdVec<EdgeId, Edge>,
    /// The premises, in the order of the rule's body. One atom can fill two positions.
    pub bodies: Lists<EdgeId, AtomId>,
}

impl Edges {
    #[inline]
    pub fn push(&mut self, edge: Edge, body: &[AtomId]) -> EdgeId {
        self.bodies.push(body.iter().copied());
        self.ends.push(edge)
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(self.ends.values()) + self.bodies.bytes()
    }
}
