//! The clock of an animation.

use js_sys::Date;
use leptos::prelude::*;

use crate::render::drawing::Point;
use crate::ui::glue;
use crate::ui::state::fields::*;

const DURATION_MILLISECONDS: f64 = 380.0;

#[derive(Clone, Copy)]
pub(super) struct Motion {
    progress: RwSignal<f32>,
    /// While it runs: when it started, in milliseconds since 1970.
    started_at: StoredValue<Option<f64>>,
}

impl Motion {
    pub fn new() -> Self {
        Self { progress: RwSignal::new(1.0), started_at: StoredValue::default() }
    }

    /// From 0 to 1, eased at both ends.
    pub fn progress(self) -> f32 {
        self.progress.get()
    }

    pub fn is_running(self) -> bool {
        self.progress() < 1.0
    }

    /// Starts again from 0, unless the user has asked for no motion.
    pub fn start(self) {
        if glue::prefers_reduced_motion() {
            return self.finish();
        }
        self.progress.set(0.0);
        if self.started_at.write_value().replace(Date::now()).is_none() {
            request_animation_frame(move || self.tick());
        }
    }

    pub fn finish(self) {
        self.progress.set_if_changed(1.0);
    }

    fn tick(self) {
        // The graph may have left the page since the last frame.
        let Some(Some(started_at)) = self.started_at.try_get_value() else { return };
        let time = ((Date::now() - started_at) / DURATION_MILLISECONDS) as f32;
        if (0.0..1.0).contains(&time) && self.progress.get_untracked() < 1.0 {
            self.progress.set(time * time * (3.0 - 2.0 * time));
            request_animation_frame(move || self.tick());
        } else {
            self.started_at.set_value(None);
            self.finish();
        }
    }
}

/// The point that lies this share of the way from one point to another.
pub(super) fn between(from: Point, to: Point, share: f32) -> Point {
    (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)
}
