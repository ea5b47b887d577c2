//! Nodes that the user has dragged to a place.

use serde::{Deserialize, Serialize};

use super::geometry::{Frame, Point, Size, distance};

/// A pin counts in thousandths of the drawing's width and height.
const STEPS: f32 = 1000.0;
/// The space that a node keeps from one that it makes room for.
const CLEARANCE: f32 = 8.0;
/// Free places are looked for on a grid of this many steps each way.
const GRID_STEPS: u8 = 120;

/// Where the centre of a node is, as shares of the drawing's width and height. A drawing has the shape of its canvas,
/// so a pin means the same part of the canvas at any size. Links store it, so its fields keep their meaning.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Pin {
    /// The node's id.
    pub node: String,
    x: u16,
    y: u16,
}

impl Pin {
    /// For a node whose centre is dropped at this point of a drawing of this size.
    pub fn new(node: &str, (x, y): Point, drawing: Size) -> Self {
        let share = |position: f32, extent: f32| ((position / extent).clamp(0.0, 1.0) * STEPS).round() as u16;
        Self { node: node.to_owned(), x: share(x, drawing.width), y: share(y, drawing.height) }
    }

    /// Takes the place of any other pin of its node.
    pub fn add_to(self, pins: &mut Vec<Self>) {
        pins.retain(|pin| pin.node != self.node);
        pins.push(self);
    }

    pub(super) fn point(&self, drawing: Size) -> Point {
        (f32::from(self.x) / STEPS * drawing.width, f32::from(self.y) / STEPS * drawing.height)
    }
}

/// Brings the pinned frames within the drawing, and moves each frame that one of them covers to the nearest free place,
/// if there is one. Of two pinned frames, the later keeps its place.
pub(super) fn make_room(frames: &mut [Frame], pinned: &[usize], drawing: Size) {
    let within = |frame: Frame| Frame {
        x: frame.x.min(drawing.width - frame.width).max(0.0),
        y: frame.y.min(drawing.height - frame.height).max(0.0),
        ..frame
    };
    pinned.iter().for_each(|&index| frames[index] = within(frames[index]));
    let mut is_placed = vec![false; frames.len()];
    let mut taken: Vec<Frame> = Vec::new();
    let mut covered = Vec::new();
    for index in pinned.iter().rev().copied().chain(0..frames.len()) {
        if std::mem::replace(&mut is_placed[index], true) {
            continue;
        }
        if taken.iter().any(|frame| frame.overlaps(frames[index])) {
            covered.push(index);
        } else {
            taken.push(frames[index]);
        }
    }
    for index in covered {
        frames[index] = nearest_free_place(frames[index], &taken, drawing).unwrap_or(frames[index]);
        taken.push(frames[index]);
    }
}

/// It keeps less clear of the others if it must.
fn nearest_free_place(frame: Frame, taken: &[Frame], drawing: Size) -> Option<Frame> {
    let steps = |spare: f32| {
        (0..=GRID_STEPS).map(move |step| spare.max(0.0) * f32::from(step) / f32::from(GRID_STEPS))
    };
    let column = |x| steps(drawing.height - frame.height).map(move |y| Frame { x, y, ..frame });
    let mut places: Vec<_> = steps(drawing.width - frame.width).flat_map(column).collect();
    places.sort_by_cached_key(|place| distance(place.centre(), frame.centre()) as usize);
    let is_free = |place: Frame| !taken.iter().any(|other| other.overlaps(place));
    [CLEARANCE, 0.0]
        .into_iter()
        .find_map(|gap| places.iter().copied().find(|place| is_free(place.padded(gap))))
}
