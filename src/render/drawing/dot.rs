//! A drawing, or a whole scope, in Graphviz's language. Graphviz does the layout, so there is no limit on size.

use super::annotated::AnnotatedGraph;
use super::emphasis::{Emphasis, PrintStyle};
use super::labels;
use super::model::{Connection, Drawing, Node, NodeKey, Shape};
use super::options::Scope;
use super::select::{doubt, select_all};

const HEADER: &str = "digraph entailment {\n  node [fontname=\"monospace\", fontsize=11, height=0.3];\n";

/// A node without its place. Graphviz has no tabs, so a stated fact is a node with an arrow to its atom.
struct DotNode {
    key: NodeKey,
    shape: Shape,
    label: String,
    note: String,
    is_goal: bool,
    /// That of its links.
    emphasis: Emphasis,
    style: PrintStyle,
}

pub(crate) fn dot(drawing: &Drawing, captions: &[String]) -> String {
    let node = |node: &Node| DotNode {
        key: node.key,
        shape: node.shape,
        label: match node.shape {
            Shape::Box | Shape::Cloud => node.text.clone(),
            _ => node.lines.join(", "),
        },
        note: node.note.clone(),
        is_goal: node.is_goal,
        emphasis: node.emphasis,
        style: node.print_style(),
    };
    digraph(&drawing.nodes.iter().map(node).collect::<Vec<_>>(), &drawing.connections, captions)
}

pub(crate) fn dot_of_scope(annotated: &AnnotatedGraph, scope: Scope, captions: &[String]) -> String {
    let selection = select_all(annotated, scope);
    let captions: &Vec<_> =
        &doubt(annotated, scope).map(String::from).into_iter().chain(captions.to_vec()).collect();
    let node = |&key: &NodeKey| DotNode {
        key,
        shape: annotated.shape(key),
        label: match annotated.shape(key) {
            Shape::Pill => labels::lines(annotated, key).join(", "),
            _ => labels::name(annotated, key),
        },
        note: String::new(),
        is_goal: annotated.is_goal(key),
        emphasis: annotated.emphasis(key),
        style: annotated.emphasis(key).print_style(),
    };
    let nodes: Vec<_> = selection.nodes.iter().map(node).collect();
    digraph(&nodes, &selection.connections_and_tabs(annotated), captions)
}

/// The nodes are sorted by key.
fn digraph(nodes: &[DotNode], connections: &[Connection], captions: &[String]) -> String {
    let mut dot = String::from(HEADER);
    if !captions.is_empty() {
        dot += &format!("  label={};\n", quoted_lines(captions));
    }
    for (index, node) in nodes.iter().enumerate() {
        dot += &format!("  n{index} [{}];\n", node_attributes(node));
    }
    let index_of = |key: NodeKey| nodes.partition_point(|other| other.key < key);
    for &Connection { from, to, edge } in connections {
        let style = nodes[index_of(edge)].emphasis.print_style();
        let attributes = format!("{}, style={}", pen(style), line_style(style));
        dot += &format!("  n{} -> n{} [{attributes}];\n", index_of(from), index_of(to));
    }
    dot + "}\n"
}

fn node_attributes(node: &DotNode) -> String {
    let shape = match node.shape {
        Shape::Box => "box",
        Shape::Cloud => "octagon",
        Shape::Pill => "ellipse",
        Shape::Tab => "note",
        Shape::Dot | Shape::Junction => "point",
        Shape::Fold => "box3d",
    };
    let label = quoted_lines([&node.label].into_iter().chain((!node.note.is_empty()).then_some(&node.note)));
    let outlines = if node.is_goal { 2 } else { 1 };
    let PrintStyle { fill_colour, text_colour, .. } = node.style;
    format!(
        "label={label}, shape={shape}, peripheries={outlines}, {}, style=\"filled,{}\", \
         fillcolor=\"#{fill_colour}\", fontcolor=\"#{text_colour}\"",
        pen(node.style),
        line_style(node.style),
    )
}

fn quoted_lines<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let escape = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", lines.into_iter().map(escape).collect::<Vec<_>>().join("\\n"))
}

fn pen(PrintStyle { line_width, line_colour, .. }: PrintStyle) -> String {
    format!("color=\"#{line_colour}\", penwidth={line_width}")
}

fn line_style(style: PrintStyle) -> &'static str {
    if style.is_dashed { "dashed" } else { "solid" }
}
