//! Pictures of the hypergraph: which part to draw, where each node goes, and the drawing as a file.
//!
//! An atom is a box. A rule application is a node between its premises and its conclusion. A stated
//! fact is a tab on its atom's box.

mod dot;
mod latex;
mod layout;
mod select;
mod subject;
mod svg;

pub(crate) use dot::dot;
pub(crate) use latex::latex;
pub(crate) use layout::Layouts;
use serde::{Deserialize, Serialize};
pub(crate) use subject::{Lens, Subject};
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
    /// Cut to fit.
    pub label: String,
    /// An atom's whole text, or a sentence that says what an edge does.
    pub text: String,
    pub level: Level,
    pub statement: Option<StatementId>,
    pub is_rule: bool,
    pub is_goal: bool,
    /// How many of an atom's edges are not drawn.
    pub hidden: usize,
}

impl Node {
    /// Rule applications are round, and all else has corners.
    pub fn radius(&self) -> f32 {
        if self.is_rule { self.frame.height / 2.0 } else { 5.0 }
    }
}

/// A smooth line with an arrowhead.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Route {
    pub start: Point,
    /// Cubic Bézier segments: two control points and an end.
    pub curves: Vec<[Point; 3]>,
    pub arrow: [Point; 3],
}

impl Route {
    /// The line and the arrowhead as SVG path data.
    pub fn paths(&self) -> (String, String) {
        let points = |points: &[Point]| {
            points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
        };
        (
            format!("M{}C{}", points(&[self.start]), points(self.curves.as_flattened())),
            format!("M{}Z", points(&self.arrow)),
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
    /// The scope that is drawn.
    pub scope: Scope,
    /// Says what is left out of that scope, if anything is.
    pub caption: Option<String>,
}
