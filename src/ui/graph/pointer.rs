//! Moves the camera by wheel, drag and pinch.

use leptos::prelude::*;
use web_sys::{Element, MouseEvent, PointerEvent, WheelEvent};

use super::camera::Camera;
use crate::render::drawing::Point;
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

/// A pointer that moves less than this many pixels clicks, and does not drag.
const DRAG_THRESHOLD: f32 = 5.0;
/// For a wheel that reports lines and not pixels.
const PIXELS_PER_LINE: f32 = 30.0;
/// The logarithm of the zoom factor for each pixel. A pinch on a touchpad arrives as a wheel event with Ctrl.
const WHEEL_ZOOM_RATE: f32 = 0.002;
const PINCH_ZOOM_RATE: f32 = 0.01;
/// The limit of that logarithm for one event.
const MAX_ZOOM_PER_EVENT: f32 = 0.4;

/// A pointer that is down, and where on the screen it last was.
#[derive(Clone, Copy)]
struct Pointer {
    id: i32,
    position: Point,
}

#[derive(Clone, Copy)]
pub(super) struct Gestures {
    state: AppState,
    camera: Camera,
    pointers: StoredValue<Vec<Pointer>>,
    is_dragging: StoredValue<bool>,
}

impl Gestures {
    pub fn new(state: AppState, camera: Camera) -> Self {
        Self { state, camera, pointers: StoredValue::default(), is_dragging: StoredValue::default() }
    }

    pub fn on_wheel(self, event: &WheelEvent) {
        // Inside someone else's page, the wheel is for scrolling that page.
        if self.state.page.is_embedded().get_untracked() && !event.ctrl_key() {
            return;
        }
        event.prevent_default();
        let unit = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { PIXELS_PER_LINE };
        let rate = if event.ctrl_key() { PINCH_ZOOM_RATE } else { WHEEL_ZOOM_RATE };
        let exponent = (-event.delta_y() as f32 * unit * rate).clamp(-MAX_ZOOM_PER_EVENT, MAX_ZOOM_PER_EVENT);
        self.camera.zoom_about(position_of(event), exponent.exp());
    }

    pub fn on_pointer_down(self, event: &PointerEvent) {
        self.is_dragging.set_value(false);
        self.on_pointer_up(event);
        self.pointers.write_value().push(Pointer { id: event.pointer_id(), position: position_of(event) });
    }

    /// One pointer pans. With a second, the drawing is zoomed about the one that has not moved.
    pub fn on_pointer_move(self, event: &PointerEvent) {
        if event.buttons() == 0 {
            return self.on_pointer_up(event);
        }
        let id = event.pointer_id();
        let pointers = self.pointers.get_value();
        let Some(index) = pointers.iter().position(|pointer| pointer.id == id) else { return };
        let from = pointers[index].position;
        let to = position_of(event);
        if !self.is_dragging.get_value() && distance(from, to) < DRAG_THRESHOLD {
            return;
        }
        // Capturing only now leaves a plain click to the node under the pointer.
        self.is_dragging.set_value(true);
        if let Ok(Some(graph)) = event_target::<Element>(event).closest("svg") {
            let _ = graph.set_pointer_capture(id);
        }
        self.pointers.write_value()[index].position = to;
        match pointers.iter().find(|pointer| pointer.id != id) {
            Some(&Pointer { position: anchor, .. }) => {
                self.camera.zoom_about(anchor, distance(to, anchor) / distance(from, anchor).max(1.0));
            }
            None => self.camera.pan(to.0 - from.0, to.1 - from.1),
        }
    }

    pub fn on_pointer_up(self, event: &PointerEvent) {
        self.pointers.write_value().retain(|pointer| pointer.id != event.pointer_id());
    }
}

fn position_of(event: &MouseEvent) -> Point {
    (event.client_x() as f32, event.client_y() as f32)
}

fn distance(from: Point, to: Point) -> f32 {
    (from.0 - to.0).hypot(from.1 - to.1)
}
