//! The nodes of a drawing, and the ways to add to them. An edge is never drawn without its conclusion.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};

use crate::graph::{AtomId, EdgeId};
use crate::render::drawing::annotated::{AnnotatedGraph, Hyperedge};
use crate::render::drawing::model::{Connection, NodeKey};
use crate::render::drawing::options::Scope;
use crate::render::drawing::overlay::{Extra, Overlay};

/// How many of an atom's edges are looked at to choose among them, so that a hub costs no more than another atom.
pub(super) const EDGES_LOOKED_AT: usize = 32;
/// The most premises that an edge is drawn with, however much room there is.
pub(super) const MAX_PREMISES: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::render::drawing) enum Detail {
    Labels,
    Dots,
}

pub(in crate::render::drawing) struct Selection {
    pub nodes: BTreeSet<NodeKey>,
    pub overlay: Overlay,
    /// `None` for the attempts at a goal that fails.
    pub scope: Option<Scope>,
    /// Whether some of `scope` is folded or left out.
    pub is_partial: bool,
    pub caption: Option<String>,
    max_premises: usize,
}

impl Selection {
    /// An edge with more premises than `max_premises` gets the first of them.
    pub fn new(scope: Option<Scope>, max_premises: usize) -> Self {
        let (nodes, overlay) = Default::default();
        Self { nodes, overlay, scope, is_partial: false, caption: None, max_premises }
    }

    /// The graph as this selection shows it.
    pub fn overlaid<'a>(&'a self, annotated: &AnnotatedGraph<'a>) -> AnnotatedGraph<'a> {
        AnnotatedGraph { overlay: Some(&self.overlay), ..*annotated }
    }

    pub fn has_atom(&self, atom: AtomId) -> bool {
        self.nodes.contains(&NodeKey::Atom(atom))
    }

    pub fn has_edge(&self, edge: EdgeId) -> bool {
        self.nodes.contains(&NodeKey::Edge(edge))
    }

    pub fn is_labelled(&self, key: NodeKey) -> bool {
        self.nodes.contains(&key) && !self.overlay.unlabelled.contains(&key)
    }

    /// A node that is there already may gain its label, and never loses it.
    pub fn add_node(&mut self, key: NodeKey, detail: Detail) {
        let is_new = self.nodes.insert(key);
        if detail == Detail::Labels {
            self.overlay.unlabelled.remove(&key);
        } else if is_new && matches!(key, NodeKey::Atom(_) | NodeKey::Edge(_)) {
            self.overlay.unlabelled.insert(key);
        }
    }

    pub fn add_extra(&mut self, extra: Extra) -> NodeKey {
        let key = NodeKey::Extra(self.overlay.extras.len() as u32);
        self.overlay.extras.push(extra);
        self.nodes.insert(key);
        key
    }

    /// Adds an edge or a match, with its conclusion and its premises. A dot has no tab.
    pub fn add_edge(&mut self, annotated: &AnnotatedGraph, edge: NodeKey, detail: Detail) {
        let Some(Hyperedge { premises, conclusion }) = annotated.hyperedge(edge) else { return };
        self.add_node(conclusion, detail);
        if !annotated.is_stated_fact(edge) {
            self.add_node(edge, detail);
        } else if self.is_labelled(conclusion) {
            self.add_node(edge, Detail::Labels);
        }
        // A fold of one premise would save nothing.
        let count = if premises.len() - premises.len().min(1) > self.max_premises {
            self.max_premises
        } else {
            premises.len()
        };
        for &premise in &premises[..count] {
            self.add_node(NodeKey::Atom(premise), detail);
        }
    }

    /// Labels an atom, and gives it its tab if it is stated.
    pub fn add_labelled_atom(&mut self, annotated: &AnnotatedGraph, atom: AtomId) {
        self.add_node(NodeKey::Atom(atom), Detail::Labels);
        let edge = best_edge_into(annotated, atom).map(NodeKey::Edge);
        if let Some(tab) = edge.filter(|&edge| annotated.is_stated_fact(edge)) {
            self.add_node(tab, Detail::Labels);
        }
    }

    /// Gives those of these drawn atoms that have no derivation one, breadth first, for as long as there are steps left.
    /// The tab of a stated fact is no step.
    pub fn add_derivations(&mut self, annotated: &AnnotatedGraph, atoms: &[AtomId], steps_left: &mut usize) {
        let graph = annotated.graph;
        let mut queue: VecDeque<_> = atoms.iter().copied().take(MAX_PREMISES + 1).collect();
        while let Some(atom) = queue.pop_front() {
            let Some(edge) = best_edge_into(annotated, atom) else { continue };
            let is_step = !annotated.is_stated_fact(NodeKey::Edge(edge));
            if !self.has_atom(atom) || self.has_edge(edge) || is_step && *steps_left == 0 {
                continue;
            }
            *steps_left -= usize::from(is_step);
            self.add_edge(annotated, NodeKey::Edge(edge), Detail::Labels);
            queue.extend(graph.body(edge).iter().take(MAX_PREMISES + 1));
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> + Clone {
        self.nodes.iter().filter_map(|key| if let NodeKey::Atom(atom) = key { Some(*atom) } else { None })
    }

    pub fn edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> {
        self.nodes.iter().filter_map(|key| if let NodeKey::Edge(edge) = key { Some(*edge) } else { None })
    }

    /// Those of one edge are together, with the one to its conclusion last. Stated facts have none.
    pub fn connections(&self, annotated: &AnnotatedGraph) -> Vec<Connection> {
        let mut connections = Vec::new();
        for &edge in self.nodes.iter().filter(|&&key| !annotated.is_stated_fact(key)) {
            let Some((premises, conclusion)) = self.ends(annotated, edge) else { continue };
            connections.extend(premises.into_iter().map(|from| Connection { from, to: edge, edge }));
            connections.push(Connection { from: edge, to: conclusion, edge });
        }
        connections
    }

    /// The drawn premises and the conclusion of a node that is linked like an edge.
    fn ends(&self, annotated: &AnnotatedGraph, edge: NodeKey) -> Option<(BTreeSet<NodeKey>, NodeKey)> {
        if let NodeKey::Extra(index) = edge {
            let extra = &self.overlay.extras[index as usize];
            return Some((extra.premises.iter().copied().collect(), extra.conclusion?));
        }
        let Hyperedge { premises, conclusion } = annotated.hyperedge(edge)?;
        let drawn = premises.iter().copied().map(NodeKey::Atom).filter(|key| self.nodes.contains(key));
        Some((drawn.chain(self.overlay.folded_premises.get(&edge).copied()).collect(), conclusion))
    }

    /// Those connections, and then one from each stated fact to its atom.
    pub fn connections_and_tabs(&self, annotated: &AnnotatedGraph) -> Vec<Connection> {
        let tab = |&edge: &NodeKey| Some(Connection { from: edge, to: annotated.stated_atom(edge)?, edge });
        self.connections(annotated).into_iter().chain(self.nodes.iter().filter_map(tab)).collect()
    }
}

/// The edge into an atom that stands out most, and the earliest among equals.
pub(super) fn best_edge_into(annotated: &AnnotatedGraph, atom: AtomId) -> Option<EdgeId> {
    let AnnotatedGraph { graph, derivation, .. } = annotated;
    if let Some(&step) = derivation.step_of.get(&atom) {
        return Some(derivation.edges[step]);
    }
    let edges = graph.edges_into(atom).iter().copied().take(EDGES_LOOKED_AT);
    edges.min_by_key(|&edge| Reverse(annotated.emphasis(NodeKey::Edge(edge))))
}
