//! Carries a plan out: stacks its layers in the middle of a page, and routes the arcs. An arc is vertical within a
//! layer and swings sideways only between two, so it passes through no vertex.

use std::ops::Range;

use super::dag::Dag;
use super::layering::LANE_WIDTH;
use super::ordering::Grid;
use super::plan::{MARGIN, Outline, Plan};
use super::positions::Column;
use crate::render::drawing::geometry::{ARROW_LENGTH, Point, Route, Size};

/// How near to the corner of a box an arc may meet it.
const CORNER_CLEARANCE: f32 = 13.0;
/// A reversed arc meets its vertices this far to the side, clear of an arc that runs the other way.
const REVERSED_OFFSET: f32 = 7.0;

pub(crate) struct Placement {
    /// For each vertex.
    pub centres: Vec<Point>,
    /// For each arc, in the sense that it was given in. One into a large vertex has an arrowhead.
    pub routes: Vec<Route>,
}

struct Placer<'a> {
    dag: &'a Dag,
    plan: &'a Plan,
    outlines: &'a [Outline],
    grid: Grid,
    /// For each slot.
    xs: Vec<f32>,
    /// For each layer, the line of its centres.
    ys: Vec<f32>,
    /// For each column, where the gutter before it starts.
    gutters: Vec<f32>,
}

/// The page is at least as large as the plan needs.
pub(crate) fn place(dag: &Dag, outlines: &[Outline], plan: &Plan, page: Size) -> Placement {
    let grid = Grid::ordered(dag, &plan.layers);
    let (xs, ys) = (vec![0.0; grid.layer_of.len()], vec![0.0; plan.layers.len()]);
    let mut placer = Placer { dag, plan, outlines, grid, xs, ys, gutters: Vec::new() };
    placer.spread_columns(page.width);
    placer.stack_layers(page.height);
    Placement {
        centres: (0..dag.len()).map(|vertex| placer.centre(vertex)).collect(),
        routes: (0..dag.arcs.len()).map(|arc| placer.route(arc)).collect(),
    }
}

