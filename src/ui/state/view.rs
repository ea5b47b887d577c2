//! Which part of the results is on screen. The worker is told all of it, and no link or draft keeps any of it.

use reactive_stores::Store;

use crate::graph::AtomId;
use crate::render::drawing::Size;
use crate::worker::protocol::Attempt;

#[derive(Default, Store)]
pub(crate) struct ViewState {
    /// The number of the explanation with which the list starts, as typed.
    list_start: String,
    /// How far the list is scrolled from there.
    first_row: usize,
    /// The page of a long view, the step of a stage, or which match of `search` is shown.
    position: usize,
    /// The text in the search box of the graph or of the facts.
    search: String,
    /// The atoms of the graph whose hidden neighbours the user has asked for.
    expanded: Vec<AtomId>,
    /// The space that the graph is laid out for, once its canvas has been measured.
    space: Option<Size>,
    /// How far the user has zoomed into the graph, in whole steps.
    zoom: u8,
    /// The student's pick in an exercise.
    attempt: Attempt,
    /// How often the topic's lists have been asked to show more.
    doublings: u32,
    /// Whether the user has given the topic more time than usual.
    has_extra_time: bool,
}
