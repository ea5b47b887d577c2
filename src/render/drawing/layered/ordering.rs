//! Orders each layer for few crossings: barycentre sweeps with adjacent swaps (Gansner, Koutsofios, North and Vo, 1993).
//!
//! It starts from a depth-first order, which is the same for the vertices that two graphs share, and leaves that only
//! for an order with fewer crossings.

use foldhash::HashMap;

use super::dag::{Arc, Dag, scatter};
use super::layering::Layer;

const SWEEPS: usize = 8;
/// An arc that leads to the root counts as this many others, so that part keeps its shape when more is drawn around it.
const MAIN_WEIGHT: usize = 6;
/// Other starting orders are tried until about this many slots have been ordered in all.
const SLOT_BUDGET: usize = 1200;
const MAX_STARTS: usize = 8;

/// A graph whose arcs join only adjacent layers. Its slots are the vertices, by their indexes, and after them a lane
/// for each place where a bundle passes a layer.
pub(super) struct Grid {
    /// The slots of each layer, from the left.
    pub rows: Vec<Vec<usize>>,
    pub layer_of: Vec<usize>,
    /// For each slot, its neighbours in the layer above, and in the layer below.
    pub above: Vec<Vec<usize>>,
    pub below: Vec<Vec<usize>>,
    /// For each slot, the weight of the arcs that come into it from above.
    pub weights: Vec<usize>,
    /// For each arc, its slots from the top.
    pub paths: Vec<Vec<usize>>,
    /// For each slot, its index in its row.
    places: Vec<usize>,
}

impl Grid {
    pub fn ordered(dag: &Dag, layers: &[Layer]) -> Self {
        let mut grid = Self::with_lanes(dag, layers);
        let depth_first = grid.depth_first_rows(&dag.sinks);
        grid.set_rows(depth_first.clone());
        let first_places = grid.places.clone();
        let mut fewest = grid.untangle();
        let mut best = grid.rows.clone();
        for start in 1..(SLOT_BUDGET / grid.places.len().max(1)).min(MAX_STARTS) {
            if fewest == 0 {
                break;
            }
            let mut rows = depth_first.clone();
            for row in &mut rows {
                row.sort_by_key(|&slot| scatter((slot + start) * (slot + 7 * start)));
            }
            grid.set_rows(rows);
            let crossings = grid.untangle();
            // An order from elsewhere moves many vertices, and has to be worth it.
            if 5 * crossings < 4 * fewest {
                (fewest, best) = (crossings, grid.rows.clone());
            }
        }
        // The mirror image is as good. Take the one in which what leads to the root is nearer to its first order.
        let agreement = |row: &Vec<usize>| -> i64 {
            let main = row.iter().filter(|&&slot| dag.leads_to_root.get(slot) == Some(&true));
            let places: Vec<_> = main.map(|&slot| first_places[slot]).collect();
            let in_order = |(index, left): (usize, &usize)| {
                places[index..].iter().map(|right| right.cmp(left) as i64).sum::<i64>()
            };
            places.iter().enumerate().map(in_order).sum()
        };
        if best.iter().map(agreement).sum::<i64>() < 0 {
            best.iter_mut().for_each(|row| row.reverse());
        }
        grid.set_rows(best);
        grid
    }

    fn with_lanes(dag: &Dag, layers: &[Layer]) -> Self {
        let mut layer_of = vec![0; dag.len()];
        for (index, layer) in layers.iter().enumerate() {
            layer.vertices.iter().for_each(|&vertex| layer_of[vertex] = index);
        }
        let mut lanes = HashMap::default();
        let mut paths = vec![Vec::new(); dag.arcs.len()];
        for &arc in dag.arcs_into.iter().flatten() {
            let Arc { from, to } = dag.arcs[arc];
            paths[arc].push(from);
            for layer in layer_of[from] + 1..layer_of[to] {
                paths[arc].push(*lanes.entry((dag.bundle(arc), layer)).or_insert_with(|| {
                    layer_of.push(layer);
                    layer_of.len() - 1
                }));
            }
            paths[arc].push(to);
        }
        let mut above = vec![Vec::new(); layer_of.len()];
        let mut below = above.clone();
        for pair in dag.arcs_into.iter().flatten().flat_map(|&arc| paths[arc].windows(2)) {
            if !above[pair[1]].contains(&pair[0]) {
                above[pair[1]].push(pair[0]);
                below[pair[0]].push(pair[1]);
            }
        }
        let mut weights = vec![1; layer_of.len()];
        for (path, _) in paths.iter().zip(&dag.arcs).filter(|(_, arc)| dag.leads_to_root[arc.to]) {
            path.iter().for_each(|&slot| weights[slot] = MAIN_WEIGHT);
        }
        let places = vec![0; layer_of.len()];
        Self { rows: vec![Vec::new(); layers.len()], layer_of, above, below, weights, paths, places }
    }

