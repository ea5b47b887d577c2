//! Chooses the part of the graph to draw. An edge is drawn with its conclusion and its premises, or not at all.

use std::collections::BTreeSet;

use super::{Item, Picture, Scope, Subject};
use crate::graph::{AtomId, EdgeId};

/// Sizes are counted in links and stated facts: about two for each node.
const READABLE: usize = 90;
const MOST: usize = 420;
/// Edges that one click on an atom adds.
const EXPANSION: usize = 6;
/// An edge with more premises than this is drawn with the first of them, and its text says so.
const MOST_PREMISES: usize = 24;

#[derive(Default)]
pub(super) struct Selection {
    pub items: BTreeSet<Item>,
    size: usize,
    pub scope: Scope,
    /// Whether some of `scope` is missing.
    pub is_partial: bool,
}

impl Selection {
    /// What a reader can take in, of what the picture asks for.
    pub fn new(subject: &Subject, picture: &Picture) -> Self {
        let within = |scope, most| Self::of(subject, scope, most).filter(|selection| !selection.is_partial);
        let whole_or_trace = match picture.scope {
            None => within(Scope::Whole, READABLE).or_else(|| within(Scope::Trace, READABLE)),
            Some(Scope::Proof) => Self::of(subject, Scope::Proof, MOST),
            Some(scope) => within(scope, MOST),
        };
        let room = if picture.scope.is_some() { MOST / 2 } else { READABLE };
        let mut selection =
            whole_or_trace.unwrap_or_else(|| Self::neighbourhood(subject, picture.scope, room));
        for &atom in &picture.expanded {
            let edges = subject.graph.edges_into(atom).iter().chain(subject.graph.edges_from(atom));
            let unseen: Vec<_> = edges
                .map(|&edge| Item::Edge(edge))
                .filter(|item| !selection.items.contains(item))
                .take(EXPANSION)
                .collect();
            selection.items.insert(Item::Atom(atom));
            selection.fill(subject, unseen, 2 * MOST);
        }
        selection
    }

    /// A scope, from the goal backwards, up to a size. `None` if it is empty because the goal does not follow.
    pub fn of(subject: &Subject, scope: Scope, most: usize) -> Option<Self> {
        let Subject { graph, trace, matches, derivation, .. } = subject;
        let mut selection = Self { scope, ..Self::default() };
        let goal_node = |id| (!subject.goal.is_one_fact()).then_some(Item::Match(id));
        let edge = |&edge: &EdgeId| Item::Edge(edge);
        let is_whole = match scope {
            Scope::Whole => selection.fill(
                subject,
                matches.ids().filter_map(goal_node).chain(graph.edges.ends.ids().map(Item::Edge)),
                most,
            ),
            Scope::Trace => selection.fill(
                subject,
                trace.matches.iter().copied().filter_map(goal_node).chain(trace.edges.iter().map(edge)),
                most,
            ),
            Scope::Proof => {
                let goal = derivation.goal?;
                // Breadth first, so that a proof too large to draw keeps the steps nearest to the goal.
                let mut atoms: Vec<AtomId> = matches[goal].to_vec();
                let mut seen: foldhash::HashSet<_> = atoms.iter().copied().collect();
                let mut next = 0;
                let steps = std::iter::from_fn(|| {
                    let edge = derivation.edges[derivation.step_of[atoms.get(next)?]];
                    atoms.extend(graph.body(edge).iter().filter(|&&atom| seen.insert(atom)));
                    next += 1;
                    Some(Item::Edge(edge))
                });
                selection.fill(subject, goal_node(goal).into_iter().chain(steps), most)
            }
        };
        selection.is_partial = !is_whole;
        (scope == Scope::Whole || !trace.matches.is_empty()).then_some(selection)
    }

    /// The first of the edges that survive the subject's switches.
    pub fn survivors(subject: &Subject) -> Self {
        let mut selection = Self { scope: Scope::Proof, ..Self::default() };
        let edges = subject.graph.edges.ends.ids().filter(|&edge| subject.what_if.fires(edge));
        selection.is_partial = !selection.fill(subject, edges.map(Item::Edge), MOST / 2);
        selection
    }

