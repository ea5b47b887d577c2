//! Tells whether a set of statements is an explanation, and if not, why not.

use super::{ClauseId, GroupCnf, GroupId, Propagator, VarId};
use crate::base::{Budget, IdVec, StopReason};

pub(crate) enum Verdict {
    /// The goal does not follow. Each link is a picked clause that would help, with a premise that it
    /// lacks, from the goal downwards. Nothing picked concludes the last premise, except in a circle.
    Stuck {
        chain: Vec<(ClauseId, VarId)>,
        circular: bool,
    },
    /// The goal follows, and still does without this group.
    Spare(GroupId),
    Minimal,
}

pub(crate) fn judge(
    cnf: &GroupCnf,
    propagator: &mut Propagator,
    picked: &[GroupId],
    budget: &mut Budget,
) -> Result<Verdict, StopReason> {
    if propagator.assume(cnf, picked.iter().copied()) {
        let kept = propagator.shrink(cnf, &propagator.used_groups(cnf), budget)?;
        let spare = picked.iter().find(|group| kept.binary_search(group).is_err());
        return Ok(spare.map_or(Verdict::Minimal, |&group| Verdict::Spare(group)));
    }
    let mut visited = IdVec::filled(false, cnf.atoms.len());
    let (mut chain, mut wanted) = (Vec::new(), GroupCnf::goal());
    loop {
        visited[wanted] = true;
        let is_picked =
            |clause: &&ClauseId| cnf.clauses[**clause].group.is_none_or(|group| propagator.is_on(group));
        let missing =
            |clause: ClauseId| cnf.bodies[clause].iter().copied().filter(|&var| !propagator.holds(var));
        let mut ways = cnf.by_head[wanted].iter().filter(is_picked).peekable();
        let circular = ways.peek().is_some();
        let closest = ways
            .filter(|&&clause| missing(clause).all(|var| !visited[var]))
            .min_by_key(|&&clause| missing(clause).count());
        match closest.and_then(|&clause| Some((clause, missing(clause).next()?))) {
            Some(link) => {
                chain.push(link);
                wanted = link.1;
            }
            None => return Ok(Verdict::Stuck { chain, circular }),
        }
    }
}
