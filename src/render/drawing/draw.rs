//! Selects, lays out and styles. A layout is by far the slowest step, so the last few are kept.

use super::annotated::AnnotatedGraph;
use super::layout::Layout;
use super::model::{Drawing, Highlighter};
use super::options::DrawOptions;
use super::select::{Selection, Subject, select};
use super::style::style;
use crate::graph::Rounds;

/// Enough for the layouts that one drawing tries, so that another explanation or a search needs none afresh.
const MAX_LAYOUTS: usize = 12;

/// Each layout serves whenever the same nodes and links are drawn in the same space.
#[derive(Default)]
pub(crate) struct LayoutCache {
    /// The last used is last.
    layouts: Vec<Layout>,
}

impl LayoutCache {
    pub fn draw(
        &mut self,
        annotated: &AnnotatedGraph,
        options: &DrawOptions,
        highlight: Highlighter,
    ) -> Drawing {
        self.draw_subject(annotated, Subject::Scope, options, highlight)
    }

    /// Draws what the chase has derived by the end of a round, and the rest only if there is room to spare.
    pub fn draw_chase(
        &mut self,
        annotated: &AnnotatedGraph,
        rounds: &Rounds,
        round: usize,
        options: &DrawOptions,
        highlight: Highlighter,
    ) -> Drawing {
        self.draw_subject(annotated, Subject::Chase { rounds, round }, options, highlight)
    }

    /// Draws only the edges that fire with the switches as they are, and gives no hint of the others.
    pub fn draw_surviving_edges(
        &mut self,
        annotated: &AnnotatedGraph,
        options: &DrawOptions,
        highlight: Highlighter,
    ) -> Drawing {
        let options = &DrawOptions { expanded: Vec::new(), ..options.clone() };
        let mut drawing = self.draw_subject(annotated, Subject::SurvivingEdges, options, highlight);
        for node in &mut drawing.nodes {
            node.hidden_edges = 0;
        }
        drawing
    }

    fn draw_subject(
        &mut self,
        annotated: &AnnotatedGraph,
        subject: Subject,
        options: &DrawOptions,
        highlight: Highlighter,
    ) -> Drawing {
        // Dragging a node must not change what is drawn.
        let unpinned = DrawOptions { pins: Vec::new(), ..options.clone() };
        let font_size = &mut |selection: &Selection| self.layout(annotated, selection, &unpinned).font_size;
        let selection = select(annotated, subject, options, highlight, font_size);
        let layout = self.layout(annotated, &selection, options);
        style(&selection.overlaid(annotated), &selection, layout, highlight)
    }

    fn layout(
        &mut self,
        annotated: &AnnotatedGraph,
        selection: &Selection,
        options: &DrawOptions,
    ) -> &Layout {
        let annotated = &selection.overlaid(annotated);
        let is_same = |layout: &Layout| {
            selection.nodes.iter().eq(&layout.nodes) && layout.fits(annotated, selection, options)
        };
        let layout = match self.layouts.iter().rposition(is_same) {
            Some(index) => self.layouts.remove(index),
            None => Layout::new(annotated, selection, options),
        };
        if self.layouts.len() == MAX_LAYOUTS {
            self.layouts.remove(0);
        }
        self.layouts.push(layout);
        &self.layouts[self.layouts.len() - 1]
    }
}
