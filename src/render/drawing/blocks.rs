//! Reduces a diagram to the plain boxes and arcs that `layered` places. An atom makes one block with its tabs.

use super::diagram::Diagram;
use super::geometry::{Frame, Size};
use super::layered::{Arc, Dag, Outline};
use super::model::{Connection, Shape};
use super::wrap::Wrap;

const TAB_GAP: f32 = 2.0;
/// The space before a row of tabs on top of a box.
const TAB_INSET: f32 = 4.0;
/// The space after that row, in which a link can meet the box.
const PORT_ROOM: f32 = 20.0;

/// Nodes go by their indexes in the diagram.
pub(super) struct Blocks {
    /// For each block, its main node and then its tabs. Sorted by id, so that no layout depends on how a chase numbers
    /// its atoms.
    pub members: Vec<Vec<usize>>,
    pub block_of: Vec<usize>,
    /// The connections that are drawn as links, and the arc of each.
    pub links: Vec<Connection>,
    pub arcs: Vec<Arc>,
    pub dag: Dag,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Direction {
    Down,
    Across,
}

/// Where a stated fact's tab is on its atom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TabSide {
    Top,
    Left,
}

/// The nodes' labels and boxes, in one style.
pub(super) struct Shapes {
    pub lines: Vec<Vec<String>>,
    /// For each node, around the centre of its block's main node at (0, 0).
    pub frames: Vec<Frame>,
}

impl Blocks {
    pub fn new(diagram: &Diagram) -> Self {
        let items = &diagram.items;
        let (tabs, links): (Vec<Connection>, Vec<_>) = diagram
            .connections
            .iter()
            .partition(|link| items[diagram.index_of(link.from)].shape == Shape::Tab);
        let mut owners: Vec<_> = (0..items.len()).collect();
        for tab in tabs {
            owners[diagram.index_of(tab.from)] = diagram.index_of(tab.to);
        }
        let mut nodes: Vec<_> = (0..items.len()).collect();
        nodes.sort_by_key(|&node| (&items[owners[node]].id, owners[node] != node));
        let members: Vec<_> = nodes
            .chunk_by(|&first, &second| owners[first] == owners[second])
            .map(<[usize]>::to_vec)
            .collect();
        let mut block_of = vec![0; items.len()];
        for (block, nodes) in members.iter().enumerate() {
            nodes.iter().for_each(|&node| block_of[node] = block);
        }
        let block_at = |key| block_of[diagram.index_of(key)];
        let arcs: Vec<_> =
            links.iter().map(|link| Arc { from: block_at(link.from), to: block_at(link.to) }).collect();
        let is_rule = members.iter().map(|nodes| items[nodes[0]].is_rule()).collect();
        let dag = Dag::new(is_rule, &arcs, members.iter().position(|nodes| items[nodes[0]].is_goal));
        Self { members, block_of, links, arcs, dag }
    }

    pub fn shapes(&self, diagram: &Diagram, wrap: Wrap, tab_side: TabSide) -> Shapes {
        let lines: Vec<_> = diagram.items.iter().map(|item| item.lines(wrap)).collect();
        let mut frames: Vec<_> = diagram
            .items
            .iter()
            .zip(&lines)
            .map(|(item, lines)| Frame::around((0.0, 0.0), item.size(lines)))
            .collect();
        for nodes in self.members.iter().filter(|nodes| nodes.len() > 1) {
            let (mut body, tabs) = (frames[nodes[0]], &nodes[1..]);
            let tabs_width = tabs.iter().map(|&tab| frames[tab].width + TAB_GAP).sum::<f32>() - TAB_GAP;
            if tab_side == TabSide::Top {
                let width = body.width.max(TAB_INSET + tabs_width + PORT_ROOM);
                body = Frame::around((0.0, 0.0), Size { width, ..body.size() });
            }
            frames[nodes[0]] = body;
            let mut x = if tab_side == TabSide::Top { body.x + TAB_INSET } else { body.x - tabs_width };
            for &tab in tabs {
                let frame = &mut frames[tab];
                frame.x = x;
                if tab_side == TabSide::Top {
                    frame.y = body.y - frame.height;
                }
                x += frame.width + TAB_GAP;
            }
        }
        Shapes { lines, frames }
    }

    pub fn has_link_to_stated_fact(&self) -> bool {
        self.arcs.iter().any(|arc| self.members[arc.to].len() > 1)
    }

    /// The least box around a block's nodes.
    pub fn bounds(&self, block: usize, frames: &[Frame]) -> Frame {
        self.members[block].iter().map(|&node| frames[node]).reduce(Frame::joined).unwrap_or_default()
    }

    /// For each block, turned so that the flow is downwards.
    pub fn outlines(&self, shapes: &Shapes, direction: Direction) -> Vec<Outline> {
        let turn = |frame: Frame| if direction == Direction::Down { frame } else { frame.transposed() };
        let outline = |(block, nodes): (usize, &Vec<usize>)| {
            let body = turn(shapes.frames[nodes[0]]);
            let on_top = nodes.iter().map(|&node| turn(shapes.frames[node])).filter(|frame| frame.y < body.y);
            Outline {
                body: body.size(),
                bounds: turn(self.bounds(block, &shapes.frames)),
                free_top: on_top.map(Frame::right).fold(body.x, f32::max),
            }
        };
        self.members.iter().enumerate().map(outline).collect()
    }
}
