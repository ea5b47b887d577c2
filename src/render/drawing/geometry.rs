//! Points, boxes and curves. The unit is a CSS pixel, and y grows downwards.

use serde::{Deserialize, Serialize};

/// `(x, y)`.
pub(crate) type Point = (f32, f32);

pub(super) const ARROW_LENGTH: f32 = 7.0;
const ARROW_HALF_WIDTH: f32 = ARROW_LENGTH * 0.55;
const TURN_RADIUS: f32 = 12.0;
const SAMPLES_PER_CURVE: usize = 32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Size {
    pub width: f32,
    pub height: f32,
}

impl Size {
    /// The factor by which something of this size just fits a space.
    pub fn scale_to_fit(self, space: Self) -> f32 {
        (space.width / self.width).min(space.height / self.height)
    }

    pub(super) fn transposed(self) -> Self {
        Self { width: self.height, height: self.width }
    }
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

    pub(super) fn around((x, y): Point, Size { width, height }: Size) -> Self {
        Self { x: x - width / 2.0, y: y - height / 2.0, width, height }
    }

    pub(super) fn size(self) -> Size {
        Size { width: self.width, height: self.height }
    }

    pub(super) fn right(self) -> f32 {
        self.x + self.width
    }

    pub(super) fn bottom(self) -> f32 {
        self.y + self.height
    }

    pub(super) fn moved_by(self, (x, y): Point) -> Self {
        Self { x: self.x + x, y: self.y + y, ..self }
    }

    /// With this much more on every side.
    pub fn padded(self, padding: f32) -> Self {
        let size = Size { width: self.width + 2.0 * padding, height: self.height + 2.0 * padding };
        Self::around(self.centre(), size)
    }

    /// The least box that holds both.
    pub fn joined(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        let (right, bottom) = (self.right().max(other.right()), self.bottom().max(other.bottom()));
        Self { x, y, width: right - x, height: bottom - y }
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        self.x < other.right() && other.x < self.right() && self.y < other.bottom() && other.y < self.bottom()
    }

    pub(super) fn surrounds(self, (x, y): Point) -> bool {
        self.x < x && x < self.right() && self.y < y && y < self.bottom()
    }

    pub(super) fn transposed(self) -> Self {
        Self { x: self.y, y: self.x, width: self.height, height: self.width }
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

    /// Where the line ends, which is at the base of any arrowhead.
    pub(super) fn end(&self) -> Point {
        self.curves.last().map_or(self.start, |curve| curve[2])
    }

    /// Goes on to a point by a curve that is vertical at both ends.
    pub(super) fn swing_to(&mut self, (x, y): Point) {
        let (from_x, from_y) = self.end();
        let middle = (from_y + y) / 2.0;
        if (from_x, from_y) != (x, y) {
            self.curves.push([(from_x, middle), (x, middle), (x, y)]);
        }
    }

    /// Goes on to a point by a U-turn, which runs sideways at `turn_y`.
    pub(super) fn turn_to(&mut self, (x, y): Point, turn_y: f32) {
        let from_x = self.end().0;
        let radius = TURN_RADIUS.min((x - from_x).abs() / 2.0).copysign(x - from_x);
        let (first, second) = ((from_x + radius, turn_y), (x - radius, turn_y));
        let (first_corner, second_corner) = ((from_x, turn_y), (x, turn_y));
        self.curves.extend([
            [first_corner, first_corner, first],
            [first, second, second],
            [second_corner, second_corner, (x, y)],
        ]);
    }

    /// With an arrowhead beyond its end, along this unit vector.
    pub(super) fn with_arrow(self, (along_x, along_y): Point) -> Self {
        let (x, y) = self.end();
        let tip = (x + along_x * ARROW_LENGTH, y + along_y * ARROW_LENGTH);
        let corner = |side: f32| (x + side * along_y, y - side * along_x);
        Self { arrow: Some([tip, corner(-ARROW_HALF_WIDTH), corner(ARROW_HALF_WIDTH)]), ..self }
    }

    /// The same line from its other end, with no arrowhead.
    pub(super) fn reversed(&self) -> Self {
        let starts = std::iter::once(self.start).chain(self.curves.iter().map(|curve| curve[2]));
        let mut curves: Vec<_> = self
            .curves
            .iter()
            .zip(starts)
            .map(|(&[first, second, _], start)| [second, first, start])
            .collect();
        curves.reverse();
        Self { start: self.end(), curves, arrow: None }
    }

    pub(super) fn transposed(&self) -> Self {
        let swap = |(x, y): Point| (y, x);
        Self {
            start: swap(self.start),
            curves: self.curves.iter().map(|curve| curve.map(swap)).collect(),
            arrow: self.arrow.map(|corners| corners.map(swap)),
        }
    }

    /// Points along the line, after its start.
    pub(super) fn samples(&self) -> impl Iterator<Item = Point> {
        let starts = std::iter::once(self.start).chain(self.curves.iter().map(|curve| curve[2]));
        starts.zip(&self.curves).flat_map(|(start, &[first, second, end])| {
            (1..=SAMPLES_PER_CURVE).map(move |step| {
                let after = step as f32 / SAMPLES_PER_CURVE as f32;
                let before = 1.0 - after;
                let blend = |[a, b, c, d]: [f32; 4]| {
                    before * before * (before * a + 3.0 * after * b)
                        + after * after * (3.0 * before * c + after * d)
                };
                (blend([start.0, first.0, second.0, end.0]), blend([start.1, first.1, second.1, end.1]))
            })
        })
    }
}

pub(crate) fn distance(from: Point, to: Point) -> f32 {
    ((to.0 - from.0).powi(2) + (to.1 - from.1).powi(2)).sqrt()
}

fn coordinates(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}
