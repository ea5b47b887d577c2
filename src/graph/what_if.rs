//! What still holds when some statements are switched off. It needs no new chase: without negation,
//! the graph of fewer statements is a part of the graph of all.

use super::{AtomId, EdgeId, Graph};
use crate::base::{Budget, IdVec, Outcome};
use crate::kb::StatementId;

/// The atoms and edges that survive. With nothing switched off, it is empty and all survive.
#[derive(Default)]
pub(crate) struct WhatIf {
    lost: IdVec<AtomId, bool>,
    /// For each edge, its premises that do not hold, plus one if its statement is off.
    lacking: IdVec<EdgeId, u32>,
}

impl WhatIf {
    pub fn new(
        graph: &Graph,
        is_off: impl Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Outcome> {
        let lacks = |edge| graph.body(edge).len() as u32 + u32::from(is_off(graph.edge(edge).statement));
        let mut lacking: IdVec<EdgeId, u32> = graph.edges.ends.ids().map(lacks).collect();
        let mut lost = IdVec::filled(true, graph.atoms.len());
        let mut firing: Vec<_> = lacking.ids().filter(|&edge| lacking[edge] == 0).collect();
        while let Some(edge) = firing.pop() {
            budget.tick()?;
            let head = graph.edge(edge).head;
            if std::mem::take(&mut lost[head]) {
                for &next in graph.edges_from(head) {
                    lacking[next] -= 1;
                    if lacking[next] == 0 {
                        firing.push(next);
                    }
                }
            }
        }
        Ok(Self { lost, lacking })
    }

    pub fn holds(&self, atom: AtomId) -> bool {
        self.lost.get(atom) != Some(&true)
    }

    pub fn fires(&self, edge: EdgeId) -> bool {
        self.lacking.get(edge).is_none_or(|&lacking| lacking == 0)
    }

    pub fn lost_atoms(&self) -> usize {
        self.lost.values().iter().filter(|&&lost| lost).count()
    }
}
