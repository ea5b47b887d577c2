//! All that a drawing could show, from what matters most to what matters least: one proof, and layers of edges around it.

use std::cell::LazyCell;
use std::collections::VecDeque;
use std::rc::Rc;

use foldhash::HashSet;

use super::census::Census;
use super::selection::{Detail, Selection};
use crate::graph::{EdgeId, MatchId, Rounds};
use crate::render::drawing::annotated::AnnotatedGraph;
use crate::render::drawing::emphasis::Emphasis;
use crate::render::drawing::model::NodeKey;
use crate::render::drawing::options::Scope;

/// No screen has room for a layer with more edges, even as dots. Only so many are read.
pub(super) const MAX_EDGES: usize = 320;

type CensusTaker<'a> = Box<dyn FnOnce() -> Rc<Census> + 'a>;

pub(super) struct Outline<'a> {
    /// Its derivation is the proof, if it has one.
    pub annotated: AnnotatedGraph<'a>,
    pub scope: Scope,
    pub layers: Vec<Layer>,
    pub census: LazyCell<Rc<Census>, CensusTaker<'a>>,
}

/// It may repeat edges of the proof, and of the layers before it.
pub(super) struct Layer {
    /// What a caption calls it.
    pub name: &'static str,
    /// That of a fold that holds some of it.
    pub emphasis: Emphasis,
    /// Edges and matches. With more than [`MAX_EDGES`], these are only the first.
    pub edges: Vec<NodeKey>,
}

impl Layer {
    fn new(name: &'static str, emphasis: Emphasis, edges: impl Iterator<Item = NodeKey>) -> Self {
        Self { name, emphasis, edges: edges.take(MAX_EDGES + 1).collect() }
    }

    pub fn is_cut(&self) -> bool {
        self.edges.len() > MAX_EDGES
    }
}

impl<'a> Outline<'a> {
    /// A scope, with a layer for each narrower one.
    pub fn of_scope(annotated: AnnotatedGraph<'a>, scope: Scope) -> Self {
        let layer = |(inner, name, emphasis)| Layer::new(name, emphasis, edges_of_scope(annotated, inner));
        let is_known = |inner| inner != Scope::Relevant || annotated.survey.is_some();
        let layers = [
            (Scope::Relevant, "the relevant subgraph", Emphasis::Relevant),
            (Scope::Trace, "the trace", Emphasis::Traced),
            (Scope::Whole, "the graph", Emphasis::Whole),
        ];
        let layers = layers.into_iter().filter(|&(inner, ..)| inner >= scope && is_known(inner)).map(layer);
        let take_census = move || {
            let as_edge = |key| if let NodeKey::Edge(edge) = key { Some(edge) } else { None };
            Census::new(annotated.graph, edges_of_scope(annotated, scope).filter_map(as_edge))
        };
        Self {
            annotated,
            scope,
            layers: layers.filter(|layer| !layer.edges.is_empty()).collect(),
            census: LazyCell::new(Box::new(move || match annotated.survey {
                Some(survey) => survey.census(scope, take_census),
                None => Rc::new(take_census()),
            })),
        }
    }

    /// What the chase has derived by the end of a round, the latest first. `annotated` must have no proof.
    pub fn of_chase(annotated: AnnotatedGraph<'a>, rounds: &'a Rounds, round: usize) -> Self {
        let edges_until = move |end: usize| (0..end).rev().flat_map(|round| rounds.edges(round)).copied();
        let latest = rounds.edges(round).iter().copied();
        let layers = vec![
            Layer::new("this round", Emphasis::Chosen, latest.map(NodeKey::Edge)),
            Layer::new("the earlier rounds", Emphasis::Traced, edges_until(round).map(NodeKey::Edge)),
        ];
        Self::of_layers(annotated, layers, edges_until(round + 1))
    }

