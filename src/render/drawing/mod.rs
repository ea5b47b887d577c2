//! Pictures of the hypergraph: which part to draw, where each node goes, and the drawing as a file.
//!
//! An atom is a box. A rule application is a node between its premises and its conclusion. A stated
//! fact is a tab on its atom's box.

mod dot;
mod dress;
mod latex;
mod layers;
mod layout;
mod select;
mod subject;
mod svg;

pub(crate) use dot::dot;
pub(crate) use dress::Layouts;
pub(crate) use latex::latex;
use serde::{Deserialize, Serialize};
pub(crate) use subject::{Lens, Notes, Subject};
pub(crate) use svg::svg;

use crate::graph::{AtomId, EdgeId, MatchId};
use crate::kb::StatementId;

/// How much of the graph to draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Scope {
    /// Everything that follows from the statements
    #[default]
    Whole,
    /// The part traced back from the goal
    Trace,
    /// One explanation's proof
    Proof,
}

/// What to draw.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Picture {
    /// `None` draws as much as can be read.
    pub scope: Option<Scope>,
    /// Atoms whose neighbours are drawn too. Each mention adds a few more.
    pub expanded: Vec<AtomId>,
}

/// How much a node or a link stands out, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Level {
    /// Not yet derived, in a replay of the chase.
    Later,
    /// It does not survive the statements that are switched off.
    Lost,
    Whole,
    Traced,
    Chosen,
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Self::Later => "later",
            Self::Lost => "lost",
            Self::Whole => "whole",
            Self::Traced => "traced",
            Self::Chosen => "chosen",
        }
    }

    /// In exported files: the outline's width, then the colours of the outline, the fill and the text.
    fn print_style(self) -> (f32, &'static str, &'static str, &'static str) {
        match self {
            Self::Later | Self::Lost => (1.0, "B4423A", "FFFFFF", "8F4B46"),
            Self::Whole => (1.0, "A3A8B0", "FFFFFF", "666C76"),
            Self::Traced => (1.3, "4D6A8F", "EEF3FA", "1E3350"),
            Self::Chosen => (2.4, "B8500B", "FFE9CF", "3A1D05"),
        }
    }

    /// Outside the trace, outlines are dashed, so that the levels differ in more than colour.
    fn is_dashed(self) -> bool {
        self < Self::Traced
    }
}

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Item {
    Atom(AtomId),
    /// A stated fact or a rule application.
    Edge(EdgeId),
    /// One way in which a goal with variables or several atoms is met.
    Match(MatchId),
    /// Such a goal itself.
    Goal,
}

pub(crate) type Point = (f32, f32);

/// A box, by its top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Frame {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

impl Frame {
    pub fn centre(self) -> Point {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Node {
    pub item: Item,
    pub frame: Frame,
    pub shape: Shape,
    /// The label, broken and cut to fit.
    pub lines: Vec<String>,
    /// An atom's whole text, or a sentence that says what an edge does.
    pub text: String,
    /// A value under the label, cut to fit.
    pub note: String,
    /// That value in full, and what any nulls stand for.
    pub detail: String,
    pub level: Level,
    pub statement: Option<StatementId>,

    pub is_goal: bool,
    /// How many of an atom's edges are not drawn.
    pub hidden: usize,
}

impl Node {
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
        let (x, middle) = self.frame.centre();
        let first = middle + 0.35 * self.shape.type_size()
            - (self.lines.len() - usize::from(self.note.is_empty())) as f32 * LINE_HEIGHT / 2.0;
        self.lines
            .iter()
            .chain((!self.note.is_empty()).then_some(&self.note))
            .enumerate()
            .map(move |(at, line)| ((x, first + at as f32 * LINE_HEIGHT), line.as_str()))
    }
}

const LINE_HEIGHT: f32 = 16.0;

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
    pub fn type_size(self) -> f32 {
        if self == Self::Tab { 11.0 } else { 13.0 }
    }
}

/// A smooth line, perhaps with an arrowhead.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Route {
    pub start: Point,
    /// Cubic Bézier segments: two control points and an end.
    pub curves: Vec<[Point; 3]>,
    pub arrow: Option<[Point; 3]>,
}

impl Route {
    /// The line and the arrowhead as SVG path data.
    pub fn paths(&self) -> (String, String) {
        let points = |points: &[Point]| {
            points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
        };
        (
            format!("M{}C{}", points(&[self.start]), points(self.curves.as_flattened())),
            self.arrow.map(|arrow| format!("M{}Z", points(&arrow))).unwrap_or_default(),
        )
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Link {
    pub route: Route,
    pub level: Level,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Drawing {
    pub width: f32,
    pub height: f32,
    pub nodes: Vec<Node>,
    /// Those that stand out most come last, and so lie on top.
    pub links: Vec<Link>,
    /// Says what is left out, if anything is.
    pub caption: Option<String>,
}
