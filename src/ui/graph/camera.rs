//! Pan and zoom, by wheel, drag, pinch and buttons.
//!
//! The camera is the SVG's `viewBox`, so the browser keeps it in view when the panel changes size.

use leptos::html::Div;
use leptos::prelude::*;
use web_sys::{PointerEvent, WheelEvent};

use crate::render::drawing::{Frame, Level, Point};
use crate::ui::store::Store;

/// Screen pixels for each unit of the drawing.
const LARGEST_OPENING_SCALE: f32 = 1.4;
const SMALLEST_READABLE_SCALE: f32 = 0.5;
const SCALES: (f32, f32) = (0.03, 4.0);
/// A pointer that moves less than this many pixels clicks, and does not drag.
const DRAG_THRESHOLD: f32 = 5.0;

#[derive(Clone, Copy)]
pub(super) struct Camera {
    store: Store,
    pub frame: NodeRef<Div>,
    seen: RwSignal<Frame>,
    /// The pointers that are down, each with its last place.
    pointers: StoredValue<Vec<(i32, Point)>>,
    has_dragged: StoredValue<bool>,
    /// The node whose pop-up is open, by its place in the drawing.
    pub popup: RwSignal<Option<usize>>,
}

impl Camera {
    pub fn new(store: Store) -> Self {
        let seen = RwSignal::new(Frame { x: 0.0, y: 0.0, width: 600.0, height: 400.0 });
        Self {
            store,
            frame: NodeRef::new(),
            seen,
            pointers: StoredValue::default(),
            has_dragged: StoredValue::default(),
            popup: RwSignal::default(),
        }
    }

    pub fn view_box(self) -> String {
        let Frame { x, y, width, height } = self.seen.get();
        format!("{x} {y} {width} {height}")
    }

    fn screen(self) -> Frame {
        let rect = self
            .frame
            .get_untracked()
            .map(|element| element.get_bounding_client_rect())
            .filter(|rect| rect.width() > 0.0 && rect.height() > 0.0);
        rect.map_or(self.seen.get_untracked(), |rect| Frame {
            x: rect.x() as f32,
            y: rect.y() as f32,
            width: rect.width() as f32,
            height: rect.height() as f32,
        })
    }

    fn scale_for(self, width: f32, height: f32) -> f32 {
        let screen = self.screen();
        (screen.width / width).min(screen.height / height)
    }

    fn scale(self) -> f32 {
        self.seen.with_untracked(|seen| self.scale_for(seen.width, seen.height))
    }

    fn look_at(self, (x, y): Point, scale: f32) {
        let (screen, scale) = (self.screen(), scale.clamp(SCALES.0, SCALES.1));
        let (width, height) = (screen.width / scale, screen.height / scale);
        self.seen.set(Frame { x: x - width / 2.0, y: y - height / 2.0, width, height });
        crate::ui::store::put(self.popup, None);
    }

    /// Shows a part of the drawing, clear of the caption below it.
    fn frame_on(self, part: Frame) {
        let largest = LARGEST_OPENING_SCALE * if self.store.projector.get_untracked() { 1.6 } else { 1.0 };
        let (x, y) = part.centre();
        self.look_at((x, y + 10.0), self.scale_for(part.width + 16.0, part.height + 50.0).min(largest));
    }

    pub fn fit(self) {
        self.frame_on(self.store.scene.with_untracked(|scene| Frame {
            x: 0.0,
            y: 0.0,
            width: scene.drawing.width,
            height: scene.drawing.height,
        }));
    }

    /// The box round the nodes that stand out most.
    fn chosen(self) -> Option<Frame> {
        let scene = self.store.scene.read_untracked();
        scene.drawing.nodes.iter().filter(|node| node.level == Level::Chosen).map(|node| node.frame).reduce(
            |a, b| {
                let (x, y) = (a.x.min(b.x), a.y.min(b.y));
                Frame {
                    x,
                    y,
                    width: (a.x + a.width).max(b.x + b.width) - x,
                    height: (a.y + a.height).max(b.y + b.height) - y,
                }
            },
        )
    }

    /// The most that can be read: the whole drawing, the chosen part, or the foot of that part.
    pub fn open(self) {
        self.fit();
        let Some(chosen) = self.chosen().filter(|_| self.scale() < SMALLEST_READABLE_SCALE) else { return };
        let (scale, screen) = (SMALLEST_READABLE_SCALE * 1.4, self.screen());
        self.frame_on(chosen);
        if self.scale() > scale {
            self.look_at(chosen.centre(), scale);
        } else if self.scale() < SMALLEST_READABLE_SCALE {
            let scene = self.store.scene.read_untracked();
            let goal = scene.drawing.nodes.iter().find(|node| node.is_goal && node.level == Level::Chosen);
            let (x, y) = goal.map_or(chosen.centre(), |goal| goal.frame.centre());
            self.look_at((x, y - 0.38 * screen.height / scale), scale);
        }
    }

