//! The ways in which an outline gives way, from the fullest to the barest. Its outer layers become dots, and are then
//! folded by predicate; the proof is the last to be folded.

use super::caption::{Omissions, caption};
use super::chains::{add_proof, fold_steps};
use super::folds::{Folds, fold_predicates, fold_premises};
use super::opening::{open, reveal};
use super::outline::{MAX_EDGES, Outline};
use super::selection::{Detail, MAX_PREMISES, Selection};
use crate::graph::{AtomId, EdgeId};
use crate::render::drawing::annotated::{AnnotatedGraph, Hyperedge};
use crate::render::drawing::model::{Highlighter, NodeKey};
use crate::render::drawing::options::Scope;

/// The numbers of rule applications that are tried for a proof, or for a layer, that does not fit.
const STEP_COUNTS: [usize; 10] = [44, 30, 20, 14, 10, 7, 5, 3, 2, 1];

/// The smallest label that can be read, in pixels.
pub(super) const MIN_FONT_SIZE: f32 = 12.0;
/// A drawing with smaller labels is crowded.
pub(super) const COMFORTABLE_FONT_SIZE: f32 = 14.0;
/// Where only a sample can be drawn in any case, a larger one is not worth labels smaller than this.
const SAMPLE_FONT_SIZE: f32 = 16.0;
/// A sample of no more steps than this is worth any labels that can be read.
const SMALL_SAMPLE: usize = 3;

/// How much of an outline to draw.
#[derive(Clone, Copy)]
pub(super) struct Abridgement {
    proof_steps: usize,
    /// How many layers are drawn, and how many of those with labels.
    drawn_layers: usize,
    labelled_layers: usize,
    /// How many rule applications are drawn of the first layer, if that is not drawn whole.
    further_steps: usize,
    folds: Folds,
}

/// What the user has asked to see, whether it fits or not.
#[derive(Clone, Copy, Default)]
pub(super) struct Opened<'a> {
    pub expanded: &'a [AtomId],
    pub found: Option<AtomId>,
}

impl Abridgement {
    /// Those that draw all of the outline, with ever more of it as dots.
    pub fn with_dots(outline: &Outline) -> Vec<Self> {
        Self::of_layers(outline, outline.layers.len(), Folds::None).collect()
    }

    /// All of them. There is at least one.
    pub fn all(outline: &Outline) -> Vec<Self> {
        let mut all = Self::with_dots(outline);
        for drawn_layers in (1..outline.layers.len()).rev() {
            all.extend(Self::of_layers(outline, drawn_layers, Folds::Linked));
            all.extend(Self::of_layers(outline, drawn_layers, Folds::Apart).take(1));
        }
        let proof = Self::whole_proof(0, 0, Folds::None);
        let least_steps = usize::from(!outline.has_proof());
        if let Some(layer) = outline.layers.first() {
            let counts =
                STEP_COUNTS.into_iter().filter(|&count| count < layer.edges.len() && count > SMALL_SAMPLE);
            let partly = |further_steps, folds| Self { further_steps, folds, ..proof };
            if has_drawable_proof(outline) {
                all.extend(counts.map(|count| partly(count, Folds::Linked)));
                all.extend([partly(least_steps, Folds::Linked), partly(least_steps, Folds::Apart)]);
            }
        }
        if !outline.has_proof() {
            all.extend([SMALL_SAMPLE, 1].map(|further_steps| Self { further_steps, ..proof }));
            return all;
        }
        all.extend(has_drawable_proof(outline).then_some(proof));
        all.extend(STEP_COUNTS.map(|proof_steps| Self { proof_steps, ..proof }));
        all
    }

    fn whole_proof(drawn_layers: usize, labelled_layers: usize, folds: Folds) -> Self {
        Self { proof_steps: MAX_EDGES, drawn_layers, labelled_layers, further_steps: 0, folds }
    }

    /// Something always keeps its labels: the proof, or else the first layer.
    fn of_layers(outline: &Outline, drawn_layers: usize, folds: Folds) -> impl Iterator<Item = Self> {
        let can_be_drawn =
            has_drawable_proof(outline) && !outline.layers[..drawn_layers].iter().any(|layer| layer.is_cut());
        let least = usize::from(!outline.has_proof()).min(drawn_layers);
        let labelled_layers = (least..=drawn_layers).rev().filter(move |_| can_be_drawn);
        labelled_layers.map(move |labelled| Self::whole_proof(drawn_layers, labelled, folds))
    }

    pub fn has_all_labels(self, outline: &Outline) -> bool {
        self.labelled_layers == outline.layers.len()
    }

