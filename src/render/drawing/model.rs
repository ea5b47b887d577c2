//! A finished drawing: plain data that the page and the exports all show.

use serde::{Deserialize, Serialize};

use super::emphasis::{Emphasis, PrintStyle};
use super::geometry::{Frame, Point, Route};
use super::options::Scope;
use crate::base::columns;
use crate::graph::{AtomId, EdgeId, MatchId};
use crate::kb::StatementId;

/// Of every label, in the drawing's units.
pub(crate) const FONT_SIZE: f32 = 13.0;
/// The advance of a monospaced letter, as a share of the font size.
pub(super) const LETTER_WIDTH: f32 = 0.604;
pub(super) const LINE_HEIGHT: f32 = 15.0;
/// How far the card behind a fold sticks out, in exported files.
const STACK_OFFSET: Point = (3.0, -3.0);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Drawing {
    pub width: f32,
    pub height: f32,
    pub nodes: Vec<Node>,
    /// Those of the chosen proof come last, and so lie on top.
    pub links: Vec<Link>,
    /// Says what is left out, if anything is.
    pub caption: Option<String>,
    /// The scope that is drawn, which may not have been asked for. `None` for the attempts at a goal that fails.
    pub scope: Option<Scope>,
    /// The part to look at, if that is not all: in a replay of the chase, what has been derived so far.
    pub focus: Option<Frame>,
    /// Which nodes the links join, and which atom each tab is on. Only exports need them.
    #[serde(skip)]
    pub connections: Vec<Connection>,
}

/// A line to draw between two nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Connection {
    pub from: NodeKey,
    pub to: NodeKey,
    /// The edge or match to which it belongs, which is one of its two ends.
    pub edge: NodeKey,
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
    /// A node that is not in the graph, by its number in the drawing: a fold, or part of a failed attempt.
    Extra(u32),
}

/// What a click on a node does.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Click {
    /// Asks the node's text as the goal.
    Ask,
    /// Shows the card of the node's statement.
    ShowStatement,
    /// Adds this atom to `DrawOptions::expanded`, which gives a dot its label, and takes some facts out of a fold.
    Open(AtomId),
    Nothing,
}

/// Decides how much each node stands out.
pub(crate) type Highlighter<'a> = &'a dyn Fn(NodeKey) -> Emphasis;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Node {
    /// Names it by what it says, and so is the same in every drawing that has it.
    pub id: String,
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
    pub click: Click,
    /// How many of an atom's edges are not drawn.
    pub hidden_edges: usize,
    /// Its shade of blame, from 1 to 4, or else 0.
    pub shade: u8,
    /// Whether it is the match of the user's search that is shown.
    pub is_found: bool,
}

impl Node {
    pub(super) fn print_style(&self) -> PrintStyle {
        let style = match self.shade {
            _ if self.is_found => PrintStyle::FOUND,
            0 => self.emphasis.print_style(),
            shade => PrintStyle::of_shade(shade),
        };
        // Dashes would break up so small an outline.
        PrintStyle {
            is_dashed: style.is_dashed && !matches!(self.shape, Shape::Dot | Shape::Junction),
            ..style
        }
    }

    /// The boxes that an export paints for it, from the back.
    pub(super) fn cards(&self) -> impl Iterator<Item = Frame> {
        let behind = (self.shape == Shape::Fold).then(|| self.frame.moved_by(STACK_OFFSET));
        behind.into_iter().chain([self.frame])
    }

    /// The ends of the strokes through its label, if it is lost.
    pub(super) fn strikes(&self) -> impl Iterator<Item = [Point; 2]> {
        let struck_lines = if self.emphasis == Emphasis::Lost { self.lines.len() } else { 0 };
        self.placed_lines().take(struck_lines).map(|((x, y), line)| {
            let half_width = columns(line) as f32 * LETTER_WIDTH * FONT_SIZE / 2.0;
            [x - half_width, x + half_width].map(|x| (x, y - 0.3 * FONT_SIZE))
        })
    }

    /// The radius of its corners.
    pub fn radius(&self) -> f32 {
        match self.shape {
            Shape::Box => 5.0,
            Shape::Pill => 9.0,
            Shape::Cloud => 12.0,
            Shape::Tab | Shape::Fold => 3.0,
            Shape::Dot | Shape::Junction => self.frame.height / 2.0,
        }
    }

    /// Each line of the label and then the note, with the middle of its baseline.
    pub fn placed_lines(&self) -> impl Iterator<Item = (Point, &str)> {
        let note = (!self.note.is_empty()).then_some(&self.note);
        let gap_count = (self.lines.len() + usize::from(note.is_some())).saturating_sub(1);
        let (x, middle) = self.frame.centre();
        let first_baseline = middle + 0.35 * FONT_SIZE - gap_count as f32 * LINE_HEIGHT / 2.0;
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
    /// An atom without its label: a small circle.
    Dot,
    /// A rule application without its label: a point at which its links meet.
    Junction,
    /// Many facts of one predicate, or the middle of a long chain: a labelled box, drawn as a stack.
    Fold,
}

/// A line from a premise to a rule application, or from there to the conclusion.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Link {
    /// The same in every drawing that has it.
    pub id: String,
    /// The nodes that it joins.
    pub from: NodeKey,
    pub to: NodeKey,
    pub route: Route,
    pub emphasis: Emphasis,
}
