//! The stages that make the graph: the rounds of the chase, and the steps of the trace back from the goal.

use crate::backend::GoalState;
use crate::graph::{AtomId, EdgeId};

/// Round 0 states the facts.
pub(crate) struct ChaseRound<'a> {
    pub round: usize,
    pub round_count: usize,
    pub new_edges: &'a [EdgeId],
    pub new_atom_count: usize,
    /// `None` before the last round, and if the work was stopped.
    pub end: Option<ChaseEnd>,
}

pub(crate) enum ChaseEnd {
    /// No further rule applies.
    Fixpoint,
    Bound,
}

/// A round of the chase of the statements that are on. `None` if that makes no edge.
pub(crate) fn chase_round(state: &GoalState, round: usize) -> Option<ChaseRound<'_>> {
    let graph = state.graph();
    let rounds = state.rounds();
    let last = rounds.len() - 1;
    let round = round.min(last);
    let new_edges = rounds.edges(round);
    if last == 0 && new_edges.is_empty() {
        return None;
    }
    let is_first = |&&edge: &&EdgeId| rounds.first_edge(graph.edge(edge).head) == Some(edge);
    let end = if round < last {
        None
    } else if graph.is_cut {
        Some(ChaseEnd::Bound)
    } else {
        state.untraced.is_none().then_some(ChaseEnd::Fixpoint)
    };
    Some(ChaseRound {
        round,
        round_count: rounds.len(),
        new_edges,
        new_atom_count: new_edges.iter().filter(is_first).count(),
        end,
    })
}

pub(crate) struct TraceStep<'a> {
    pub step: usize,
    pub step_count: usize,
    pub reached: Reached<'a>,
}

pub(crate) enum Reached<'a> {
    /// Step 0 marks the atoms that match the goal.
    GoalAtoms(&'a [AtomId]),
    /// Each later step takes the edges into the atoms that the step before it reached.
    Edges(&'a [EdgeId]),
}

/// `None` if the goal is not in the graph.
pub(crate) fn trace_step(state: &GoalState, step: usize) -> Option<TraceStep<'_>> {
    let trace = &state.trace;
    let &goal_atom_count = trace.waves.first()?;
    let step = step.min(trace.waves.len());
    let edges_before = |step| trace.edges.partition_point(|&edge| trace_step_of(state, edge) < Some(step));
    let reached = match step {
        0 => Reached::GoalAtoms(&trace.atoms[..goal_atom_count]),
        _ => Reached::Edges(&trace.edges[edges_before(step)..edges_before(step + 1)]),
    };
    Some(TraceStep { step, step_count: trace.waves.len() + 1, reached })
}

/// The step that looks at an edge. `None` if its conclusion is not traced.
pub(crate) fn trace_step_of(state: &GoalState, edge: EdgeId) -> Option<usize> {
    state.trace.wave(state.graph().edge(edge).head).map(|wave| wave + 1)
}
