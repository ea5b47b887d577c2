//! Which part of the drawing is in view. That part is the SVG's `viewBox`.
//!
//! A scale is the number of screen pixels for each unit of the drawing. The camera frames each drawing by itself until the
//! user moves it, and again once they ask it to fit.

use leptos::html::Div;
use leptos::prelude::*;

use super::motion::{Motion, between};
use super::scene::Scene;
use crate::render::drawing::{Emphasis, FONT_SIZE, Frame, Point, Shape, Size, ZOOM_STEP};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

/// Sizes of labels in pixels, at the page's usual size of type. Smaller ones than this are not drawn.
const SMALLEST_LABEL: f32 = 9.5;
/// Where not all fits, a part is shown with labels of this size.
const READABLE_LABEL: f32 = 12.5;
/// A part of a drawing is enlarged no further than this, unless the whole is.
const LARGEST_LABEL_OF_PART: f32 = 26.0;
const LARGEST_LABEL: f32 = 64.0;
/// The user can zoom out until the drawing takes this share of the canvas.
const MIN_MAGNIFICATION: f32 = 0.2;
/// The factor by which a button or a key zooms.
const ZOOM_FACTOR: f32 = 1.3;
/// The margin around a part of a drawing, in its units. The whole has a margin of its own.
const PART_MARGIN: f32 = 14.0;

/// The canvas, as the browser has laid it out.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Measurement {
    pub size: Size,
    /// How much larger than usual the page's type is, as on a projector.
    pub type_scale: f32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Viewpoint {
    /// The point of the drawing that is in the middle of the canvas.
    pub centre: Point,
    pub scale: f32,
}

/// Who decides what is in view.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Framing {
    /// As much as can be read.
    Readable,
    /// All of the drawing, even if its labels have to go.
    Whole,
    /// Where the user has put it.
    Free,
}

#[derive(Clone, Copy)]
pub(super) struct Camera {
    state: AppState,
    scene: Scene,
    /// The element that the SVG fills.
    pub canvas: NodeRef<Div>,
    measurement: RwSignal<Measurement>,
    /// Whether the worker has yet to be told of a new size.
    pub is_resizing: RwSignal<bool>,
    /// It eases from the origin to the target.
    origin: StoredValue<Viewpoint>,
    target: RwSignal<Viewpoint>,
    pub motion: Motion,
    pub framing: StoredValue<Framing>,
    /// How far the user has zoomed in since the drawing was fitted.
    magnification: StoredValue<f32>,
    /// Set when the user asks for more or less detail: the point of the drawing at which they did so.
    pub anchor: StoredValue<Option<Point>>,
    /// The id of the node whose pop-up is open. Any move of the camera closes it.
    pub popup_node: RwSignal<Option<String>>,
}

impl Camera {
    pub fn new(state: AppState, scene: Scene) -> Self {
        let viewpoint = Viewpoint { centre: (0.0, 0.0), scale: 1.0 };
        Self {
            state,
            scene,
            canvas: NodeRef::new(),
            measurement: RwSignal::new(Measurement {
                size: Size { width: 600.0, height: 400.0 },
                type_scale: 1.0,
            }),
            is_resizing: RwSignal::new(false),
            origin: StoredValue::new(viewpoint),
            target: RwSignal::new(viewpoint),
            motion: Motion::new(),
            framing: StoredValue::new(Framing::Readable),
            magnification: StoredValue::new(1.0),
            anchor: StoredValue::default(),
            popup_node: RwSignal::new(None),
        }
    }

    /// Where it is at this moment.
    pub fn viewpoint(self) -> Viewpoint {
        let (origin, target, progress) = (self.origin.get_value(), self.target.get(), self.motion.progress());
        Viewpoint {
            centre: between(origin.centre, target.centre, progress),
            scale: origin.scale + (target.scale - origin.scale) * progress,
        }
    }

    pub fn target(self) -> Viewpoint {
        self.target.get_untracked()
    }

    pub fn view_box(self) -> String {
        let Frame { x, y, width, height } = self.seen_from(self.viewpoint());
        format!("{x} {y} {width} {height}")
    }

    pub fn has_readable_labels(self) -> bool {
        self.target.get().scale * FONT_SIZE >= SMALLEST_LABEL
    }

    pub fn resize(self, measurement: Measurement) {
        if measurement != self.measurement.get_untracked() {
            self.measurement.set(measurement);
            self.frame_drawing();
            self.motion.finish();
        }
    }

