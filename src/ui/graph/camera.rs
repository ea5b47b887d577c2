//! Which part of the drawing is in view.
//!
//! That part is the SVG's `viewBox`, so the browser keeps it in view when the canvas changes size. A scale is the number
//! of screen pixels for each unit of the drawing.

use leptos::html::Div;
use leptos::prelude::*;

use crate::render::drawing::{Emphasis, Frame, Point};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;

const MIN_SCALE: f32 = 0.03;
const MAX_SCALE: f32 = 4.0;
/// Fitting a small drawing enlarges it no further than this, or in projector mode than this times the boost.
const MAX_FITTED_SCALE: f32 = 1.4;
const PROJECTOR_BOOST: f32 = 1.6;
const MIN_READABLE_SCALE: f32 = 0.5;
/// The scale at which a part of a large drawing is shown.
const COMFORTABLE_SCALE: f32 = 0.7;
/// The factor by which a button or a key zooms.
const ZOOM_STEP: f32 = 1.3;
/// When only the foot of a proof fits, the goal is this fraction of the canvas's height below the middle.
const GOAL_OFFSET: f32 = 0.38;

#[derive(Clone, Copy)]
pub(super) struct Camera {
    state: AppState,
    /// The element that the SVG fills.
    pub canvas: NodeRef<Div>,
    /// The part in view, in the drawing's units.
    viewport: RwSignal<Frame>,
    /// The index of the node whose pop-up is open. Any move of the camera closes it.
    pub popup_node: RwSignal<Option<usize>>,
}

impl Camera {
    pub fn new(state: AppState) -> Self {
        Self {
            state,
            canvas: NodeRef::new(),
            viewport: RwSignal::new(Frame { x: 0.0, y: 0.0, width: 600.0, height: 400.0 }),
            popup_node: RwSignal::new(None),
        }
    }

    pub fn view_box(self) -> String {
        let Frame { x, y, width, height } = self.viewport.get();
        format!("{x} {y} {width} {height}")
    }

    pub fn fit_drawing(self) {
        let drawing = &self.state.results.graph().read_untracked().drawing;
        self.fit(Frame { x: 0.0, y: 0.0, width: drawing.width, height: drawing.height });
    }

    /// Shows as much as can be read: the whole drawing, or its chosen part, or the foot of that part with the goal.
    pub fn show_readably(self) {
        self.fit_drawing();
        if self.scale() >= MIN_READABLE_SCALE {
            return;
        }
        let Some(chosen) = self.chosen_bounds() else { return };
        self.fit(chosen);
        if self.scale() > COMFORTABLE_SCALE {
            self.look_at(chosen.centre(), COMFORTABLE_SCALE);
        } else if self.scale() < MIN_READABLE_SCALE {
            let graph = self.state.results.graph().read_untracked();
            let goal =
                graph.drawing.nodes.iter().find(|node| node.is_goal && node.emphasis == Emphasis::Chosen);
            let (x, y) = goal.map_or(chosen.centre(), |goal| goal.frame.centre());
            self.look_at(
                (x, y - GOAL_OFFSET * self.canvas_bounds().height / COMFORTABLE_SCALE),
                COMFORTABLE_SCALE,
            );
        }
    }

    /// Moves only if some of the chosen part is out of sight.
    pub fn keep_chosen_in_view(self) {
        if self.chosen_bounds().is_some_and(|chosen| !contains(self.viewport.get_untracked(), chosen)) {
            self.show_readably();
        }
    }

    /// Moves only if the point is out of sight, or too near the edge for a node there to be read.
    pub fn keep_in_view(self, (x, y): Point) {
        let surroundings = Frame { x: x - 40.0, y: y - 20.0, width: 80.0, height: 40.0 };
        if !contains(self.viewport.get_untracked(), surroundings) {
            self.look_at((x, y), self.scale());
        }
    }

    pub fn centre_on(self, point: Point) {
        self.look_at(point, self.scale().max(COMFORTABLE_SCALE));
    }

