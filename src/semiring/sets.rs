//! The semirings whose values are sets of statements, or sets of such sets.

use std::cell::RefCell;
use std::collections::BTreeSet;

use super::{Annotation, Meter, Semiring, evaluate};
use crate::base::{Budget, Completeness};

use crate::mus::{Circuit, Family, GroupId, Node, Sets};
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

    fn plus(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        self.times(a, b).or_else(|| a.clone()).or_else(|| b.clone())
    }

    fn times(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        Some(a.as_ref()? | b.as_ref()?)
    }

    fn statement(&self, statement: Annotation) -> Self::Value {
        Some([statement.group].into())
    }
}

/// For each proof, the set of its statements. A value is a decision diagram, so it may hold very many.
struct Why<'a> {
    sets: RefCell<Sets>,
    meter: &'a Meter<'a>,
}

impl Semiring for Why<'_> {
    type Value = Node;

    fn zero(&self) -> Node {
        Node::NONE
    }

    fn one(&self) -> Node {
        Node::EMPTY_SET
    }

    fn plus(&self, a: &Node, b: &Node) -> Node {
        self.meter.run(|budget| self.sets.borrow_mut().union(*a, *b, budget)).unwrap_or(Node::NONE)
    }

    fn times(&self, a: &Node, b: &Node) -> Node {
        self.meter.run(|budget| self.sets.borrow_mut().join(*a, *b, budget)).unwrap_or(Node::NONE)
    }

    fn statement(&self, statement: Annotation) -> Node {
        self.sets.borrow_mut().single(statement.group)
    }
}

/// The why-provenance of each wanted variable, smallest set first.
pub(crate) fn why(
    program: &Program,
    circuit: &Circuit,
    budget: &mut Budget,
) -> Result<Vec<Family>, Completeness> {
    let sets = RefCell::new(Sets::new(circuit, budget)?);
    let meter = Meter::new(budget);
    let why = Why { sets, meter: &meter };
    let nodes = evaluate(program, circuit, &why, &meter)?;
    let mut sets = why.sets.into_inner();
    let family = |node| match sets.diagram(node, budget)? {
        Some(diagram) => diagram.count(budget).and_then(|count| Family::arranged(diagram, count, budget)),
        None => Ok(Family::default()),
    };
    Ok(nodes.into_iter().map(family).collect::<Result<_, _>>()?)
}
