//! The bound on invented values that the chase ran into, and how to get past it.

use crate::backend::{GoalState, Materialization};
use crate::chase::{Cause, MAX_DEPTH_OF_NULLS, Notice};
use crate::kb::{FALSE, Rule};

/// A bound that may have kept some of the goal's proofs out.
#[derive(Clone, Copy)]
pub(crate) struct ReachedBound {
    /// Which rule it stopped, and where.
    pub notice: Notice,
    /// A depth with which the chase would go further, and lose nothing.
    pub next_depth: u32,
}

/// `None` if no bound bears on the goal, or if no depth would help.
pub(crate) fn reached_bound(state: &GoalState) -> Option<ReachedBound> {
    let materialization = &state.materialization;
    let next_depth = next_depth(materialization).filter(|_| state.is_bounded())?;
    let notice = stops_before_goal(materialization).next()?;
    Some(ReachedBound { notice, next_depth })
}

/// The notices that a greater depth would lift, of the user's rules on which the goal or consistency depends.
fn stops_before_goal(materialization: &Materialization) -> impl Iterator<Item = Notice> {
    let Materialization { program, chase, goal, .. } = materialization;
    let names = goal.body.all_atoms().map(|atom| atom.predicate.as_str()).chain([FALSE]);
    let asked = names.filter_map(|name| program.predicates.find(name)).collect();
    let upstream = program.dependency_graph().upstream(&asked);
    chase.notices.iter().copied().filter(move |notice| {
        let rule = &program.rules[notice.rule];
        notice.next_depth().is_some() && rule.statement.is_some() && upstream.contains_any(&rule.heads)
    })
}

/// A depth that takes each stopped rule that the goal needs further, and cuts no rule short of where it got. The
/// automatic bounds differ from rule to rule, and one depth replaces them all. So there is none if that would take
/// a rule that ran out of derivations far beyond its own next step.
pub(super) fn next_depth(materialization: &Materialization) -> Option<u32> {
    let Materialization { program, chase, depth, .. } = materialization;
    let needed = stops_before_goal(materialization).filter_map(Notice::next_depth).max()?;
    // The disjunctive chase has a bound of its own, which the depth replaces too.
    let may_take_cases = program.rules.values().iter().any(Rule::is_disjunctive);
    let present = depth.unwrap_or(if may_take_cases { MAX_DEPTH_OF_NULLS } else { 0 });
    let next = needed.max(present.max(chase.reached_depth).checked_add(1)?);
    let would_explode = |notice: &Notice| {
        matches!(notice.cause, Cause::Breadth { .. })
            && notice.next_depth().is_some_and(|step| next / 2 > step)
    };
    (!chase.notices.iter().any(would_explode)).then_some(next)
}
