//! Routes a link that has left the layers, because a node was dragged: the shortest simple curve that keeps clear of
//! the nodes.

use super::geometry::{ARROW_LENGTH, Frame, Point, Route, Size, distance};

/// Unit vectors out of the four sides of a box.
const SIDES: [Point; 4] = [(0.0, 1.0), (0.0, -1.0), (1.0, 0.0), (-1.0, 0.0)];
/// How far a control point lies from its end, as a share of the distance between the ends.
const BULGES: [f32; 3] = [0.35, 0.7, 1.1];
/// A link that no single curve keeps clear may bend at a point of a grid with this many steps each way.
const GRID_STEPS: u8 = 9;
/// The detour that is worth taking so that one sampled point of a curve is not hidden.
const HIDDEN_POINT_COST: f32 = 200.0;

/// A point this far out from the middle of a side.
fn outside(frame: Frame, (side_x, side_y): Point, gap: f32) -> Point {
    let (x, y) = frame.centre();
    (x + side_x * (frame.width / 2.0 + gap), y + side_y * (frame.height / 2.0 + gap))
}

/// It has an arrowhead, since the flow no longer tells which way it runs.
pub(super) fn route_around(from: Frame, to: Frame, nodes: &[Frame], drawing: Size) -> Route {
    let route = |[from_side, to_side]: [Point; 2], bulge: f32, bend: Option<Point>| {
        let (start, end) = (outside(from, from_side, 0.0), outside(to, to_side, ARROW_LENGTH));
        let leaving = outside(from, from_side, bulge * distance(start, bend.unwrap_or(end)));
        let arriving = outside(to, to_side, ARROW_LENGTH + bulge * distance(bend.unwrap_or(start), end));
        let curves = match bend {
            None => vec![[leaving, arriving, end]],
            Some((x, y)) => {
                let (along_x, along_y) = ((arriving.0 - leaving.0) / 4.0, (arriving.1 - leaving.1) / 4.0);
                vec![
                    [leaving, (x - along_x, y - along_y), (x, y)],
                    [(x + along_x, y + along_y), arriving, end],
                ]
            }
        };
        Route { start, curves, arrow: None }.with_arrow((-to_side.0, -to_side.1))
    };
    let sides = || SIDES.into_iter().flat_map(|from_side| SIDES.map(|to_side| [from_side, to_side]));
    let direct = sides().flat_map(|sides| BULGES.map(|bulge| route(sides, bulge, None)));
    let best = cheapest(direct, nodes, drawing);
    if !crosses(&best, nodes) {
        return best;
    }
    let steps = |extent: f32| {
        (0..GRID_STEPS).map(move |step| extent * (f32::from(step) + 0.5) / f32::from(GRID_STEPS))
    };
    let bends = steps(drawing.width).flat_map(|x| steps(drawing.height).map(move |y| (x, y)));
    let bent = bends.flat_map(|bend| sides().map(move |sides| route(sides, BULGES[0], Some(bend))));
    cheapest(std::iter::once(best).chain(bent), nodes, drawing)
}

fn cheapest(routes: impl Iterator<Item = Route>, nodes: &[Frame], drawing: Size) -> Route {
    let page = Frame { x: 0.0, y: 0.0, width: drawing.width, height: drawing.height };
    let (mut best, mut least_cost) = (Route::default(), f32::INFINITY);
    for route in routes {
        let (mut last, mut cost) = (route.start, 0.0);
        let is_cheaper = route.samples().all(|point| {
            let is_hidden = !page.surrounds(point) || nodes.iter().any(|node| node.surrounds(point));
            cost += distance(last, point) + if is_hidden { HIDDEN_POINT_COST } else { 0.0 };
            last = point;
            cost < least_cost
        });
        if is_cheaper {
            (best, least_cost) = (route, cost);
        }
    }
    best
}

pub(super) fn crosses(route: &Route, frames: &[Frame]) -> bool {
    route.samples().any(|point| frames.iter().any(|frame| frame.surrounds(point)))
}