    /// How far down the canvas a height of the drawing is, from 0 to 1.
    pub fn relative_height(self, y: f32) -> f32 {
        let (_, centre_y) = self.centre();
        0.5 + (y - centre_y) * self.scale() / self.canvas_bounds().height
    }

    /// Moves the drawing by screen pixels.
    pub fn pan(self, right: f32, down: f32) {
        let (x, y) = self.centre();
        let scale = self.scale();
        self.look_at((x - right / scale, y - down / scale), scale);
    }

    pub fn zoom_in(self) {
        self.look_at(self.centre(), self.scale() * ZOOM_STEP);
    }

    pub fn zoom_out(self) {
        self.look_at(self.centre(), self.scale() / ZOOM_STEP);
    }

    /// Zooms so that what is at this point of the screen stays there.
    pub fn zoom_about(self, (anchor_x, anchor_y): Point, factor: f32) {
        let (middle_x, middle_y) = self.canvas_bounds().centre();
        let (x, y) = self.centre();
        let new_scale = (self.scale() * factor).clamp(MIN_SCALE, MAX_SCALE);
        let shift = 1.0 / self.scale() - 1.0 / new_scale;
        self.look_at((x + (anchor_x - middle_x) * shift, y + (anchor_y - middle_y) * shift), new_scale);
    }

    fn look_at(self, (x, y): Point, scale: f32) {
        let canvas = self.canvas_bounds();
        let scale = scale.clamp(MIN_SCALE, MAX_SCALE);
        let width = canvas.width / scale;
        let height = canvas.height / scale;
        self.viewport.set(Frame { x: x - width / 2.0, y: y - height / 2.0, width, height });
        self.popup_node.set_if_changed(None);
    }

    /// Shows a part of the drawing with a margin, which is wider below, where the caption is.
    fn fit(self, part: Frame) {
        let padded =
            Frame { x: part.x - 8.0, y: part.y - 15.0, width: part.width + 16.0, height: part.height + 50.0 };
        let boost = if self.state.page.is_projected().get_untracked() { PROJECTOR_BOOST } else { 1.0 };
        self.look_at(padded.centre(), self.scale_to_fit(padded).min(MAX_FITTED_SCALE * boost));
    }

    fn centre(self) -> Point {
        self.viewport.get_untracked().centre()
    }

    fn scale(self) -> f32 {
        self.scale_to_fit(self.viewport.get_untracked())
    }

    fn scale_to_fit(self, part: Frame) -> f32 {
        let canvas = self.canvas_bounds();
        (canvas.width / part.width).min(canvas.height / part.height)
    }

    /// The canvas on the screen, in pixels. Until it has a size, the viewport stands in, which makes the scale 1.
    fn canvas_bounds(self) -> Frame {
        match self.canvas.get_untracked().map(|canvas| canvas.get_bounding_client_rect()) {
            Some(rect) if rect.width() > 0.0 && rect.height() > 0.0 => Frame {
                x: rect.x() as f32,
                y: rect.y() as f32,
                width: rect.width() as f32,
                height: rect.height() as f32,
            },
            _ => self.viewport.get_untracked(),
        }
    }

    /// The bounding box of the nodes with the emphasis `Chosen`.
    fn chosen_bounds(self) -> Option<Frame> {
        let graph = self.state.results.graph().read_untracked();
        graph
            .drawing
            .nodes
            .iter()
            .filter(|node| node.emphasis == Emphasis::Chosen)
            .map(|node| node.frame)
            .reduce(union)
    }
}

fn union(first: Frame, second: Frame) -> Frame {
    let x = first.x.min(second.x);
    let y = first.y.min(second.y);
    let right = (first.x + first.width).max(second.x + second.width);
    let bottom = (first.y + first.height).max(second.y + second.height);
    Frame { x, y, width: right - x, height: bottom - y }
}

fn contains(outer: Frame, inner: Frame) -> bool {
    outer.x <= inner.x
        && outer.y <= inner.y
        && inner.x + inner.width <= outer.x + outer.width
        && inner.y + inner.height <= outer.y + outer.height
}
