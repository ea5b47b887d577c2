//! Moves the camera by wheel, drag and pinch, and a node by a drag that starts on it.

use leptos::prelude::*;
use web_sys::{Element, MouseEvent, PointerEvent, WheelEvent};

use super::camera::Camera;
use super::scene::Scene;
use crate::render::drawing::{Point, distance};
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
    scene: Scene,
    camera: Camera,
    pointers: StoredValue<Vec<Pointer>>,
    is_dragging: StoredValue<bool>,
    /// The id of the node on which the only pointer went down.
    held_node: StoredValue<Option<String>>,
}

impl Gestures {
    pub fn new(state: AppState, scene: Scene, camera: Camera) -> Self {
        Self {
            state,
            scene,
            camera,
            held_node: StoredValue::default(),
            pointers: StoredValue::default(),
            is_dragging: StoredValue::default(),
        }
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
        self.camera.zoom_at_pointer(position_of(event), exponent.exp());
    }

    pub fn on_pointer_down(self, event: &PointerEvent) {
        self.on_pointer_cancel(event);
        self.is_dragging.set_value(false);
        if event.button() != 0 {
            return;
        }
        if self.pointers.read_value().is_empty() {
            let node = event_target::<Element>(event).closest("[data-node]").ok().flatten();
            self.held_node.set_value(node.and_then(|node| node.get_attribute("data-node")));
        }
        self.pointers.write_value().push(Pointer { id: event.pointer_id(), position: position_of(event) });
    }

    /// One pointer drags a node, or pans. With a second, the drawing is zoomed about the one that has not moved.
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
                self.camera.zoom_at_pointer(anchor, distance(to, anchor) / distance(from, anchor).max(1.0));
            }
            None => {
                let (right, down, scale) = (to.0 - from.0, to.1 - from.1, self.camera.target().scale);
                match &*self.held_node.read_value() {
                    Some(id) => self.scene.drag(id, (right / scale, down / scale)),
                    None => self.camera.pan(right, down),
                }
            }
        }
    }

    pub fn on_pointer_up(self, event: &PointerEvent) {
        if self.held_node.write_value().take().is_some() && self.is_dragging.get_value() {
            self.scene.drop_dragged();
        }
        self.on_pointer_cancel(event);
    }

    /// A browser cancels a touch that turns out to scroll the page.
    pub fn on_pointer_cancel(self, event: &PointerEvent) {
        if self.held_node.write_value().take().is_some() && self.is_dragging.get_value() {
            self.scene.cancel_drag();
        }
        self.pointers.write_value().retain(|pointer| pointer.id != event.pointer_id());
    }
}

fn position_of(event: &MouseEvent) -> Point {
    (event.client_x() as f32, event.client_y() as f32)
}
