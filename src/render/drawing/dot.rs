//! A whole scope in Graphviz's language. Graphviz does the layout, so there is no limit on size.

use super::select::Selection;
use super::{Item, Lens, Scope, Shape, Subject};

pub(crate) fn dot(subject: &Subject, scope: Scope) -> String {
    let selection = Selection::of(subject, scope, usize::MAX).unwrap_or_default();
    let items: Vec<_> = selection.items.iter().copied().collect();
    let number = |item: Item| items.partition_point(|&other| other < item);
    let outline = |item| {
        let level = subject.level(item);
        let (width, colour, ..) = level.print_style();
        (format!("color=\"#{colour}\", penwidth={width}"), if level.is_dashed() { "dashed" } else { "solid" })
    };
    let mut dot =
        String::from("digraph entailment {\n  node [fontname=\"monospace\", fontsize=11, height=0.3];\n");
    let mut links = selection.links(subject);
    for (number, &item) in items.iter().enumerate() {
        let ((outline, line), (_, _, fill, ink)) = (outline(item), subject.level(item).print_style());
        let shape = match subject.ends(item) {
            Some((_, atom)) if subject.is_stated_fact(item) => {
                links.push((item, atom, item));
                "note"
            }
            Some(_) => "ellipse",
            None if subject.shape(item) == Shape::Cloud => "octagon",
            None => "box",
        };
        let label = if shape == "ellipse" { subject.lines(item).join(", ") } else { subject.name(item) };
        let label = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let rings = 1 + usize::from(subject.is_goal(item));
        dot += &format!(
            "  n{number} [label=\"{label}\", shape={shape}, peripheries={rings}, {outline}, style=\"filled,{line}\", \
             fillcolor=\"#{fill}\", fontcolor=\"#{ink}\"];\n"
        );
    }
    for (from, to, edge) in links {
        let (outline, line) = outline(edge);
        dot += &format!("  n{} -> n{} [{outline}, style={line}];\n", number(from), number(to));
    }
    dot + "}\n"
}
