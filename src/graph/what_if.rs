//! What holds when some statements are switched off, found by propagation and not by a new chase.
//!
//! Without negation, the graph of fewer statements is a part of the graph of all. With it, the chase
//! must have been told which statements are in doubt, so that it kept the edges that they block.

use super::{AtomId, EdgeId, Graph};
use crate::base::{Budget, IdVec, StopReason};
use crate::kb::StatementId;

/// The atoms and edges that survive. With nothing off and nothing blocked, it is empty and all survive.
#[derive(Clone, Default)]
pub(crate) struct WhatIf {
    lost: IdVec<AtomId, bool>,
    /// For each edge, its premises that do not hold, plus one if its statement is off, plus one while it is blocked.
    lacking: IdVec<EdgeId, u32>,
}

impl WhatIf {
    /// Negation is evaluated afresh.
    pub fn new(
        graph: &Graph,
        is_off: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let mut this = Self::whatever_else(graph, is_off, budget)?;
        // The chase made the edges stratum by stratum, so what an edge negates is settled when its turn comes.
        for edge in graph.assumptions.owners() {
            if graph.assumptions.of(edge).all(|assumption| assumption.is_met(|atom| !this.lost[atom])) {
                this.lacking[edge] -= 1;
                this.propagate(
                    graph,
                    (this.lacking[edge] == 0).then_some(edge).into_iter().collect(),
                    budget,
                )?;
            }
        }
        Ok(this)
    }

    /// What holds with these statements off, and would still hold with any of them on.
    pub fn whatever_else(
        graph: &Graph,
        is_off: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        Self::unless(graph, is_off, &mut graph.assumptions.owners(), budget)
    }

    /// What follows from fewer statements, with negation read against `whole`, as it is in an explanation.
    pub fn within(
        graph: &Graph,
        whole: &Self,
        is_off: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        Self::unless(
            graph,
            is_off,
            &mut graph.assumptions.owners().filter(|&edge| !whole.fires(edge)),
            budget,
        )
    }

    fn unless(
        graph: &Graph,
        is_off: &dyn Fn(StatementId) -> bool,
        blocked: &mut dyn Iterator<Item = EdgeId>,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let lacks =
            |edge| graph.body(edge).len() as u32 + u32::from(graph.edge(edge).statement.is_some_and(is_off));
        let mut lacking: IdVec<EdgeId, u32> = graph.edges.ends.ids().map(lacks).collect();
        blocked.for_each(|edge| lacking[edge] += 1);
        let firing = lacking.ids().filter(|&edge| lacking[edge] == 0).collect();
        let mut this = Self { lost: IdVec::filled(true, graph.atoms.len()), lacking };
        this.propagate(graph, firing, budget)?;
        Ok(this)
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
            if std::mem::take(&mut self.lost[head]) {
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
        self.lost.get(atom) != Some(&true)
    }

    pub fn fires(&self, edge: EdgeId) -> bool {
        self.lacking.get(edge).is_none_or(|&lacking| lacking == 0)
    }
}
