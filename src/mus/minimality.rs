//! Checks whether a set of groups is an explanation, and if it is not, finds the reason.

use super::cnf::{ClauseId, GroupCnf, GroupId, VarId};
use super::propagator::Propagator;
use crate::base::{Budget, IdVec, StopReason};

pub(crate) enum Verdict {
    /// The goal does not follow.
    NotEntailed {
        /// From the goal down. Each clause concludes the premise that the one before it lacks.
        chain: Vec<BlockedClause>,
        /// Whether the set has clauses for the last premise, each of which needs an earlier one. If not, it has none.
        is_circular: bool,
    },
    /// The goal follows, and still does without all of these groups. The others are an explanation.
    Redundant(Vec<GroupId>),
    Minimal,
}

impl Verdict {
    /// The verdict on groups that hold this explanation, which is sorted.
    pub fn of_superset(groups: &[GroupId], explanation: &[GroupId]) -> Self {
        let redundant: Vec<_> =
            groups.iter().copied().filter(|group| explanation.binary_search(group).is_err()).collect();
        if redundant.is_empty() { Self::Minimal } else { Self::Redundant(redundant) }
    }
}

/// A clause of the set that would help, and a premise that it lacks.
pub(crate) struct BlockedClause {
    pub clause: ClauseId,
    pub missing: VarId,
}

pub(crate) fn check_explanation(
    cnf: &GroupCnf,
    propagator: &mut Propagator,
    groups: &[GroupId],
    budget: &mut Budget,
) -> Result<Verdict, StopReason> {
    if !propagator.assume(cnf, groups.iter().copied()) {
        return Ok(trace_failure(cnf, propagator));
    }
    let explanation = propagator.shrink(cnf, &propagator.used_groups(cnf), budget)?;
    Ok(Verdict::of_superset(groups, &explanation))
}

/// Goes down from the goal, which does not hold, always by the clause that lacks the fewest premises.
fn trace_failure(cnf: &GroupCnf, propagator: &Propagator) -> Verdict {
    let is_on = |clause: ClauseId| cnf.clauses[clause].group.is_none_or(|group| propagator.is_on(group));
    let missing = |clause: ClauseId| cnf.bodies[clause].iter().copied().filter(|&var| !propagator.holds(var));
    let mut is_visited = IdVec::filled(false, cnf.atoms.len());
    let mut chain = Vec::new();
    let mut subgoal = GroupCnf::goal();
    loop {
        is_visited[subgoal] = true;
        let mut clauses = cnf.by_head[subgoal].iter().copied().filter(|&clause| is_on(clause)).peekable();
        let has_clauses = clauses.peek().is_some();
        let closest = clauses
            .filter(|&clause| missing(clause).all(|var| !is_visited[var]))
            .min_by_key(|&clause| missing(clause).count());
        if let Some(clause) = closest
            && let Some(premise) = missing(clause).next()
        {
            chain.push(BlockedClause { clause, missing: premise });
            subgoal = premise;
        } else {
            return Verdict::NotEntailed { chain, is_circular: has_clauses };
        }
    }
}
