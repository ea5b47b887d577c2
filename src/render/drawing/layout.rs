//! Gives each selected node its frame, and each link its route.
//!
//! It reduces the hypergraph to the acyclic boxes and arrows that `layers` places: an atom shares one box with the
//! tabs that stand on it, and the links that would close a cycle are reversed.

use super::annotated::AnnotatedGraph;
use super::emphasis::Emphasis;
use super::geometry::{Frame, Point, Route, Size};
use super::labels;
use super::layers::{self, Arrow};
use super::model::{Connection, FONT_SIZE, LINE_HEIGHT, NodeKey, Shape};
use super::options::DrawOptions;
use super::routing::{Endpoint, RULE_HEIGHT, route};
use super::select::Selection;
use crate::base::columns;

/// The advance of a monospaced letter, as a share of the font size.
const LETTER_WIDTH: f32 = 0.604;
const TAB_HEIGHT: f32 = 17.0;
const TAB_GAP: f32 = 3.0;
/// The space on each side of a row of tabs.
const TAB_INSET: f32 = 4.0;
const MARGIN: f32 = 14.0;

#[derive(Default)]
pub(super) struct Layout {
    /// Sorted.
    pub nodes: Vec<NodeKey>,
    /// For each node. No two are the same.
    pub ids: Vec<String>,
    /// For each node, its label as it is wrapped.
    pub lines: Vec<Vec<String>>,
    /// For each node, the size that its label needs. Its frame may be wider.
    label_sizes: Vec<Size>,
    /// With those of the tabs.
    pub connections: Vec<Connection>,
    pub frames: Vec<Frame>,
    pub links: Vec<RoutedLink>,
    pub size: Size,
    /// The size of every label in pixels, once the drawing is fitted to its space.
    pub font_size: f32,
    space: Size,
}

pub(super) struct RoutedLink {
    pub id: String,
    pub connection: Connection,
    pub route: Route,
}

/// A node with the tabs that stand on it, which are placed as one box. Nodes go by their indexes in the layout.
struct Block {
    node: usize,
    tabs: Vec<usize>,
}

/// A [`Connection`], by the indexes of its blocks.
struct BlockLink {
    from: usize,
    to: usize,
    edge: usize,
}

impl Layout {
    pub fn new(annotated: &AnnotatedGraph, selection: &Selection, options: &DrawOptions) -> Self {
        let mut layout = Self {
            nodes: selection.nodes.iter().copied().collect(),
            ids: selection.nodes.iter().map(|&key| labels::id(annotated, key)).collect(),
            lines: selection.nodes.iter().map(|&key| labels::lines(annotated, key)).collect(),
            label_sizes: selection.nodes.iter().map(|&key| label_size(annotated, key)).collect(),
            connections: selection.connections_and_tabs(annotated),
            frames: vec![Frame::default(); selection.nodes.len()],
            ..Self::default()
        };
        let blocks = layout.group_into_blocks(annotated);
        let block_sizes: Vec<_> = blocks.iter().map(|block| layout.block_size(block)).collect();

        // Earlier links are less likely to be reversed. A drawing of a whole scope is the same for every
        // explanation, but a part is drawn for one, so there its proof goes first.
        let mut connections = selection.connections(annotated);
        if selection.is_partial {
            connections.sort_by_key(|connection| annotated.emphasis(connection.edge) != Emphasis::Chosen);
        }
        let block_of = |key| blocks.partition_point(|block| layout.nodes[block.node] < key);
        let between_blocks = |&Connection { from, to, edge }: &Connection| BlockLink {
            from: block_of(from),
            to: block_of(to),
            edge: block_of(edge),
        };
        let links: Vec<_> = connections.iter().map(between_blocks).collect();
        let arrows = break_cycles(&links, blocks.len());
        let placement = layers::place(&block_sizes, &arrows);

        for (index, block) in blocks.iter().enumerate() {
            layout.place_block(block, placement.centres[index], block_sizes[index]);
        }
        for (index, (link, mut bends)) in links.iter().zip(placement.bends).enumerate() {
            if arrows[index].from != link.from {
                bends.reverse();
            }
            let from = layout.endpoint(annotated, &blocks[link.from]);
            let to = layout.endpoint(annotated, &blocks[link.to]);
            let route = route(from, &layer_crossings(&bends), to);
            let id = format!("{} → {}", layout.ids[blocks[link.from].node], layout.ids[blocks[link.to].node]);
            layout.links.push(RoutedLink { id, connection: connections[index], route });
        }
        let Size { width, height } = placement.size;
        let size = Size { width: width + 2.0 * MARGIN, height: height + 2.0 * MARGIN };
        let space = options.canvas();
        let font_size = FONT_SIZE * (space.width / size.width).min(space.height / size.height);
        Self { size, font_size, space, ..layout }
    }

    /// Whether it is of these same nodes, with labels of the same sizes, and joined in the same way. Another graph
    /// can give its nodes the same keys.
    pub fn fits(&self, annotated: &AnnotatedGraph, selection: &Selection, options: &DrawOptions) -> bool {
        let label_sizes = self.nodes.iter().map(|&key| label_size(annotated, key));
        self.space == options.canvas()
            && selection.nodes.iter().eq(&self.nodes)
            && self.nodes.iter().map(|&key| labels::id(annotated, key)).eq(self.ids.iter().cloned())
            && label_sizes.eq(self.label_sizes.iter().copied())
            && selection.connections_and_tabs(annotated) == self.connections
    }

