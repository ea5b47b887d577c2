//! A drawing as an SVG file that stands alone.

use super::{Drawing, Frame, Level};

pub(crate) fn svg(drawing: &Drawing) -> String {
    let width = drawing.width.max(if drawing.caption.is_some() { 520.0 } else { 0.0 }).ceil();
    let height = (drawing.height + if drawing.caption.is_some() { 24.0 } else { 0.0 }).ceil();
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"13\" text-anchor=\"middle\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    let stroke = |level: Level| {
        let (width, colour, ..) = level.print_style();
        format!(
            "stroke=\"#{colour}\" stroke-width=\"{width}\"{}",
            if level.is_dashed() { " stroke-dasharray=\"4 3\"" } else { "" }
        )
    };
    for link in &drawing.links {
        let ((line, arrow), colour) = (link.route.paths(), link.level.print_style().1);
        svg += &format!("<path d=\"{line}\" fill=\"none\" {}/>\n", stroke(link.level));
        if !arrow.is_empty() {
            svg += &format!("<path d=\"{arrow}\" fill=\"#{colour}\"/>\n");
        }
    }
    for node in &drawing.nodes {
        let (Frame { x, y, width, height }, (_, _, fill, ink)) = (node.frame, node.level.print_style());
        let struck = if node.level == Level::Lost { " text-decoration=\"line-through\"" } else { "" };
        let bold = if node.is_goal { " font-weight=\"bold\"" } else { "" };
        svg += &format!(
            "<g font-size=\"{}\" fill=\"#{ink}\"{struck}{bold}><title>{}</title>\
             <rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height}\" rx=\"{}\" fill=\"#{fill}\" {}/>",
            node.shape.type_size(),
            escaped(&node.text),
            node.radius(),
            stroke(node.level),
        );
        for ((x, y), line) in node.placed_lines() {
            svg += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", escaped(line));
        }
        svg += "</g>\n";
    }
    if let Some(caption) = &drawing.caption {
        svg += &format!(
            "<text x=\"{}\" y=\"{}\" fill=\"#555\">{}</text>\n",
            width / 2.0,
            height - 12.0,
            escaped(caption)
        );
    }
    svg + "</svg>\n"
}

fn escaped(text: &str) -> String {
    let allowed = |character| {
        if matches!(character, '\0'..' ' | '\u{fffe}' | '\u{ffff}') { '\u{fffd}' } else { character }
    };
    text.chars()
        .map(allowed)
        .collect::<String>()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
