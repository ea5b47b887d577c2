//! A finished drawing: plain data that the page, SVG and LaTeX all show.

use serde::{Deserialize, Serialize};

use super::emphasis::Emphasis;
use super::geometry::{Frame, Point, Route};
use crate::graph::{AtomId, EdgeId, MatchId};
use crate::kb::StatementId;

pub(super) const LINE_HEIGHT: f32 = 16.0;
/// The space that a caption takes in an exported file.
pub(super) const CAPTION_WIDTH: f32 = 520.0;
pub(super) const CAPTION_HEIGHT: f32 = 24.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Drawing {
    pub width: f32,
    pub height: f32,
    pub nodes: Vec<Node>,
    /// Those of the chosen proof come last, and so lie on top.
    pub links: Vec<Link>,
    /// Says what is left out, if anything is.
    pub caption: Option<String>,
}

/// What a node stands for. Atoms sort before edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum NodeKey {
    Atom(AtomId),
    /// A stated fact or a rule application.
    Edge(EdgeId),
    /// One way in which a goal with variables or several atoms is met.
    Match(MatchId),
    /// Such a goal itself.
    Goal,
}

/// Decides how much each node stands out.
pub(crate) type Highlighter<'a> = &'a dyn Fn(NodeKey) -> Emphasis;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Node {
    pub key: NodeKey,
    pub frame: Frame,
    pub shape: Shape,
    /// The label, wrapped and cut to fit.
    pub lines: Vec<String>,
    /// An atom's whole text, or a sentence that says what an edge does.
    pub text: String,
    /// A value under the label, cut to fit.
    pub note: String,
    /// That value in full, and what any nulls stand for.
    pub detail: String,
    pub emphasis: Emphasis,
    pub statement: Option<StatementId>,
    pub is_goal: bool,
    /// How many of an atom's edges are not drawn.
    pub hidden_edges: usize,
}

impl Node {
    /// The radius of its corners.
    pub fn radius(&self) -> f32 {
        match self.shape {
            Shape::Box => 5.0,
            Shape::Pill => 12.0,
            Shape::Cloud => 15.0,
            Shape::Tab => 3.0,
        }
    }

    /// Each line of the label and then the note, with the middle of its baseline.
    pub fn placed_lines(&self) -> impl Iterator<Item = (Point, &str)> {
        let note = (!self.note.is_empty()).then_some(&self.note);
        let gap_count = self.lines.len() + usize::from(note.is_some()) - 1;
        let (x, middle) = self.frame.centre();
        let first_baseline = middle + 0.35 * self.shape.font_size() - gap_count as f32 * LINE_HEIGHT / 2.0;
        let lines = self.lines.iter().chain(note).enumerate();
        lines.map(move |(index, line)| ((x, first_baseline + index as f32 * LINE_HEIGHT), line.as_str()))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Shape {
    /// An atom, or the goal.
    Box,
    /// An atom that holds a null.
    Cloud,
    /// A rule application.
    Pill,
    /// A stated fact.
    Tab,
}

impl Shape {
    pub(super) fn font_size(self) -> f32 {
        if self == Self::Tab { 11.0 } else { 13.0 }
    }
}

/// A line from a premise to a rule application, or from there to the conclusion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Link {
    pub route: Route,
    pub emphasis: Emphasis,
}
