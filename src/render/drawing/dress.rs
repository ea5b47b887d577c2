//! Turns a layout into a drawing: labels, levels, and what is left out.

use super::layout::{Layout, size_of};
use super::select::Selection;
use super::{Drawing, Item, Lens, Level, Link, Node, Picture, Scope, Subject};
use crate::base::{counted, grouped};

/// Keeps the last layout, which serves for as long as the same nodes are drawn.
#[derive(Default)]
pub(crate) struct Layouts(Layout);

impl Layouts {
    pub fn draw(&mut self, subject: &Subject, picture: &Picture, lens: &dyn Lens) -> Drawing {
        self.dress(subject, Selection::new(subject, picture), lens)
    }

    /// Draws only the edges that survive the subject's switches.
    pub fn draw_survivors(&mut self, subject: &Subject, lens: &dyn Lens) -> Drawing {
        let mut drawing = self.dress(subject, Selection::survivors(subject), lens);
        drawing.nodes.iter_mut().for_each(|node| node.hidden = 0);
        Drawing { caption: drawing.caption.map(|_| "Only the first steps are drawn".into()), ..drawing }
    }

    fn dress(&mut self, subject: &Subject, selection: Selection, lens: &dyn Lens) -> Drawing {
        if !selection.items.iter().eq(&self.0.items)
            || !self.0.items.iter().map(|&item| size_of(subject, item)).eq(self.0.sizes.iter().copied())
        {
            self.0 = Layout::new(subject, &selection);
        }
        let (graph, Layout { items, frames, routes, size, .. }) = (subject.graph, &self.0);
        let hidden = |item| match item {
            Item::Atom(atom) if selection.is_partial || selection.scope != Scope::Whole => {
                let mut edges = [graph.edges_into(atom), graph.edges_from(atom)].concat();
                edges.sort_unstable();
                edges.dedup();
                edges.iter().filter(|&&edge| !selection.items.contains(&Item::Edge(edge))).count()
            }
            _ => 0,
        };
        // An atom stands for the statement of the edge into it that stands out most.
        let statement = |item| {
            let concludes =
                |&&edge: &&Item| edge == item || subject.ends(edge).is_some_and(|(_, atom)| atom == item);
            match items
                .iter()
                .rev()
                .filter(concludes)
                .filter(|edge| matches!(edge, Item::Edge(_)))
                .max_by_key(|&&edge| lens.level(edge))
            {
                Some(&Item::Edge(edge)) => graph.edge(edge).statement,
                _ => None,
            }
        };
        let node = |(&item, &frame)| Node {
            item,
            frame,
            shape: subject.shape(item),
            lines: subject.lines(item),
            text: subject.text(item),
            note: subject.note(item),
            detail: subject
                .notes
                .get(&item)
                .cloned()
                .into_iter()
                .chain(subject.nulls(item))
                .collect::<Vec<_>>()
                .join("\n"),
            level: lens.level(item),
            statement: statement(item),
            is_goal: subject.is_goal(item),
            hidden: hidden(item),
        };
        let mut links: Vec<_> = routes
            .iter()
            .map(|(edge, route)| Link { route: route.clone(), level: lens.level(*edge) })
            .collect();
        links.sort_by_key(|link| link.level == Level::Chosen);
        let total = match selection.scope {
            Scope::Whole => counted(graph.atoms.len(), "fact"),
            Scope::Trace => counted(subject.trace.atoms.len(), "traced fact"),
            Scope::Proof => format!("the proof's {}", counted(subject.derivation.edges.len(), "fact")),
        };
        let caption = match (selection.is_partial, selection.scope) {
            (true, _) => {
                Some(format!("Showing part of the graph: {} of {total}", grouped(selection.atoms().count())))
            }
            _ if graph.is_labelled() => Some(
                if subject.derivation.goal.is_some() {
                    "The chosen explanation's proof"
                } else {
                    "A case in which the goal fails"
                }
                .into(),
            ),
            (false, Scope::Trace) if subject.trace.edges.len() < graph.edges.len() => {
                Some("Showing only what is traced from the goal".into())
            }
            _ => None,
        };
        Drawing {
            width: size.0,
            height: size.1,
            nodes: items.iter().zip(frames).map(node).collect(),
            links,
            caption,
        }
    }
}
