//! Puts vertices in layers of a bounded width, by list scheduling from the sinks upwards (after Coffman and Graham,
//! 1972). A vertex goes as low as it can, and so lies next to its use. The arcs that pass a layer count in its width.

use super::dag::Dag;

/// The least space between two vertices of a layer.
pub(super) const VERTEX_GAP: f32 = 12.0;
/// The width that a bundle of arcs takes where it passes a layer.
pub(super) const LANE_WIDTH: f32 = 8.0;

#[derive(Clone)]
pub(super) struct Layer {
    pub vertices: Vec<usize>,
    /// With its lanes, packed tight.
    pub width: f32,
    /// How many bundles pass it.
    pub lanes: usize,
    /// How many bundles come into it from above, to end or to pass.
    pub bundles_above: usize,
}

/// Where the sinks go, other than the root, which always hangs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sinks {
    /// Just below what leads to them, for short arcs.
    Hanging,
    /// In the lowest layer that has room, for full layers.
    Low,
}

/// The layers, from the top. None is empty, and one is wider than `max_width` only if it has a single vertex.
pub(super) fn layers(dag: &Dag, widths: &[f32], max_width: f32, sinks: Sinks) -> Vec<Layer> {
    let mut waiting = dag.out_degrees.clone();
    let mut ready = dag.sinks.clone();
    // A bundle is open from when the first of its targets has a layer until its source has one.
    let mut is_open = vec![false; 2 * dag.len()];
    let mut open_count = 0;
    let mut layers = Vec::new();
    let mut rank = dag.natural_ranks.iter().copied().max().unwrap_or(0);
    while !ready.is_empty() {
        ready.sort_by_key(|&vertex| dag.turns[vertex]);
        let mut vertices = Vec::new();
        let mut width = open_count as f32 * LANE_WIDTH;
        ready.retain(|&vertex| {
            let hangs =
                dag.out_degrees[vertex] == 0 && (sinks == Sinks::Hanging || dag.leads_to_root[vertex]);
            let is_early = hangs && dag.natural_ranks[vertex] < rank;
            let closed = usize::from(is_open[2 * vertex]) + usize::from(is_open[2 * vertex + 1]);
            let new_width = width + widths[vertex] + VERTEX_GAP - closed as f32 * LANE_WIDTH;
            if is_early || !dag.suits(vertex, rank) || new_width > max_width && !vertices.is_empty() {
                return true;
            }
            width = new_width;
            open_count -= closed;
            vertices.push(vertex);
            false
        });
        let lanes = open_count;
        for &arc in vertices.iter().flat_map(|&vertex| &dag.arcs_into[vertex]) {
            open_count += usize::from(!std::mem::replace(&mut is_open[dag.bundle(arc)], true));
            let source = dag.arcs[arc].from;
            waiting[source] -= 1;
            if waiting[source] == 0 {
                ready.push(source);
            }
        }
        if !vertices.is_empty() {
            layers.push(Layer { vertices, width, lanes, bundles_above: open_count });
        }
        rank -= 1;
    }
    layers.reverse();
    layers
}
