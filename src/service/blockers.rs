//! The facts whose negation keeps some of the statements from giving the goal.
//!
//! Negation is read against all the statements that are on. So a set can be blocked by a fact that it does not give itself.

use crate::abduction::{BackgroundTheory, Line, UnfoldingLimits, failed_derivations};
use crate::backend::GoalState;
use crate::base::{Budget, StopReason};
use crate::graph::{AtomId, Matches, Trace, WhatIf};
use crate::kb::StatementId;
use crate::mus::{GroupCnf, Grouping, Propagator, Verdict, check_explanation};

const LIMITS: UnfoldingLimits = UnfoldingLimits { max_depth: 50, max_lines: 2000 };
const MAX_BLOCKERS: usize = 3;

pub(crate) struct Blocker {
    /// `None` if it is the goal that negates the fact.
    pub blocked: Option<BlockedRule>,
    pub fact: String,
    /// A minimal set of statements that gives it, background included.
    pub statements: Vec<StatementId>,
}

pub(crate) struct BlockedRule {
    pub statement: StatementId,
    pub conclusion: String,
}

/// The first few, on the ways from the goal down through the statements that are not left out. `derived` is what follows
/// from those.
pub(super) fn blockers(
    state: &GoalState,
    is_left_out: &dyn Fn(StatementId) -> bool,
    derived: &WhatIf,
    budget: &mut Budget,
) -> Vec<Blocker> {
    let mut program = state.program().clone();
    let goal = state.goal().as_rule(&mut program);
    let background = &mut BackgroundTheory {
        program: &mut program,
        chase: &state.materialization.chase,
        what_if: derived,
        negation_model: &state.what_if,
        is_off: is_left_out,
        depth: state.materialization.depth,
    };
    let (lines, _) = failed_derivations(background, &goal, LIMITS, budget);
    let blocker = |(index, line): (usize, &Line)| {
        let atom = line.blocker?;
        let ancestor = |levels_up| lines[..index].iter().rfind(|above| above.level + levels_up == line.level);
        let blocked = ancestor(1).and_then(Line::statement).zip(ancestor(2));
        Some(Blocker {
            blocked: blocked
                .map(|(statement, missing)| BlockedRule { statement, conclusion: missing.text.clone() }),
            fact: state.materialization.text(atom),
            statements: one_explanation(state, atom, budget).ok()?,
        })
    };
    lines.iter().enumerate().filter_map(blocker).take(MAX_BLOCKERS).collect()
}

fn one_explanation(
    state: &GoalState,
    atom: AtomId,
    budget: &mut Budget,
) -> Result<Vec<StatementId>, StopReason> {
    let mut matches = Matches::default();
    matches.add(&[atom], &[]);
    let trace = Trace::new(state.graph(), &matches, &state.what_if, budget)?;
    let grouping = Grouping { is_background: &|_| false, extra_statements: &[] };
    let cnf = GroupCnf::new(state.graph(), &matches, &trace, grouping, budget)?;
    let mut groups: Vec<_> = cnf.groups.ids().collect();
    if let Verdict::Redundant(redundant) =
        check_explanation(&cnf, &mut Propagator::new(&cnf), &groups, budget)?
    {
        groups.retain(|group| redundant.binary_search(group).is_err());
    }
    Ok(groups.into_iter().map(|group| cnf.groups[group]).collect())
}
