//! One link of the graph.

use leptos::prelude::*;

use super::motion::between;
use super::scene::Scene;
use crate::render::drawing::{Emphasis, Point, Route};

/// The link with this id, in whichever drawing is shown.
pub(super) fn link_view(scene: Scene, id: String) -> impl IntoView {
    let id = StoredValue::new(id);
    let route = Memo::new(move |_| {
        let id = id.read_value();
        scene.shown.read().link(&id).map(|link| bent(&link.route, scene.end_offsets(&id))).unwrap_or_default()
    });
    let emphasis =
        move || scene.shown.read().link(&id.read_value()).map_or(Emphasis::Whole, |link| link.emphasis);
    let is_new = scene.is_arriving();
    view! {
        <g class=move || format!("link {}{}", emphasis().name(), if is_new.get() { " new" } else { "" })>
            <path d=move || (!route.read().curves.is_empty()).then(|| route.read().line_path()) />
            <path class="arrow" d=move || route.read().arrow_path() />
        </g>
    }
}

/// The route with its two ends moved by these offsets, and each bend by a blend of them. A control point moves with
/// the end of the curve that it belongs to, so the line stays smooth.
fn bent(route: &Route, [start_offset, end_offset]: [Point; 2]) -> Route {
    let moved = |(x, y): Point, joint: usize| {
        let (right, down) =
            between(start_offset, end_offset, joint as f32 / route.curves.len().max(1) as f32);
        (x + right, y + down)
    };
    let curve = |(index, &[first, second, end]): (usize, &[Point; 3])| {
        [moved(first, index), moved(second, index + 1), moved(end, index + 1)]
    };
    Route {
        start: moved(route.start, 0),
        curves: route.curves.iter().enumerate().map(curve).collect(),
        arrow: route.arrow.map(|corners| corners.map(|corner| moved(corner, route.curves.len()))),
    }
}
