//! Gives each node of a diagram its frame, and each link its route.
//!
//! A layout is a function of the diagram, the space and the pins, and of nothing that was drawn before, so a link shows
//! what its sender saw. It has the shape of its space, with the nodes in the middle.

use super::annotated::AnnotatedGraph;
use super::arrangement::{Arrangement, arrange};
use super::blocks::{Blocks, Direction};
use super::diagram::Diagram;
use super::geometry::{Frame, Route, Size};
use super::layered::{Arc, place};
use super::model::{Connection, FONT_SIZE, NodeKey};
use super::options::DrawOptions;
use super::pins::{Pin, make_room};
use super::routing::{crosses, route_around};
use super::select::Selection;

#[derive(Default)]
pub(super) struct Layout {
    /// Sorted.
    pub nodes: Vec<NodeKey>,
    /// For each node. No two are the same.
    pub ids: Vec<String>,
    /// For each node, its label as it is wrapped.
    pub lines: Vec<Vec<String>>,
    /// With those of the tabs.
    pub connections: Vec<Connection>,
    pub frames: Vec<Frame>,
    pub links: Vec<RoutedLink>,
    pub size: Size,
    /// The size of every label in pixels, once the drawing is fitted to its space.
    pub font_size: f32,
    // What it was made from.
    diagram: Diagram,
    space: Size,
    pins: Vec<Pin>,
}

pub(super) struct RoutedLink {
    pub id: String,
    pub connection: Connection,
    pub route: Route,
}

impl Layout {
    pub fn new(annotated: &AnnotatedGraph, selection: &Selection, options: &DrawOptions) -> Self {
        Self::of_diagram(Diagram::new(annotated, selection), options.canvas(), &options.pins)
    }

    /// Whether it is the layout that these would give.
    pub fn fits(&self, annotated: &AnnotatedGraph, selection: &Selection, options: &DrawOptions) -> bool {
        self.space == options.canvas()
            && self.pins == options.pins
            && self.diagram == Diagram::new(annotated, selection)
    }

    pub fn of_diagram(diagram: Diagram, space: Size, pins: &[Pin]) -> Self {
        let blocks = Blocks::new(&diagram);
        let Arrangement { direction, shapes, plan, font_size } = arrange(&diagram, &blocks, space);
        let scale = font_size / FONT_SIZE;
        let size = Size { width: space.width / scale, height: space.height / scale };

        let is_down = direction == Direction::Down;
        let page = if is_down { size } else { size.transposed() };
        let placement = place(&blocks.dag, &blocks.outlines(&shapes, direction), &plan, page);
        let frame = |(frame, &block): (&Frame, &usize)| {
            let (x, y) = placement.centres[block];
            frame.moved_by(if is_down { (x, y) } else { (y, x) })
        };
        let id_of = |key| &diagram.items[diagram.index_of(key)].id;
        let link = |(&connection, route): (&Connection, Route)| RoutedLink {
            id: format!("{} → {}", id_of(connection.from), id_of(connection.to)),
            connection,
            route: if is_down { route } else { route.transposed() },
        };
        let mut layout = Self {
            nodes: diagram.items.iter().map(|item| item.key).collect(),
            ids: diagram.items.iter().map(|item| item.id.clone()).collect(),
            frames: shapes.frames.iter().zip(&blocks.block_of).map(frame).collect(),
            lines: shapes.lines,
            connections: diagram.connections.clone(),
            links: blocks.links.iter().zip(placement.routes).map(link).collect(),
            size,
            font_size,
            diagram,
            space,
            pins: pins.to_vec(),
        };
        layout.follow_pins(&blocks);
        layout
    }

    /// Moves the pinned blocks and any that are in their way, and nothing else.
    fn follow_pins(&mut self, blocks: &Blocks) {
        let before: Vec<_> =
            (0..blocks.members.len()).map(|block| blocks.bounds(block, &self.frames)).collect();
        let mut bounds = before.clone();
        let mut pinned = Vec::new();
        for pin in &self.pins {
            let Some(node) = self.ids.iter().position(|id| *id == pin.node) else { continue };
            let ((x, y), (pin_x, pin_y)) = (self.frames[node].centre(), pin.point(self.size));
            let block = blocks.block_of[node];
            bounds[block] = before[block].moved_by((pin_x - x, pin_y - y));
            pinned.push(block);
        }
        if pinned.is_empty() {
            return;
        }
        make_room(&mut bounds, &pinned, self.size);
        for (frame, &block) in self.frames.iter_mut().zip(&blocks.block_of) {
            *frame = frame.moved_by((bounds[block].x - before[block].x, bounds[block].y - before[block].y));
        }

        let has_moved = |block: usize| bounds[block] != before[block];
        let moved: Vec<_> =
            (0..bounds.len()).filter(|&block| has_moved(block)).map(|block| bounds[block]).collect();
        let body = |block: usize| self.frames[blocks.members[block][0]];
        for (link, &Arc { from, to }) in self.links.iter_mut().zip(&blocks.arcs) {
            let has_lost_an_end = has_moved(from) || has_moved(to);
            if has_lost_an_end || crosses(&link.route, &moved) {
                let route = route_around(body(from), body(to), &self.frames, self.size);
                if has_lost_an_end || !crosses(&route, &self.frames) {
                    link.route = route;
                }
            }
        }
    }
}
