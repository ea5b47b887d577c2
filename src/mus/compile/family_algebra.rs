//! Families of sets of groups, minimal or not, with the union and the join of Knuth's family algebra.

use super::coroutine::{Yielder, run_to_end};
use super::node_table::Node;
use super::order::{Placement, VariableOrder};
use super::zdd::{Operation, Zdd};
use crate::base::{Budget, StopReason};
use crate::mus::circuit::Circuit;
use crate::mus::cnf::GroupId;
use crate::mus::family::Family;

/// Each family is a [`Node`] of its ZDD. Once an operation has been stopped, it is of no further use.
pub(crate) struct FamilyAlgebra {
    zdd: Zdd,
    order: VariableOrder,
}

impl FamilyAlgebra {
    /// For the groups of a circuit, in an order that suits it.
    pub fn new(circuit: &Circuit, budget: &mut Budget) -> Result<Self, StopReason> {
        let mut yielder = Yielder::default();
        let memory = yielder.memory_gauge();
        let mut order =
            run_to_end(VariableOrder::new(circuit, Placement::AtOnlyUse, &mut yielder), &memory, budget)?;
        // The order leaves out the groups of dead ends, which only a set that is not minimal can hold.
        for group in circuit.statements.ids() {
            order.append(group);
        }
        Ok(Self { zdd: Zdd::new(yielder), order })
    }

    /// The family `{{group}}`.
    pub fn singleton(&mut self, group: GroupId) -> Node {
        self.zdd.singleton(self.order.levels[group])
    }

    /// The sets of both families.
    pub fn union(&mut self, left: Node, right: Node, budget: &mut Budget) -> Result<Node, StopReason> {
        let memory = self.zdd.yielder.memory_gauge();
        run_to_end(self.zdd.apply(Operation::Union, left, right), &memory, budget)
    }

    /// The unions of a set from each family.
    pub fn join(&mut self, left: Node, right: Node, budget: &mut Budget) -> Result<Node, StopReason> {
        let memory = self.zdd.yielder.memory_gauge();
        run_to_end(self.zdd.apply(Operation::Join, left, right), &memory, budget)
    }

    /// The sets of a family, smallest first.
    pub fn extract(&mut self, family: Node, budget: &mut Budget) -> Result<Family, StopReason> {
        let memory = self.zdd.yielder.memory_gauge();
        match run_to_end(self.zdd.extract(family, &self.order.groups, Vec::new()), &memory, budget)? {
            Some(diagram) => Family::from_diagram(diagram, budget),
            None => Ok(Family::default()),
        }
    }
}
