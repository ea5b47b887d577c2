//! A round of the chase, or a step of the trace.

use super::step::{HighlightedStep, ReplayRow, ReplayStep};
use crate::backend::GoalState;
use crate::base::{counted, grouped};
use crate::graph::EdgeId;
use crate::render::drawing::{Emphasis, NodeKey};
use crate::service::proofs_share_graph;
use crate::service::replay::{
    ChaseEnd, ChaseRound, Reached, TraceStep, chase_round, trace_step, trace_step_of,
};

const MAX_PREMISES: usize = 40;

pub(super) fn show_chase(state: &GoalState, round: usize) -> HighlightedStep<'_> {
    let Some(ChaseRound { round, round_count, new_edges, new_atom_count, end }) = chase_round(state, round)
    else {
        return HighlightedStep::empty(if state.switches.has_off() {
            "No fact is switched on."
        } else {
            "The program states no facts."
        });
    };
    let mut text = match round {
        0 => format!("The chase starts from the {} stated.", counted(new_atom_count, "fact")),
        _ => format!(
            "Each rule is tried on what the round before added: {}, {}. \
             One that finds a known fact is kept too, since it is another reason for it.",
            counted(new_edges.len(), "application"),
            counted(new_atom_count, "new fact"),
        ),
    };
    text += match end {
        Some(ChaseEnd::Bound) => " Here a bound stops it, though it could go on.",
        Some(ChaseEnd::Fixpoint) => " No further rule applies, so the graph is complete.",
        None => "",
    };

    let graph = state.graph();
    let rounds = state.rounds();
    let tag = |edge| match round {
        0 => "",
        _ if rounds.first_edge(graph.edge(edge).head) == Some(edge) => "new",
        _ => "again",
    };
    let rows = new_edges.iter().map(|&edge| edge_row(state, edge).with_tag(tag(edge)));
    let round_of = |key| match key {
        NodeKey::Atom(atom) => rounds.of_atom(atom),
        NodeKey::Edge(edge) => rounds.of_edge(edge),
        NodeKey::Match(_) | NodeKey::Goal | NodeKey::Extra(_) => None,
    };
    HighlightedStep {
        step: ReplayStep::new(round_count, format!("Round {}", grouped(round)), text).with_rows(rows),
        highlight: Box::new(move |key| emphasis_if_reached(round_of(key), round).unwrap_or(Emphasis::Later)),
    }
}

pub(super) fn show_trace(state: &GoalState, step: usize) -> HighlightedStep<'_> {
    let Some(TraceStep { step, step_count, reached }) = trace_step(state, step) else {
        return HighlightedStep::empty(if proofs_share_graph(state) {
            "The goal is not in the graph, so there is nothing to trace."
        } else {
            "The graph holds only what follows outright, and the goal is not in it. It is decided case by case."
        });
    };
    let mut shown = match reached {
        Reached::GoalAtoms(atoms) => {
            let text = "The trace starts at the goal, and will follow every edge backwards.";
            let rows = atoms.iter().map(|&atom| ReplayRow::new(None, state.materialization.text(atom)));
            ReplayStep::new(step_count, "The goal", text).with_rows(rows)
        }
        Reached::Edges(edges) => {
            let text = format!(
                "It takes every way to get the facts just reached: {}.",
                counted(edges.len(), "edge")
            );
            let rows = edges.iter().map(|&edge| edge_row(state, edge));
            ReplayStep::new(step_count, format!("{} back", counted(step, "step")), text).with_rows(rows)
        }
    };
    if step + 1 == step_count {
        shown.text += &format!(
            " That is all. It has kept {} of {}; the rest cannot matter to this goal.",
            grouped(state.trace.atoms.len()),
            counted(state.graph().atoms.ids().filter(|&atom| state.what_if.holds(atom)).count(), "fact")
        );
    }
    let step_of = |key| match key {
        NodeKey::Atom(atom) => state.trace.wave(atom),
        NodeKey::Edge(edge) => trace_step_of(state, edge),
        NodeKey::Match(_) | NodeKey::Goal => Some(0),
        NodeKey::Extra(_) => None,
    };
    HighlightedStep {
        step: shown,
        highlight: Box::new(move |key| emphasis_if_reached(step_of(key), step).unwrap_or(Emphasis::Whole)),
    }
}

/// The emphasis of a node that is reached in some step, unless that step is still to come.
fn emphasis_if_reached(reached_in: Option<usize>, current_step: usize) -> Option<Emphasis> {
    match reached_in? {
        step if step < current_step => Some(Emphasis::Traced),
        step if step == current_step => Some(Emphasis::Chosen),
        _ => None,
    }
}

/// `a, b → c`.
fn edge_row(state: &GoalState, edge: EdgeId) -> ReplayRow {
    let graph = state.graph();
    let text = |atom| state.materialization.text(atom);
    let premises: Vec<_> = graph.body(edge).iter().copied().take(MAX_PREMISES).map(text).collect();
    let arrow = if premises.is_empty() { "" } else { " → " };
    let line = format!("{}{arrow}{}", premises.join(", "), text(graph.edge(edge).head));
    ReplayRow::new(graph.edge(edge).statement, line)
}
