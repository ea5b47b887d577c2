//! A drawing on a 16:9 page, as large as it can be, with its captions under it. SVG, LaTeX and PDF all write this.

use foldhash::HashMap;

use super::diagram::Diagram;
use super::geometry::{Frame, Point, Size};
use super::layout::Layout;
use super::model::{Drawing, FONT_SIZE, LETTER_WIDTH};
use super::options::SLIDE;
use super::pins::Pin;
use crate::base::columns;

/// The page in PostScript points: 13⅓ by 7½ inches, as presentation programs have it.
pub(super) const PAPER: Size = Size { width: 960.0, height: 540.0 };
pub(super) const CAPTION_COLOUR: &str = "555555";

// In the slide's pixels.
const MARGIN: f32 = 10.0;
const MAX_FONT_SIZE: f32 = 40.0;
const CAPTION_FONT_SIZE: f32 = 16.0;
const CAPTION_HEIGHT: f32 = 22.0;

/// A drawing is laid out afresh only if that makes its labels this much larger.
const MIN_GAIN: f32 = 1.1;

/// All is in the drawing's units.
pub(crate) struct Slide {
    pub(super) drawing: Drawing,
    pub(super) page: Frame,
    /// Each line, with the middle of its baseline.
    pub(super) captions: Vec<(Point, String)>,
    pub(super) caption_font_size: f32,
}

impl Slide {
    /// The same nodes with the same looks. They keep their places too, if the user has dragged any.
    pub fn new(drawing: &Drawing, captions: &[String], pins: &[Pin]) -> Self {
        let lines: Vec<_> = captions.iter().flat_map(|caption| caption_lines(caption)).collect();
        let captions_height = (lines.len() as f32 * CAPTION_HEIGHT).min(SLIDE.height / 2.0);
        let room =
            Size { width: SLIDE.width - 2.0 * MARGIN, height: SLIDE.height - 2.0 * MARGIN - captions_height };
        let scale_of =
            |drawing: &Drawing| bounds(drawing).size().scale_to_fit(room).min(MAX_FONT_SIZE / FONT_SIZE);

        let is_pinned = pins.iter().any(|pin| drawing.nodes.iter().any(|node| node.id == pin.node));
        let afresh = (!is_pinned).then(|| laid_out_for(drawing, room));
        let drawing = afresh
            .filter(|afresh| scale_of(afresh) > MIN_GAIN * scale_of(drawing))
            .unwrap_or_else(|| drawing.clone());

        let scale = scale_of(&drawing);
        let (x, y) = bounds(&drawing).centre();
        let size = Size { width: SLIDE.width / scale, height: SLIDE.height / scale };
        let page = Frame::around((x, y + captions_height / 2.0 / scale), size);
        let line_height = captions_height / lines.len().max(1) as f32 / scale;
        let top = page.bottom() - (MARGIN + captions_height) / scale;
        let placed = |(index, line)| ((x, top + (index as f32 + 0.9) * line_height), line);
        Self {
            drawing,
            page,
            captions: lines.into_iter().enumerate().map(placed).collect(),
            caption_font_size: line_height * CAPTION_FONT_SIZE / CAPTION_HEIGHT,
        }
    }
}

fn laid_out_for(drawing: &Drawing, space: Size) -> Drawing {
    let layout = Layout::of_diagram(Diagram::of_drawing(drawing), space, &[]);
    let mut drawing = Drawing { width: layout.size.width, height: layout.size.height, ..drawing.clone() };
    for ((node, frame), lines) in drawing.nodes.iter_mut().zip(layout.frames).zip(layout.lines) {
        (node.frame, node.lines) = (frame, lines);
    }
    let routes: HashMap<_, _> = layout.links.iter().map(|link| (&link.id, &link.route)).collect();
    for link in &mut drawing.links {
        link.route = routes[&link.id].clone();
    }
    drawing
}

/// The least box around all nodes and links.
fn bounds(drawing: &Drawing) -> Frame {
    let points = drawing.links.iter().flat_map(|link| link.route.samples());
    let frames = drawing.nodes.iter().map(|node| node.frame);
    let all = frames.chain(points.map(|point| Frame::around(point, Size::default())));
    all.reduce(Frame::joined).unwrap_or_default().padded(2.0)
}

/// Broken at spaces, or else anywhere, to the width of the slide.
fn caption_lines(caption: &str) -> Vec<String> {
    let max_columns = ((SLIDE.width - 2.0 * MARGIN) / (CAPTION_FONT_SIZE * LETTER_WIDTH)) as usize;
    let mut lines = Vec::new();
    let mut line = String::new();
    for character in caption.chars() {
        line.push(character);
        if columns(&line) > max_columns {
            let rest =
                line.split_off(line.rfind(' ').map_or(line.len() - character.len_utf8(), |space| space + 1));
            lines.push(std::mem::replace(&mut line, rest).trim_end().to_owned());
        }
    }
    lines.push(line);
    lines
}
