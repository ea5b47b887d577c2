//! Compiles all explanations at once into a decision diagram, which counts and ranks them without a list.
//!
//! Each atom gets the family of its minimal supports, premises first. A cycle is solved as a whole:
//! by its simple paths where each of its clauses has one premise in it, and else by iteration.
//!
//! The work is a future that pauses every so often. That is how it takes turns with splr and gets stopped.

mod chains;
mod circuit;
mod order;
mod paths;
#[cfg(test)]
mod tests;
mod zdd;

use std::cell::Cell;
use std::collections::VecDeque;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

pub(super) use circuit::Circuit;
use circuit::ComponentId;
use order::Order;
use zdd::{Node, Zdd};

use super::diagram::Diagram;
use super::{ClauseId, Method, VarId};
use crate::base::{Id, IdVec};

type Choice = fn(&Circuit, ComponentId) -> bool;

/// A compilation under way.
pub(super) struct Compiler {
    work: Pin<Box<dyn Future<Output = (Diagram, Method)>>>,
    bytes: Rc<Cell<usize>>,
}

impl Compiler {
    pub fn new(circuit: Circuit) -> Self {
        Self::walking(circuit, Circuit::suits_paths)
    }

    /// `walks` picks the cycles to solve by their paths. They must be linear.
    fn walking(circuit: Circuit, walks: Choice) -> Self {
        let bytes = Rc::default();
        let pace = Pace { work: 0, bytes: Rc::clone(&bytes) };
        Self { work: Box::pin(compile(circuit, walks, pace)), bytes }
    }

    /// Works for about a millisecond.
    pub fn advance(&mut self) -> Option<(Diagram, Method)> {
        match self.work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => Some(result),
            Poll::Pending => None,
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }
}

/// Tells the work when to pause.
struct Pace {
    work: usize,
    bytes: Rc<Cell<usize>>,
}

impl Pace {
    const WORK_BETWEEN_PAUSES: usize = 20_000;

    #[inline]
    fn is_due(&mut self, work: usize) -> bool {
        self.work += work;
        self.work > Self::WORK_BETWEEN_PAUSES
    }

    /// Hands control back, and says how much memory is in use.
    async fn pause(&mut self, bytes: usize) {
        self.work = 0;
        self.bytes.set(bytes);
        let mut has_paused = false;
        std::future::poll_fn(|_| {
            if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
    }
}

async fn compile(circuit: Circuit, walks: Choice, mut pace: Pace) -> (Diagram, Method) {
    let order = Order::new(&circuit, &mut pace).await;
    let supports = IdVec::filled(Node::NONE, circuit.by_head.len());
    let mut solver = Solver { circuit: &circuit, order: &order, zdd: Zdd::new(pace), supports };
    let mut method = Method::Diagram;
    for &component in &order.needed {
        if let [var] = circuit.members[component] {
            solver.supports[var] = solver.either(&order.clauses[component]).await;
        } else if walks(&circuit, component) && solver.walk_paths(component).await {
            // A pair of atoms that derive each other is no map.
            method = if circuit.members[component].len() > 2 { Method::Paths } else { method };
        } else {
            solver.iterate(component).await;
        }
    }
    let goal = solver.supports[Circuit::goal()];
    (solver.zdd.extract(goal, &order.groups, circuit.necessary.clone()).await, method)
}

struct Solver<'a> {
    circuit: &'a Circuit,
    order: &'a Order,
    zdd: Zdd,
    /// For each atom, the minimal sets of groups that derive it.
    supports: IdVec<VarId, Node>,
}

impl Solver<'_> {
    /// The minimal sets that fire a clause, taking one premise for granted if `given` names it.
    async fn firing(&mut self, clause: ClauseId, given: Option<VarId>) -> Node {
        let premises = self.circuit.bodies[clause].iter().filter(|&&var| Some(var) != given);
        let mut factors: Vec<_> = premises.map(|&var| self.supports[var]).collect();
        factors.extend(
            self.circuit.clauses[clause].group.map(|group| self.zdd.single(self.order.levels[group])),
        );
        // From the bottom up, each product only puts nodes on top of the last.
        crate::base::sort_by_numbers(&mut factors, |&factor| (!self.zdd.level(factor) as usize, 0));
        let mut product = Node::EMPTY_SET;
        for factor in factors {
            product = self.zdd.and(factor, product).await;
        }
        product
    }

    /// The minimal sets that fire one of the clauses.
    async fn either(&mut self, clauses: &[ClauseId]) -> Node {
        let mut sum = Node::NONE;
        for &clause in clauses.iter().rev() {
            let firing = self.firing(clause, None).await;
            sum = self.zdd.or(firing, sum).await;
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
            let supports = self.zdd.or(firing, self.supports[head]).await;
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
                    let taken = self.zdd.and(label, below[taken as usize]).await;
                    here.push(self.zdd.or(taken, below[skipped as usize]).await);
                }
                below = here;
            }
            self.supports[exit] = below[paths::START];
        }
        true
    }
}
