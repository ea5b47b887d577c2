//! Layered layout of plain boxes and arrows, by dagre.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::Point;

pub(super) struct Layers {
    /// Each box's width and height.
    pub boxes: Vec<Point>,
    /// From a box, to a box, and over at least how many layers. They form no cycle.
    pub arrows: Vec<(usize, usize, i32)>,
    /// The space between boxes, between arrows, and between layers.
    pub gaps: [f32; 3],
}

#[derive(Default)]
pub(super) struct Placed {
    pub centres: Vec<Point>,
    /// For each arrow: its start, then in turn a point between two layers and one on a layer, and its end.
    pub bends: Vec<Vec<Point>>,
}

impl Layers {
    pub fn place(&self) -> Placed {
        let name = |at: usize| format!("n{at:05}");
        let mut graph =
            Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
        for (at, &(width, height)) in self.boxes.iter().enumerate() {
            graph.set_node(
                name(at),
                Some(NodeLabel { width: width.into(), height: height.into(), ..NodeLabel::default() }),
            );
        }
        for &(from, to, minlen) in &self.arrows {
            graph.set_edge(name(from), name(to), Some(EdgeLabel { minlen, ..EdgeLabel::default() }), None);
        }
        let [nodesep, edgesep, ranksep] = self.gaps.map(f64::from);
        dagre::layout(
            &mut graph,
            Some(LayoutOptions { nodesep, edgesep, ranksep, ..LayoutOptions::default() }),
        );

        let centre = |at| {
            graph.node(&name(at)).and_then(|node| Some((node.x? as f32, node.y? as f32))).unwrap_or_default()
        };
        let bends = |&(from, to, _): &(usize, usize, i32)| {
            let points = graph.edge(&name(from), &name(to), None).into_iter().flat_map(|edge| &edge.points);
            points.map(|point| (point.x as f32, point.y as f32)).collect()
        };
        Placed {
            centres: (0..self.boxes.len()).map(centre).collect(),
            bends: self.arrows.iter().map(bends).collect(),
        }
    }
}
