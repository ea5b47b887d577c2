//! Places a selection in layers, with dagre, and dresses it as a drawing.

use std::collections::{BTreeMap, BTreeSet};

use dagre::graph::{Graph, GraphOptions};
use dagre::{Acyclicer, EdgeLabel, LayoutOptions, NodeLabel};
use unicode_width::UnicodeWidthStr;

use super::select::Selection;
use super::{Drawing, Frame, Item, Lens, Level, Link, Node, Picture, Point, Route, Scope, Subject};
use crate::base::{counted, grouped};

/// The advance of a monospaced letter at 13 px.
const LETTER: f32 = 7.85;
const BOX_HEIGHT: f32 = 30.0;
const RULE_HEIGHT: f32 = 24.0;
const MARGIN: f32 = 14.0;
const ARROW_LENGTH: f32 = 7.0;

/// Keeps the last layout, which serves for as long as the same nodes are drawn.
#[derive(Default)]
pub(crate) struct Layouts {
    items: BTreeSet<Item>,
    frames: BTreeMap<Item, Frame>,
    routes: Vec<(Item, Route)>,
}

impl Layouts {
    pub fn draw(&mut self, subject: &Subject, picture: &Picture, lens: &dyn Lens) -> Drawing {
        self.dress(subject, Selection::new(subject, picture), lens)
    }

    /// Draws only the edges that survive the subject's switches.
    pub fn draw_survivors(&mut self, subject: &Subject, lens: &dyn Lens) -> Drawing {
        let mut selection = Selection::default();
        selection.scope = Scope::Proof;
        let edges = subject.graph.edges.ends.ids().filter(|&edge| subject.what_if.fires(edge));
        selection.is_partial = !selection.fill(subject, edges.map(Item::Edge), 200);
        let mut drawing = self.dress(subject, selection, lens);
        drawing.nodes.iter_mut().for_each(|node| node.hidden = 0);
        Drawing { caption: drawing.caption.map(|_| "Only the first steps are drawn".into()), ..drawing }
    }

    fn dress(&mut self, subject: &Subject, selection: Selection, lens: &dyn Lens) -> Drawing {
        if selection.items != self.items {
            self.place(subject, &selection);
        }
        let graph = subject.graph;
        let statement =
            |item| if let Item::Edge(edge) = item { Some(graph.edge(edge).statement) } else { None };
        let hidden = |item| match item {
            Item::Atom(atom) if selection.is_partial || selection.scope != Scope::Whole => {
                let mut edges: Vec<_> = graph.edges_into(atom).iter().chain(graph.edges_from(atom)).collect();
                edges.sort_unstable();
                edges.dedup();
                edges.iter().filter(|&&&edge| !selection.items.contains(&Item::Edge(edge))).count()
            }
            _ => 0,
        };
        // An atom stands for the statement of the edge into it that stands out most.
        let mut reasons = BTreeMap::new();
        for &edge in &selection.items {
            if let Some((_, atom)) = subject.ends(edge) {
                let best = reasons.entry(atom).or_insert(edge);
                *best = if lens.level(edge) > lens.level(*best) { edge } else { *best };
            }
        }
        let reason = |item| reasons.get(&item).copied();
        let node = |(&item, &frame): (&Item, &Frame)| Node {
            item,
            frame,
            label: subject.label(item),
            text: subject.text(item),
            level: lens.level(item),
            statement: statement(item).or_else(|| statement(reason(item)?)),
            is_rule: subject.ends(item).is_some() && !subject.is_stated_fact(item),
            is_goal: subject.is_goal(item),
            hidden: hidden(item),
        };
        let nodes: Vec<_> = self.frames.iter().map(node).collect();
        let link = |(edge, route): &(Item, Route)| Link { route: route.clone(), level: lens.level(*edge) };
        let mut links: Vec<_> = self.routes.iter().map(link).collect();
        links.sort_by_key(|link| link.level == Level::Chosen);

        let corners =
            nodes.iter().map(|node| (node.frame.x + node.frame.width, node.frame.y + node.frame.height));
        let bends = links.iter().flat_map(|link| link.route.curves.as_flattened()).copied();
        let (right, bottom) =
            corners.chain(bends).fold((0.0f32, 0.0f32), |far, (x, y)| (far.0.max(x), far.1.max(y)));
        let total = match selection.scope {
            Scope::Whole => counted(graph.atoms.len(), "fact"),
            Scope::Trace => counted(subject.trace.atoms.len(), "traced fact"),
            Scope::Proof => format!("the proof's {}", counted(subject.derivation.edges.len(), "fact")),
        };
        let caption = selection
            .is_partial
            .then(|| format!("Showing part of the graph: {} of {total}", grouped(selection.atoms().count())));
        Drawing {
            width: right + MARGIN,
            height: bottom + MARGIN,
            nodes,
            links,
            scope: selection.scope,
            caption,
        }
    }

