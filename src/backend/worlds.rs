//! The goal as a Boolean function of which statements are there: its truth in each possible world.
//!
//! Without negation that is the trace. With it, removing a statement can make an atom hold, so the chase runs
//! again and keeps the edges that only uncertain statements block.

use super::entailment::{Event, GoalCircuit, WorldsRequest};
use super::options::StatementStatus;
use super::traced_goal::TracedGoal;
use crate::base::{Budget, IdVec, Incompleteness, StopReason};
use crate::chase::{Chase, ConjunctiveQuery, Coverage, Presence, Settings};
use crate::graph::{AtomId, Matches};
use crate::kb::{Body, Literal, PredicateSet, StatementId};
use crate::mus::{Circuit, GroupCnf, Grouping, Problem, Propagator, Subgraph};
use crate::program::Program;

type Varies<'a> = &'a dyn Fn(StatementId) -> bool;

pub(super) fn worlds(
    traced: &TracedGoal,
    request: WorldsRequest,
    budget: &mut Budget,
) -> Result<GoalCircuit, StopReason> {
    traced.require_trace()?;
    let is_variable: IdVec<StatementId, bool> = traced
        .statuses
        .iter()
        .map(|(statement, &status)| status == StatementStatus::Listed && (request.may_be_missing)(statement))
        .collect();
    let varies = &|statement| is_variable[statement];
    let mut program = traced.program().clone();
    match event_body(traced, &mut program, request.event) {
        Some(body) if needs_new_chase(&program, &body, request) => {
            from_new_chase(traced, program, &body, request.atoms, varies, budget)
        }
        _ => Ok(GoalCircuit {
            circuit: from_trace(traced, request, varies, budget)?,
            completeness: traced.graph_completeness(),
        }),
    }
}

/// `None` if the goal names a predicate that the program lacks.
fn event_body(traced: &TracedGoal, program: &mut Program, event: Event) -> Option<Body> {
    let mut body = if event == Event::Evidence { Body::default() } else { traced.goal().resolve(program)? };
    if includes_evidence(event) {
        for evidence in program.kb.foreign().iter().flat_map(|foreign| &foreign.evidence) {
            let atom = evidence.atom.clone();
            body.literals.push(if evidence.holds {
                Literal::Positive(atom)
            } else {
                Literal::Negative(atom)
            });
        }
    }
    Some(body)
}

fn includes_evidence(event: Event) -> bool {
    matches!(event, Event::Evidence | Event::GoalAndEvidence)
}

fn needs_new_chase(program: &Program, body: &Body, request: WorldsRequest) -> bool {
    let rests_on_negation =
        || !request.atoms.is_empty() || program.dependency_graph().depending_on_negation().occurs_in(body);
    includes_evidence(request.event) || body.has_negation() || program.has_negation() && rests_on_negation()
}

fn from_trace(
    traced: &TracedGoal,
    request: WorldsRequest,
    varies: Varies,
    budget: &mut Budget,
) -> Result<Circuit, StopReason> {
    let TracedGoal { matches, trace, .. } = traced;
    let graph = traced.graph();
    if request.event == Event::Goal && request.atoms.is_empty() && traced.holds_in_graph == Some(true) {
        // Only the goal's truth is wanted, so the circuit may be simplified.
        let grouping = Grouping { is_background: &|statement| !varies(statement), extra_statements: &[] };
        let cnf = &GroupCnf::new(graph, matches, trace, grouping, budget)?;
        return Circuit::simplified(Problem { cnf, ..traced.problem() }, &mut Propagator::new(cnf), budget);
    }
    let atoms = &request.atoms.iter().copied().map(Some).collect::<Vec<_>>();
    let includes = &|origin| traced.survives(origin);
    Circuit::from_subgraph(Subgraph { graph, matches, atoms, includes, varies, with_negation: false }, budget)
}

fn from_new_chase(
    traced: &TracedGoal,
    mut program: Program,
    body: &Body,
    atoms: &[AtomId],
    varies: Varies,
    budget: &mut Budget,
) -> Result<GoalCircuit, StopReason> {
    let old_atoms = &traced.graph().atoms;
    let presence = |statement| match traced.statuses[statement] {
        StatementStatus::Off => Presence::Absent,
        _ if varies(statement) => Presence::Unsure,
        _ => Presence::Sure,
    };
    let in_body = body.all_atoms().map(|atom| atom.predicate);
    let asked: PredicateSet = in_body.chain(atoms.iter().map(|&atom| old_atoms.predicate(atom))).collect();
    let wanted = program.dependency_graph().upstream(&asked);
    let settings = Settings {
        depth: traced.materialization.depth,
        presence: Some(&presence),
        wanted: Some(&wanted),
        ..Settings::DEFAULT
    };
    let mut chase = Chase::new(&mut program, settings, budget).finished()?;

    let mut matches = Matches::default();
    let query = ConjunctiveQuery { body, variable_count: traced.goal().variables.len() };
    let coverage = chase.all_matches(&mut program, query, &mut matches, budget)?;
    let in_new_graph = |&atom: &AtomId| {
        chase.graph.atoms.find(old_atoms.predicate(atom), old_atoms.arguments(atom).iter().copied())
    };
    let atoms = &atoms.iter().map(in_new_graph).collect::<Vec<_>>();
    let subgraph = Subgraph {
        graph: &chase.graph,
        matches: &matches,
        atoms,
        includes: &|_| true,
        varies,
        with_negation: true,
    };
    let bound = (coverage == Coverage::Bounded).then_some(Incompleteness::Bound);
    Ok(GoalCircuit {
        circuit: Circuit::from_subgraph(subgraph, budget)?,
        completeness: traced.materialization.support().and(bound),
    })
}
