//! A slide as an SVG file that stands alone.

use super::emphasis::{DASHES, Emphasis, PrintStyle};
use super::geometry::{Frame, Size};
use super::model::{FONT_SIZE, Link, Node};
use super::options::SLIDE;
use super::slide::{CAPTION_COLOUR, Slide};

pub(crate) fn svg(slide: &Slide) -> String {
    let Slide { drawing, page, caption_font_size, .. } = slide;
    let Size { width, height } = SLIDE;
    let scale = width / page.width;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"{FONT_SIZE}\" text-anchor=\"middle\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <g transform=\"scale({scale:.4}) translate({:.1} {:.1})\">\n",
        -page.x, -page.y
    );
    svg.extend(drawing.links.iter().map(link_paths));
    svg.extend(drawing.nodes.iter().map(node_group));
    for ((x, y), line) in &slide.captions {
        svg += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{caption_font_size:.1}\" fill=\"#{CAPTION_COLOUR}\">{}</text>\n",
            escape(line)
        );
    }
    svg + "</g>\n</svg>\n"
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
    let PrintStyle { fill_colour, text_colour, .. } = node.print_style();
    let struck = if node.emphasis == Emphasis::Lost { " text-decoration=\"line-through\"" } else { "" };
    let bold = if node.is_goal { " font-weight=\"bold\"" } else { "" };
    let mut group = format!("<g fill=\"#{text_colour}\"{struck}{bold}><title>{}</title>", escape(&node.text));
    for Frame { x, y, width, height } in node.cards() {
        group += &format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{}\" fill=\"#{fill_colour}\" {}/>",
            node.radius(),
            stroke(node.print_style()),
        );
    }
    for ((x, y), line) in node.placed_lines() {
        group += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\">{}</text>", escape(line));
    }
    group + "</g>\n"
}

fn stroke(PrintStyle { line_width, line_colour, is_dashed, .. }: PrintStyle) -> String {
    let dashes =
        if is_dashed { format!(" stroke-dasharray=\"{} {}\"", DASHES[0], DASHES[1]) } else { String::new() };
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
