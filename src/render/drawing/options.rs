//! Which part of the graph a front end asks to have drawn.

use serde::{Deserialize, Serialize};

use super::geometry::Size;
use super::pins::Pin;
use crate::graph::AtomId;

/// A 16:9 slide, in CSS pixels.
pub(super) const SLIDE: Size = Size { width: 1280.0, height: 720.0 };

/// The magnification that makes one step of [`DrawOptions::zoom`].
pub(crate) const ZOOM_STEP: f32 = 1.5;

/// How much of the graph to draw. Each scope holds those after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Scope {
    /// Everything that follows from the statements
    #[default]
    Whole,
    /// The part traced back from the goal
    Trace,
    /// The part that some explanation's proof uses
    Relevant,
    /// One explanation's proof
    Proof,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct DrawOptions {
    /// `None` draws the widest scope that is small enough to read.
    pub scope: Option<Scope>,
    /// Atoms that the user has opened. Each is labelled, and each mention of it brings a few more of its neighbours.
    pub expanded: Vec<AtomId>,
    /// The canvas, in CSS pixels. `None` is a slide.
    pub space: Option<Size>,
    /// How far the user has zoomed in, in whole steps.
    pub zoom: u8,
    pub pins: Vec<Pin>,
}

impl DrawOptions {
    /// The space that the drawing is made for.
    pub(super) fn canvas(&self) -> Size {
        self.space.filter(|space| space.width >= 1.0 && space.height >= 1.0).unwrap_or(SLIDE)
    }
}
