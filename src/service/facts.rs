//! Searches the atoms of a graph by their text.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use crate::backend::GoalState;
use crate::base::nfc;
use crate::graph::{AtomId, Graph};
use crate::kb::StatementId;
use crate::program::Program;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Facts {
    /// How many match, listed or not.
    pub total: usize,
    pub facts: Vec<Fact>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fact {
    pub text: String,
    /// The round of the chase that first derived it, or 0 if it is stated.
    pub round: usize,
    /// With the switches as they are.
    pub holds: bool,
    /// The statement that first stated or derived it.
    pub statement: Option<StatementId>,
}

/// The atoms whose text contains `pattern`, ignoring case and spaces.
pub(crate) fn search_atoms<'a>(
    program: &'a Program,
    graph: &'a Graph,
    pattern: &str,
) -> impl DoubleEndedIterator<Item = AtomId> + use<'a> {
    let fold = |text: &str| text.to_lowercase().replace(' ', "");
    let pattern = fold(&nfc(pattern));
    let is_match =
        move |&atom: &AtomId| pattern.is_empty() || fold(&graph.text(program, atom)).contains(&pattern);
    graph.atoms.ids().filter(is_match)
}

/// The facts that match a pattern, from the last round backwards, since late ones are the most worth asking about.
pub(crate) fn latest_facts(state: &GoalState, pattern: &str, max_count: usize) -> Facts {
    let graph = state.graph();
    // A rewriting adds atoms to a bounded graph after its last round. They are no facts.
    let is_fact = |&atom: &AtomId| graph.round_of_atom(atom) < graph.rounds.len() || !graph.is_cut;
    let mut matches = search_atoms(state.program(), graph, pattern).rev().filter(is_fact);
    let mut atoms: Vec<_> = matches.by_ref().take(max_count).collect();
    atoms.sort_by_key(|&atom| (Reverse(graph.round_of_atom(atom)), atom));
    let fact = |&atom: &AtomId| Fact {
        text: state.materialization.text(atom),
        round: graph.round_of_atom(atom),
        holds: state.what_if.holds(atom),
        statement: graph.edge(graph.edges_into(atom)[0]).statement,
    };
    Facts { total: atoms.len() + matches.count(), facts: atoms.iter().map(fact).collect() }
}
