//! A proof with too many steps to draw. It keeps the steps nearest to the goal and those that start its longest chain,
//! and each part that is left becomes a fold.

use std::collections::BTreeSet;

use super::outline::match_node;
use super::selection::{Detail, Selection};
use crate::base::counted;
use crate::graph::{AtomId, EdgeId};
use crate::render::drawing::annotated::AnnotatedGraph;
use crate::render::drawing::model::{Click, Highlighter, NodeKey, Shape};
use crate::render::drawing::overlay::Extra;

/// How many drawn facts a fold is linked to, of those that its steps use.
const MAX_FOLD_PREMISES: usize = 2;

/// The steps of the proof's longest chain, from the one whose premises are all stated up to the goal.
pub(super) fn longest_chain(annotated: &AnnotatedGraph) -> Vec<EdgeId> {
    let AnnotatedGraph { graph, derivation, matches, .. } = annotated;
    let Some(goal) = derivation.goal else { return Vec::new() };
    let mut heights: Vec<u32> = Vec::with_capacity(derivation.edges.len());
    let highest = |atoms: &[AtomId], heights: &[u32]| {
        atoms.iter().map(|atom| derivation.step_of[atom]).max_by_key(|&step| heights[step])
    };
    for &edge in &derivation.edges {
        heights.push(highest(graph.body(edge), &heights).map_or(0, |step| heights[step] + 1));
    }
    let below = |&step: &usize| highest(graph.body(derivation.edges[step]), &heights);
    let steps = std::iter::successors(highest(&matches[goal], &heights), below);
    let mut chain: Vec<_> =
        steps.filter(|&step| heights[step] > 0).map(|step| derivation.edges[step]).collect();
    chain.reverse();
    chain
}

/// Adds up to `max_steps` rule applications of the proof. `chain` is its longest.
pub(super) fn add_proof(
    selection: &mut Selection,
    annotated: &AnnotatedGraph,
    chain: &[EdgeId],
    max_steps: usize,
) {
    let Some(goal) = annotated.derivation.goal else { return };
    let goal_atoms = &annotated.matches[goal];
    match match_node(annotated, goal) {
        Some(node) => selection.add_edge(annotated, node, Detail::Labels),
        None => goal_atoms.iter().for_each(|&atom| selection.add_node(NodeKey::Atom(atom), Detail::Labels)),
    }
    let first_steps = if chain.len() > max_steps { &chain[..max_steps / 2] } else { &[] };
    selection.add_derivations(annotated, goal_atoms, &mut (max_steps - first_steps.len()));
    for &edge in first_steps {
        selection.add_edge(annotated, NodeKey::Edge(edge), Detail::Labels);
        selection.add_derivations(annotated, annotated.graph.body(edge), &mut 0);
    }
}

/// Gives a fold to each drawn fact of the proof whose step is not drawn, and says how many steps they hold.
/// A step that several of them need is counted in the first.
pub(super) fn fold_steps(
    selection: &mut Selection,
    annotated: &AnnotatedGraph,
    highlight: Highlighter,
) -> usize {
    let AnnotatedGraph { program, graph, derivation, .. } = annotated;
    let is_stated = |step: usize| graph.is_stated(program, derivation.edges[step]);
    let mut open_steps: Vec<_> =
        selection.atoms().filter_map(|atom| derivation.step_of.get(&atom).copied()).collect();
    open_steps.retain(|&step| !is_stated(step) && !selection.has_edge(derivation.edges[step]));
    open_steps.sort_unstable();

    let mut is_folded = vec![false; if open_steps.is_empty() { 0 } else { derivation.edges.len() }];
    let mut total = 0;
    for last_step in open_steps {
        let (mut count, mut stack, mut used) = (0, vec![last_step], BTreeSet::new());
        while let Some(step) = stack.pop() {
            count += 1;
            for &premise in graph.body(derivation.edges[step]) {
                let below = derivation.step_of[&premise];
                if selection.has_atom(premise) {
                    used.insert((is_stated(below), premise));
                } else if !is_stated(below) && !std::mem::replace(&mut is_folded[below], true) {
                    stack.push(below);
                }
            }
        }
        total += count;
        let last_edge = derivation.edges[last_step];
        let conclusion = graph.edge(last_edge).head;
        let (steps, fact) = (counted(count, "step"), graph.text(program, conclusion));
        selection.add_extra(Extra {
            id: format!("… {fact}"),
            text: format!("{steps} of the proof, folded, which give {fact}"),
            click: Click::Open(conclusion),
            premises: used.into_iter().take(MAX_FOLD_PREMISES).map(|(_, atom)| NodeKey::Atom(atom)).collect(),
            conclusion: Some(NodeKey::Atom(conclusion)),
            ..Extra::new(Shape::Fold, format!("… {steps} …"), highlight(NodeKey::Edge(last_edge)))
        });
    }
    total
}
