//! An exercise, in which a student picks statements to make an explanation: the verdict on a pick, in words,
//! and a drawing of what follows from it.

use serde::{Deserialize, Serialize};

use super::drawing::{AnnotatedGraph, DrawOptions, Drawing, Emphasis, LayoutCache};
use crate::backend::GoalState;
use crate::base::grouped;
use crate::graph::WhatIf;
use crate::kb::{Kind, KnowledgeBase, StatementId};
use crate::mus::Derivation;
use crate::render::prose::listed;
use crate::service::{BlockedStep, Blocker, Judgement, Shortfall, Surplus};

/// Of a longer chain from the goal to what is missing, only the two ends are told.
const MAX_STEPS: usize = 6;
const MAX_DISJUNCTS: usize = 6;
const MAX_STATEMENTS: usize = 12;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Verdict {
    /// Sentences that lead from the goal to what is missing. Backticks mark code.
    NotEnough(Vec<String>),
    /// The goal follows without so many of the statements, which the sentences name.
    Spare {
        count: usize,
        sentences: Vec<String>,
    },
    Right,
}

pub(crate) fn verdict(kb: &KnowledgeBase, judgement: &Judgement) -> Verdict {
    match judgement {
        Judgement::Explanation => Verdict::Right,
        Judgement::Redundant(surplus) => {
            Verdict::Spare { count: surplus.together.len(), sentences: describe_surplus(kb, surplus) }
        }
        Judgement::NotEntailed { shortfall, blockers } => {
            let mut sentences = describe_shortfall(kb, shortfall, blockers);
            sentences.extend(blockers.iter().map(|blocker| describe_blocker(kb, blocker)));
            if !blockers.is_empty() {
                sentences.push(
                    "A negation is read against all the statements, also those that you did not pick.".into(),
                );
            }
            Verdict::NotEnough(sentences)
        }
    }
}

/// A fact without a label goes by its text, and all else by its id.
fn list_statements(kb: &KnowledgeBase, statements: &[StatementId]) -> String {
    let name = |&statement: &StatementId| {
        if kb.kind(statement) == Kind::Fact && !kb.statements[statement].is_labelled {
            format!("`{}`", kb.text(statement).trim_end_matches('.'))
        } else {
            format!("`{}`", kb.id(statement))
        }
    };
    let first = statements.iter().take(MAX_STATEMENTS).map(name);
    listed(&first.collect::<Vec<_>>(), statements.len())
}

fn describe_surplus(kb: &KnowledgeBase, Surplus { together, alone_count }: &Surplus) -> Vec<String> {
    let mut sentences = vec![format!("The goal still follows without {}.", list_statements(kb, together))];
    if let Some(count) = alone_count.filter(|&count| count > together.len()) {
        sentences.push(format!(
            "There is a choice: any one of {} statements could go, but not all of them at once.",
            grouped(count)
        ));
    }
    sentences
}

fn describe_blocker(kb: &KnowledgeBase, Blocker { blocked, fact, statements }: &Blocker) -> String {
    let demand = match blocked {
        Some(rule) => format!(
            "`{}` would give `{}`, but only if `{fact}` does not hold.",
            kb.id(rule.statement),
            rule.conclusion
        ),
        None => format!("The goal asks that `{fact}` does not hold."),
    };
    format!("{demand} It does, by {}.", list_statements(kb, statements))
}

fn describe_shortfall(kb: &KnowledgeBase, shortfall: &Shortfall, blockers: &[Blocker]) -> Vec<String> {
    match shortfall {
        Shortfall::MissingAtom { chain, atom, is_circular } => {
            let mut lines: Vec<_> = chain.iter().map(|step| describe_step(kb, step)).collect();
            if lines.len() > MAX_STEPS {
                lines.splice(MAX_STEPS / 2..lines.len() - MAX_STEPS / 2, ["…".to_owned()]);
            }
            let mut blocked_rules = blockers.iter().filter_map(|blocker| blocker.blocked.as_ref());
            if *is_circular {
                lines.push(format!(
                    "Your statements give `{atom}` only in a circle, and a circle proves nothing."
                ));
            } else if blocked_rules.all(|rule| rule.conclusion != *atom) {
                lines.push(format!("Nothing that you picked gives `{atom}`."));
            }
            lines
        }
        Shortfall::FailingCase { disjuncts } if disjuncts.is_empty() => {
            vec![
                "Your statements can all be true, with no case to tell apart, while the goal is false."
                    .into(),
            ]
        }
        Shortfall::FailingCase { disjuncts } => {
            let first: Vec<_> =
                disjuncts.iter().take(MAX_DISJUNCTS).map(|atom| format!("`{atom}`")).collect();
            vec![format!("The goal fails in the case of {}.", listed(&first, disjuncts.len()))]
        }
        Shortfall::NoConsistentCase => {
            vec!["These statements do not lead to the goal, unless by contradicting each other.".into()]
        }
    }
}

fn describe_step(kb: &KnowledgeBase, step: &BlockedStep) -> String {
    match step {
        BlockedStep::Match { missing } => format!("The goal could be met with `{missing}`."),
        BlockedStep::Rule { statement, conclusion, missing } => {
            let rule = statement.map_or("logic", |statement| kb.id(statement));
            format!("`{rule}` would give `{conclusion}`, but it needs `{missing}`.")
        }
    }
}

/// Draws what is `derived` from a pick. All of it has one emphasis, since the trace would give the answer away.
pub(crate) fn draw_pick(
    state: &GoalState,
    derived: &WhatIf,
    options: &DrawOptions,
    layouts: &mut LayoutCache,
) -> Drawing {
    let no_proof = Derivation::default();
    let annotated = AnnotatedGraph { what_if: derived, ..AnnotatedGraph::new(state, &no_proof) };
    layouts.draw_surviving_edges(&annotated, options, &|_| Emphasis::Traced)
}
