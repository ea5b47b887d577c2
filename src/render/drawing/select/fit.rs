//! Finds the first candidate whose labels can be read. Only a layout can tell, and layouts are slow, so a candidate
//! is passed over if its nodes cover too large an area: for the space, or by the measure of one that has failed.

use std::collections::BTreeSet;

use super::abridge::{MIN_FONT_SIZE, Opened};
use super::candidates::{self, Candidate, candidates, lost_proof};
use super::outline::Outline;
use super::selection::Selection;
use crate::base::columns;
use crate::graph::Rounds;
use crate::mus::Derivation;
use crate::render::drawing::annotated::AnnotatedGraph;
use crate::render::drawing::emphasis::Emphasis;
use crate::render::drawing::geometry::Size;
use crate::render::drawing::labels;
use crate::render::drawing::model::{Highlighter, NodeKey, Shape};
use crate::render::drawing::options::{DrawOptions, Scope, ZOOM_STEP};

/// More nodes than this take too long to lay out, whatever the space.
const MAX_NODES: usize = 420;
/// A candidate is still tried if the last failure suggests that its labels will be too small by this factor.
const OPTIMISM: f32 = 1.1;

/// What a drawing is of.
#[derive(Clone, Copy)]
pub(in crate::render::drawing) enum Subject<'a> {
    /// The scope that the options ask for.
    Scope,
    /// The chase, up to the end of a round.
    Chase { rounds: &'a Rounds, round: usize },
    /// Only the edges that fire with the switches as they are.
    SurvivingEdges,
}

/// As much as can be read, and what the user has opened besides. `font_size` lays a selection out.
pub(in crate::render::drawing) fn select(
    annotated: &AnnotatedGraph,
    subject: Subject,
    options: &DrawOptions,
    highlight: Highlighter,
    font_size: &mut dyn FnMut(&Selection) -> f32,
) -> Selection {
    let (lost_proof, no_proof) = (lost_proof(annotated), Derivation::default());
    let with_proof =
        AnnotatedGraph { derivation: lost_proof.as_ref().unwrap_or(annotated.derivation), ..*annotated };
    let without_proof = AnnotatedGraph { derivation: &no_proof, ..*annotated };
    let mut first_readable = |candidates, zoom: u8| {
        let magnification = ZOOM_STEP.powi(zoom.into());
        first_readable(candidates, annotated, options.canvas(), magnification, font_size)
    };
    let candidates = match subject {
        Subject::Scope => {
            // Zooming opens up the scope that is drawn, and does not change it.
            let is_zoomed = options.scope.is_none() && options.zoom > 0;
            let unzoomed = is_zoomed.then(|| first_readable(candidates(with_proof, None, highlight), 0));
            let drawn_scope = unzoomed.and_then(|candidate| (candidate.select)(Opened::default()).scope);
            candidates(with_proof, options.scope.or(drawn_scope), highlight)
        }
        Subject::Chase { rounds, round } => candidates::of_chase(without_proof, rounds, round, highlight),
        Subject::SurvivingEdges => {
            candidates::of_outline(Outline::of_surviving_edges(without_proof), highlight)
        }
    };
    let candidate = first_readable(candidates, options.zoom);
    let mut selection = (candidate.select)(Opened { expanded: &options.expanded, found: annotated.found });
    if lost_proof.is_some() && selection.scope != Some(Scope::Whole) {
        selection.overlay.other_emphasis = Some(Emphasis::Traced);
    }
    selection
}

/// Or else the last.
fn first_readable<'a>(
    mut candidates: Vec<Candidate<'a>>,
    annotated: &AnnotatedGraph,
    space: Size,
    magnification: f32,
    font_size: &mut dyn FnMut(&Selection) -> f32,
) -> Candidate<'a> {
    let barest = candidates.pop().expect("there is always a candidate");
    // The product of an area and the font size that can be hoped for with it.
    let mut max_product = f32::INFINITY;
    let is_readable = |candidate: &Candidate| {
        let selection = (candidate.select)(Opened::default());
        let needed = candidate.font_size / magnification;
        let Some(area) = area_if_it_could_fit(annotated, &selection, space, needed) else { return false };
        if area * needed > max_product {
            return false;
        }
        let font_size = font_size(&selection);
        max_product = area * font_size * OPTIMISM;
        font_size >= needed
    };
    candidates.into_iter().find(is_readable).unwrap_or(barest)
}

/// The least area that the nodes need with the gaps around them, in squares of the font size.
fn area_if_it_could_fit(
    annotated: &AnnotatedGraph,
    selection: &Selection,
    space: Size,
    font_size: f32,
) -> Option<f32> {
    if selection.nodes.len() > MAX_NODES {
        return None;
    }
    let annotated = selection.overlaid(annotated);
    let area_of = |&key: &NodeKey| {
        let letters = || {
            (columns(&labels::name(&annotated, key)).min(72) + columns(&labels::note(&annotated, key))) as f32
        };
        match annotated.shape(key) {
            Shape::Junction => 4.0,
            Shape::Dot => 6.0,
            Shape::Tab => 4.0 + letters(),
            Shape::Pill => 10.0 + 1.5 * letters(),
            Shape::Box | Shape::Cloud | Shape::Fold => 16.0 + 1.2 * letters(),
        }
    };
    let area: f32 = selection.nodes.iter().map(area_of).sum();
    (area * font_size * font_size <= space.width * space.height).then_some(area)
}

/// The nodes that may have a label in a drawing with these options. It needs no layout.
pub(crate) fn drawn_nodes(annotated: &AnnotatedGraph, options: &DrawOptions) -> BTreeSet<NodeKey> {
    let highlight = |key| annotated.emphasis(key);
    let opened = Opened { expanded: &options.expanded, found: annotated.found };
    let font_size = MIN_FONT_SIZE / ZOOM_STEP.powi(options.zoom.into());
    let mut candidates = candidates(*annotated, options.scope, &highlight);
    let barest = candidates.pop();
    let could_fit = |candidate: &Candidate| {
        area_if_it_could_fit(annotated, &(candidate.select)(Opened::default()), options.canvas(), font_size)
            .is_some()
    };
    let mut nodes = BTreeSet::new();
    for candidate in candidates.into_iter().filter(could_fit).chain(barest) {
        let selection = (candidate.select)(opened);
        nodes.extend(selection.nodes.iter().filter(|&&key| selection.is_labelled(key)));
    }
    nodes
}
