//! Selects, lays out and styles. The layout is by far the slowest step, so the last one is kept.

use super::annotated::AnnotatedGraph;
use super::layout::Layout;
use super::model::{Drawing, Highlighter};
use super::options::DrawOptions;
use super::select::Selection;
use super::style::style;

/// The last layout, which serves for as long as the same nodes and links are drawn.
#[derive(Default)]
pub(crate) struct LayoutCache {
    last: Layout,
}

impl LayoutCache {
    pub fn draw(
        &mut self,
        annotated: &AnnotatedGraph,
        options: &DrawOptions,
        highlight: Highlighter,
    ) -> Drawing {
        self.draw_selection(annotated, &Selection::new(annotated, options), options, highlight)
    }

    /// Draws only the edges that fire with the switches as they are, and gives no hint of the others.
    pub fn draw_surviving_edges(&mut self, annotated: &AnnotatedGraph, highlight: Highlighter) -> Drawing {
        let mut drawing = self.draw_selection(
            annotated,
            &Selection::of_surviving_edges(annotated),
            &DrawOptions::default(),
            highlight,
        );
        for node in &mut drawing.nodes {
            node.hidden_edges = 0;
        }
        if let Some(caption) = &mut drawing.caption {
            *caption = "Only the first steps are drawn".into();
        }
        drawing
    }

    fn draw_selection(
        &mut self,
        annotated: &AnnotatedGraph,
        selection: &Selection,
        options: &DrawOptions,
        highlight: Highlighter,
    ) -> Drawing {
        if !self.last.fits(annotated, selection, options) {
            self.last = Layout::new(annotated, selection, options);
        }
        style(annotated, selection, &self.last, highlight)
    }
}