    /// Forgets the user's moves.
    pub fn reset(self, framing: Framing) {
        self.framing.set_value(framing);
        self.magnification.set_value(1.0);
        self.anchor.set_value(None);
        self.state.view.zoom().set_if_changed(0);
        self.frame_drawing();
    }

    pub fn fit_drawing(self) {
        self.reset(Framing::Whole);
    }

    pub fn shows_whole_drawing(self) -> bool {
        self.sees(self.scene.shown.read_untracked().frame())
    }

    /// Whether this part will be in view, to within a rounding error.
    pub fn sees(self, part: Frame) -> bool {
        let seen = self.seen_from(self.target()).padded(1.0);
        seen.x <= part.x
            && seen.y <= part.y
            && part.x + part.width <= seen.x + seen.width
            && part.y + part.height <= seen.y + seen.height
    }

    /// Goes where its framing says.
    pub fn frame_drawing(self) {
        let shown = self.scene.shown.get_untracked();
        match self.framing.get_value() {
            Framing::Readable => {
                let part = shown.drawing.focus.map_or(shown.frame(), |focus| focus.padded(PART_MARGIN));
                self.ease_to(self.readable_view_of(part));
            }
            Framing::Whole => self.ease_to(self.fitted(shown.frame())),
            Framing::Free => {}
        }
    }

    /// All of a part if it can be read. Otherwise the chosen nodes, or as many of them as fit around the goal.
    fn readable_view_of(self, part: Frame) -> Viewpoint {
        let fitted = self.fitted(part);
        if fitted.scale * FONT_SIZE >= SMALLEST_LABEL {
            return fitted;
        }
        let scale = self.scale_for(READABLE_LABEL);
        let shown = self.scene.shown.get_untracked();
        let goal = shown.drawing.nodes.iter().filter(|node| node.is_goal && node.emphasis != Emphasis::Later);
        let goal = goal.max_by_key(|node| node.emphasis).map(|node| node.frame.centre());
        let chosen = self.chosen_bounds().unwrap_or(part);
        let centred = Viewpoint { centre: goal.unwrap_or(chosen.centre()), scale };
        self.kept_within(self.kept_within(centred, chosen.padded(PART_MARGIN)), part)
    }

    /// The nearest viewpoint that wastes no space outside a part. Where that is the smaller, it is all in view.
    fn kept_within(self, viewpoint: Viewpoint, part: Frame) -> Viewpoint {
        let seen = self.seen_from(viewpoint);
        let keep = |centre: f32, middle: f32, slack: f32| {
            centre.max(middle - slack.abs() / 2.0).min(middle + slack.abs() / 2.0)
        };
        let ((x, y), (middle_x, middle_y)) = (viewpoint.centre, part.centre());
        let centre =
            (keep(x, middle_x, part.width - seen.width), keep(y, middle_y, part.height - seen.height));
        Viewpoint { centre, ..viewpoint }
    }

    /// The bounding box of the nodes with the emphasis `Chosen`.
    pub fn chosen_bounds(self) -> Option<Frame> {
        let shown = self.scene.shown.get_untracked();
        let chosen = shown.drawing.nodes.iter().filter(|node| node.emphasis == Emphasis::Chosen);
        chosen.map(|node| node.frame).reduce(Frame::joined)
    }

    /// Moves only if some of this node is out of sight, or its label cannot be read.
    pub fn bring_into_view(self, node: Frame) {
        let is_readable = untrack(|| self.has_readable_labels());
        if !is_readable || !self.sees(node) {
            let scale = if is_readable { self.target().scale } else { self.scale_for(READABLE_LABEL) };
            self.framing.set_value(Framing::Free);
            self.ease_to(Viewpoint { centre: node.centre(), scale });
        }
    }

    /// The scale for a drawing with more or less detail than the last. It takes as much of the screen as that did,
    /// unless its labels need more.
    pub fn scale_for_detail(self) -> f32 {
        let whole = self.fitted(self.scene.shown.read_untracked().frame());
        (whole.scale * self.magnification.get_value())
            .clamp(self.scale_for(READABLE_LABEL), self.scale_for(LARGEST_LABEL))
    }

