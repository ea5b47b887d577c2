//! A scope's facts by predicate and its edges by rule. It takes one pass, after which a drawing can fold any part of
//! the scope without reading it again.

use std::collections::BTreeMap;

use crate::base::IdVec;
use crate::graph::{AtomId, EdgeId, Graph};
use crate::kb::{PredicateId, RuleId};

pub(super) struct Census {
    /// Each list is sorted.
    pub atoms: BTreeMap<PredicateId, Vec<AtomId>>,
    /// For each rule and the predicate that it concludes, one of its applications.
    pub rules: BTreeMap<(RuleId, PredicateId), EdgeId>,
    has_atom: IdVec<AtomId, bool>,
    has_edge: IdVec<EdgeId, bool>,
}

impl Census {
    /// Of these edges and their conclusions.
    pub fn new(graph: &Graph, edges: impl Iterator<Item = EdgeId>) -> Self {
        let mut census = Self {
            atoms: BTreeMap::new(),
            rules: BTreeMap::new(),
            has_atom: IdVec::filled(false, graph.atoms.len()),
            has_edge: IdVec::filled(false, graph.edges.len()),
        };
        for id in edges {
            let edge = graph.edge(id);
            census.has_edge[id] = true;
            census.has_atom[edge.head] = true;
            if let Some(rule) = edge.rule {
                census.rules.entry((rule, graph.atoms.predicate(edge.head))).or_insert(id);
            }
        }
        for atom in graph.atoms.ids().filter(|&atom| census.has_atom[atom]) {
            census.atoms.entry(graph.atoms.predicate(atom)).or_default().push(atom);
        }
        census
    }

    pub fn atom_count(&self) -> usize {
        self.atoms.values().map(Vec::len).sum()
    }

    pub fn has_atom(&self, atom: AtomId) -> bool {
        self.has_atom[atom]
    }

    pub fn has_edge(&self, edge: EdgeId) -> bool {
        self.has_edge[edge]
    }
}
