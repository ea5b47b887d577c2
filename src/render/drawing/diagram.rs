//! All that a layout depends on: what each node says, and how the nodes are joined.

use foldhash::HashMap;

use super::annotated::AnnotatedGraph;
use super::geometry::Size;
use super::labels;
use super::model::{Connection, Drawing, FONT_SIZE, LETTER_WIDTH, LINE_HEIGHT, Node, NodeKey, Shape};
use super::select::Selection;
use super::wrap::{Wrap, unwrap, wrap};
use crate::base::columns;

#[derive(Default, PartialEq)]
pub(super) struct Diagram {
    /// Sorted by key.
    pub items: Vec<Item>,
    /// With those of the tabs. Of the links of a cycle, the last runs against the flow.
    pub connections: Vec<Connection>,
}

/// A node without its place.
#[derive(PartialEq)]
pub(super) struct Item {
    pub key: NodeKey,
    /// No two of a diagram are the same.
    pub id: String,
    pub shape: Shape,
    /// Its lines, before they are wrapped.
    label: Vec<String>,
    note: String,
    pub is_goal: bool,
}

impl Diagram {
    pub fn new(annotated: &AnnotatedGraph, selection: &Selection) -> Self {
        let mut counts = HashMap::default();
        let item = |&key: &NodeKey| {
            let id = labels::id(annotated, key);
            let count = counts.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1);
            Item {
                key,
                id: if *count == 1 { id } else { format!("{id} #{count}") },
                shape: annotated.shape(key),
                label: labels::lines(annotated, key),
                note: labels::note(annotated, key),
                is_goal: annotated.is_goal(key),
            }
        };
        let items = selection.nodes.iter().map(item).collect();
        Self { items, connections: selection.connections_and_tabs(annotated) }
    }

    /// What a finished drawing shows.
    pub fn of_drawing(drawing: &Drawing) -> Self {
        let item = |node: &Node| Item {
            key: node.key,
            id: node.id.clone(),
            shape: node.shape,
            label: if is_wrapped(node.shape) { vec![unwrap(&node.lines)] } else { node.lines.clone() },
            note: node.note.clone(),
            is_goal: node.is_goal,
        };
        Self { items: drawing.nodes.iter().map(item).collect(), connections: drawing.connections.clone() }
    }

    pub fn index_of(&self, key: NodeKey) -> usize {
        self.items.partition_point(|item| item.key < key)
    }
}

fn is_wrapped(shape: Shape) -> bool {
    matches!(shape, Shape::Box | Shape::Cloud | Shape::Fold)
}

impl Item {
    /// Whether it stands for a rule application, and so belongs in a thin layer between two layers of atoms.
    pub fn is_rule(&self) -> bool {
        matches!(self.shape, Shape::Pill | Shape::Junction)
    }

    pub fn is_wrapped(&self) -> bool {
        is_wrapped(self.shape)
    }

    pub fn lines(&self, style: Wrap) -> Vec<String> {
        if self.is_wrapped() {
            self.label.iter().flat_map(|line| wrap(line, style)).collect()
        } else {
            self.label.clone()
        }
    }

    /// The size that it needs with these lines, and its note.
    pub fn size(&self, lines: &[String]) -> Size {
        let lines = lines.iter().chain((!self.note.is_empty()).then_some(&self.note));
        let longest = lines.clone().map(|line| columns(line)).max().unwrap_or(0);
        let (width, height) =
            (longest as f32 * LETTER_WIDTH * FONT_SIZE, lines.count().max(1) as f32 * LINE_HEIGHT);
        match self.shape {
            Shape::Dot => Size { width: 10.0, height: 10.0 },
            Shape::Junction => Size { width: 4.0, height: 4.0 },
            Shape::Box | Shape::Fold => Size { width: width + 14.0, height: height + 9.0 },
            Shape::Cloud => Size { width: width + 20.0, height: height + 9.0 },
            Shape::Pill => Size { width: width + 12.0, height: height + 3.0 },
            Shape::Tab => Size { width: width + 8.0, height: height + 1.0 },
        }
    }
}
