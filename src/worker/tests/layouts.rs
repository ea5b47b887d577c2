//! Where the graph's nodes go: the size of labels, overlaps, links, stability, pins, and slides.

use std::collections::BTreeMap;

use super::Screen;
use crate::document::{Document, EXAMPLES, Link as PageLink, encode, example};
use crate::render::drawing::{DrawOptions, Drawing, Frame, Link, Node, Pin, Point, Scope, Shape, Size};
use crate::render::export::Format;
use crate::worker::protocol::{Request, ViewOptions};

const PROJECTOR: Size = Size { width: 1280.0, height: 660.0 };
const MONITOR: Size = Size { width: 1920.0, height: 1020.0 };
const PHONE: Size = Size { width: 370.0, height: 500.0 };

const TRAVEL: &str = include_str!("layouts/travel.dl");
const CHAIN: &str = include_str!("layouts/chain.dl");
/// Class examples of 10 to 20 facts: bushy, long and thin, wide and flat, and full of cycles.
const CLASS_EXAMPLES: [&str; 5] = [
    TRAVEL,
    include_str!("layouts/courses.dl"),
    CHAIN,
    include_str!("layouts/flat.dl"),
    include_str!("layouts/network.dl"),
];

fn open(program: &str) -> Screen {
    Screen::open(&Document { program: program.to_owned().into(), ..Document::default() })
}

fn draw_with_pins(screen: &mut Screen, scope: Scope, space: Size, pins: &[Pin]) -> Drawing {
    let draw =
        DrawOptions { scope: Some(scope), space: Some(space), pins: pins.to_vec(), ..DrawOptions::default() };
    let report = screen.send(Request::View(ViewOptions { draw, ..ViewOptions::default() }));
    report.graph.as_ref().unwrap().drawing.clone()
}

fn draw(screen: &mut Screen, scope: Scope, space: Size) -> Drawing {
    draw_with_pins(screen, scope, space, &[])
}

fn size(drawing: &Drawing) -> Size {
    Size { width: drawing.width, height: drawing.height }
}

fn font_size(drawing: &Drawing, space: Size) -> f32 {
    13.0 * size(drawing).scale_to_fit(space)
}

fn node<'a>(drawing: &'a Drawing, id: &str) -> &'a Node {
    drawing.nodes.iter().find(|node| node.id == id).unwrap()
}

fn frames(drawing: &Drawing) -> BTreeMap<&str, Frame> {
    drawing.nodes.iter().map(|node| (node.id.as_str(), node.frame)).collect()
}

/// Negative inside the frame.
fn distance_from(frame: Frame, (x, y): Point) -> f32 {
    let (centre_x, centre_y) = frame.centre();
    ((x - centre_x).abs() - frame.width / 2.0).max((y - centre_y).abs() - frame.height / 2.0)
}

/// No two nodes overlap or share an id, all are within the drawing, and each link joins its nodes.
fn check(drawing: &Drawing, context: &str) {
    let page = Frame { x: 0.0, y: 0.0, width: drawing.width, height: drawing.height };
    for (index, Node { id, frame, .. }) in drawing.nodes.iter().enumerate() {
        let corners = [(frame.x, frame.y), (frame.x + frame.width, frame.y + frame.height)];
        assert!(
            corners.iter().all(|&corner| distance_from(page, corner) < 0.1),
            "{id} is outside: {context}"
        );
        for other in &drawing.nodes[..index] {
            let reach = Frame {
                x: frame.x - other.frame.width / 2.0,
                y: frame.y - other.frame.height / 2.0,
                width: frame.width + other.frame.width,
                height: frame.height + other.frame.height,
            };
            assert!(distance_from(reach, other.frame.centre()) > -0.1, "{id} is on {}: {context}", other.id);
            assert_ne!(*id, other.id, "{context}");
        }
    }
    for link in &drawing.links {
        let frame_of = |key| drawing.nodes.iter().find(|node| node.key == key).unwrap().frame;
        let end = link.route.arrow.map_or(link.route.curves.last().unwrap()[2], |[tip, ..]| tip);
        let gaps =
            [distance_from(frame_of(link.from), link.route.start), distance_from(frame_of(link.to), end)];
        assert!(gaps.iter().all(|gap| gap.abs() < 0.1), "{} is loose by {gaps:?}: {context}", link.id);
    }
}

