//! Turns a layout into a drawing: gives each node its label and its emphasis, and says what is left out.

use super::annotated::AnnotatedGraph;
use super::emphasis::Emphasis;
use super::labels;
use super::layout::Layout;
use super::model::{Click, Drawing, Highlighter, Link, Node, NodeKey};
use super::options::Scope;
use super::select::Selection;
use crate::base::{counted, grouped};
use crate::kb::StatementId;

pub(super) fn style(
    annotated: &AnnotatedGraph,
    selection: &Selection,
    layout: &Layout,
    highlight: Highlighter,
) -> Drawing {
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
        click: match key {
            NodeKey::Atom(_) => Click::Ask,
            NodeKey::Edge(_) => Click::ShowStatement,
            _ => Click::Nothing,
        },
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
    links.sort_by_key(|link| link.emphasis == Emphasis::Chosen);
    Drawing {
        width: layout.size.width,
        height: layout.size.height,
        nodes: layout.nodes.iter().enumerate().map(node).collect(),
        links,
        caption: caption(annotated, selection),
        scope: Some(selection.scope),
        focus: None,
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
        NodeKey::Match(_) | NodeKey::Goal | NodeKey::Extra(_) => return None,
    };
    graph.edge(edge).statement
}

fn count_hidden_edges(annotated: &AnnotatedGraph, selection: &Selection, key: NodeKey) -> usize {
    let NodeKey::Atom(atom) = key else { return 0 };
    if selection.scope == Scope::Whole && !selection.is_partial {
        return 0;
    }
    let mut edges = [annotated.graph.edges_into(atom), annotated.graph.edges_from(atom)].concat();
    edges.sort_unstable();
    edges.dedup();
    edges.iter().filter(|&&edge| !selection.nodes.contains(&NodeKey::Edge(edge))).count()
}

fn caption(annotated: &AnnotatedGraph, selection: &Selection) -> Option<String> {
    let AnnotatedGraph { graph, trace, derivation, .. } = annotated;
    if selection.is_partial {
        let total = match selection.scope {
            Scope::Whole => counted(graph.atoms.len(), "fact"),
            Scope::Trace | Scope::Relevant => counted(trace.atoms.len(), "traced fact"),
            Scope::Proof => format!("the proof's {}", counted(derivation.edges.len(), "fact")),
        };
        Some(format!("Showing part of the graph: {} of {total}", grouped(selection.atoms().count())))
    } else if graph.is_labelled() && derivation.goal.is_some() {
        Some("The chosen explanation's proof".into())
    } else if graph.is_labelled() {
        Some("A case in which the goal fails".into())
    } else if selection.scope == Scope::Trace && trace.edges.len() < graph.edges.len() {
        Some("Showing only what is traced from the goal".into())
    } else {
        None
    }
}
