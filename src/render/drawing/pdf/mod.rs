//! A slide as a PDF file of one page, with vector graphics and text that can be searched and copied.
//!
//! The file is all ASCII, so that it can go wherever the other exports go: to a terminal, into JSON, or from the worker.
//! `font` has the font that it embeds.

mod font;

use pdf_writer::types::TextRenderingMode;
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str, TextStr};

use super::emphasis::{DASHES, PrintStyle};
use super::geometry::{Frame, Point};
use super::model::{Drawing, FONT_SIZE, Link, Node};
use super::slide::{CAPTION_COLOUR, PAPER, Slide};
use crate::base::columns;

const FONT_NAME: Name = Name(b"Mono");
/// How far the control points of a quarter circle lie from the corner, as a share of the radius.
const CORNER_CONTROL: f32 = 0.448;

/// What to say of a drawing whose PDF cannot show every character as it is.
pub(crate) fn missing_glyphs_note(drawing: &Drawing, captions: &[String]) -> Option<&'static str> {
    let labels = drawing.nodes.iter().flat_map(|node| node.lines.iter().chain([&node.note]));
    let is_missing = labels
        .chain(captions)
        .flat_map(|text| text.chars())
        .any(|character| font::glyph(character).is_none());
    is_missing.then_some(
        "Characters that this font lacks show as their Unicode numbers. SVG and PNG show them as they are",
    )
}

pub(crate) fn pdf(slide: &Slide) -> String {
    let Slide { drawing, page, .. } = slide;
    let scale = PAPER.width / page.width;
    let mut painter = Painter { content: Content::new() };
    painter.content.transform([scale, 0.0, 0.0, -scale, -page.x * scale, page.bottom() * scale]);
    drawing.links.iter().for_each(|link| painter.link(link));
    drawing.nodes.iter().for_each(|node| painter.node(node));
    painter.fill_with(CAPTION_COLOUR);
    for (baseline, line) in &slide.captions {
        painter.text(*baseline, slide.caption_font_size, line);
    }

    let mut next = Ref::new(1);
    let [catalog, pages, page, contents] = [(); 4].map(|()| next.bump());
    let mut pdf = Pdf::new();
    pdf.set_binary_marker(b"text");
    let font = font::embed(&mut pdf, &mut next);
    pdf.catalog(catalog).pages(pages);
    pdf.pages(pages).kids([page]).count(1);
    let paper = Rect::new(0.0, 0.0, PAPER.width, PAPER.height);
    pdf.page(page)
        .parent(pages)
        .media_box(paper)
        .contents(contents)
        .resources()
        .fonts()
        .pair(FONT_NAME, font);
    pdf.stream(contents, &painter.content.finish());
    String::from_utf8(pdf.finish()).expect("binary data is written in hexadecimal")
}

/// Paints in the drawing's coordinates.
struct Painter {
    content: Content,
}

impl Painter {
    fn fill_with(&mut self, colour: &str) {
        let [red, green, blue] = rgb(colour);
        self.content.set_fill_rgb(red, green, blue);
    }

    fn stroke_with(&mut self, colour: &str, width: f32, is_dashed: bool) {
        let [red, green, blue] = rgb(colour);
        let dashes = DASHES.into_iter().filter(|_| is_dashed);
        self.content.set_stroke_rgb(red, green, blue).set_line_width(width).set_dash_pattern(dashes, 0.0);
    }

    fn link(&mut self, Link { route, emphasis, .. }: &Link) {
        let PrintStyle { line_colour, line_width, is_dashed, .. } = emphasis.print_style();
        self.stroke_with(line_colour, line_width, is_dashed);
        self.content.move_to(route.start.0, route.start.1);
        for &[first, second, end] in &route.curves {
            self.content.cubic_to(first.0, first.1, second.0, second.1, end.0, end.1);
        }
        self.content.stroke();
        if let Some([tip, left, right]) = route.arrow {
            self.fill_with(line_colour);
            self.content
                .move_to(tip.0, tip.1)
                .line_to(left.0, left.1)
                .line_to(right.0, right.1)
                .fill_nonzero();
        }
    }

