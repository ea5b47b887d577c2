//! The size of the canvas, which the camera follows at once, and the space that the worker lays the graph out for.
//!
//! The two differ if the legend takes more or less room than usual. The space must not follow that, since the legend
//! depends on the drawing.

use std::time::Duration;

use leptos::html::Div;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::camera::{Camera, Measurement};
use crate::render::drawing::Size;
use crate::ui::glue::{self, into_function};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

const SETTLING_TIME: Duration = Duration::from_millis(120);
/// The space is a multiple of this many pixels, so that a slight change makes no new layout.
const SPACE_STEP: f32 = 4.0;
const USUAL_REM: f32 = 16.0;

/// Reports the size of an element, for as long as the current component lives.
fn watch_size(element: NodeRef<Div>, report: impl Fn(Measurement) + Copy + 'static) {
    Effect::new(move || {
        let Some(element) = element.get() else { return };
        let report = move |width, height, rem: f32| {
            untrack(|| report(Measurement { size: Size { width, height }, type_scale: rem / USUAL_REM }));
        };
        let stop = glue::watch_size(&element, &into_function(Closure::<dyn Fn(f32, f32, f32)>::new(report)));
        let stop = StoredValue::new_local(stop);
        on_cleanup(move || drop(stop.read_value().call0(&JsValue::NULL)));
    });
}

/// Larger type leaves the worker less space, so that labels grow with the rest of the page.
pub(super) fn follow_sizes(state: AppState, camera: Camera, space: NodeRef<Div>) {
    let timer = StoredValue::new(None::<TimeoutHandle>);
    watch_size(camera.canvas, move |measurement| camera.resize(measurement));
    watch_size(space, move |Measurement { size, type_scale }| {
        let round = |pixels: f32| (pixels / type_scale / SPACE_STEP).floor() * SPACE_STEP;
        let space = Size { width: round(size.width), height: round(size.height) };
        let tell_worker = move || {
            state.view.space().set_if_changed(Some(space));
            camera.is_resizing.try_set(false);
        };
        if let Some(timer) = timer.get_value() {
            timer.clear();
        }
        if state.results.graph().read().drawing.nodes.is_empty() {
            tell_worker();
        } else {
            camera.is_resizing.set(true);
            timer.set_value(set_timeout_with_handle(tell_worker, SETTLING_TIME).ok());
        }
    });
}
