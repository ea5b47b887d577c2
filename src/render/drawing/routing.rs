//! Routes a link that has left the layers, because a node was dragged: the shortest simple curve that keeps clear of
//! the nodes.

use super::geometry::{ARROW_LENGTH, Frame, Point, Route, Size, distance};

/// Unit vectors out of the four sides of a box.
const SIDES: [Point; 4] = [(0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)];
/// How far a control point lies from its end, as a share of the distance between the ends.
const BULGES: [f32; 3] = [0.35, 0.7, 1.1];
/// The detour that is worth taking so that one sampled point of a curve is not hidden.
const HIDDEN_POINT_COST: f32 = 200.0;

/// A point this far out from the middle of a side.
fn outside(frame: Frame, (side_x, side_y): Point, gap: f32) -> Point {
    let (x, y) = frame.centre();
    (x + side_x * (frame.width / 2.0 + gap), y + side_y * (frame.height / 2.0 + gap))
}

/// It has an arrowhead, since the flow no longer tells which way it runs.
pub(super) fn route_around(from: Frame, to: Frame, nodes: &[Frame], drawing: Size) -> Route {
    let mut candidates = Vec::new();
    for from_side in SIDES {
        for to_side in SIDES {
            let (start, end) = (outside(from, from_side, 0.0), outside(to, to_side, ARROW_LENGTH));
            for bulge in BULGES {
                let reach = bulge * distance(start, end);
                let curve =
                    [outside(from, from_side, reach), outside(to, to_side, ARROW_LENGTH + reach), end];
                candidates.push(
                    Route { start, curves: vec![curve], arrow: None }.with_arrow((-to_side.0, -to_side.1)),
                );
            }
        }
    }
    let page = Frame { x: 0.0, y: 0.0, width: drawing.width, height: drawing.height };
    let cost = |route: &Route| {
        let (mut last, mut cost) = (route.start, 0.0);
        // A link that starts under a tab is hidden from its first point on.
        let [first, ..] = route.curves[0];
        let share = 2.0 / distance(last, first).max(2.0);
        let just_after_start = (last.0 + (first.0 - last.0) * share, last.1 + (first.1 - last.1) * share);
        for point in std::iter::once(just_after_start).chain(route.samples()) {
            let is_hidden = !page.surrounds(point) || nodes.iter().any(|node| node.surrounds(point));
            cost += distance(last, point) + if is_hidden { HIDDEN_POINT_COST } else { 0.0 };
            last = point;
        }
        cost as u32
    };
    candidates.into_iter().min_by_key(cost).unwrap_or_default()
}

pub(super) fn crosses(route: &Route, frames: &[Frame]) -> bool {
    route.samples().any(|point| frames.iter().any(|frame| frame.surrounds(point)))
}
