//! A whole scope in Graphviz's language. Graphviz does the layout, so there is no limit on size.

use super::annotated::AnnotatedGraph;
use super::emphasis::{Emphasis, PrintStyle};
use super::labels;
use super::model::{NodeKey, Shape};
use super::options::Scope;
use super::select::{Connection, Selection, UNLIMITED};

const HEADER: &str = "digraph entailment {\n  node [fontname=\"monospace\", fontsize=11, height=0.3];\n";

pub(crate) fn dot(annotated: &AnnotatedGraph, scope: Scope) -> String {
    let selection = Selection::of_scope(annotated, scope, UNLIMITED).unwrap_or_default();
    let nodes: Vec<_> = selection.nodes.iter().copied().collect();
    let mut dot = String::from(HEADER);
    let mut connections = selection.connections(annotated);
    for (index, &key) in nodes.iter().enumerate() {
        dot += &format!("  n{index} [{}];\n", node_attributes(annotated, key));
        // Graphviz has no tabs, so a stated fact is a node with an arrow to its atom.
        if let Some(atom) = annotated.stated_atom(key) {
            connections.push(Connection { from: key, to: atom, edge: key });
        }
    }
    let index_of = |key: NodeKey| nodes.partition_point(|&other| other < key);
    for Connection { from, to, edge } in connections {
        let emphasis = annotated.emphasis(edge);
        let attributes = format!("{}, style={}", pen(emphasis), line_style(emphasis));
        dot += &format!("  n{} -> n{} [{attributes}];\n", index_of(from), index_of(to));
    }
    dot + "}\n"
}

fn node_attributes(annotated: &AnnotatedGraph, key: NodeKey) -> String {
    let (shape, label) = match annotated.shape(key) {
        Shape::Box => ("box", labels::name(annotated, key)),
        Shape::Cloud => ("octagon", labels::name(annotated, key)),
        Shape::Pill => ("ellipse", labels::lines(annotated, key).join(", ")),
        Shape::Tab => ("note", labels::name(annotated, key)),
    };
    let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let outlines = if annotated.is_goal(key) { 2 } else { 1 };
    let emphasis = annotated.emphasis(key);
    let PrintStyle { fill_colour, text_colour, .. } = emphasis.print_style();
    format!(
        "label=\"{label}\", shape={shape}, peripheries={outlines}, {}, style=\"filled,{}\", \
         fillcolor=\"#{fill_colour}\", fontcolor=\"#{text_colour}\"",
        pen(emphasis),
        line_style(emphasis),
    )
}

fn pen(emphasis: Emphasis) -> String {
    let PrintStyle { line_width, line_colour, .. } = emphasis.print_style();
    format!("color=\"#{line_colour}\", penwidth={line_width}")
}

fn line_style(emphasis: Emphasis) -> &'static str {
    if emphasis.is_dashed() { "dashed" } else { "solid" }
}
