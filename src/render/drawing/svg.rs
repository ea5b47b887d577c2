//! A drawing as an SVG file that stands alone.

use super::emphasis::{Emphasis, PrintStyle};
use super::geometry::Frame;
use super::model::{CAPTION_HEIGHT, Drawing, Link, Node, caption_width};

pub(crate) fn svg(drawing: &Drawing, captions: &[String]) -> String {
    let width = drawing.width.max(caption_width(captions)).ceil();
    let height = (drawing.height + captions.len() as f32 * CAPTION_HEIGHT).ceil();
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"13\" text-anchor=\"middle\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    svg.extend(drawing.links.iter().map(link_paths));
    svg.extend(drawing.nodes.iter().map(node_group));
    for (index, caption) in captions.iter().enumerate() {
        let x = width / 2.0;
        let y = drawing.height.ceil() + (index as f32 + 0.5) * CAPTION_HEIGHT;
        svg += &format!("<text x=\"{x}\" y=\"{y}\" fill=\"#555\">{}</text>\n", escape(caption));
    }
    svg + "</svg>\n"
}

fn link_paths(link: &Link) -> String {
    let mut paths = format!(
        "<path d=\"{}\" fill=\"none\" {}/>\n",
        link.route.line_path(),
        stroke(link.emphasis.print_style())
    );
    if let Some(arrow) = link.route.arrow_path() {
        paths += &format!("<path d=\"{arrow}\" fill=\"#{}\"/>\n", link.emphasis.print_style().line_colour);
    }
    paths
}

fn node_group(node: &Node) -> String {
    let Frame { x, y, width, height } = node.frame;
    let PrintStyle { fill_colour, text_colour, .. } = node.print_style();
    let struck = if node.emphasis == Emphasis::Lost { " text-decoration=\"line-through\"" } else { "" };
    let bold = if node.is_goal { " font-weight=\"bold\"" } else { "" };
    let mut group = format!(
        "<g font-size=\"{}\" fill=\"#{text_colour}\"{struck}{bold}><title>{}</title>\
         <rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height}\" rx=\"{}\" fill=\"#{fill_colour}\" {}/>",
        node.shape.font_size(),
        escape(&node.text),
        node.radius(),
        stroke(node.print_style()),
    );
    for ((x, y), line) in node.placed_lines() {
        group += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", escape(line));
    }
    group + "</g>\n"
}

fn stroke(PrintStyle { line_width, line_colour, is_dashed, .. }: PrintStyle) -> String {
    let dashes = if is_dashed { " stroke-dasharray=\"4 3\"" } else { "" };
    format!("stroke=\"#{line_colour}\" stroke-width=\"{line_width}\"{dashes}")
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            // XML forbids most of these, even as entities.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}
