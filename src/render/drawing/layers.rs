//! Layered (Sugiyama) layout of plain boxes and arrows, by the `dagre` crate. It knows nothing of hypergraphs.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::geometry::{Point, Size};

const BOX_GAP: f64 = 16.0;
const ARROW_GAP: f64 = 10.0;
const LAYER_GAP: f64 = 34.0;
/// A wide drawing of up to this many boxes is laid out a second time, to see if it can be made narrower.
const MAX_STAGGERED_BOXES: usize = 80;

/// It points downwards, from one box to another. Boxes go by their indexes.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// The least number of layers that it descends.
    pub min_length: i32,
}

#[derive(Default)]
pub(super) struct Placement {
    /// For each box.
    pub centres: Vec<Point>,
    /// For each arrow: its start, then in turn a point between two layers and one on a layer, and its end.
    pub bends: Vec<Vec<Point>>,
    pub size: Size,
}

/// Places boxes in layers. The arrows must form no cycle.
///
/// Labels are wide, so a layer of stated facts makes a drawing wide and flat. Lifting every other one
/// of them often gives a shape that fits the screen better.
pub(super) fn place(boxes: &[Size], arrows: &[Arrow]) -> Placement {
    if boxes.is_empty() {
        return Placement::default();
    }
    let plain = run_dagre(boxes, arrows);
    let Size { width, height } = plain.size;
    if boxes.len() > MAX_STAGGERED_BOXES || width < 700.0 || width < 1.3 * height {
        return plain;
    }
    let staggered = run_dagre(boxes, &stagger_leaves(arrows, &plain.centres));
    if staggered.size.width.max(staggered.size.height) < 0.92 * width { staggered } else { plain }
}

/// Of the boxes whose only arrow leads out of them, lifts every other one by a layer, in reading order.
fn stagger_leaves(arrows: &[Arrow], centres: &[Point]) -> Vec<Arrow> {
    let mut degrees = vec![0; centres.len()];
    for arrow in arrows {
        degrees[arrow.from] += 1;
        degrees[arrow.to] += 1;
    }
    let mut arrows = arrows.to_vec();
    let mut from_leaves: Vec<_> = arrows.iter_mut().filter(|arrow| degrees[arrow.from] == 1).collect();
    from_leaves.sort_by_key(|arrow| {
        let (x, y) = centres[arrow.from];
        (y as usize, x as usize)
    });
    for arrow in from_leaves.into_iter().skip(1).step_by(2) {
        arrow.min_length = 2;
    }
    arrows
}

fn run_dagre(boxes: &[Size], arrows: &[Arrow]) -> Placement {
    let name = |index: usize| format!("n{index:05}");
    let mut graph = Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for (index, size) in boxes.iter().enumerate() {
        let label =
            NodeLabel { width: size.width.into(), height: size.height.into(), ..NodeLabel::default() };
        graph.set_node(name(index), Some(label));
    }
    for arrow in arrows {
        let label = EdgeLabel { minlen: arrow.min_length, ..EdgeLabel::default() };
        graph.set_edge(name(arrow.from), name(arrow.to), Some(label), None);
    }
    let options = LayoutOptions {
        nodesep: BOX_GAP,
        edgesep: ARROW_GAP,
        ranksep: LAYER_GAP,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let centre_of = |index| {
        graph.node(&name(index)).and_then(|node| Some((node.x? as f32, node.y? as f32))).unwrap_or_default()
    };
    let bends_of = |arrow: &Arrow| {
        let edge = graph.edge(&name(arrow.from), &name(arrow.to), None);
        edge.into_iter().flat_map(|edge| &edge.points).map(|point| (point.x as f32, point.y as f32)).collect()
    };
    let centres: Vec<Point> = (0..boxes.len()).map(centre_of).collect();
    let bends: Vec<Vec<Point>> = arrows.iter().map(bends_of).collect();

    let corners =
        centres.iter().zip(boxes).map(|((x, y), size)| (x + size.width / 2.0, y + size.height / 2.0));
    let mut size = Size::default();
    for (x, y) in corners.chain(bends.iter().flatten().copied()) {
        size = Size { width: size.width.max(x), height: size.height.max(y) };
    }
    Placement { centres, bends, size }
}
