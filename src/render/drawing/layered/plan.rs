//! The ways to fit a graph to a space: each a layering, perhaps cut into columns, with the size that it needs.

use std::ops::Range;

use super::dag::Dag;
use super::layering::{LANE_WIDTH, Layer, Sinks, layers};
use crate::render::drawing::geometry::{Frame, Size};

/// The space around a drawing.
pub(super) const MARGIN: f32 = 8.0;
const MIN_LAYER_GAP: f32 = 13.0;
/// Each bound on the width of layers is this share of the width that the last one gave.
const NARROWING: f32 = 0.9;
const MAX_NARROWINGS: usize = 24;
const MAX_COLUMNS: usize = 6;
/// More bundles than this cannot be followed from the foot of one column to the head of the next.
const MAX_CUT_BUNDLES: usize = 3;

/// The room that a vertex takes, around its centre at (0, 0).
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    /// The box that its arcs meet.
    pub body: Size,
    /// That box, with all that is attached to it.
    pub bounds: Frame,
    /// To the left of this, something stands on the top side.
    pub free_top: f32,
}

pub(crate) struct Plan {
    pub(super) layers: Vec<Layer>,
    /// For each layer, how far it reaches from the line of its centres.
    pub(super) reaches: Vec<Reach>,
    /// The layers of each column.
    pub(super) columns: Vec<Range<usize>>,
    /// The least that it needs.
    pub size: Size,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Reach {
    pub up: f32,
    pub down: f32,
}

/// Plans from wide and flat to narrow and tall, up to those that are too tall for the shape of the space.
pub(crate) fn plans(dag: &Dag, outlines: &[Outline], space: Size) -> Vec<Plan> {
    let widths: Vec<_> = outlines.iter().map(|outline| outline.bounds.width).collect();
    let is_too_tall = |plan: &Plan| plan.size.height * space.width > plan.size.width * space.height;
    let mut plans = Vec::new();
    for &sinks in &[Sinks::Hanging, Sinks::Low][..dag.sinks.len().clamp(1, 2)] {
        let mut max_width = f32::INFINITY;
        for _ in 0..MAX_NARROWINGS {
            let plan = Plan::new(layers(dag, &widths, max_width, sinks), outlines);
            let width = plan.width_of(&plan.columns[0]);
            let is_last = is_too_tall(&plan) || width > max_width;
            if is_too_tall(&plan) {
                plans.extend((2..=MAX_COLUMNS).map_while(|count| plan.cut_into(count)));
            }
            plans.push(plan);
            if is_last {
                break;
            }
            max_width = width * NARROWING;
        }
    }
    plans
}

impl Plan {
    fn new(layers: Vec<Layer>, outlines: &[Outline]) -> Self {
        let reach = |layer: &Layer| {
            let bounds = layer.vertices.iter().map(|&vertex| outlines[vertex].bounds);
            bounds.fold(Reach::default(), |Reach { up, down }, frame| Reach {
                up: up.max(-frame.y),
                down: down.max(frame.bottom()),
            })
        };
        let reaches = layers.iter().map(reach).collect();
        let columns = std::iter::once(0..layers.len()).collect();
        Self { layers, reaches, columns, size: Size::default() }.measured()
    }

    fn measured(mut self) -> Self {
        let width = |column: &Range<usize>| self.gutter_before(column) + self.width_of(column);
        self.size = Size {
            width: self.columns.iter().map(width).sum::<f32>() + 2.0 * MARGIN,
            height: self.columns.iter().map(|column| self.height_of(column)).fold(0.0, f32::max)
                + 2.0 * MARGIN,
        };
        self
    }

    /// The same layers in columns of about equal height, cut where few arcs pass.
    fn cut_into(&self, count: usize) -> Option<Self> {
        let mut tops = vec![0.0];
        for layer in 0..self.layers.len() {
            tops.push(tops[layer] + self.thickness(layer) + self.gap_above(layer));
        }
        let mut columns = Vec::new();
        let mut start = 0;
        for remaining in (2..=count).rev() {
            let even_cut = tops[start] + (tops[self.layers.len()] - tops[start]) / remaining as f32;
            let cost = |&layer: &usize| (tops[layer] - even_cut).abs() + 2.0 * self.turn_room(layer);
            let cuts = (start + 3..self.layers.len().saturating_sub(2))
                .filter(|&layer| self.layers[layer].bundles_above <= MAX_CUT_BUNDLES);
            let cut = cuts.min_by(|first, second| cost(first).total_cmp(&cost(second)))?;
            columns.push(start..cut);
            start = cut;
        }
        columns.push(start..self.layers.len());
        Some(Self { layers: self.layers.clone(), reaches: self.reaches.clone(), columns, ..*self }.measured())
    }

    /// How many times a bundle passes a layer.
    pub fn lane_count(&self) -> usize {
        self.layers.iter().map(|layer| layer.lanes).sum()
    }

    /// The most bundles that climb from one column to the next.
    pub fn widest_cut(&self) -> usize {
        self.columns.iter().skip(1).map(|column| self.layers[column.start].bundles_above).max().unwrap_or(0)
    }

    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    pub(super) fn thickness(&self, layer: usize) -> f32 {
        self.reaches[layer].up + self.reaches[layer].down
    }

    /// The least gap. The more arcs cross it, the more they need to be told apart.
    pub(super) fn gap_above(&self, layer: usize) -> f32 {
        MIN_LAYER_GAP + 0.5 * self.layers[layer].bundles_above.min(30) as f32
    }

    /// The room in which the arcs into this layer turn round, if a column starts with it.
    pub(super) fn turn_room(&self, layer: usize) -> f32 {
        match self.layers.get(layer) {
            Some(&Layer { bundles_above: bundles @ 1.., .. }) => MIN_LAYER_GAP + bundles as f32 * LANE_WIDTH,
            _ => 0.0,
        }
    }

    /// The room in which arcs climb from the foot of the column before.
    pub(super) fn gutter_before(&self, column: &Range<usize>) -> f32 {
        if column.start == 0 { 0.0 } else { self.turn_room(column.start) + MIN_LAYER_GAP }
    }

    pub(super) fn width_of(&self, column: &Range<usize>) -> f32 {
        self.layers[column.clone()].iter().map(|layer| layer.width).fold(0.0, f32::max)
    }

    pub(super) fn height_of(&self, column: &Range<usize>) -> f32 {
        let layers: f32 = column.clone().map(|layer| self.thickness(layer)).sum();
        let gaps: f32 = column.clone().skip(1).map(|layer| self.gap_above(layer)).sum();
        self.turn_room(column.start) + layers + gaps + self.turn_room(column.end)
    }
}
