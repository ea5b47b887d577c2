//! Gives each slot of a column its x, so that arcs are short and straight and no layer leaves the column.
//!
//! One layer at a time moves to where its neighbours pull it. With its order and gaps kept, that is an isotonic
//! regression, which pooling adjacent violators solves exactly. Later sweeps weigh each arc by the inverse of its
//! slant, which minimises the sum of slants and not of their squares, and so makes many arcs vertical.

use std::ops::Range;

use super::layering::{LANE_WIDTH, VERTEX_GAP};
use super::ordering::Grid;
use super::plan::Outline;

const SMOOTHING_SWEEPS: usize = 14;
const STRAIGHTENING_SWEEPS: usize = 14;
const MAX_REORDERINGS: usize = 3;
/// Two slots change places only if that shortens their arcs by this much.
const MIN_SHORTENING: f32 = 30.0;
/// What a layer with room to spare adds to each gap, at most.
const MAX_EXTRA_GAP: f32 = 14.0;

/// The slots of one column, between 0 and `width`.
pub(super) struct Column<'a> {
    pub grid: &'a mut Grid,
    pub outlines: &'a [Outline],
    pub layers: Range<usize>,
    pub width: f32,
}

/// Adjacent slots that press on each other, and so move as one.
struct Pool {
    len: usize,
    weight: f32,
    /// How far they would move from where they are when their layer is packed to the left.
    shift: f32,
}

/// A layer packed to the left.
struct PackedRow {
    xs: Vec<f32>,
    spare_width: f32,
}

impl Column<'_> {
    /// Sets the x of each of its slots, and gives the range that they take.
    pub fn position(&mut self, xs: &mut [f32]) -> Range<f32> {
        self.balance(xs);
        for _ in 0..MAX_REORDERINGS {
            if !self.shorten_by_swaps(xs) {
                break;
            }
            self.balance(xs);
        }
        let slots = self.grid.rows[self.layers.clone()].iter().flatten();
        slots.fold(self.width..0.0, |taken, &slot| {
            let span = self.span(slot);
            taken.start.min(xs[slot] + span.start)..taken.end.max(xs[slot] + span.end)
        })
    }

    fn balance(&self, xs: &mut [f32]) {
        let packed: Vec<_> = self.layers.clone().map(|layer| self.pack(layer)).collect();
        for (layer, row) in self.layers.clone().zip(&packed) {
            for (&slot, x) in self.grid.rows[layer].iter().zip(&row.xs) {
                xs[slot] = x + row.spare_width / 2.0;
            }
        }
        for sweep in 0..SMOOTHING_SWEEPS + STRAIGHTENING_SWEEPS {
            for step in 0..packed.len() {
                let index = if sweep % 2 == 0 { packed.len() - 1 - step } else { step };
                self.settle(self.layers.start + index, &packed[index], sweep >= SMOOTHING_SWEEPS, xs);
            }
        }
    }

    /// Swaps neighbours where that shortens arcs and crosses no more, as when an arc goes round the far side of a
    /// vertex. Says whether it swapped any.
    fn shorten_by_swaps(&mut self, xs: &mut [f32]) -> bool {
        let mut has_swapped = false;
        for layer in self.layers.clone() {
            for place in 1..self.grid.rows[layer].len() {
                let (left, right) = (self.grid.rows[layer][place - 1], self.grid.rows[layer][place]);
                let left_x = xs[right] + self.span(right).end - self.span(left).end;
                let right_x = xs[left] + self.span(left).start - self.span(right).start;
                let shortening = |slot: usize, x: f32| -> f32 {
                    let by_arc = |other: usize| (xs[other] - xs[slot]).abs() - (xs[other] - x).abs();
                    self.neighbours(slot).map(by_arc).sum()
                };
                if shortening(left, left_x) + shortening(right, right_x) > MIN_SHORTENING
                    && self.grid.crossings_of(right, left) <= self.grid.crossings_of(left, right)
                {
                    self.grid.swap(left, right);
                    (xs[left], xs[right]) = (left_x, right_x);
                    has_swapped = true;
                }
            }
        }
        has_swapped
    }

    /// Those in this column.
    fn neighbours(&self, slot: usize) -> impl Iterator<Item = usize> {
        let Grid { above, below, layer_of, .. } = &*self.grid;
        above[slot]
            .iter()
            .chain(&below[slot])
            .copied()
            .filter(|&other| self.layers.contains(&layer_of[other]))
    }

    /// What a slot takes around its x, with half a gap on each side.
    fn span(&self, slot: usize) -> Range<f32> {
        match self.outlines.get(slot) {
            Some(Outline { bounds, .. }) => bounds.x - VERTEX_GAP / 2.0..bounds.right() + VERTEX_GAP / 2.0,
            None => -LANE_WIDTH / 2.0..LANE_WIDTH / 2.0,
        }
    }

    fn pack(&self, layer: usize) -> PackedRow {
        let spans = self.grid.rows[layer].iter().map(|&slot| self.span(slot));
        let spare_width =
            (self.width - spans.clone().map(|span| span.end - span.start).sum::<f32>()).max(0.0);
        let extra_gap = (0.4 * spare_width / spans.len() as f32).min(MAX_EXTRA_GAP);
        let mut xs = Vec::new();
        let mut left = 0.0;
        for span in spans {
            xs.push(left - span.start);
            left += span.end - span.start + extra_gap;
        }
        PackedRow { spare_width: spare_width - extra_gap * (xs.len() - 1) as f32, xs }
    }

    fn settle(&self, layer: usize, packed: &PackedRow, straightens: bool, xs: &mut [f32]) {
        let rows = &self.grid.rows;
        let is_lane = |slot: usize| slot >= self.outlines.len();
        let mut pools: Vec<Pool> = Vec::new();
        for (&slot, packed_x) in rows[layer].iter().zip(&packed.xs) {
            // A slot with no arcs stays where it is, unless it is pushed.
            let mut weight = 1e-4;
            let mut pull = 0.0;
            for other in self.neighbours(slot) {
                let slant = xs[other] - xs[slot];
                let stiffness = self.grid.weight(slot, other) as f32
                    * if is_lane(slot) && is_lane(other) { 4.0 } else { 1.0 };
                let arc_weight = if straightens { stiffness / slant.abs().max(0.5) } else { stiffness };
                weight += arc_weight;
                pull += arc_weight * slant;
            }
            let mut pool = Pool { len: 1, weight, shift: xs[slot] + pull / weight - packed_x };
            while let Some(last) = pools.pop_if(|last| last.shift > pool.shift) {
                let weight = last.weight + pool.weight;
                let shift = (last.shift * last.weight + pool.shift * pool.weight) / weight;
                pool = Pool { len: last.len + pool.len, weight, shift };
            }
            pools.push(pool);
        }
        let shifts = pools.iter().flat_map(|pool| std::iter::repeat_n(pool.shift, pool.len));
        for ((&slot, packed_x), shift) in rows[layer].iter().zip(&packed.xs).zip(shifts) {
            xs[slot] = packed_x + shift.clamp(0.0, packed.spare_width);
        }
    }
}
