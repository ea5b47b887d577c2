//! Nodes that the user has dragged to a place.

use serde::{Deserialize, Serialize};

use super::geometry::{Point, Size};

/// A pin counts in thousandths of the drawing's width and height.
const STEPS: f32 = 1000.0;

/// Where the centre of a node is, as shares of the drawing's width and height. A drawing has the shape of its canvas,
/// so a pin means the same part of the canvas at any size. Links store it, so its fields keep their meaning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pin {
    /// The node's id.
    pub node: String,
    x: u16,
    y: u16,
}

impl Pin {
    /// For a node whose centre is dropped at this point of a drawing of this size.
    pub fn new(node: &str, (x, y): Point, drawing: Size) -> Self {
        let share = |position: f32, extent: f32| ((position / extent).clamp(0.0, 1.0) * STEPS).round() as u16;
        Self { node: node.to_owned(), x: share(x, drawing.width), y: share(y, drawing.height) }
    }

    /// Takes the place of any other pin of its node.
    pub fn add_to(self, pins: &mut Vec<Self>) {
        pins.retain(|pin| pin.node != self.node);
        pins.push(self);
    }
}