    /// The chosen proof with some of what surrounds it; or, without one, what was derived last.
    fn neighbourhood(subject: &Subject, asked: Option<Scope>, room: usize) -> Self {
        let graph = subject.graph;
        let mut selection = Self::of(subject, Scope::Proof, room).unwrap_or_default();
        selection.scope = asked.unwrap_or(Scope::Whole);
        let mut atoms: Vec<_> = selection.atoms().collect();
        if atoms.is_empty() {
            let goal_atoms = subject.matches.ids().take(1).flat_map(|id| subject.matches[id].iter().copied());
            atoms.extend(goal_atoms.chain(graph.atoms.ids().rev().take(room / 6)));
            selection.fill(subject, atoms.iter().map(|&atom| Item::Edge(graph.edges_into(atom)[0])), room);
        }
        atoms.sort_by_cached_key(|&atom| subject.trace.place(atom).unwrap_or(usize::MAX));
        let around = if asked.is_some() { room } else { room.min(selection.size + room / 4) };
        let mut next = 0;
        while let Some(&atom) = atoms.get(next).filter(|_| selection.size < around) {
            let edges = graph.edges_into(atom).iter().take(EXPANSION / 2);
            atoms.extend(
                edges
                    .clone()
                    .flat_map(|&edge| graph.body(edge))
                    .filter(|&&premise| !selection.items.contains(&Item::Atom(premise))),
            );
            selection.fill(subject, edges.map(|&edge| Item::Edge(edge)), around);
            next += 1;
        }
        Self { is_partial: true, ..selection }
    }

    /// Adds edges until the size passes `most`, and says whether all were added.
    fn fill(&mut self, subject: &Subject, edges: impl IntoIterator<Item = Item>, most: usize) -> bool {
        for edge in edges {
            if self.size > most {
                return false;
            }
            let Some((premises, conclusion)) = subject.ends(edge).filter(|_| self.items.insert(edge)) else {
                continue;
            };
            let premises =
                &premises[..premises.len().min(if most == usize::MAX { most } else { MOST_PREMISES })];
            self.size += premises.len() + 1;
            self.items.insert(conclusion);
            for &premise in premises {
                // The tab that shows a premise to be a stated fact takes no room to speak of.
                let first = Item::Edge(subject.graph.edges_into(premise)[0]);
                if self.items.insert(Item::Atom(premise))
                    && self.scope != Scope::Proof
                    && subject.is_stated_fact(first)
                {
                    self.items.insert(first);
                }
            }
        }
        true
    }

    pub fn atoms(&self) -> impl Iterator<Item = AtomId> {
        self.items.iter().filter_map(|item| if let Item::Atom(atom) = item { Some(*atom) } else { None })
    }

    /// Each link as its source, its target, and the edge to which it belongs. Stated facts have none.
    pub fn links(&self, subject: &Subject) -> Vec<(Item, Item, Item)> {
        let mut links = Vec::new();
        for &edge in self.items.iter().filter(|&&item| !subject.is_stated_fact(item)) {
            let Some((premises, conclusion)) = subject.ends(edge) else { continue };
            let mut premises = premises.to_vec();
            premises.sort_unstable();
            premises.dedup();
            let drawn = premises.into_iter().map(Item::Atom).filter(|atom| self.items.contains(atom));
            links.extend(drawn.map(|atom| (atom, edge, edge)).chain([(edge, conclusion, edge)]));
        }
        links
    }
}

impl Subject<'_> {
    pub fn drawn(&self, picture: &Picture) -> impl Iterator<Item = Item> + use<> {
        Selection::new(self, picture).items.into_iter()
    }

    pub fn draws(&self, picture: &Picture, item: Item) -> bool {
        Selection::new(self, picture).items.contains(&item)
    }
}