    fn node(&mut self, node: &Node) {
        let style = node.print_style();
        self.stroke_with(style.line_colour, style.line_width, style.is_dashed);
        self.fill_with(style.fill_colour);
        for frame in node.cards() {
            self.rounded_rectangle(frame, node.radius());
            self.content.close_fill_nonzero_and_stroke();
        }
        self.fill_with(style.text_colour);
        self.stroke_with(style.text_colour, 0.5, false);
        // There is no bold font, so bold letters get an outline.
        let mode = if node.is_goal { TextRenderingMode::FillStroke } else { TextRenderingMode::Fill };
        self.content.save_state().set_text_rendering_mode(mode);
        for (baseline, line) in node.placed_lines() {
            self.text(baseline, FONT_SIZE, line);
        }
        self.content.restore_state();
        for [from, to] in node.strikes() {
            self.content.move_to(from.0, from.1).line_to(to.0, to.1).stroke();
        }
    }

    fn rounded_rectangle(&mut self, frame: Frame, radius: f32) {
        let (left, top, right, bottom) = (frame.x, frame.y, frame.right(), frame.bottom());
        self.content.move_to(left + radius, top);
        // Each corner, and the direction in which the outline comes to it.
        for ((x, y), (dx, dy)) in [
            ((right, top), (radius, 0.0)),
            ((right, bottom), (0.0, radius)),
            ((left, bottom), (-radius, 0.0)),
            ((left, top), (0.0, -radius)),
        ] {
            let (near_x, near_y) = (dx * CORNER_CONTROL, dy * CORNER_CONTROL);
            self.content.line_to(x - dx, y - dy);
            self.content.cubic_to(x - near_x, y - near_y, x - near_y, y + near_x, x - dy, y + dx);
        }
    }

    /// Centres a line on a point of its baseline.
    fn text(&mut self, (middle, y): Point, size: f32, line: &str) {
        let advance = size * font::ADVANCE;
        let width_of = |character: char| columns(character.encode_utf8(&mut [0; 4])).max(1) as f32 * advance;
        let characters: Vec<_> = line.chars().collect();
        let mut x = middle - line.chars().map(width_of).sum::<f32>() / 2.0;
        for run in
            characters.chunk_by(|&first, &second| font::glyph(first).and(font::glyph(second)).is_some())
        {
            let width = run.iter().copied().map(width_of).sum();
            if font::glyph(run[0]).is_some() {
                self.glyphs((x, y), size, run);
            } else {
                self.code_point((x, y), width, size, run[0]);
            }
            x += width;
        }
    }

    fn glyphs(&mut self, (x, y): Point, size: f32, characters: &[char]) {
        let glyphs: Vec<_> = characters
            .iter()
            .filter_map(|&character| font::glyph(character))
            .flat_map(u16::to_be_bytes)
            .collect();
        self.content.begin_text().set_font(FONT_NAME, size).set_text_matrix([1.0, 0.0, 0.0, -1.0, x, y]);
        self.content.show(Str(&glyphs)).end_text();
    }

    /// A character's number, in two rows. Copying it gives the character.
    fn code_point(&mut self, (x, y): Point, width: f32, size: f32, character: char) {
        let digits: Vec<_> = format!("{:04X}", u32::from(character)).chars().collect();
        let (upper, lower) = digits.split_at(digits.len() / 2);
        let digit_size = (0.9 * width / lower.len() as f32 / font::ADVANCE).min(0.55 * size);
        let mut buffer = [0; 4];
        let actual_text = TextStr(character.encode_utf8(&mut buffer));
        self.content
            .begin_marked_content_with_properties(Name(b"Span"))
            .properties()
            .actual_text(actual_text);
        self.glyphs((x, y - 0.4 * size), digit_size, upper);
        self.glyphs((x, y + 0.08 * size), digit_size, lower);
        self.content.end_marked_content();
    }
}

fn rgb(hexadecimal: &str) -> [f32; 3] {
    let [_, channels @ ..] = u32::from_str_radix(hexadecimal, 16).unwrap_or(0).to_be_bytes();
    channels.map(|channel| f32::from(channel) / 255.0)
}
