//! A well-founded derivation of the goal from a set of groups, read off the reasons of unit propagation.

use foldhash::{HashMap, HashSet};

use super::cnf::{GroupCnf, GroupId, Origin};
use super::post_order::post_order;
use super::propagator::Propagator;
use crate::base::{Budget, Id};
use crate::graph::{AtomId, EdgeId, Graph, MatchId, Matches, Trace, WhatIf};
use crate::kb::Goal;

#[derive(Default)]
pub(crate) struct Derivation {
    /// Each edge comes after those that conclude its premises, and no atom is concluded twice.
    pub edges: Vec<EdgeId>,
    /// The index in `edges` of the edge that concludes each atom.
    pub step_of: HashMap<AtomId, usize>,
    /// The match of the goal that is derived. `None` if the groups do not entail the goal.
    pub goal: Option<MatchId>,
    /// Set if it reasons by cases. The ids above then belong to this graph, and not to the chase's.
    pub case_graph: Option<Box<CaseGraph>>,
}

/// A proof by cases, or a case in which the goal fails, as a graph of its own with all that is needed to draw it.
#[derive(Default)]
pub(crate) struct CaseGraph {
    pub graph: Graph,
    pub goal: Goal,
    pub what_if: WhatIf,
    pub matches: Matches,
    pub trace: Trace,
}

impl CaseGraph {
    fn new(graph: Graph, matches: Matches) -> Self {
        let what_if = WhatIf::default();
        let trace = Trace::new(&graph, &matches, &what_if, &mut Budget::new(None)).unwrap_or_default();
        Self { graph, goal: Goal::called("", Vec::new()), what_if, matches, trace }
    }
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
            case_graph: None,
        }
    }

    /// A proof by cases. The graph has one edge for each atom, premises first, and its last atom is the goal.
    pub fn by_cases(graph: Graph) -> Self {
        let mut matches = Matches::default();
        if let Some(goal) = graph.atoms.ids().last() {
            matches.add(&[goal], &[]);
        }
        Self {
            edges: (0..graph.atoms.len()).map(EdgeId::new).collect(),
            step_of: graph.atoms.ids().zip(0..).collect(),
            goal: matches.ids().next(),
            case_graph: Some(Box::new(CaseGraph::new(graph, matches))),
        }
    }

    /// No steps, but the graph of a case in which the goal fails.
    pub fn of_countermodel(graph: Graph) -> Self {
        Self { case_graph: Some(Box::new(CaseGraph::new(graph, Matches::default()))), ..Self::default() }
    }

    pub fn case_graph(&self) -> Option<&CaseGraph> {
        self.case_graph.as_deref()
    }

    pub fn uses(&self, graph: &Graph, edge: EdgeId) -> bool {
        self.step_of.get(&graph.edge(edge).head).is_some_and(|&step| self.edges[step] == edge)
    }
}
