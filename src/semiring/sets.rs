//! Lineage and why-provenance: the semirings whose values are sets of statements, and families of such sets.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::fixpoint::evaluate;
use super::interface::{Annotation, Semiring};
use super::shared_budget::SharedBudget;
use crate::base::{Budget, Completeness};
use crate::mus::{Circuit, Family, FamilyAlgebra, GroupId, Node};
use crate::program::Program;

/// The statements that some proof uses. `None` if there is no proof.
pub(crate) struct Lineage;

impl Semiring for Lineage {
    type Value = Option<BTreeSet<GroupId>>;

    fn zero(&self) -> Self::Value {
        None
    }

    fn one(&self) -> Self::Value {
        Some(BTreeSet::new())
    }

    fn plus(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        match (left, right) {
            (Some(left), Some(right)) => Some(left | right),
            (value, None) | (None, value) => value.clone(),
        }
    }

    fn times(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        Some(left.as_ref()? | right.as_ref()?)
    }

    fn statement(&self, statement: Annotation) -> Self::Value {
        Some([statement.group].into())
    }
}

/// For each proof, the set of its statements. A value is a ZDD, so it may hold very many sets.
struct Why<'a> {
    algebra: RefCell<FamilyAlgebra>,
    budget: &'a SharedBudget<'a>,
}

impl Semiring for Why<'_> {
    type Value = Node;

    fn zero(&self) -> Node {
        Node::EMPTY
    }

    fn one(&self) -> Node {
        Node::UNIT
    }

    fn plus(&self, left: &Node, right: &Node) -> Node {
        self.budget
            .run(|budget| self.algebra.borrow_mut().union(*left, *right, budget))
            .unwrap_or(Node::EMPTY)
    }

    fn times(&self, left: &Node, right: &Node) -> Node {
        self.budget.run(|budget| self.algebra.borrow_mut().join(*left, *right, budget)).unwrap_or(Node::EMPTY)
    }

    fn statement(&self, statement: Annotation) -> Node {
        self.algebra.borrow_mut().singleton(statement.group)
    }
}

/// The why-provenance of each output of a circuit, smallest set first.
pub(crate) fn why_provenance(
    program: &Program,
    circuit: &Circuit,
    budget: &mut Budget,
) -> Result<Vec<Family>, Completeness> {
    let algebra = RefCell::new(FamilyAlgebra::new(circuit, budget)?);
    let shared_budget = SharedBudget::new(budget);
    let semiring = Why { algebra, budget: &shared_budget };
    let nodes = evaluate(program, circuit, &semiring, &shared_budget)?;
    let mut algebra = semiring.algebra.into_inner();
    nodes.into_iter().map(|node| Ok(algebra.extract(node, budget)?)).collect()
}
