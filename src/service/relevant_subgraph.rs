//! The relevant subgraph: the edges that some proof from some explanation uses, with their atoms.

use foldhash::HashSet;

use super::subset::proofs_share_graph;
use crate::backend::GoalState;
use crate::graph::{AtomId, EdgeId, MatchId};
use crate::mus::{Origin, relevant_clauses};

/// How many clauses may be visited. It is about a tenth of a second's work.
const MAX_WORK: usize = 1_000_000;

/// All that it holds is relevant. Edges and matches are in the order of the trace.
#[derive(Default)]
pub(crate) struct RelevantSubgraph {
    pub matches: Vec<MatchId>,
    pub edges: Vec<EdgeId>,
    edge_set: HashSet<EdgeId>,
    atoms: HashSet<AtomId>,
    /// Why more may be relevant. `None` if nothing else is.
    pub doubt: Option<RelevanceDoubt>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RelevanceDoubt {
    Searching,
    IncompleteList,
    /// There are too many explanations, or too many proofs in one.
    TooMuchWork,
    /// A proof by cases does not lie in the graph.
    Cases,
}

/// That of the explanations found so far.
pub(crate) fn relevant_subgraph(state: &GoalState) -> RelevantSubgraph {
    let relevant = relevant_clauses(&state.cnf, &state.found, MAX_WORK);
    let doubt = match state.end {
        None => Some(RelevanceDoubt::Searching),
        Some(end) if !end.is_complete() => Some(RelevanceDoubt::IncompleteList),
        Some(_) if !proofs_share_graph(state) => Some(RelevanceDoubt::Cases),
        Some(_) => (!relevant.is_settled).then_some(RelevanceDoubt::TooMuchWork),
    };
    let mut subgraph = RelevantSubgraph { doubt, ..RelevantSubgraph::default() };
    let mut clauses = Vec::from_iter(relevant.clauses);
    clauses.sort_unstable();
    for clause in clauses {
        match state.cnf.clauses[clause].origin {
            Origin::Match(id) => subgraph.matches.push(id),
            Origin::Edge(edge) => {
                subgraph.edges.push(edge);
                subgraph.edge_set.insert(edge);
                subgraph.atoms.insert(state.graph().edge(edge).head);
            }
        }
    }
    subgraph
}

impl RelevantSubgraph {
    pub fn has_atom(&self, atom: AtomId) -> bool {
        self.atoms.contains(&atom)
    }

    pub fn has_edge(&self, edge: EdgeId) -> bool {
        self.edge_set.contains(&edge)
    }

    pub fn has_match(&self, id: MatchId) -> bool {
        self.matches.binary_search(&id).is_ok()
    }
}