    /// The size of labels at which it is better than those after it.
    pub fn font_size(self, outline: &Outline) -> f32 {
        let is_sample =
            self.further_steps > SMALL_SAMPLE || (SMALL_SAMPLE + 1..MAX_EDGES).contains(&self.proof_steps);
        let labels_untraced =
            outline.has_proof() && outline.scope == Scope::Whole && self.has_all_labels(outline);
        match (is_sample, labels_untraced) {
            (true, _) => SAMPLE_FONT_SIZE,
            (_, true) => COMFORTABLE_FONT_SIZE,
            _ => MIN_FONT_SIZE,
        }
    }

    /// `chain` is the proof's longest.
    pub fn select(
        self,
        outline: &Outline,
        chain: &[EdgeId],
        opened: Opened,
        highlight: Highlighter,
    ) -> Selection {
        let annotated = &outline.annotated;
        let mut selection = Selection::new(Some(outline.scope), self.proof_steps.clamp(2, MAX_PREMISES));
        add_proof(&mut selection, annotated, chain, self.proof_steps);
        for (index, layer) in outline.layers[..self.drawn_layers].iter().enumerate() {
            let detail = if index < self.labelled_layers { Detail::Labels } else { Detail::Dots };
            for &edge in &layer.edges {
                selection.add_edge(annotated, edge, detail);
            }
        }
        if let Some(layer) = outline.layers.first() {
            add_branches(&mut selection, annotated, &layer.edges, self.further_steps);
        }
        for dot in selection.overlay.unlabelled.clone() {
            if let NodeKey::Atom(atom) = dot
                && annotated.must_be_labelled(atom, highlight)
            {
                selection.add_labelled_atom(annotated, atom);
            }
        }
        for &atom in opened.expanded {
            open(&mut selection, annotated, atom, || Some(&**outline.census));
        }
        if let Some(atom) = opened.found {
            reveal(&mut selection, annotated, atom);
        }
        let omissions = self.fold_the_rest(&mut selection, outline, highlight);
        selection.is_partial = omissions.lacks_edges || omissions.folded_steps + omissions.folded_facts > 0;
        selection.caption = caption(annotated, outline.scope, &omissions);
        selection
    }

    fn fold_the_rest(
        self,
        selection: &mut Selection,
        outline: &Outline,
        highlight: Highlighter,
    ) -> Omissions {
        let annotated = &outline.annotated;
        let mut omissions = Omissions {
            dots: selection.atoms().filter(|&atom| !selection.is_labelled(NodeKey::Atom(atom))).count(),
            labelled: outline.layers[..self.labelled_layers].last().map_or("the proof", |layer| layer.name),
            folded_steps: fold_steps(selection, annotated, highlight),
            folded_facts: fold_premises(selection, annotated, highlight),
            ..Omissions::default()
        };
        let Some(widest) = outline.layers[self.drawn_layers..].last() else { return omissions };
        let census = &**outline.census;
        let hidden = census.atom_count() - selection.atoms().filter(|&atom| census.has_atom(atom)).count();
        let is_hidden = |edge: &NodeKey| !selection.nodes.contains(edge);
        omissions.lacks_edges = widest.is_cut() || widest.edges.iter().any(is_hidden);
        // The steps of a proof by cases have no predicates.
        if self.folds == Folds::None || annotated.graph.is_labelled() {
            let steps = &annotated.derivation.step_of;
            let folded_in_proof =
                steps.len() - selection.atoms().filter(|atom| steps.contains_key(atom)).count();
            omissions.facts_left_out = hidden.saturating_sub(folded_in_proof);
        } else {
            fold_predicates(selection, annotated, census, self.folds, widest.emphasis);
            omissions.folded_facts = hidden;
            let drawn = outline.layers[..self.drawn_layers].last().map(|layer| layer.name);
            omissions.unfolded = drawn.or(outline.has_proof().then_some("the proof"));
        }
        omissions
    }
}

/// Whether there is any hope of drawing every step of the proof.
fn has_drawable_proof(outline: &Outline) -> bool {
    let AnnotatedGraph { program, graph, derivation, .. } = outline.annotated;
    derivation.edges.iter().filter(|&&edge| !graph.is_stated(program, edge)).nth(MAX_EDGES).is_none()
}

/// Adds the first of some edges, each with a derivation of its premises, until there are no steps left.
fn add_branches(
    selection: &mut Selection,
    annotated: &AnnotatedGraph,
    edges: &[NodeKey],
    mut steps_left: usize,
) {
    for &edge in edges {
        let Some(Hyperedge { premises, .. }) = annotated.hyperedge(edge) else { continue };
        if steps_left > 0 && !selection.nodes.contains(&edge) {
            steps_left -= 1;
            selection.add_edge(annotated, edge, Detail::Labels);
            selection.add_derivations(annotated, premises, &mut steps_left);
        }
    }
}