    fn depth_first_rows(&self, sinks: &[usize]) -> Vec<Vec<usize>> {
        let mut rows = vec![Vec::new(); self.rows.len()];
        let mut is_seen = vec![false; self.layer_of.len()];
        let mut stack: Vec<_> = sinks.iter().rev().copied().collect();
        while let Some(slot) = stack.pop() {
            if !std::mem::replace(&mut is_seen[slot], true) {
                rows[self.layer_of[slot]].push(slot);
                stack.extend(self.above[slot].iter().rev());
            }
        }
        rows
    }

    /// Of the arc between two slots. Only what leads to the root lies above what does.
    pub fn weight(&self, first: usize, second: usize) -> usize {
        self.weights[first].min(self.weights[second])
    }

    fn set_rows(&mut self, rows: Vec<Vec<usize>>) {
        self.rows = rows;
        (0..self.rows.len()).for_each(|layer| self.number_row(layer));
    }

    fn number_row(&mut self, layer: usize) {
        for (place, &slot) in self.rows[layer].iter().enumerate() {
            self.places[slot] = place;
        }
    }

    /// Sweeps down and up, keeps the best order that it meets, and gives its number of crossings.
    fn untangle(&mut self) -> usize {
        let mut fewest = self.crossings();
        let mut best = self.rows.clone();
        for sweep in 0..SWEEPS {
            if fewest == 0 {
                break;
            }
            let (count, is_downward) = (self.rows.len(), sweep % 2 == 0);
            for step in 1..count {
                self.sort_by_barycentre(if is_downward { step } else { count - 1 - step }, is_downward);
            }
            // Swaps that change nothing lead out of some local minima.
            for swaps_equals in [sweep % 4 >= 2, false, false] {
                (0..count).for_each(|layer| self.swap_neighbours(layer, swaps_equals));
            }
            let crossings = self.crossings();
            if crossings < fewest {
                (fewest, best) = (crossings, self.rows.clone());
            }
        }
        self.set_rows(best);
        fewest
    }

    /// A slot with no neighbour on that side keeps its place.
    fn sort_by_barycentre(&mut self, layer: usize, looks_up: bool) {
        let neighbours = if looks_up { &self.above } else { &self.below };
        let barycentre = |slot: usize| {
            let weighted = |&other: &usize| self.weight(slot, other) * self.places[other];
            let weight: usize = neighbours[slot].iter().map(|&other| self.weight(slot, other)).sum();
            64 * neighbours[slot].iter().map(weighted).sum::<usize>() / weight
        };
        let is_joined = |slot: usize| !neighbours[slot].is_empty();
        let mut joined: Vec<_> = self.rows[layer].iter().copied().filter(|&slot| is_joined(slot)).collect();
        joined.sort_by_cached_key(|&slot| barycentre(slot));
        for (slot, sorted) in self.rows[layer].iter_mut().filter(|slot| is_joined(**slot)).zip(joined) {
            *slot = sorted;
        }
        self.number_row(layer);
    }

    fn swap_neighbours(&mut self, layer: usize, swaps_equals: bool) {
        for place in 1..self.rows[layer].len() {
            let (left, right) = (self.rows[layer][place - 1], self.rows[layer][place]);
            let (as_is, if_swapped) = (self.crossings_of(left, right), self.crossings_of(right, left));
            if if_swapped < as_is || swaps_equals && as_is > 0 && if_swapped == as_is {
                self.swap(left, right);
            }
        }
    }

    /// Exchanges two slots of one row.
    pub fn swap(&mut self, first: usize, second: usize) {
        self.rows[self.layer_of[first]].swap(self.places[first], self.places[second]);
        self.places.swap(first, second);
    }

    /// The crossings between the arcs of two slots of one row, if they lie in this order.
    pub fn crossings_of(&self, left: usize, right: usize) -> usize {
        let mut crossings = 0;
        for neighbours in [&self.above, &self.below] {
            for &first in &neighbours[left] {
                for &second in &neighbours[right] {
                    if self.places[first] > self.places[second] {
                        crossings += self.weight(left, first) * self.weight(right, second);
                    }
                }
            }
        }
        crossings
    }

    /// Each counts as the product of its arcs' weights.
    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for pair in self.rows.windows(2) {
            // For each place below, the weight of the arcs to it from the slots so far.
            let mut arrived = vec![0; pair[1].len()];
            for &slot in &pair[0] {
                for &other in &self.below[slot] {
                    crossings +=
                        self.weights[other] * arrived[self.places[other] + 1..].iter().sum::<usize>();
                }
                for &other in &self.below[slot] {
                    arrived[self.places[other]] += self.weights[other];
                }
            }
        }
        crossings
    }
}