    /// The edges that fire with the switches as they are, the latest first. `annotated` must have no proof.
    pub fn of_surviving_edges(annotated: AnnotatedGraph<'a>) -> Self {
        let edges = annotated.graph.edges.ends.ids().rev().filter(move |&edge| annotated.what_if.fires(edge));
        let layer = Layer::new("what follows", Emphasis::Traced, edges.clone().map(NodeKey::Edge));
        Self::of_layers(annotated, vec![layer], edges)
    }

    fn of_layers(
        annotated: AnnotatedGraph<'a>,
        mut layers: Vec<Layer>,
        all_edges: impl Iterator<Item = EdgeId> + 'a,
    ) -> Self {
        layers.retain(|layer| !layer.edges.is_empty());
        let take_census = move || Rc::new(Census::new(annotated.graph, all_edges));
        Self { annotated, scope: Scope::Whole, layers, census: LazyCell::new(Box::new(take_census)) }
    }

    pub fn has_proof(&self) -> bool {
        self.annotated.derivation.goal.is_some()
    }

    /// The number of edges and matches in its widest layer, as far as that is read.
    pub fn size(&self) -> usize {
        self.layers.last().map_or(0, |layer| layer.edges.len())
    }
}

/// A scope with nothing left out, however large it is.
pub(in crate::render::drawing) fn select_all(annotated: &AnnotatedGraph, scope: Scope) -> Selection {
    let mut selection = Selection::new(Some(scope), usize::MAX);
    for edge in edges_of_scope(*annotated, scope) {
        selection.add_edge(annotated, edge, Detail::Labels);
    }
    selection
}

/// A goal that is one fact needs no node but its atom.
pub(super) fn match_node(annotated: &AnnotatedGraph, id: MatchId) -> Option<NodeKey> {
    (!annotated.goal.is_one_fact()).then_some(NodeKey::Match(id))
}

/// The matches and edges of a scope, the nearest to the goal first.
fn edges_of_scope<'a>(annotated: AnnotatedGraph<'a>, scope: Scope) -> Box<dyn Iterator<Item = NodeKey> + 'a> {
    let AnnotatedGraph { graph, trace, matches, derivation, survey, .. } = annotated;
    let (goal_matches, edges): (Box<dyn Iterator<Item = MatchId>>, Box<dyn Iterator<Item = EdgeId>>) =
        match (scope, survey) {
            (Scope::Whole, _) => (Box::new(matches.ids()), Box::new(graph.edges.ends.ids().rev())),
            (Scope::Trace, Some(survey)) if survey.has_statements_off => {
                (Box::new(matches.ids()), Box::new(trace_with_losses(annotated)))
            }
            (Scope::Trace, _) => {
                (Box::new(trace.matches.iter().copied()), Box::new(trace.edges.iter().copied()))
            }
            (Scope::Relevant, Some(survey)) => (
                Box::new(survey.relevant.matches.iter().copied()),
                Box::new(survey.relevant.edges.iter().copied()),
            ),
            (Scope::Relevant | Scope::Proof, _) => {
                (Box::new(derivation.goal.into_iter()), Box::new(derivation.edges.iter().rev().copied()))
            }
        };
    Box::new(goal_matches.filter_map(move |id| match_node(&annotated, id)).chain(edges.map(NodeKey::Edge)))
}

/// The trace that the goal would have if every edge fired.
fn trace_with_losses<'a>(annotated: AnnotatedGraph<'a>) -> impl Iterator<Item = EdgeId> + use<'a> {
    let AnnotatedGraph { graph, matches, .. } = annotated;
    let mut goal_atoms = matches.ids().flat_map(|id| matches[id].iter().copied());
    let (mut seen, mut queue) = (HashSet::default(), VecDeque::new());
    let mut edges = [].iter();
    std::iter::from_fn(move || {
        loop {
            if let Some(&edge) = edges.next() {
                queue.extend(graph.body(edge));
                return Some(edge);
            }
            let atom = goal_atoms.next().or_else(|| queue.pop_front())?;
            if seen.insert(atom) {
                edges = graph.edges_into(atom).iter();
            }
        }
    })
}
