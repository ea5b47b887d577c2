//! The drawing on screen, and where each of its nodes is at this moment.
//!
//! A node is at the place that the layout gave it, plus an offset: while it glides there from its place in the drawing
//! before, or while the user drags it. Links bend to follow the offsets of their ends.

use std::collections::BTreeMap;
use std::sync::Arc;

use leptos::prelude::*;

use super::motion::{Motion, between};
use crate::render::drawing::{Drawing, Frame, Link, Node, NodeKey, Pin, Point, Shape, Size, distance};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

const NO_OFFSET: Point = (0.0, 0.0);

/// A drawing whose nodes and links can be found by id.
#[derive(Default)]
pub(super) struct IndexedDrawing {
    pub drawing: Drawing,
    node_indices: BTreeMap<String, usize>,
    link_indices: BTreeMap<String, usize>,
    /// For each link, the indices of the nodes at its ends.
    link_ends: Vec<Option<[usize; 2]>>,
    /// For each node, the one with which it is dragged: a tab's atom, or else itself.
    carriers: Vec<usize>,
    /// For each node, its offset when the drawing came.
    first_offsets: Vec<Point>,
}

impl IndexedDrawing {
    fn new(drawing: Drawing, first_offsets: Vec<Point>) -> Self {
        let Drawing { nodes, links, .. } = &drawing;
        let index_of = |key| nodes.iter().position(|node| node.key == key);
        let carrier = |index: usize| match &nodes[index] {
            Node { shape: Shape::Tab, frame, .. } => atom_under(nodes, *frame).unwrap_or(index),
            _ => index,
        };
        Self {
            node_indices: indices_by_id(nodes.iter().map(|node| &node.id)),
            link_indices: indices_by_id(links.iter().map(|link| &link.id)),
            link_ends: links.iter().map(|link| Some([index_of(link.from)?, index_of(link.to)?])).collect(),
            carriers: (0..nodes.len()).map(carrier).collect(),
            first_offsets,
            drawing,
        }
    }

    pub fn node(&self, id: &str) -> Option<&Node> {
        self.node_indices.get(id).map(|&index| &self.drawing.nodes[index])
    }

    pub fn link(&self, id: &str) -> Option<&Link> {
        self.link_indices.get(id).map(|&index| &self.drawing.links[index])
    }

    /// Sorted, so that the nodes that two drawings share keep their order in the page, and with it the focus.
    pub fn node_ids(&self) -> Vec<String> {
        self.node_indices.keys().cloned().collect()
    }

    pub fn frame(&self) -> Frame {
        Frame { x: 0.0, y: 0.0, width: self.drawing.width, height: self.drawing.height }
    }
}

fn indices_by_id<'a>(ids: impl Iterator<Item = &'a String>) -> BTreeMap<String, usize> {
    let mut indices = BTreeMap::new();
    for (index, id) in ids.enumerate() {
        indices.insert(id.clone(), index);
    }
    indices
}

/// The atom whose box is nearest to the middle of a tab.
fn atom_under(nodes: &[Node], tab: Frame) -> Option<usize> {
    let gap = |node: &Node| distance(tab.centre(), nearest_point(node.frame, tab.centre()));
    let atoms = nodes.iter().enumerate().filter(|(_, node)| matches!(node.key, NodeKey::Atom(_)));
    atoms.min_by(|(_, left), (_, right)| gap(left).total_cmp(&gap(right))).map(|(index, _)| index)
}

fn nearest_point(frame: Frame, (x, y): Point) -> Point {
    (x.min(frame.x + frame.width).max(frame.x), y.min(frame.y + frame.height).max(frame.y))
}

/// A node that the user has moved, until a drawing comes that has it there.
#[derive(Clone, Copy, PartialEq)]
struct Dragged {
    index: usize,
    offset: Point,
}

#[derive(Clone, Copy)]
pub(super) struct Scene {
    state: AppState,
    pub shown: RwSignal<Arc<IndexedDrawing>>,
    pub motion: Motion,
    dragged: RwSignal<Option<Dragged>>,
}

impl Scene {
    pub fn new(state: AppState) -> Self {
        Self { state, shown: RwSignal::default(), motion: Motion::new(), dragged: RwSignal::new(None) }
    }

    /// Puts a drawing on screen. Each node that the last one had too starts from where it is.
    pub fn show(self, drawing: Drawing) {
        let last = self.shown.get_untracked();
        let first_offset = |node: &Node| {
            let (x, y) = node.frame.centre();
            self.centre(&node.id).map_or(NO_OFFSET, |(last_x, last_y)| (last_x - x, last_y - y))
        };
        let first_offsets: Vec<_> = drawing.nodes.iter().map(first_offset).collect();
        let has_moved = first_offsets.iter().any(|&offset| distance(offset, NO_OFFSET) > 0.5);
        let has_new_nodes = drawing.nodes.iter().any(|node| last.node(&node.id).is_none());
        self.shown.set(Arc::new(IndexedDrawing::new(drawing, first_offsets)));
        self.dragged.set_if_changed(None);
        if has_moved || (has_new_nodes && !last.drawing.nodes.is_empty()) {
            self.motion.start();
        } else {
            self.motion.finish();
        }
    }

    /// For a node or a link that is being made: whether the animation that brought it still runs.
    pub fn is_arriving(self) -> Memo<bool> {
        Memo::new(move |was_arriving| was_arriving != Some(&false) && self.motion.is_running())
    }

    fn offset(self, shown: &IndexedDrawing, index: usize) -> Point {
        match self.dragged.get() {
            Some(dragged) if dragged.index == shown.carriers[index] => dragged.offset,
            _ => between(shown.first_offsets[index], NO_OFFSET, self.motion.progress()),
        }
    }

    /// Where the centre of a node is now.
    pub fn centre(self, id: &str) -> Option<Point> {
        let shown = self.shown.read();
        let &index = shown.node_indices.get(id)?;
        let (x, y) = shown.drawing.nodes[index].frame.centre();
        let (right, down) = self.offset(&shown, index);
        Some((x + right, y + down))
    }

    /// The offsets of the nodes at which a link starts and ends.
    pub fn end_offsets(self, link_id: &str) -> [Point; 2] {
        let shown = self.shown.read();
        let ends = shown.link_indices.get(link_id).and_then(|&index| shown.link_ends[index]);
        ends.map_or([NO_OFFSET; 2], |ends| ends.map(|index| self.offset(&shown, index)))
    }

    /// Moves a node by this much of the drawing's units, but not out of the drawing.
    pub fn drag(self, id: &str, (right, down): Point) {
        let shown = self.shown.get_untracked();
        let Some(index) = shown.node_indices.get(id).map(|&index| shown.carriers[index]) else { return };
        self.motion.finish();
        let (x, y) = shown.drawing.nodes[index].frame.centre();
        let offset = self.offset(&shown, index);
        let (new_x, new_y) = nearest_point(shown.frame(), (x + offset.0 + right, y + offset.1 + down));
        self.dragged.set(Some(Dragged { index, offset: (new_x - x, new_y - y) }));
    }

    /// Pins the dragged node where it is.
    pub fn drop_dragged(self) {
        let Some(Dragged { index, .. }) = self.dragged.get_untracked() else { return };
        let shown = self.shown.get_untracked();
        let id = &shown.drawing.nodes[index].id;
        if let Some(centre) = self.centre(id) {
            let size = Size { width: shown.drawing.width, height: shown.drawing.height };
            Pin::new(id, centre, size).add_to(&mut self.state.document.pins().write());
        }
    }

    pub fn cancel_drag(self) {
        self.dragged.set_if_changed(None);
    }
}
