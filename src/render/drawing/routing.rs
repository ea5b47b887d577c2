//! Draws a link as a curve that is vertical wherever it meets or crosses a layer, and swings sideways in between.

use super::geometry::{Frame, Point, Route};

/// The height of a rule application's node, and so of the layer that a link crosses beside it.
pub(super) const RULE_HEIGHT: f32 = 24.0;
const ARROW_LENGTH: f32 = 7.0;
const ARROW_HALF_WIDTH: f32 = ARROW_LENGTH * 0.55;
/// How near to the corner of a box a link may meet it.
const CORNER_CLEARANCE: f32 = 8.0;
/// How far a control point lies from its end of a curve, as a share of the curve's height.
const CONTROL_DISTANCE: f32 = 0.6;

/// A node at which a link starts or ends.
#[derive(Clone, Copy)]
pub(super) struct Endpoint {
    pub frame: Frame,
    pub is_rule: bool,
    /// To the left of this, tabs stand on the top side.
    pub tabs_end: f32,
}

impl Endpoint {
    /// Where a link meets the top or the bottom side, on its way to or from a point.
    fn port(self, (towards_x, towards_y): Point) -> Point {
        let frame = self.frame;
        let (centre_x, centre_y) = frame.centre();
        let is_top = towards_y < centre_y;
        let left = CORNER_CLEARANCE + if is_top { self.tabs_end } else { frame.x };
        let right = frame.x + frame.width - CORNER_CLEARANCE;
        let x = if self.is_rule {
            centre_x
        } else {
            (centre_x + (towards_x - centre_x) / 5.0).max(left).min(right)
        };
        (x, if is_top { frame.y } else { frame.y + frame.height })
    }
}

/// The route from one node to another, through a point on each layer between them.
pub(super) fn route(from: Endpoint, crossings: &[Point], to: Endpoint) -> Route {
    let start = from.port(crossings.first().copied().unwrap_or(to.frame.centre()));
    let (tip_x, tip_y) = to.port(crossings.last().copied().unwrap_or(from.frame.centre()));
    // 1 for a link that runs down, and -1 for one that runs up.
    let direction = 1.0f32.copysign(tip_y - start.1);
    // Premises simply merge into their rule, unless they run upwards.
    let has_arrow = !to.is_rule || direction < 0.0;
    let end_y = if has_arrow { tip_y - direction * ARROW_LENGTH } else { tip_y };

    let half_layer = direction * RULE_HEIGHT / 2.0;
    let waypoints = crossings.iter().flat_map(|&(x, y)| [(x, y - half_layer), (x, y + half_layer)]);
    let points: Vec<_> = std::iter::once(start).chain(waypoints).chain([(tip_x, end_y)]).collect();
    let arrow = [(tip_x, tip_y), (tip_x - ARROW_HALF_WIDTH, end_y), (tip_x + ARROW_HALF_WIDTH, end_y)];
    Route {
        start,
        curves: points.windows(2).map(|pair| curve(pair[0], pair[1])).collect(),
        arrow: has_arrow.then_some(arrow),
    }
}

/// A Bézier segment that is vertical at both ends.
fn curve((from_x, from_y): Point, (to_x, to_y): Point) -> [Point; 3] {
    let offset = (to_y - from_y) * CONTROL_DISTANCE;
    [(from_x, from_y + offset), (to_x, to_y - offset), (to_x, to_y)]
}
