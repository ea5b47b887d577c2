//! Gives each item of a selection its box, and each link its line.

use super::layers::{Layers, Placed};
use super::select::Selection;
use super::{Frame, Item, LINE_HEIGHT, Lens, Level, Point, Route, Shape, Subject};
use crate::base::columns;

/// The advance of a monospaced letter, as a share of the type's size.
const LETTER: f32 = 0.604;
const RULE_HEIGHT: f32 = 24.0;
const TAB_HEIGHT: f32 = 17.0;
const GAPS: [f32; 3] = [16.0, 10.0, 34.0];
const MARGIN: f32 = 14.0;
const ARROW_LENGTH: f32 = 7.0;
/// A wide drawing of up to this many boxes is laid out a second time, to see if it can be made narrower.
const MOST_STAGGERED: usize = 80;

#[derive(Default)]
pub(super) struct Layout {
    /// Sorted.
    pub items: Vec<Item>,
    /// The size that each item asked for.
    pub sizes: Vec<Point>,
    pub frames: Vec<Frame>,
    /// Each with the edge to which it belongs.
    pub routes: Vec<(Item, Route)>,
    pub size: Point,
}

pub(super) fn size_of(subject: &Subject, item: Item) -> Point {
    let (shape, mut lines) = (subject.shape(item), subject.lines(item));
    lines.extend(Some(subject.note(item)).filter(|note| !note.is_empty()));
    let text = lines.iter().map(|line| columns(line)).max().unwrap_or(0) as f32 * LETTER * shape.type_size();
    match shape {
        Shape::Box | Shape::Cloud => (text + 20.0, lines.len() as f32 * LINE_HEIGHT + 14.0),
        Shape::Pill => ((text + 14.0).max(RULE_HEIGHT), RULE_HEIGHT + (lines.len() - 1) as f32 * LINE_HEIGHT),
        Shape::Tab => (text + 10.0, TAB_HEIGHT),
    }
}

impl Layout {
    pub fn new(subject: &Subject, selection: &Selection) -> Self {
        let items: Vec<_> = selection.items.iter().copied().collect();
        let place = |item: Item| items.partition_point(|&other| other < item);
        let sizes: Vec<_> = items.iter().map(|&item| size_of(subject, item)).collect();
        // An atom shares its box in the layers with the tabs that stand on it.
        let (mut owners, mut tabs, mut boxes) = (Vec::new(), Vec::new(), vec![0; items.len()]);
        for (at, &item) in items.iter().enumerate() {
            if let Some((_, atom)) = subject.ends(item).filter(|_| subject.is_stated_fact(item)) {
                Vec::push(&mut tabs[boxes[place(atom)]], at);
            } else {
                boxes[at] = owners.len();
                owners.push(at);
                tabs.push(Vec::new());
            }
        }
        let with_tabs = |(&owner, tabs): (&usize, &Vec<usize>)| {
            let row: f32 = tabs.iter().map(|&tab| sizes[tab].0 + 3.0).sum();
            (sizes[owner].0.max(row + 8.0), sizes[owner].1 + if tabs.is_empty() { 0.0 } else { TAB_HEIGHT })
        };
        let mut links = selection.links(subject);
        // A drawing of the whole is the same for every explanation, and a part is drawn for one.
        let is_first = |edge| selection.is_partial && subject.level(edge) == Level::Chosen;
        links.sort_by_key(|&(_, _, edge)| !is_first(edge));
        let ends: Vec<_> =
            links.iter().map(|link| [link.0, link.1, link.2].map(|item| boxes[place(item)])).collect();
        let arrows = without_cycles(&ends, owners.len());
        let mut layers =
            Layers { boxes: owners.iter().zip(&tabs).map(with_tabs).collect(), arrows, gaps: GAPS };
        let (placed, size) = compact(&mut layers);

        let mut frames = vec![Frame::default(); items.len()];
        for (((&owner, tabs), centre), &(width, height)) in
            owners.iter().zip(&tabs).zip(&placed.centres).zip(&layers.boxes)
        {
            let (x, bottom) = (centre.0 - width / 2.0 + MARGIN, centre.1 + height / 2.0 + MARGIN);
            frames[owner] = Frame { x, y: bottom - sizes[owner].1, width, height: sizes[owner].1 };
            let mut x = x + 4.0;
            for &tab in tabs {
                frames[tab] = Frame { x, y: bottom - height, width: sizes[tab].0, height: TAB_HEIGHT };
                x += sizes[tab].0 + 3.0;
            }
        }
        let end = |item: Item| {
            let (frame, last_tab) =
                (frames[place(item)], tabs[boxes[place(item)]].last().map(|&tab| frames[tab]));
            End {
                frame,
                is_rule: subject.shape(item) == Shape::Pill,
                free_from: last_tab.map_or(frame.x, |tab| tab.x + tab.width),
            }
        };
        let routed = |(at, &(from, to, edge)): (usize, &(Item, Item, Item))| {
            let mut bends = placed.bends[at].clone();
            if layers.arrows[at].0 != ends[at][0] {
                bends.reverse();
            }
            (edge, route(&bends, end(from), end(to)))
        };
        let routes = links.iter().enumerate().map(routed).collect();
        Self { frames, routes, size: (size.0 + 2.0 * MARGIN, size.1 + 2.0 * MARGIN), items, sizes }
    }
}

