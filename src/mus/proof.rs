//! A well-founded derivation of the goal from a set of groups.

use foldhash::{HashMap, HashSet};

use super::{GroupCnf, GroupId, Origin, Propagator};
use crate::base::{Budget, Id};
use crate::graph::{AtomId, EdgeId, Graph, MatchId, Matches, Trace, WhatIf};
use crate::kb::Goal;

#[derive(Default)]
pub(crate) struct Derivation {
    /// Each edge comes after those that conclude its premises, and no atom is concluded twice.
    pub edges: Vec<EdgeId>,
    /// Where in `edges` each atom is concluded.
    pub step_of: HashMap<AtomId, usize>,
    /// The match of the goal that is derived. `None` if the groups do not entail the goal.
    pub goal: Option<MatchId>,
    /// If it reasons by cases, all of the above are of this graph and not of the chase's.
    pub exhibit: Option<Box<Exhibit>>,
}

/// A proof by cases, or a case in which the goal fails, as a graph of its own.
#[derive(Default)]
pub(crate) struct Exhibit {
    pub graph: Graph,
    pub goal: Goal,
    pub what_if: WhatIf,
    pub matches: Matches,
    pub trace: Trace,
}

impl Derivation {
    /// A derivation that uses only these groups and the background.
    pub fn new(
        graph: &Graph,
        matches: &Matches,
        trace: &Trace,
        cnf: &GroupCnf,
        propagator: &mut Propagator,
        groups: &[GroupId],
    ) -> Self {
        propagator.assume(cnf, groups.iter().copied());
        let origin = |var| propagator.reason(var).map(|clause| cnf.clauses[clause].origin);
        let Some(Origin::Match(goal)) = origin(GroupCnf::goal()) else { return Self::default() };
        let edge_into = |atom| match GroupCnf::var(trace, atom).and_then(origin) {
            Some(Origin::Edge(edge)) => edge,
            _ => unreachable!("a clause fires only after its premises are derived"),
        };
        let mut seen = HashSet::default();
        let atoms = post_order(&matches[goal], |atom| graph.body(edge_into(atom)), |atom| seen.insert(atom));
        Self {
            edges: atoms.iter().map(|&atom| edge_into(atom)).collect(),
            step_of: atoms.into_iter().zip(0..).collect(),
            goal: Some(goal),
            exhibit: Default::default(),
        }
    }

    /// Of a graph of labels, each after its premises. If it is a proof, the last is the goal.
    pub fn exhibiting(graph: Graph, is_proof: bool) -> Self {
        let (mut matches, what_if) = (Matches::default(), WhatIf::default());
        let steps = if is_proof { graph.atoms.len() } else { 0 };
        graph.atoms.ids().take(steps).last().into_iter().for_each(|goal| matches.add(&[goal], &[]));
        let trace = Trace::new(&graph, &matches, &what_if, &mut Budget::new(None)).unwrap_or_default();
        Self {
            edges: (0..steps).map(EdgeId::new).collect(),
            step_of: graph.atoms.ids().zip(0..steps).collect(),
            goal: matches.ids().next(),
            exhibit: Some(Box::new(Exhibit {
                graph,
                goal: Goal::called("", Vec::new()),
                what_if,
                matches,
                trace,
            })),
        }
    }

    pub fn exhibit(&self) -> Option<&Exhibit> {
        self.exhibit.as_deref()
    }

    pub fn uses(&self, graph: &Graph, edge: EdgeId) -> bool {
        self.step_of.get(&graph.edge(edge).head).is_some_and(|&step| self.edges[step] == edge)
    }
}

/// The nodes of an acyclic graph, each once and after its premises. Depth first, so that a sub-proof
/// reads as one passage, just before the step that needs it.
pub(crate) fn post_order<'a, N: Copy + 'a>(
    roots: &[N],
    premises: impl Fn(N) -> &'a [N],
    mut is_new: impl FnMut(N) -> bool,
) -> Vec<N> {
    let mut order = Vec::new();
    let mut stack: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
    while let Some((node, premises_done)) = stack.pop() {
        if premises_done {
            order.push(node);
        } else if is_new(node) {
            stack.push((node, true));
            stack.extend(premises(node).iter().rev().map(|&premise| (premise, false)));
        }
    }
    order
}
