//! What a click on a dot, a fold or a plus sign brings back, and how the match of a search is brought into view.

use super::census::Census;
use super::selection::{Detail, EDGES_LOOKED_AT, MAX_PREMISES, Selection};
use crate::graph::AtomId;
use crate::render::drawing::annotated::{AnnotatedGraph, Hyperedge};
use crate::render::drawing::model::NodeKey;

/// How many edges, steps or facts one click adds.
const PER_CLICK: usize = 6;
/// Clicks add nothing to a drawing with more nodes, which would take too long to lay out.
const MAX_NODES: usize = 900;

/// `census` is asked for only if the atom is in the fold of a predicate.
pub(super) fn open<'a>(
    selection: &mut Selection,
    annotated: &AnnotatedGraph,
    atom: AtomId,
    census: impl FnOnce() -> Option<&'a Census>,
) {
    let AnnotatedGraph { graph, derivation, .. } = annotated;
    let is_step_folded =
        derivation.step_of.get(&atom).is_some_and(|&step| !selection.has_edge(derivation.edges[step]));
    if selection.nodes.len() > MAX_NODES {
    } else if !selection.has_atom(atom) {
        let premises = folded_premises(selection, annotated, atom);
        let of_predicate = || Some(census()?.atoms.get(&graph.atoms.predicate(atom))?.as_slice());
        let others = premises.or_else(of_predicate).unwrap_or_default().iter().copied();
        let hidden = others.filter(|&other| other != atom && !selection.has_atom(other));
        for atom in [atom].into_iter().chain(hidden).take(PER_CLICK).collect::<Vec<_>>() {
            selection.add_labelled_atom(annotated, atom);
            selection.add_derivations(annotated, &[atom], &mut usize::from(premises.is_none()));
        }
    } else if is_step_folded {
        selection.add_derivations(annotated, &[atom], &mut { PER_CLICK });
    } else {
        let was_labelled = selection.is_labelled(NodeKey::Atom(atom));
        label_with_derivations(selection, annotated, atom);
        if was_labelled {
            add_neighbours(selection, annotated, atom);
        }
    }
}

/// Labels the match of a search. If it was not drawn at all, it comes with some of its edges.
pub(super) fn reveal(selection: &mut Selection, annotated: &AnnotatedGraph, atom: AtomId) {
    if !selection.has_atom(atom) {
        selection.add_labelled_atom(annotated, atom);
        add_neighbours(selection, annotated, atom);
    } else if !selection.is_labelled(NodeKey::Atom(atom)) {
        selection.add_labelled_atom(annotated, atom);
    }
}

/// The premises of a drawn edge, if the atom is among them.
fn folded_premises<'a>(
    selection: &Selection,
    annotated: &AnnotatedGraph<'a>,
    atom: AtomId,
) -> Option<&'a [AtomId]> {
    let edges = selection.nodes.iter().filter_map(|&key| annotated.hyperedge(key));
    edges.map(|edge| edge.premises).find(|premises| premises.contains(&atom))
}

/// Labels an atom, the drawn edges into it, and their premises.
fn label_with_derivations(selection: &mut Selection, annotated: &AnnotatedGraph, atom: AtomId) {
    selection.add_labelled_atom(annotated, atom);
    let edges = annotated.graph.edges_into(atom).iter().take(EDGES_LOOKED_AT);
    for edge in edges.copied().filter(|&edge| selection.has_edge(edge)).collect::<Vec<_>>() {
        add_labelled_edge(selection, annotated, NodeKey::Edge(edge));
    }
}

fn add_neighbours(selection: &mut Selection, annotated: &AnnotatedGraph, atom: AtomId) {
    let edges = annotated.graph.edges_into(atom).iter().chain(annotated.graph.edges_from(atom));
    for edge in edges.copied().filter(|&edge| !selection.has_edge(edge)).take(PER_CLICK).collect::<Vec<_>>() {
        add_labelled_edge(selection, annotated, NodeKey::Edge(edge));
    }
}

/// With the tabs of its premises.
fn add_labelled_edge(selection: &mut Selection, annotated: &AnnotatedGraph, edge: NodeKey) {
    selection.add_edge(annotated, edge, Detail::Labels);
    let Some(Hyperedge { premises, .. }) = annotated.hyperedge(edge) else { return };
    selection.add_derivations(annotated, &premises[..premises.len().min(MAX_PREMISES)], &mut 0);
}
