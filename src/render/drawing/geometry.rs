//! Points, boxes and curves. The unit is a CSS pixel, and y grows downwards.

use serde::{Deserialize, Serialize};

/// `(x, y)`.
pub(crate) type Point = (f32, f32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Size {
    pub width: f32,
    pub height: f32,
}

/// A box, by its top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Frame {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Frame {
    pub fn centre(self) -> Point {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }
}

/// A smooth line, perhaps with an arrowhead.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Route {
    pub start: Point,
    /// Cubic Bézier segments: two control points and an end.
    pub curves: Vec<[Point; 3]>,
    /// The corners of the arrowhead.
    pub arrow: Option<[Point; 3]>,
}

impl Route {
    /// The line, as SVG path data.
    pub fn line_path(&self) -> String {
        format!("M{}C{}", coordinates(&[self.start]), coordinates(self.curves.as_flattened()))
    }

    /// The arrowhead, as SVG path data.
    pub fn arrow_path(&self) -> Option<String> {
        self.arrow.map(|corners| format!("M{}Z", coordinates(&corners)))
    }
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}
