//! Families of sets of groups, minimal or not, as values that can be added and multiplied.

use super::job::finish;
use super::order::Order;
use super::zdd::{Node, Operation, Zdd};
use super::{Circuit, Pace};
use crate::base::{Budget, StopReason};
use crate::mus::{Diagram, GroupId};

/// After an error, it is of no further use.
pub(crate) struct Sets {
    zdd: Zdd,
    order: Order,
}

impl Sets {
    pub fn new(circuit: &Circuit, budget: &mut Budget) -> Result<Self, StopReason> {
        let mut pace = Pace::default();
        let mut order = finish(Order::new(circuit, true, &mut pace), &Default::default(), budget)?;
        // No minimal set goes into a dead end and back, so the order leaves those groups out.
        for group in order.levels.ids() {
            order.place(group);
        }
        Ok(Self { zdd: Zdd::new(pace), order })
    }

    pub fn single(&mut self, group: GroupId) -> Node {
        self.zdd.single(self.order.levels[group])
    }

    /// The sets of both.
    pub fn union(&mut self, a: Node, b: Node, budget: &mut Budget) -> Result<Node, StopReason> {
        let bytes = self.zdd.pace.bytes.clone();
        finish(self.zdd.apply(Operation::Union, a, b), &bytes, budget)
    }

    /// The unions of a set from each.
    pub fn join(&mut self, a: Node, b: Node, budget: &mut Budget) -> Result<Node, StopReason> {
        let bytes = self.zdd.pace.bytes.clone();
        finish(self.zdd.apply(Operation::Join, a, b), &bytes, budget)
    }

    pub fn diagram(&mut self, family: Node, budget: &mut Budget) -> Result<Option<Diagram>, StopReason> {
        let bytes = self.zdd.pace.bytes.clone();
        finish(self.zdd.extract(family, &self.order.groups, Vec::new()), &bytes, budget)
    }
}
