//! Turns a layout into a drawing: gives each node its label, its emphasis, and what a click on it does.

use super::annotated::AnnotatedGraph;
use super::emphasis::Emphasis;
use super::geometry::Frame;
use super::labels;
use super::layout::Layout;
use super::model::{Click, Drawing, Highlighter, Link, Node, NodeKey};
use super::options::Scope;
use super::select::Selection;
use crate::graph::EdgeId;
use crate::kb::StatementId;

pub(super) fn style(
    annotated: &AnnotatedGraph,
    selection: &Selection,
    layout: &Layout,
    highlight: Highlighter,
) -> Drawing {
    let highlight = &|key| annotated.overlaid_emphasis(key).unwrap_or_else(|| highlight(key));
    let node = |(index, &key): (usize, &NodeKey)| Node {
        id: layout.ids[index].clone(),
        key,
        frame: layout.frames[index],
        shape: annotated.shape(key),
        lines: layout.lines[index].clone(),
        text: labels::description(annotated, key),
        note: labels::note(annotated, key),
        detail: labels::detail(annotated, key),
        emphasis: highlight(key),
        statement: statement_of(annotated, selection, key, highlight),
        is_goal: annotated.is_goal(key),
        click: click(annotated, key),
        hidden_edges: count_hidden_edges(annotated, selection, key),
        shade: 0,
        is_found: false,
    };
    let mut links: Vec<_> = layout
        .links
        .iter()
        .map(|link| Link {
            id: link.id.clone(),
            from: link.connection.from,
            to: link.connection.to,
            route: link.route.clone(),
            emphasis: highlight(link.connection.edge),
        })
        .collect();
    links.sort_by_key(|link| link.emphasis);
    let nodes: Vec<_> = layout.nodes.iter().enumerate().map(node).collect();
    Drawing {
        width: layout.size.width,
        height: layout.size.height,
        focus: focus(&nodes),
        nodes,
        links,
        caption: selection.caption.clone(),
        scope: selection.scope,
        connections: layout.connections.clone(),
    }
}

/// An edge's statement. An atom takes that of the drawn edge into it that stands out most, the earliest among equals.
fn statement_of(
    annotated: &AnnotatedGraph,
    selection: &Selection,
    key: NodeKey,
    highlight: Highlighter,
) -> Option<StatementId> {
    let graph = annotated.graph;
    let edge = match key {
        NodeKey::Edge(edge) => edge,
        NodeKey::Atom(atom) => {
            let drawn_edges = selection.edges().rev().filter(|&edge| graph.edge(edge).head == atom);
            drawn_edges.max_by_key(|&edge| highlight(NodeKey::Edge(edge)))?
        }
        NodeKey::Extra(_) => return annotated.extra(key)?.statement,
        NodeKey::Match(_) | NodeKey::Goal => return None,
    };
    graph.edge(edge).statement
}

fn click(annotated: &AnnotatedGraph, key: NodeKey) -> Click {
    match key {
        NodeKey::Atom(atom) if annotated.is_unlabelled(key) => Click::Open(atom),
        NodeKey::Edge(edge) if annotated.is_unlabelled(key) => Click::Open(annotated.graph.edge(edge).head),
        NodeKey::Atom(_) => Click::Ask,
        NodeKey::Edge(_) => Click::ShowStatement,
        _ => annotated.extra(key).map_or(Click::Nothing, |extra| extra.click),
    }
}

/// A dot gets its label before it shows that it has more.
fn count_hidden_edges(annotated: &AnnotatedGraph, selection: &Selection, key: NodeKey) -> usize {
    let NodeKey::Atom(atom) = key else { return 0 };
    if annotated.is_unlabelled(key) || selection.scope == Some(Scope::Whole) && !selection.is_partial {
        return 0;
    }
    let graph = annotated.graph;
    let uses = graph.edges_from(atom).chunk_by(|first, second| first == second).map(|same| same[0]);
    let edges =
        graph.edges_into(atom).iter().copied().chain(uses.filter(|&edge| graph.edge(edge).head != atom));
    let is_at_atom = |&edge: &EdgeId| graph.edge(edge).head == atom || graph.body(edge).contains(&atom);
    edges.count() - selection.edges().filter(is_at_atom).count()
}

/// If some nodes are still to be derived, the frame around the others.
fn focus(nodes: &[Node]) -> Option<Frame> {
    nodes.iter().find(|node| node.emphasis == Emphasis::Later)?;
    let derived = nodes.iter().filter(|node| node.emphasis > Emphasis::Lost).map(|node| node.frame);
    derived.reduce(|first, second| {
        let (x, y) = (first.x.min(second.x), first.y.min(second.y));
        let right = (first.x + first.width).max(second.x + second.width);
        let bottom = (first.y + first.height).max(second.y + second.height);
        Frame { x, y, width: right - x, height: bottom - y }
    })
}
