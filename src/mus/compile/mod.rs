//! Compiles all explanations at once into a decision diagram, which counts and ranks them without a list.
//!
//! Each atom gets the family of its minimal supports, premises first. A cycle is solved as a whole:
//! by its simple paths where each of its clauses has one premise in it, and else by iteration.
//!
//! The same walk, with other operations, gives the goal as a Boolean function.

mod chains;
mod circuit;
mod function;
mod job;
mod order;
mod paths;
mod sets;
#[cfg(test)]
mod tests;
mod whole;
mod zdd;

use std::collections::VecDeque;

pub(crate) use circuit::Circuit;
use circuit::ComponentId;
pub(crate) use function::chances;
pub(super) use function::repairs;
pub(super) use job::Job;
use job::Pace;
use order::Order;
pub(crate) use sets::Sets;
pub(crate) use whole::Part;
pub(crate) use zdd::Node;
use zdd::{Operation, Zdd};

use super::diagram::Diagram;
use super::{ClauseId, Method, VarId};
use crate::base::{Id, IdVec};

/// Picks the cycles to solve by their paths. They must be linear.
type Choice = fn(&Circuit, ComponentId) -> bool;

/// A compilation of the explanations, under way.
pub(super) type Compiler = Job<(Diagram, Method)>;

impl Compiler {
    pub fn of(circuit: Circuit) -> Self {
        Self::walking(circuit, Circuit::suits_paths)
    }

    fn walking(circuit: Circuit, walks: Choice) -> Self {
        Self::new(async move |mut pace| {
            let order = Order::new(&circuit, false, &mut pace).await;
            let mut solver = Solver::new(&circuit, &order, [Operation::Or, Operation::And], pace);
            let method = solver.solve(walks).await;
            let diagram = solver
                .zdd
                .extract(solver.supports[Circuit::goal()], &order.groups, circuit.necessary.clone())
                .await;
            (diagram.expect("the compiler starts only once an explanation is known"), method)
        })
    }
}

struct Solver<'a> {
    circuit: &'a Circuit,
    order: &'a Order,
    zdd: Zdd,
    or: Operation,
    and: Operation,
    /// For each atom, the minimal sets of groups that derive it; or else the function that says whether it holds.
    supports: IdVec<VarId, Node>,
}

impl<'a> Solver<'a> {
    fn new(circuit: &'a Circuit, order: &'a Order, [or, and]: [Operation; 2], pace: Pace) -> Self {
        Self {
            circuit,
            order,
            zdd: Zdd::new(pace),
            or,
            and,
            supports: IdVec::filled(Node::NONE, circuit.by_head.len()),
        }
    }

    async fn solve(&mut self, walks: Choice) -> Method {
        let (circuit, order, mut method) = (self.circuit, self.order, Method::Diagram);
        for &component in &order.needed {
            match circuit.members[component] {
                [var] if var == Circuit::goal() && circuit.wanted[0] != var => {}
                [var] => {
                    let sum = self.either(&order.clauses[component]).await;
                    self.supports[var] = if circuit.negates(var) {
                        self.zdd.apply(Operation::Not, sum, sum).await
                    } else {
                        sum
                    };
                }
                _ if walks(circuit, component) && self.walk_paths(component).await => {
                    // A pair of atoms that derive each other is no map.
                    method = if circuit.members[component].len() > 2 { Method::Paths } else { method };
                }
                _ => self.iterate(component).await,
            }
        }
        method
    }

    /// The minimal sets that fire a clause, taking one premise for granted if `given` names it.
    async fn firing(&mut self, clause: ClauseId, given: Option<VarId>) -> Node {
        let premises = self.circuit.bodies[clause].iter().filter(|&&var| Some(var) != given);
        let mut factors: Vec<_> = premises.map(|&var| self.supports[var]).collect();
        factors.extend(
            self.circuit.clauses[clause].group.map(|group| self.zdd.single(self.order.levels[group])),
        );
        // From the bottom up, each product only puts nodes on top of the last.
        factors.sort_by_key(|&factor| std::cmp::Reverse(self.zdd.level(factor)));
        let mut product = Node::EMPTY_SET;
        for factor in factors {
            product = self.zdd.apply(self.and, factor, product).await;
        }
        product
    }

    /// The minimal sets that fire one of the clauses.
    async fn either(&mut self, clauses: &[ClauseId]) -> Node {
        let mut sum = Node::NONE;
        for &clause in clauses.iter().rev() {
            let firing = self.firing(clause, None).await;
            sum = self.zdd.apply(self.or, firing, sum).await;
        }
        sum
    }

    /// Fires the clauses of a cycle until no atom gains a support.
    async fn iterate(&mut self, component: ComponentId) {
        let Circuit { clauses, by_premise, component_of, .. } = self.circuit;
        let mut waiting: VecDeque<_> = self.order.clauses[component].iter().rev().copied().collect();
        let mut is_waiting: foldhash::HashSet<_> = waiting.iter().copied().collect();
        while let Some(clause) = waiting.pop_front() {
            is_waiting.remove(&clause);
            let (head, firing) = (clauses[clause].head, self.firing(clause, None).await);
            let supports = self.zdd.apply(self.or, firing, self.supports[head]).await;
            if std::mem::replace(&mut self.supports[head], supports) != supports {
                let uses =
                    by_premise[head].iter().filter(|&&next| component_of[clauses[next].head] == component);
                waiting.extend(uses.filter(|&&next| is_waiting.insert(next)));
            }
        }
    }

    /// Solves a cycle in which no clause has two premises, and says whether it could. There a proof is
    /// a walk, and any minimal support is that of a walk which visits no atom twice.
    async fn walk_paths(&mut self, component: ComponentId) -> bool {
        let (circuit, clauses) = (self.circuit, &self.order.clauses[component]);
        let exits: Vec<_> =
            circuit.members[component].iter().copied().filter(|&var| circuit.is_exit(var)).collect();

        let vertex = |var: Option<VarId>| var.map_or(0, |var| circuit.place_in_component[var].index() + 1);
        for &exit in &exits {
            let steps = clauses
                .iter()
                .map(|&clause| (clause, circuit.inner_premises(clause).next(), circuit.clauses[clause].head));
            let steps: Vec<_> = steps.filter(|&(_, from, _)| from != Some(exit)).collect();
            let arcs: Vec<_> = steps.iter().map(|&(_, from, to)| (vertex(from), vertex(Some(to)))).collect();
            let Some(mut levels) = paths::simple_paths(
                &arcs,
                circuit.members[component].len() + 1,
                vertex(Some(exit)),
                &mut self.zdd,
            )
            .await
            else {
                return false;
            };
            // For each state of the level below, the supports of the ways to finish a path from it.
            let mut below = vec![Node::NONE, Node::EMPTY_SET];
            while let Some(level) = levels.pop() {
                let (clause, from, _) = steps[levels.len()];
                let (label, mut here) = (self.firing(clause, from).await, vec![Node::NONE, Node::EMPTY_SET]);
                for [skipped, taken] in level {
                    let taken = self.zdd.apply(self.and, label, below[taken as usize]).await;
                    here.push(self.zdd.apply(self.or, taken, below[skipped as usize]).await);
                }
                below = here;
            }
            self.supports[exit] = below[paths::START];
        }
        true
    }
}
