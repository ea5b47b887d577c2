//! What holds when some statements are switched off, found without a new chase.
//!
//! It is unit propagation on Horn clauses, in linear time (Dowling and Gallier, 1984). Invariant: each edge counts
//! what it still lacks, and fires when that reaches zero.
//!
//! Without negation, the graph of fewer statements is a part of the graph of all. With it, the chase
//! must have been told which statements are unsure, so that it kept the edges that they block.

use std::mem;

use super::atoms::AtomId;
use super::edges::EdgeId;
use super::hypergraph::Graph;
use crate::base::{Budget, IdVec, StopReason};
use crate::kb::StatementId;

/// The atoms and edges that survive. With nothing off and nothing blocked, it is empty and all survive.
#[derive(Clone, Default)]
pub(crate) struct WhatIf {
    is_lost: IdVec<AtomId, bool>,
    /// For each edge, its premises that do not hold, plus one if its statement is off, plus one while it is blocked.
    lacking: IdVec<EdgeId, u32>,
}

impl WhatIf {
    /// What holds with these statements off. Negation is evaluated afresh.
    pub fn new(
        graph: &Graph,
        is_off: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let mut what_if = Self::certain(graph, is_off, budget)?;
        // The chase made the edges stratum by stratum, so what an edge negates is final when its turn comes.
        for edge in graph.assumptions.owners() {
            if graph.assumptions.of(edge).all(|assumption| assumption.is_met(|atom| !what_if.is_lost[atom])) {
                what_if.lacking[edge] -= 1;
                if what_if.lacking[edge] == 0 {
                    what_if.propagate(graph, vec![edge], budget)?;
                }
            }
        }
        Ok(what_if)
    }

    /// What holds with these statements off, and would still hold with any of them on.
    pub fn certain(
        graph: &Graph,
        is_off: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        Self::with_blocked_edges(graph, is_off, &mut graph.assumptions.owners(), budget)
    }

    /// What follows from fewer statements, with negation read against `whole`, as it is in an explanation.
    pub fn within(
        graph: &Graph,
        whole: &Self,
        is_off: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        Self::with_blocked_edges(
            graph,
            is_off,
            &mut graph.assumptions.owners().filter(|&edge| !whole.fires(edge)),
            budget,
        )
    }

    fn with_blocked_edges(
        graph: &Graph,
        is_off: &dyn Fn(StatementId) -> bool,
        blocked: &mut dyn Iterator<Item = EdgeId>,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let lacks =
            |edge| graph.body(edge).len() as u32 + u32::from(graph.edge(edge).statement.is_some_and(is_off));
        let mut lacking: IdVec<EdgeId, u32> = graph.edges.ends.ids().map(lacks).collect();
        for edge in blocked {
            lacking[edge] += 1;
        }
        let firing = lacking.ids().filter(|&edge| lacking[edge] == 0).collect();
        let mut what_if = Self { is_lost: IdVec::filled(true, graph.atoms.len()), lacking };
        what_if.propagate(graph, firing, budget)?;
        Ok(what_if)
    }

    fn propagate(
        &mut self,
        graph: &Graph,
        mut firing: Vec<EdgeId>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        while let Some(edge) = firing.pop() {
            budget.tick()?;
            let head = graph.edge(edge).head;
            if mem::take(&mut self.is_lost[head]) {
                for &next in graph.edges_from(head) {
                    self.lacking[next] -= 1;
                    if self.lacking[next] == 0 {
                        firing.push(next);
                    }
                }
            }
        }
        Ok(())
    }

    pub fn holds(&self, atom: AtomId) -> bool {
        self.is_lost.get(atom) != Some(&true)
    }

    pub fn fires(&self, edge: EdgeId) -> bool {
        self.lacking.get(edge).is_none_or(|&lacking| lacking == 0)
    }
}
