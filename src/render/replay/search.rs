//! One step of the SAT search. The drawing highlights what follows from the set that the step is about.

use super::step::{HighlightedStep, ReplayRow, ReplayStep};
use crate::backend::GoalState;
use crate::base::{Budget, counted};
use crate::graph::WhatIf;
use crate::kb::{KnowledgeBase, StatementId};
use crate::mus::{ClauseId, Method};
use crate::render::drawing::{AnnotatedGraph, Emphasis, NodeKey};
use crate::service::derive_from;
use crate::service::replay::{
    EncodingKind, SearchEvent, SearchStep, encoding_kind, horn_clause_text, search_step,
};

const MAX_BLOCKING_LITERALS: usize = 200;

pub(super) fn show<'a>(state: &GoalState, annotated: &'a AnnotatedGraph, step: usize) -> HighlightedStep<'a> {
    let Some(mut step) = search_step(state, step) else {
        return HighlightedStep::empty("splr has taken no step.");
    };
    let mut text = describe(&step, encoding_kind(state));
    match step.continued_by {
        Some(Method::Sat) => text += " The record of the search ends here.",
        Some(method) => {
            text += &format!(" There was much more to do, and {} finished the list first.", method.name());
        }
        None => {}
    }
    let shown = add_rows(ReplayStep::new(step.step_count, title(&step.event), text), state, &step);

    step.statements.sort_unstable();
    let derived = derive_from(state, &step.statements, &mut Budget::new(None));
    let highlight = move |key| match annotated.emphasis(key).min(Emphasis::Traced) {
        Emphasis::Traced if is_derived(annotated, &derived, key) => Emphasis::Chosen,
        emphasis => emphasis,
    };
    HighlightedStep { step: shown, highlight: Box::new(highlight) }
}

fn title(event: &SearchEvent) -> &'static str {
    match event {
        SearchEvent::Seed { .. } => "Seed",
        SearchEvent::Shrink { .. } => "Shrink",
        SearchEvent::Explanation => "Explanation",
        SearchEvent::Block => "Blocking clause",
        SearchEvent::Escape { .. } => "Leave the cycle",
        SearchEvent::Repair => "Repair",
        SearchEvent::Unsatisfiable => "Unsatisfiable",
    }
}

fn describe(step: &SearchStep, encoding: EncodingKind) -> String {
    let statements = counted(step.statements.len(), "statement");
    let explanations = counted(step.explanation_count, "explanation");
    match &step.event {
        &SearchEvent::Seed { entails, is_from_splr } if encoding == EncodingKind::Horn => {
            let proposal = if !is_from_splr {
                "This trace is large, so the search does not wait for the SAT solver, and starts from all"
            } else if step.step == 0 {
                "The SAT solver, splr, looks for statements that seem to prove the goal. It proposes"
            } else {
                "splr steers clear of the explanations found so far, and proposes"
            };
            let result = if entails {
                "the goal does follow from them"
            } else {
                "the goal does not follow: the proposal leaned on a cycle"
            };
            format!("{proposal} {statements}. Unit propagation shows that {result}.")
        }
        &SearchEvent::Seed { entails, is_from_splr } => {
            let proposal = if is_from_splr {
                "splr proposes a set that is not yet explored. \
                 Grown as far as it can be without holding a known explanation, it has"
            } else {
                "The search starts from all"
            };
            let decider = if encoding == EncodingKind::Ground { "splr" } else { "The chase" };
            let result = if entails {
                "every case is closed"
            } else {
                "some case stays open, so the goal does not follow"
            };
            format!("{proposal} {statements}. {decider} finds that {result}.")
        }
        SearchEvent::Shrink { dropped } if dropped.is_empty() => {
            format!("The seed's proof uses {statements}, and the goal is lost if any one of them is dropped.")
        }
        SearchEvent::Shrink { dropped } => {
            format!(
                "The seed's proof uses {statements}. The goal still follows without {} of them.",
                dropped.len()
            )
        }
        SearchEvent::Explanation => format!("Nothing more can be dropped. That makes {explanations} so far."),
        SearchEvent::Block => {
            "splr gets this clause, so that no later seed holds all of these statements.".into()
        }
        SearchEvent::Escape { .. } => format!(
            "The seed is grown to {statements} from which the goal still does not follow. \
             Any proof must step outside what they derive, so splr now requires one of these edges."
        ),
        SearchEvent::Repair => "The seed lacks only these, so removing them is a repair. \
             Every explanation has one of them, and so must each later seed."
            .into(),
        SearchEvent::Unsatisfiable => {
            format!("splr finds no further seed, which proves the list complete: {explanations}.")
        }
    }
}

fn add_rows(shown: ReplayStep, state: &GoalState, step: &SearchStep) -> ReplayStep {
    let statement_row =
        |&statement: &StatementId| ReplayRow::new(Some(statement), state.kb().text(statement));
    match &step.event {
        SearchEvent::Shrink { dropped } => shown.with_rows(step.statements.iter().map(|statement| {
            statement_row(statement).with_tag(if dropped.contains(statement) { "dropped" } else { "" })
        })),
        SearchEvent::Block => shown
            .with_rows(std::iter::once(ReplayRow::new(None, blocking_clause(state.kb(), &step.statements)))),
        SearchEvent::Escape { exits } => shown.with_rows(exits.iter().map(|&exit| clause_row(state, exit))),
        SearchEvent::Seed { .. }
        | SearchEvent::Explanation
        | SearchEvent::Repair
        | SearchEvent::Unsatisfiable => shown.with_rows(step.statements.iter().map(statement_row)),
    }
}

fn clause_row(state: &GoalState, clause: ClauseId) -> ReplayRow {
    let statement = state.cnf.clauses[clause].group.map(|group| state.cnf.groups[group]);
    ReplayRow::new(statement, horn_clause_text(state, clause))
}

/// `¬f1 ∨ ¬r2`.
fn blocking_clause(kb: &KnowledgeBase, statements: &[StatementId]) -> String {
    if statements.is_empty() {
        return "the empty clause".into();
    }
    let mut literals: Vec<_> = statements
        .iter()
        .take(MAX_BLOCKING_LITERALS)
        .map(|&statement| format!("¬{}", kb.id(statement)))
        .collect();
    if statements.len() > MAX_BLOCKING_LITERALS {
        literals.push("…".into());
    }
    literals.join(" ∨ ")
}

fn is_derived(annotated: &AnnotatedGraph, derived: &WhatIf, key: NodeKey) -> bool {
    let is_met = |id| annotated.matches[id].iter().all(|&atom| derived.holds(atom));
    match key {
        NodeKey::Atom(atom) => derived.holds(atom),
        NodeKey::Edge(edge) => derived.fires(edge),
        NodeKey::Match(id) => is_met(id),
        NodeKey::Goal => annotated.matches.ids().any(is_met),
        NodeKey::Extra(_) => false,
    }
}
