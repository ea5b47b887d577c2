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
        svg += &format!(
            "<path d=\"{line}\" fill=\"none\" {}/><path d=\"{arrow}\" fill=\"#{colour}\"/>\n",
            stroke(link.level)
        );
    }
    for node in &drawing.nodes {
        let (Frame { x, y, width, height }, (middle, _)) = (node.frame, node.frame.centre());
        let (_, _, fill, ink) = node.level.print_style();
        let struck = if node.level == Level::Lost { " text-decoration=\"line-through\"" } else { "" };
        let bold = if node.is_goal { " font-weight=\"bold\"" } else { "" };
        svg += &format!(
            "<g><title>{}</title><rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height}\" rx=\"{}\" fill=\"#{fill}\" {}/>\
             <text x=\"{middle:.1}\" y=\"{:.1}\" fill=\"#{ink}\"{struck}{bold}>{}</text></g>\n",
            escaped(&node.text),
            node.radius(),
            stroke(node.level),
            y + height / 2.0 + 4.5,
            escaped(&node.label),
        );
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
