//! Chooses the part of the graph to draw. An edge is drawn with its conclusion and its premises, or not at all.

use std::collections::{BTreeSet, VecDeque};

use foldhash::HashSet;

use super::annotated::{AnnotatedGraph, Hyperedge};
use super::model::{Connection, NodeKey};
use super::options::{DrawOptions, Scope};
use crate::graph::{AtomId, EdgeId, MatchId};

// The size of a selection is its number of links and stated facts: about two for each node.

/// The limit when no scope is asked for.
const READABLE_SIZE: usize = 90;
/// The limit when one is.
const MAX_SIZE: usize = 420;
/// With this limit, nothing at all is left out.
pub(super) const UNLIMITED: usize = usize::MAX;
/// How many edges one click on an atom adds.
const EDGES_PER_EXPANSION: usize = 6;
/// An edge with more premises than this is drawn with the first of them, and its text says so.
const MAX_PREMISES: usize = 24;

#[derive(Default)]
pub(super) struct Selection {
    pub nodes: BTreeSet<NodeKey>,
    size: usize,
    pub scope: Scope,
    /// Whether some of `scope` is missing.
    pub is_partial: bool,
}

/// The nodes that a drawing with these options would have. It is far cheaper than the drawing.
pub(crate) fn drawn_nodes(annotated: &AnnotatedGraph, options: &DrawOptions) -> BTreeSet<NodeKey> {
    Selection::new(annotated, options).nodes
}

impl Selection {
    /// As much as a reader can take in of what the options ask for.
    pub fn new(annotated: &AnnotatedGraph, options: &DrawOptions) -> Self {
        let if_it_fits = |scope, max_size| {
            Self::of_scope(annotated, scope, max_size).filter(|selection| !selection.is_partial)
        };
        let of_scope = match options.scope {
            None => {
                if_it_fits(Scope::Whole, READABLE_SIZE).or_else(|| if_it_fits(Scope::Trace, READABLE_SIZE))
            }
            Some(Scope::Proof) => Self::of_scope(annotated, Scope::Proof, MAX_SIZE),
            Some(scope) => if_it_fits(scope, MAX_SIZE),
        };
        let mut selection = of_scope.unwrap_or_else(|| Self::around_proof(annotated, options.scope));
        for &atom in &options.expanded {
            selection.expand(annotated, atom);
        }
        selection
    }

    /// A scope, from the goal backwards, up to a size. `None` if it is empty because the goal does not follow.
    pub fn of_scope(annotated: &AnnotatedGraph, scope: Scope, max_size: usize) -> Option<Self> {
        let AnnotatedGraph { graph, trace, matches, derivation, .. } = annotated;
        if scope != Scope::Whole && trace.matches.is_empty() {
            return None;
        }
        // A goal that is one fact needs no nodes but its atom.
        let match_node = |id| (!annotated.goal.is_one_fact()).then_some(NodeKey::Match(id));
        let mut selection = Self { scope, ..Self::default() };
        let all_fit = match scope {
            Scope::Whole => {
                let edges = graph.edges.ends.ids().map(NodeKey::Edge);
                selection.add_edges(annotated, matches.ids().filter_map(match_node).chain(edges), max_size)
            }
            Scope::Trace | Scope::Relevant => {
                let matches = trace.matches.iter().copied().filter_map(match_node);
                let edges = trace.edges.iter().copied().map(NodeKey::Edge);
                selection.add_edges(annotated, matches.chain(edges), max_size)
            }
            Scope::Proof => {
                let goal = derivation.goal?;
                let edges = match_node(goal).into_iter().chain(proof_edges(annotated, goal));
                selection.add_edges(annotated, edges, max_size)
            }
        };
        Some(Self { is_partial: !all_fit, ..selection })
    }

    /// The earliest of the edges that fire, with the switches as they are.
    pub fn of_surviving_edges(annotated: &AnnotatedGraph) -> Self {
        let mut selection = Self { scope: Scope::Proof, ..Self::default() };
        let edges = annotated.graph.edges.ends.ids().filter(|&edge| annotated.what_if.fires(edge));
        selection.is_partial = !selection.add_edges(annotated, edges.map(NodeKey::Edge), MAX_SIZE / 2);
        selection
    }