    /// In the order of their nodes.
    fn group_into_blocks(&self, annotated: &AnnotatedGraph) -> Vec<Block> {
        let mut blocks: Vec<Block> = Vec::new();
        for (index, &key) in self.nodes.iter().enumerate() {
            match annotated.stated_atom(key) {
                Some(atom) => {
                    // Atoms sort before edges, so the atom has its block already.
                    let block = blocks.partition_point(|block| self.nodes[block.node] < atom);
                    blocks[block].tabs.push(index);
                }
                None => blocks.push(Block { node: index, tabs: Vec::new() }),
            }
        }
        blocks
    }

    fn block_size(&self, block: &Block) -> Size {
        let Size { width, height } = self.label_sizes[block.node];
        let tabs_width: f32 = block.tabs.iter().map(|&tab| self.label_sizes[tab].width + TAB_GAP).sum();
        Size {
            width: width.max(tabs_width + 2.0 * TAB_INSET),
            height: if block.tabs.is_empty() { height } else { height + TAB_HEIGHT },
        }
    }

    fn place_block(&mut self, block: &Block, (centre_x, centre_y): Point, size: Size) {
        let left = centre_x - size.width / 2.0 + MARGIN;
        let bottom = centre_y + size.height / 2.0 + MARGIN;
        let height = self.label_sizes[block.node].height;
        self.frames[block.node] = Frame { x: left, y: bottom - height, width: size.width, height };
        let mut x = left + TAB_INSET;
        for &tab in &block.tabs {
            let width = self.label_sizes[tab].width;
            self.frames[tab] = Frame { x, y: bottom - size.height, width, height: TAB_HEIGHT };
            x += width + TAB_GAP;
        }
    }

    fn endpoint(&self, annotated: &AnnotatedGraph, block: &Block) -> Endpoint {
        let frame = self.frames[block.node];
        Endpoint {
            frame,
            is_rule: annotated.shape(self.nodes[block.node]) == Shape::Pill,
            tabs_end: block.tabs.last().map_or(frame.x, |&tab| self.frames[tab].x + self.frames[tab].width),
        }
    }
}

fn label_size(annotated: &AnnotatedGraph, key: NodeKey) -> Size {
    let mut lines = labels::lines(annotated, key);
    let note = labels::note(annotated, key);
    if !note.is_empty() {
        lines.push(note);
    }
    let shape = annotated.shape(key);
    let max_columns = lines.iter().map(|line| columns(line)).max().unwrap_or(0);
    let text_width = max_columns as f32 * LETTER_WIDTH * shape.font_size();
    match shape {
        Shape::Dot => Size { width: 10.0, height: 10.0 },
        Shape::Junction => Size { width: 4.0, height: 4.0 },
        Shape::Box | Shape::Cloud | Shape::Fold => {
            Size { width: text_width + 20.0, height: lines.len() as f32 * LINE_HEIGHT + 14.0 }
        }
        Shape::Pill => Size {
            width: (text_width + 14.0).max(RULE_HEIGHT),
            height: RULE_HEIGHT + (lines.len() - 1) as f32 * LINE_HEIGHT,
        },
        Shape::Tab => Size { width: text_width + 10.0, height: TAB_HEIGHT },
    }
}

/// Those of an arrow's bends that lie on a layer, in the drawing's coordinates.
fn layer_crossings(bends: &[Point]) -> Vec<Point> {
    let before_end = &bends[..bends.len().saturating_sub(1)];
    before_end.iter().skip(2).step_by(2).map(|&(x, y)| (x + MARGIN, y + MARGIN)).collect()
}

/// An arrow for each link, such that the arrows form no cycle.
///
/// A rule application that would close a cycle is reversed, to hang below its conclusion. Left to
/// itself, dagre might as well reverse a first derivation, and put the goal at the top.
fn break_cycles(links: &[BlockLink], block_count: usize) -> Vec<Arrow> {
    let mut arrows = Vec::new();
    let mut successors = vec![Vec::new(); block_count];
    for application in links.chunk_by(|first, second| first.edge == second.edge) {
        let BlockLink { from: rule, to: conclusion, .. } = application[application.len() - 1];
        let is_below = reachable_from(conclusion, &successors);
        let closes_cycle = application.iter().any(|link| is_below[link.from]);
        for &BlockLink { from, to, .. } in application {
            let is_reversed = closes_cycle && (from == rule || is_below[from] && from != conclusion);
            let (from, to) = if is_reversed { (to, from) } else { (from, to) };
            successors[from].push(to);
            arrows.push(Arrow { from, to, min_length: 1 });
        }
    }
    arrows
}

fn reachable_from(start: usize, successors: &[Vec<usize>]) -> Vec<bool> {
    let mut is_reached = vec![false; successors.len()];
    let mut stack = vec![start];
    while let Some(block) = stack.pop() {
        if !is_reached[block] {
            is_reached[block] = true;
            stack.extend(&successors[block]);
        }
    }
    is_reached
}
