//! One group of clauses, among the groups around it.

use super::step::{HighlightedStep, MAX_ROWS, ReplayRow, ReplayStep};
use crate::backend::GoalState;
use crate::base::{counted, grouped};
use crate::render::drawing::{AnnotatedGraph, Emphasis, NodeKey};
use crate::service::replay::{ClauseGroup, EncodingKind, clause_group, encoding_kind};

const MAX_CLAUSES: usize = 6;

pub(super) fn show<'a>(
    state: &GoalState,
    annotated: &'a AnnotatedGraph,
    number: usize,
) -> HighlightedStep<'a> {
    let group_count = state.cnf.groups.len() + 1;
    let current = number.min(group_count - 1);
    let group = clause_group(state, current, 0);
    let title = match group.statement {
        Some(statement) => format!("Group {}: {}", grouped(current), state.kb().id(statement)),
        None => "Group 0".into(),
    };
    let text = describe(encoding_kind(state), &group);

    let first_on_page = current / MAX_ROWS * MAX_ROWS;
    let rows = (first_on_page..group_count).map(|number| {
        let row = group_row(clause_group(state, number, MAX_CLAUSES));
        if number == current { row.with_tag(&format!("group {number}")) } else { row }
    });
    let highlight = move |key| match (key, annotated.emphasis(key).min(Emphasis::Traced)) {
        (NodeKey::Edge(edge), Emphasis::Traced)
            if annotated.graph.edge(edge).statement == group.statement =>
        {
            Emphasis::Chosen
        }
        (_, emphasis) => emphasis,
    };
    HighlightedStep {
        step: ReplayStep::new(group_count, title, text).with_rows(rows),
        highlight: Box::new(highlight),
    }
}

fn describe(encoding: EncodingKind, group: &ClauseGroup) -> String {
    match encoding {
        EncodingKind::Horn if group.statement.is_none() => {
            "Each traced edge is a clause. This group denies the goal and holds any background. \
             It is always there, so the whole formula is unsatisfiable just when the goal follows."
                .into()
        }
        EncodingKind::Horn => format!(
            "One statement is one group, however often it applies: here {}. \
             An explanation is a minimal set of groups that contradicts group 0.",
            counted(group.clause_count, "clause")
        ),
        EncodingKind::Ground => {
            "Each application of a rule is a clause. One with several atoms that are not negated is a split into \
             cases, so the formula is not Horn. An explanation is a minimal set of groups that contradicts group 0."
                .into()
        }
        EncodingKind::Abstraction => {
            "The rules may invent values without end, so these clauses are only an outline, by predicate. \
             splr proposes seeds from it, and the chase decides each."
                .into()
        }
    }
}

fn group_row(group: ClauseGroup) -> ReplayRow {
    let omitted = group.clause_count - group.clauses.len();
    let mut lines: Vec<_> =
        group.denials.iter().map(|&denial| denial.to_owned()).chain(group.clauses).collect();
    if omitted > 0 {
        lines.push(format!("… and {} more", grouped(omitted)));
    }
    ReplayRow { statement: group.statement, lines, tag: String::new() }
}