    /// For a scope that is too large: the chosen proof with some of what surrounds it; or, if there is no proof,
    /// the atoms that were derived last.
    fn around_proof(annotated: &AnnotatedGraph, requested: Option<Scope>) -> Self {
        let AnnotatedGraph { graph, matches, trace, .. } = annotated;
        let mut max_size = if requested.is_some() { MAX_SIZE / 2 } else { READABLE_SIZE };
        let mut selection = Self::of_scope(annotated, Scope::Proof, max_size).unwrap_or_default();
        selection.scope = requested.unwrap_or(Scope::Whole);
        selection.is_partial = true;

        let mut atoms: Vec<_> = selection.atoms().collect();
        if atoms.is_empty() {
            let goal_atoms = matches.ids().take(1).flat_map(|id| matches[id].iter().copied());
            atoms.extend(goal_atoms.chain(graph.atoms.ids().rev().take(max_size / 6)));
            let first_edges = atoms.iter().map(|&atom| NodeKey::Edge(graph.edges_into(atom)[0]));
            selection.add_edges(annotated, first_edges, max_size);
        }
        if requested.is_none() {
            max_size = max_size.min(selection.size + max_size / 4);
        }

        // Adds other derivations of these atoms, breadth first from the goal.
        atoms.sort_by_cached_key(|&atom| trace.place(atom).unwrap_or(usize::MAX));
        let mut queue = VecDeque::from(atoms);
        while selection.size < max_size
            && let Some(atom) = queue.pop_front()
        {
            let edges = graph.edges_into(atom).iter().copied().take(EDGES_PER_EXPANSION / 2);
            let premises = edges.clone().flat_map(|edge| graph.body(edge));
            queue.extend(premises.filter(|&&premise| !selection.nodes.contains(&NodeKey::Atom(premise))));
            selection.add_edges(annotated, edges.map(NodeKey::Edge), max_size);
        }
        selection
    }

    /// Adds an atom, and a few of its edges that are not yet selected.
    fn expand(&mut self, annotated: &AnnotatedGraph, atom: AtomId) {
        let edges = annotated.graph.edges_into(atom).iter().chain(annotated.graph.edges_from(atom));
        let new_edges: Vec<_> = edges
            .map(|&edge| NodeKey::Edge(edge))
            .filter(|edge| !self.nodes.contains(edge))
            .take(EDGES_PER_EXPANSION)
            .collect();
        self.nodes.insert(NodeKey::Atom(atom));
        self.add_edges(annotated, new_edges, 2 * MAX_SIZE);
    }

    /// Adds edges and matches until the size passes `max_size`, and says whether all were added.
    fn add_edges(
        &mut self,
        annotated: &AnnotatedGraph,
        edges: impl IntoIterator<Item = NodeKey>,
        max_size: usize,
    ) -> bool {
        let max_premises = if max_size == UNLIMITED { UNLIMITED } else { MAX_PREMISES };
        for edge in edges {
            if self.size > max_size {
                return false;
            }
            if let Some(Hyperedge { premises, conclusion }) = annotated.hyperedge(edge)
                && self.nodes.insert(edge)
            {
                self.size += 1;
                self.nodes.insert(conclusion);
                for &premise in premises.iter().take(max_premises) {
                    self.add_premise(annotated, premise);
                }
            }
        }
        true
    }

    fn add_premise(&mut self, annotated: &AnnotatedGraph, premise: AtomId) {
        self.size += 1;
        let is_new = self.nodes.insert(NodeKey::Atom(premise));
        // The tab that shows a premise to be a stated fact is too small to count.
        let first_edge = NodeKey::Edge(annotated.graph.edges_into(premise)[0]);
        if is_new && self.scope != Scope::Proof && annotated.is_stated_fact(first_edge) {
            self.nodes.insert(first_edge);
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.nodes.iter().filter_map(|key| if let NodeKey::Atom(atom) = key { Some(*atom) } else { None })
    }

    pub fn edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> {
        self.nodes.iter().filter_map(|key| if let NodeKey::Edge(edge) = key { Some(*edge) } else { None })
    }

    /// Those of one edge are together, with the one to its conclusion last. Stated facts have none.
    pub fn connections(&self, annotated: &AnnotatedGraph) -> Vec<Connection> {
        let mut connections = Vec::new();
        for &edge in self.nodes.iter().filter(|&&key| !annotated.is_stated_fact(key)) {
            let Some(Hyperedge { premises, conclusion }) = annotated.hyperedge(edge) else { continue };
            let premises: BTreeSet<_> = premises.iter().copied().map(NodeKey::Atom).collect();
            let drawn = premises.intersection(&self.nodes);
            connections.extend(drawn.map(|&from| Connection { from, to: edge, edge }));
            connections.push(Connection { from: edge, to: conclusion, edge });
        }
        connections
    }

    /// Those connections, and then one from each stated fact to its atom.
    pub fn connections_and_tabs(&self, annotated: &AnnotatedGraph) -> Vec<Connection> {
        let tab = |&edge: &NodeKey| Some(Connection { from: edge, to: annotated.stated_atom(edge)?, edge });
        self.connections(annotated).into_iter().chain(self.nodes.iter().filter_map(tab)).collect()
    }
}

/// The edges of the proof, breadth first, so that a proof too large to draw keeps the steps nearest to the goal.
fn proof_edges<'a>(annotated: &AnnotatedGraph<'a>, goal: MatchId) -> impl Iterator<Item = NodeKey> + use<'a> {
    let AnnotatedGraph { graph, matches, derivation, .. } = *annotated;
    let mut queue: VecDeque<_> = matches[goal].iter().copied().collect();
    let mut seen: HashSet<_> = queue.iter().copied().collect();
    std::iter::from_fn(move || {
        let edge = derivation.edges[derivation.step_of[&queue.pop_front()?]];
        queue.extend(graph.body(edge).iter().filter(|&&premise| seen.insert(premise)));
        Some(NodeKey::Edge(edge))
    })
}