    fn place(&mut self, subject: &Subject, selection: &Selection) {
        let width = |item| {
            subject.label(item).width() as f32 * LETTER
                + if matches!(item, Item::Atom(_) | Item::Goal) { 22.0 } else { 14.0 }
        };
        // An atom shares its place with the tabs of the facts that state it.
        let mut rows: BTreeMap<Item, Vec<Item>> = BTreeMap::new();
        for &item in selection.items.iter().rev() {
            let owner =
                subject.ends(item).filter(|_| subject.is_stated_fact(item)).map_or(item, |(_, atom)| atom);
            rows.entry(owner).or_default().push(item);
        }
        // dagre names nodes by strings; these sort as the items do.
        let names: BTreeMap<Item, String> =
            rows.keys().enumerate().map(|(at, &item)| (item, format!("n{at:05}"))).collect();
        let mut graph =
            Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
        for (&owner, row) in &rows {
            let height = if subject.ends(owner).is_some() { RULE_HEIGHT } else { BOX_HEIGHT };
            let width = row.iter().map(|&item| width(item)).sum::<f32>().max(height);
            graph.set_node(
                &names[&owner],
                Some(NodeLabel { width: width.into(), height: height.into(), ..NodeLabel::default() }),
            );
        }
        let links = selection.links(subject);
        for (from, to, _) in &links {
            graph.set_edge(&names[from], &names[to], Some(EdgeLabel::default()), None);
        }
        if !rows.is_empty() {
            let (marginx, marginy, acyclicer) = (MARGIN.into(), MARGIN.into(), Some(Acyclicer::Greedy));
            let options = LayoutOptions {
                nodesep: 20.0,
                edgesep: 12.0,
                ranksep: 30.0,
                marginx,
                marginy,
                acyclicer,
                ..LayoutOptions::default()
            };
            dagre::layout(&mut graph, Some(options));
        }

        self.items.clone_from(&selection.items);
        self.frames.clear();
        for (owner, row) in &rows {
            let Some(&NodeLabel { x: Some(x), y: Some(y), width: total, height, .. }) =
                graph.node(&names[owner])
            else {
                continue;
            };
            let (mut x, y) = ((x - total / 2.0) as f32, (y - height / 2.0) as f32);
            for &item in row {
                let width = if row.len() == 1 { total as f32 } else { width(item) };
                self.frames.insert(item, Frame { x, y, width, height: height as f32 });
                x += width;
            }
        }
        let routed = |&(from, to, edge): &(Item, Item, Item)| {
            let points = &graph.edge(&names[&from], &names[&to], None)?.points;
            let points = points.iter().map(|point| (point.x as f32, point.y as f32)).collect();
            Some((edge, route(points, *self.frames.get(&from)?, *self.frames.get(&to)?)?))
        };
        self.routes = links.iter().filter_map(routed).collect();
    }
}

/// A spline along dagre's bends that leaves and meets its boxes on their top or bottom sides.
fn route(mut points: Vec<Point>, from: Frame, to: Frame) -> Option<Route> {
    let last = points.len().checked_sub(1).filter(|&last| last >= 2)?;
    let port = |frame: Frame, towards: Point| {
        let (x, y) = frame.centre();
        let reach = (frame.width / 2.0 - 10.0).max(2.0);
        (x + ((towards.0 - x) / 3.0).clamp(-reach, reach), y + (frame.height / 2.0).copysign(towards.1 - y))
    };
    let mix = |a: Point, b: Point, share: f32| (a.0 + (b.0 - a.0) * share, a.1 + (b.1 - a.1) * share);
    let (start, tip, before) = (port(from, points[1]), port(to, points[last - 1]), points[last - 1]);
    let distance = (tip.0 - before.0).hypot(tip.1 - before.1).max(ARROW_LENGTH);
    let base = mix(tip, before, ARROW_LENGTH / distance);
    let across = ((tip.1 - base.1) * 0.55, (base.0 - tip.0) * 0.55);
    (points[0], points[last]) = (start, base);

    // Each bend is rounded off between the middles of the two stretches that meet at it.
    let anchor = |at: usize| {
        if at == 0 {
            start
        } else if at == last - 1 {
            base
        } else {
            mix(points[at], points[at + 1], 0.5)
        }
    };
    let curve = |at: usize| {
        [mix(anchor(at - 1), points[at], 2.0 / 3.0), mix(anchor(at), points[at], 2.0 / 3.0), anchor(at)]
    };
    let arrow = [tip, (base.0 + across.0, base.1 + across.1), (base.0 - across.0, base.1 - across.1)];
    Some(Route { start, curves: (1..last).map(curve).collect(), arrow })
}
