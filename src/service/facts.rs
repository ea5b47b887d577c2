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
    /// The round of the chase that first derives it, or 0 if it is stated. `None` if the switches take it away.
    pub round: Option<usize>,
    /// The statement that first states or derives it, or that would.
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
/// Those that the switches take away come last. There are at most `max_count` of them, and of the others.
pub(crate) fn latest_facts(state: &GoalState, pattern: &str, max_count: usize) -> Facts {
    let graph = state.graph();
    let rounds = state.rounds();
    // A rewriting adds atoms to a bounded graph after its last round. They are no facts.
    let is_fact = |&atom: &AtomId| graph.round_of_atom(atom) < graph.rounds.len() || !graph.is_cut;
    let matches = search_atoms(state.program(), graph, pattern).rev().filter(is_fact);
    let (mut atoms, mut lost): (Vec<_>, Vec<_>) = matches.partition(|&atom| rounds.of_atom(atom).is_some());
    let total = atoms.len() + lost.len();
    atoms.truncate(max_count);
    lost.truncate(max_count);
    atoms.append(&mut lost);
    atoms.sort_by_key(|&atom| (Reverse(rounds.of_atom(atom)), atom));
    let fact = |&atom: &AtomId| Fact {
        text: state.materialization.text(atom),
        round: rounds.of_atom(atom),
        statement: graph.edge(rounds.first_edge(atom).unwrap_or(graph.edges_into(atom)[0])).statement,
    };
    Facts { total, facts: atoms.iter().map(fact).collect() }
}