/// An arrow for each link, which is given as its source, its target and its rule application.
///
/// An application that would close a cycle is turned round, to hang below its conclusion. Left to
/// itself, dagre would as soon turn a first derivation round, and put the goal at the top.
fn without_cycles(links: &[[usize; 3]], boxes: usize) -> Vec<(usize, usize, i32)> {
    let (mut arrows, mut below) = (Vec::new(), vec![Vec::new(); boxes]);
    for application in links.chunk_by(|a, b| a[2] == b[2]) {
        let [rule, conclusion, _] = application[application.len() - 1];
        let (mut is_below, mut waiting) = (vec![false; boxes], vec![conclusion]);
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut is_below[next], true) {
                waiting.extend(&below[next]);
            }
        }
        let closes_cycle = application.iter().any(|&[from, ..]| is_below[from]);
        for &[from, to, _] in application {
            let is_turned = closes_cycle && (from == rule || is_below[from] && from != conclusion);
            let (from, to) = if is_turned { (to, from) } else { (from, to) };
            below[from].push(to);
            arrows.push((from, to, 1));
        }
    }
    arrows
}

/// Labels are wide, so a layer of stated facts makes a drawing wide and flat. Lifting every other one
/// of them often gives a shape that fits the screen better.
fn compact(layers: &mut Layers) -> (Placed, Point) {
    let attempt = |layers: &Layers| {
        let placed = if layers.boxes.is_empty() { Placed::default() } else { layers.place() };
        let corners = placed
            .centres
            .iter()
            .zip(&layers.boxes)
            .map(|(centre, size)| (centre.0 + size.0 / 2.0, centre.1 + size.1 / 2.0));
        let size = corners
            .chain(placed.bends.iter().flatten().copied())
            .fold((0.0f32, 0.0f32), |far, (x, y)| (far.0.max(x), far.1.max(y)));
        (placed, size)
    };
    let (plain, (width, height)) = attempt(layers);
    if layers.boxes.len() > MOST_STAGGERED || width < 700.0 || width < 1.3 * height {
        return (plain, (width, height));
    }
    let mut degrees = vec![0; layers.boxes.len()];
    layers.arrows.iter().flat_map(|&(from, to, _)| [from, to]).for_each(|end| degrees[end] += 1);
    let mut leaves: Vec<_> = layers.arrows.iter_mut().filter(|(from, ..)| degrees[*from] == 1).collect();
    leaves.sort_by_key(|(from, ..)| (plain.centres[*from].1 as usize, plain.centres[*from].0 as usize));
    leaves.into_iter().skip(1).step_by(2).for_each(|arrow| arrow.2 = 2);
    let (staggered, size) = attempt(layers);
    if size.0.max(size.1) < 0.92 * width { (staggered, size) } else { (plain, (width, height)) }
}

#[derive(Clone, Copy)]
struct End {
    frame: Frame,
    is_rule: bool,
    /// Left of this, tabs stand on the top side.
    free_from: f32,
}

impl End {
    /// Where a line meets the top or the bottom side, on its way to or from a point.
    fn port(self, (towards_x, towards_y): Point) -> Point {
        let (Self { frame, .. }, (x, y)) = (self, self.frame.centre());
        let (is_top, right) = (towards_y < y, frame.x + frame.width - 8.0);
        let left = 8.0 + if is_top { self.free_from } else { frame.x };
        let x = if self.is_rule { x } else { (x + (towards_x - x) / 5.0).max(left).min(right) };
        (x, if is_top { frame.y } else { frame.y + frame.height })
    }
}

/// A line that is upright wherever it meets or passes a layer, and swings across in between.
fn route(bends: &[Point], from: End, to: End) -> Route {
    let passed: Vec<_> = bends[..bends.len().saturating_sub(1)]
        .iter()
        .skip(2)
        .step_by(2)
        .map(|&(x, y)| (x + MARGIN, y + MARGIN))
        .collect();
    let start = from.port(passed.first().copied().unwrap_or(to.frame.centre()));
    let tip = to.port(passed.last().copied().unwrap_or(from.frame.centre()));
    let down = 1.0f32.copysign(tip.1 - start.1);
    // Premises simply merge into their rule, unless they run against the flow.
    let has_arrow = !to.is_rule || down < 0.0;
    let base = (tip.0, tip.1 - if has_arrow { down * ARROW_LENGTH } else { 0.0 });
    let stops = passed
        .iter()
        .flat_map(|&(x, y)| [(x, y - down * RULE_HEIGHT / 2.0), (x, y + down * RULE_HEIGHT / 2.0)]);
    let mut last = start;
    let curve = |next: Point| {
        let (before, pull) = (std::mem::replace(&mut last, next), 0.6);
        let rise = (next.1 - before.1) * pull;
        [(before.0, before.1 + rise), (next.0, next.1 - rise), next]
    };
    let wing = ARROW_LENGTH * 0.55;
    Route {
        start,
        curves: stops.chain([base]).map(curve).collect(),
        arrow: has_arrow.then_some([tip, (base.0 - wing, base.1), (base.0 + wing, base.1)]),
    }
}
