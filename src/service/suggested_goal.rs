//! Picks a goal worth explaining, for a user who has given none.

use crate::backend::{Materialization, Options, Session};
use crate::base::Budget;
use crate::graph::AtomId;
use crate::kb::{EQUALS, FALSE, Goal, HIDDEN_SUFFIX, KnowledgeBase, Source};
use crate::parse::read_goal;

/// In a graph with more atoms than this, the last fact takes too long to explain.
const LARGE_GRAPH: usize = 500_000;
/// A fact with a null or a computed number that is nested deeper than this is too hard to read.
const MAX_VALUE_DEPTH: u32 = 2;

/// An inclusion that an ontology suggests, such as one that makes a class unsatisfiable; or else a derived fact.
/// It takes no notice of the switches, since flipping one must not change the goal.
pub(crate) fn suggest_goal(session: &mut Session, options: &Options, budget: &mut Budget) -> Option<Goal> {
    let has_no_facts = session.program.kb.facts.len() == 0;
    if let Some(ontology) = &mut session.ontology
        && let Some(inclusion) = ontology.suggested_inclusion(has_no_facts)
        && let Some(goal) = parse_goal(&session.program.kb, &inclusion)
    {
        return Some(goal);
    }

    let materialization = session.materialize(&Goal::default(), &[], &options.with_all_on(), budget);
    if let Some(fact) = most_telling_fact(&materialization)
        && let Some(goal) = parse_goal(&materialization.program.kb, &materialization.text(fact))
    {
        return Some(goal);
    }

    // Nothing holds outright, but every case of a disjunctive program may still end in a contradiction.
    let is_disjunctive = session.ontology.is_none()
        && !session.program.dependency_graph().depending_on_disjunction().is_empty();
    if is_disjunctive { parse_goal(&session.program.kb, FALSE) } else { None }
}

fn parse_goal(kb: &KnowledgeBase, text: &str) -> Option<Goal> {
    read_goal(kb, &Source::new("goal", text)).ok()
}

/// The fact that was derived last, preferring one without nulls. In a large graph, the first such fact of its
/// predicate stands in for it.
fn most_telling_fact(materialization: &Materialization) -> Option<AtomId> {
    let Materialization { program, chase, .. } = materialization;
    let graph = materialization.graph();
    let is_readable = |atom| {
        graph.atoms.arguments(atom).iter().all(|&value| program.constants.depth(value) <= MAX_VALUE_DEPTH)
    };
    let is_internal = |atom| {
        let name = &program.predicates[graph.atoms.predicate(atom)];
        name == EQUALS || name.contains(HIDDEN_SUFFIX) || name.starts_with("owl:")
    };
    let is_derived_without_nulls = |atom| {
        graph.round_of_atom(atom) > 0
            && graph.atoms.arguments(atom).iter().all(|&value| !program.constants.is_null(value))
    };

    let latest_first = || chase.atoms().rev().filter(|&atom| is_readable(atom) && !is_internal(atom));
    let last =
        latest_first().find(|&atom| is_derived_without_nulls(atom)).or_else(|| latest_first().next())?;
    if graph.atoms.len() <= LARGE_GRAPH {
        return Some(last);
    }
    let is_like_last = |&atom: &AtomId| {
        graph.atoms.predicate(atom) == graph.atoms.predicate(last)
            && is_derived_without_nulls(atom)
            && is_readable(atom)
    };
    Some(chase.atoms().find(is_like_last).unwrap_or(last))
}