    /// Unless the user has zoomed in, zooms out about a point until all nodes are in view, or as many as can be read.
    pub fn back_away_from(self, anchor @ (x, y): Point) {
        let shown = self.scene.shown.get_untracked();
        let Some(all) =
            shown.drawing.nodes.iter().map(|node| node.frame.padded(PART_MARGIN)).reduce(Frame::joined)
        else {
            return;
        };
        if self.magnification.get_value() > 1.0 {
            return;
        }
        let reach =
            |frame: Frame| [x - frame.x, y - frame.y, frame.x + frame.width - x, frame.y + frame.height - y];
        let target @ Viewpoint { centre, scale } = self.target();
        let factors =
            reach(self.seen_from(target)).into_iter().zip(reach(all)).map(|(seen, needed)| seen / needed);
        let new_scale = (scale * factors.fold(1.0, f32::min)).max(self.scale_for(READABLE_LABEL).min(scale));
        self.ease_to(Viewpoint { centre: between(anchor, centre, scale / new_scale), scale: new_scale });
    }

    /// How far down the canvas a height of the drawing is, from 0 to 1.
    pub fn relative_height(self, y: f32) -> f32 {
        let seen = self.seen_from(self.target());
        (y - seen.y) / seen.height
    }

    /// Moves the drawing by screen pixels.
    pub fn pan(self, right: f32, down: f32) {
        let Viewpoint { centre: (x, y), scale } = self.target();
        self.framing.set_value(Framing::Free);
        self.ease_to(Viewpoint { centre: (x - right / scale, y - down / scale), scale });
        self.motion.finish();
    }

    pub fn zoom_in(self) {
        self.zoom_about(self.target().centre, ZOOM_FACTOR);
    }

    pub fn zoom_out(self) {
        self.zoom_about(self.target().centre, 1.0 / ZOOM_FACTOR);
    }

    /// Zooms so that what is at this point of the screen stays there.
    pub fn zoom_at_pointer(self, (x, y): Point, factor: f32) {
        let Some(canvas) = self.canvas.get_untracked() else { return };
        let (corner, target) = (canvas.get_bounding_client_rect(), self.target());
        let seen = self.seen_from(target);
        let anchor = (
            seen.x + (x - corner.x() as f32) / target.scale,
            seen.y + (y - corner.y() as f32) / target.scale,
        );
        self.zoom_about(anchor, factor);
        self.motion.finish();
    }

    fn zoom_about(self, anchor: Point, factor: f32) {
        let shown = self.scene.shown.get_untracked();
        let Viewpoint { centre, scale } = self.target();
        let min_scale = self.fitted(shown.frame()).scale * MIN_MAGNIFICATION;
        let new_scale = (scale * factor).min(self.scale_for(LARGEST_LABEL)).max(min_scale);
        self.framing.set_value(Framing::Free);
        self.ease_to(Viewpoint { centre: between(anchor, centre, scale / new_scale), scale: new_scale });

        *self.magnification.write_value() *= new_scale / scale;
        let step = self.magnification.get_value().log(ZOOM_STEP) as u8;
        let has_more_detail = shown
            .drawing
            .nodes
            .iter()
            .any(|node| matches!(node.shape, Shape::Dot | Shape::Junction | Shape::Fold));
        let zoom = self.state.view.zoom();
        if step < zoom.get_untracked() || (step > zoom.get_untracked() && has_more_detail) {
            zoom.set(step);
            self.anchor.set_value(Some(anchor));
        } else if self.anchor.read_value().is_some() {
            self.anchor.set_value(Some(anchor));
        }
    }

    pub fn ease_to(self, target: Viewpoint) {
        if target != self.target() {
            self.origin.set_value(untrack(|| self.viewpoint()));
            self.target.set(target);
            self.motion.start();
            self.popup_node.set_if_changed(None);
        }
    }

    fn fitted(self, part: Frame) -> Viewpoint {
        let canvas = self.measurement.get_untracked().size;
        let scale_to_fit = |Frame { width, height, .. }| Size { width, height }.scale_to_fit(canvas);
        let largest = scale_to_fit(self.scene.shown.read_untracked().frame())
            .max(self.scale_for(LARGEST_LABEL_OF_PART));
        // An empty drawing has no size.
        let scale = scale_to_fit(part).min(largest).min(self.scale_for(LARGEST_LABEL));
        Viewpoint { centre: part.centre(), scale }
    }

    /// The scale at which labels have this size, or more where the page's type is larger than usual.
    fn scale_for(self, label_size: f32) -> f32 {
        label_size * self.measurement.get_untracked().type_scale / FONT_SIZE
    }

    fn seen_from(self, Viewpoint { centre: (x, y), scale }: Viewpoint) -> Frame {
        let canvas = self.measurement.get().size;
        let (width, height) = (canvas.width / scale, canvas.height / scale);
        Frame { x: x - width / 2.0, y: y - height / 2.0, width, height }
    }
}