impl Placer<'_> {
    fn spread_columns(&mut self, page_width: f32) {
        let Self { plan, grid, outlines, xs, gutters, .. } = self;
        let spare_width = (page_width - plan.size.width).max(0.0) / plan.columns.len() as f32;
        let mut left = 0.0;
        for layers in &plan.columns {
            gutters.push(left);
            left += plan.gutter_before(layers);
            let width = plan.width_of(layers) + spare_width;
            let taken = Column { grid, outlines, layers: layers.clone(), width }.position(xs);
            grid.rows[layers.clone()].iter().flatten().for_each(|&slot| xs[slot] += left - taken.start);
            left += taken.end - taken.start;
        }
        xs.iter_mut().chain(gutters).for_each(|x| *x += (page_width - left) / 2.0);
    }

    /// Spare height goes to the gaps, and most to those in which arcs swing far.
    fn stack_layers(&mut self, page_height: f32) {
        let plan = self.plan;
        let mut height = 0.0f32;
        for column in &plan.columns {
            let wishes: Vec<_> = column.clone().skip(1).map(|layer| self.wished_extra_gap(layer)).collect();
            let spare_height = (page_height - 2.0 * MARGIN - plan.height_of(column)).max(0.0);
            let granted = (spare_height / wishes.iter().sum::<f32>().max(1.0)).min(1.0);
            let mut top = plan.turn_room(column.start);
            for (index, layer) in column.clone().enumerate() {
                if index > 0 {
                    top += plan.gap_above(layer) + granted * wishes[index - 1];
                }
                self.ys[layer] = top + plan.reaches[layer].up;
                top += plan.thickness(layer);
            }
            height = height.max(top + plan.turn_room(column.end));
        }
        self.ys.iter_mut().for_each(|y| *y += (page_height - height) / 2.0);
    }

    fn wished_extra_gap(&self, layer: usize) -> f32 {
        let swings = self.grid.rows[layer].iter().flat_map(|&slot| {
            self.grid.above[slot].iter().map(move |&other| (self.xs[slot] - self.xs[other]).abs())
        });
        (4.0 + 0.15 * swings.fold(0.0, f32::max)).min(70.0)
    }

    fn centre(&self, slot: usize) -> Point {
        (self.xs[slot], self.ys[self.grid.layer_of[slot]])
    }

    fn top(&self, layer: usize) -> f32 {
        self.ys[layer] - self.plan.reaches[layer].up
    }

    fn bottom(&self, layer: usize) -> f32 {
        self.ys[layer] + self.plan.reaches[layer].down
    }

    /// The x at which an arc meets a vertex: as near as it can be to the slot that it comes from or goes to.
    fn port(&self, vertex: usize, neighbour: usize) -> f32 {
        let Outline { body, free_top, .. } = self.outlines[vertex];
        let (layer, other_layer) = (self.grid.layer_of[vertex], self.grid.layer_of[neighbour]);
        let is_cut = self.column_starting_at(layer.max(other_layer)).is_some();
        let offset =
            if is_cut || self.dag.is_small[vertex] { 0.0 } else { self.xs[neighbour] - self.xs[vertex] };
        let reach = (body.width / 2.0 - CORNER_CLEARANCE).max(0.0);
        let leftmost = if other_layer < layer { (free_top + ARROW_LENGTH).max(-reach) } else { -reach };
        self.xs[vertex] + offset.max(leftmost).min(reach)
    }

    fn column_starting_at(&self, layer: usize) -> Option<usize> {
        self.plan.columns.iter().position(|column: &Range<usize>| column.start == layer)
    }

    fn route(&self, arc: usize) -> Route {
        let path = &self.grid.paths[arc];
        let (first, last) = (path[0], path[path.len() - 1]);
        let is_reversed = self.dag.is_reversed[arc];
        let has_arrow = is_reversed || !self.dag.is_small[last];
        let end_at = |vertex: usize, neighbour: usize, side: f32, is_tip: bool| {
            let body = self.outlines[vertex].body;
            let offset = if is_reversed { REVERSED_OFFSET.min(body.width / 4.0) } else { 0.0 };
            let distance = body.height / 2.0 + if is_tip { ARROW_LENGTH } else { 0.0 };
            (self.port(vertex, neighbour) + offset, self.centre(vertex).1 + side * distance)
        };
        let start = end_at(first, path[1], 1.0, is_reversed);
        let end = end_at(last, path[path.len() - 2], -1.0, has_arrow && !is_reversed);

        let mut route = Route { start, ..Route::default() };
        for pair in path.windows(2) {
            let (upper, lower) = (self.grid.layer_of[pair[0]], self.grid.layer_of[pair[1]]);
            let (x, y) = route.end();
            route.swing_to((x, y.max(self.bottom(upper))));
            let entry = if pair[1] == last {
                (end.0, end.1.min(self.top(lower)))
            } else {
                (self.xs[pair[1]], self.top(lower))
            };
            match self.column_starting_at(lower) {
                Some(column) => self.climb_gutter(&mut route, pair[0], column, entry),
                None => route.swing_to(entry),
            }
        }
        route.swing_to(end);
        match (is_reversed, has_arrow) {
            (true, _) => route.reversed().with_arrow((0.0, -1.0)),
            (false, true) => route.with_arrow((0.0, 1.0)),
            (false, false) => route,
        }
    }

    /// Leads an arc from a slot at the foot of one column to the head of the next. The arcs nest, and so do not cross.
    fn climb_gutter(&self, route: &mut Route, slot: usize, column: usize, entry: Point) {
        let layer = self.grid.layer_of[slot];
        let from_right =
            self.grid.rows[layer].iter().rev().filter(|&&other| !self.grid.below[other].is_empty());
        let inset = from_right.take_while(|&&other| other != slot).count() as f32 * LANE_WIDTH;
        let x = self.gutters[column] + 2.0 * LANE_WIDTH + inset;
        route.turn_to((x, self.bottom(layer)), self.bottom(layer) + 2.0 * LANE_WIDTH + inset);
        route.swing_to((x, self.top(layer + 1)));
        route.turn_to(entry, self.top(layer + 1) - self.plan.turn_room(layer + 1) + inset);
    }
}