/// Points along a link, by de Casteljau's algorithm.
fn samples(link: &Link) -> Vec<Point> {
    let mut points = vec![link.route.start];
    for curve in &link.route.curves {
        let start = points[points.len() - 1];
        points.extend((1..=20).map(|step| {
            let share = step as f32 / 20.0;
            let between = |pair: &[Point]| {
                (pair[0].0 + share * (pair[1].0 - pair[0].0), pair[0].1 + share * (pair[1].1 - pair[0].1))
            };
            let controls = [&[start], &curve[..]].concat();
            (0..3).fold(controls, |controls, _| controls.windows(2).map(between).collect())[0]
        }));
    }
    points
}

fn check_links_are_clear(drawing: &Drawing, context: &str) {
    for link in &drawing.links {
        for point in samples(link) {
            let hit = drawing.nodes.iter().find(|node| distance_from(node.frame, point) < -0.1);
            assert_eq!(hit.map(|node| &node.id), None, "{} crosses a node: {context}", link.id);
        }
    }
}

/// Rules over atoms with names of all lengths, with cycles, and with facts that are stated twice or also derived.
fn random_program(random: &mut fastrand::Rng) -> String {
    let atom =
        |index: usize| format!("p{index}({}, {})", "a".repeat(1 + index * 7 % 13), "b".repeat(1 + index % 5));
    let count = random.usize(2..25);
    let mut program = format!("{}. ?- {}.\n", atom(0), atom(count - 1));
    for head in (1..count).chain((0..random.usize(..count)).map(|index| index * 5 % count)) {
        let body: Vec<_> =
            (0..random.usize(..4)).map(|_| atom(random.usize(..head.max(1) + head % 3))).collect();
        program +=
            &if body.is_empty() { atom(head) } else { format!("{} :- {}", atom(head), body.join(", ")) };
        program += ".\n";
    }
    program
}

#[test]
fn class_examples_can_be_read_from_the_back_of_a_room() {
    for program in CLASS_EXAMPLES {
        let mut screen = open(program);
        for (scope, least) in [(Scope::Proof, 16.0), (Scope::Relevant, 13.0), (Scope::Whole, 12.0)] {
            let drawing = draw(&mut screen, scope, PROJECTOR);
            let font_size = font_size(&drawing, PROJECTOR);
            assert!(font_size >= least, "{font_size} px for {scope:?} of {program}");
            let has_given_way =
                drawing.nodes.iter().any(|node| matches!(node.shape, Shape::Dot | Shape::Fold));
            assert!(scope == Scope::Whole || !has_given_way, "{scope:?} of {program}");
        }
    }
}

#[test]
fn a_proof_can_be_read_on_a_phone() {
    let drawing = draw(&mut open(TRAVEL), Scope::Proof, PHONE);
    assert_eq!(drawing.nodes.iter().filter(|node| node.shape == Shape::Box).count(), 9);
    assert!(font_size(&drawing, PHONE) >= 12.0, "{}", font_size(&drawing, PHONE));
}

#[test]
fn nodes_keep_apart_and_links_join_them() {
    let gallery = EXAMPLES.iter().map(|entry| (entry.0, Screen::open(&example(entry.0).unwrap())));
    for (context, mut screen) in gallery.chain(CLASS_EXAMPLES.map(|program| (program, open(program)))) {
        for (scope, space) in [(Scope::Proof, PHONE), (Scope::Trace, PROJECTOR), (Scope::Whole, MONITOR)] {
            let drawing = draw(&mut screen, scope, space);
            check(&drawing, context);
            check_links_are_clear(&drawing, context);
        }
    }
}

#[test]
fn random_graphs_are_drawn_soundly_in_any_space_and_with_any_pins() {
    for seed in 0..40 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let program = random_program(random);
        let space = Size { width: random.u16(300..2000).into(), height: random.u16(300..1200).into() };
        let context = format!("{space:?} {program}");
        let mut screen = open(&program);
        let drawing = draw(&mut screen, Scope::Whole, space);
        check(&drawing, &context);
        check_links_are_clear(&drawing, &context);

        let mut pins = Vec::new();
        for node in random.choose_multiple(&drawing.nodes, 3) {
            let point = (random.f32() * drawing.width, random.f32() * drawing.height);
            Pin::new(&node.id, point, size(&drawing)).add_to(&mut pins);
        }
        check(&draw_with_pins(&mut screen, Scope::Whole, space, &pins), &format!("{pins:?} {context}"));
    }
}

#[test]
fn a_layout_depends_on_neither_the_explanation_nor_what_was_drawn_before() {
    let mut screen = open(TRAVEL);
    let first = draw(&mut screen, Scope::Relevant, PROJECTOR);
    let other_explanation = screen.explanations().into_iter().max_by_key(|ids| ids.len()).unwrap();
    screen.send(Request::Choose(other_explanation.into_iter().collect()));
    draw(&mut screen, Scope::Whole, PHONE);
    let second = draw(&mut screen, Scope::Relevant, PROJECTOR);
    assert_ne!(first.nodes, second.nodes);
    assert_eq!(frames(&first), frames(&second));
}