    /// Moves only if some of the chosen part is out of sight.
    pub fn follow(self) {
        let seen = self.seen.get_untracked();
        let is_seen = |part: Frame| {
            seen.x <= part.x
                && seen.y <= part.y
                && part.x + part.width <= seen.x + seen.width
                && part.y + part.height <= seen.y + seen.height
        };
        if !self.chosen().is_none_or(is_seen) {
            self.open();
        }
    }

    pub fn centre_on(self, point: Point) {
        self.look_at(point, self.scale().max(SMALLEST_READABLE_SCALE * 1.4));
    }

    pub fn keep_in_view(self, (x, y): Point) {
        let seen = self.seen.get_untracked();
        if !(seen.x + 40.0..seen.x + seen.width - 40.0).contains(&x)
            || !(seen.y + 20.0..seen.y + seen.height - 20.0).contains(&y)
        {
            self.look_at((x, y), self.scale());
        }
    }

    /// Where a point of the drawing is, as a share of the panel's height.
    pub fn height_of(self, y: f32) -> f32 {
        0.5 + (y - self.seen.get_untracked().centre().1) * self.scale() / self.screen().height
    }

    /// Moves the drawing by screen pixels.
    pub fn pan(self, right: f32, down: f32) {
        let ((x, y), scale) = (self.seen.get_untracked().centre(), self.scale());
        self.look_at((x - right / scale, y - down / scale), scale);
    }

    /// Zooms about a point of the screen, or about the middle.
    pub fn zoom(self, factor: f32, about: Option<Point>) {
        let (middle, (x, y), old) =
            (self.screen().centre(), self.seen.get_untracked().centre(), self.scale());
        let (about, new) = (about.unwrap_or(middle), (old * factor).clamp(SCALES.0, SCALES.1));
        let shift = 1.0 / old - 1.0 / new;
        self.look_at((x + (about.0 - middle.0) * shift, y + (about.1 - middle.1) * shift), new);
    }

    pub fn on_wheel(self, event: &WheelEvent) {
        // Inside someone else's page, the wheel is for scrolling that page.
        if event.ctrl_key() || !self.store.embed.get_untracked() {
            event.prevent_default();
            let pixels = event.delta_y() as f32
                * if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
            let speed = if event.ctrl_key() { 0.01 } else { 0.002 };
            self.zoom(
                (-pixels * speed).clamp(-0.4, 0.4).exp(),
                Some((event.client_x() as f32, event.client_y() as f32)),
            );
        }
    }

    pub fn on_down(self, event: &PointerEvent) {
        self.has_dragged.set_value(false);
        self.on_up(event);
        self.pointers.write_value().push((event.pointer_id(), place_of(event)));
    }

    pub fn on_move(self, event: &PointerEvent) {
        if event.buttons() == 0 {
            return self.on_up(event);
        }
        let pointers = self.pointers.get_value();
        let Some(at) = pointers.iter().position(|(id, _)| *id == event.pointer_id()) else { return };
        let (from, to) = (pointers[at].1, place_of(event));
        let distance = |a: Point, b: Point| (a.0 - b.0).hypot(a.1 - b.1);
        if !self.has_dragged.get_value() && distance(from, to) < DRAG_THRESHOLD {
            return;
        }
        // Capturing only now leaves a plain click to the node under the pointer.
        self.has_dragged.set_value(true);
        let _ = event_target::<web_sys::Element>(event)
            .closest("svg")
            .map(|svg| svg.map(|svg| svg.set_pointer_capture(event.pointer_id())));
        self.pointers.write_value()[at].1 = to;
        match pointers.iter().find(|(id, _)| *id != event.pointer_id()) {
            Some(&(_, other)) => self.zoom(distance(to, other) / distance(from, other).max(1.0), Some(other)),
            None => self.pan(to.0 - from.0, to.1 - from.1),
        }
    }

    pub fn on_up(self, event: &PointerEvent) {
        self.pointers.write_value().retain(|(id, _)| *id != event.pointer_id());
    }
}

fn place_of(event: &PointerEvent) -> Point {
    (event.client_x() as f32, event.client_y() as f32)
}