#[test]
fn a_wider_scope_mostly_keeps_the_order_of_the_nodes() {
    let (mut kept, mut pairs) = (0, 0);
    for program in CLASS_EXAMPLES {
        let mut screen = open(program);
        let [proof, relevant] =
            [Scope::Proof, Scope::Relevant].map(|scope| draw(&mut screen, scope, MONITOR));
        // The premises of one rule application lie side by side in both.
        for first in &proof.links {
            for second in
                proof.links.iter().filter(|second| second.to == first.to && second.from > first.from)
            {
                let ids = [first, second]
                    .map(|link| &proof.nodes.iter().find(|node| node.key == link.from).unwrap().id);
                let order = |drawing: &Drawing| {
                    let [left, right] = ids.map(|id| node(drawing, id).frame.centre());
                    left.0 < right.0
                };
                pairs += 1;
                kept += usize::from(order(&proof) == order(&relevant));
            }
        }
    }
    assert!(4 * kept >= 3 * pairs, "{kept} of {pairs}");
}

#[test]
fn a_long_thin_proof_is_cut_into_columns() {
    let drawing = draw(&mut open(CHAIN), Scope::Proof, PROJECTOR);
    let climbs = drawing.links.iter().filter(|link| link.route.curves.len() > 6).count();
    assert!((1..5).contains(&climbs), "{climbs}");
}

#[test]
fn a_pinned_node_stays_where_it_was_put_and_moves_no_other() {
    const DRAGGED: &str = "link(paris, milan)";
    let mut screen = open(TRAVEL);
    let before = draw(&mut screen, Scope::Proof, PROJECTOR);
    let pin = Pin::new(DRAGGED, (0.8 * before.width, 0.93 * before.height), size(&before));
    let document = Document { pins: vec![pin], ..Document::default() };
    let pins = PageLink::decode(&encode(&document)).unwrap().document.unwrap().pins;

    let after = draw_with_pins(&mut screen, Scope::Proof, PROJECTOR, &pins);
    let mut expected = frames(&before);
    expected.insert(DRAGGED, node(&after, DRAGGED).frame);
    assert_eq!(frames(&after), expected);
    check_links_are_clear(&after, "one pin");

    for (scope, space) in [(Scope::Proof, PROJECTOR), (Scope::Relevant, MONITOR), (Scope::Proof, PHONE)] {
        let drawing = draw_with_pins(&mut screen, scope, space, &pins);
        let (x, y) = node(&drawing, DRAGGED).frame.centre();
        assert!(
            (x / drawing.width - 0.8).abs() < 0.01 && (y / drawing.height - 0.93).abs() < 0.01,
            "{space:?}"
        );
        check(&drawing, "one pin");
        let Frame { x, y, .. } = node(&drawing, DRAGGED).frame;
        assert!(
            screen.export(Format::Svg).contains(&format!("<rect x=\"{x:.1}\" y=\"{y:.1}\"")),
            "{space:?}"
        );
    }
}

#[test]
fn what_a_phone_shows_is_laid_out_afresh_for_a_slide() {
    let mut screen = open(CHAIN);
    let drawing = draw(&mut screen, Scope::Proof, Size { width: 370.0, height: 1200.0 });
    let svg = screen.export(Format::Svg);
    assert!(svg.contains("viewBox=\"0 0 1280 720\""));
    assert_eq!(svg.matches("<title>").count(), drawing.nodes.len());
    let scale: f32 = svg.split("scale(").nth(1).unwrap().split(')').next().unwrap().parse().unwrap();
    assert!(13.0 * scale > 16.0, "{scale}");
}

#[test]
fn a_pdf_has_every_character_or_says_that_it_has_not() {
    let pdf = |program: &str| open(program).export(Format::Pdf);
    let european = pdf("γονέας(\"Жанна ⊑ ∃ ¬ ∧ ⊥ ő\"). ?- γονέας(X).");
    assert!(european.starts_with("%PDF-") && european.is_ascii());
    assert!(european.contains("/MediaBox [0 0 960 540]") && !european.contains("/ActualText"));
    let japanese = pdf("p(\"雪\"). ?- p(\"雪\").");
    assert!(japanese.contains("/ActualText <FEFF96EA>"));
    let text_count = |pdf: &str| pdf.matches(" Tj").count();
    // Two rows of digits, the text on each side of them, and the note.
    assert_eq!(text_count(&japanese), text_count(&pdf("p(\"a\"). ?- p(\"a\").")) + 4);
}
