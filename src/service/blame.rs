//! How much each statement has to do with the goal.

use num_bigint::BigUint;
use serde::Serialize;

use crate::backend::{GoalState, WorldsRequest};
use crate::base::{Budget, Incompleteness, Outcome};
use crate::kb::StatementId;
use crate::mus::Repairs;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Standing {
    /// In no proof, yet in a repair: it keeps a negated atom from holding.
    Shielding,
    Traced,
    Relevant,
    Necessary,
}

impl Standing {
    pub fn name(self) -> &'static str {
        ["shielding", "traced", "relevant", "necessary"][self as usize]
    }
}

pub(crate) struct BlameEntry {
    pub statement: StatementId,
    /// Unless the run was complete, it may be higher.
    pub standing: Standing,
    /// How many explanations hold it, and what share of all that is, if they are known.
    pub uses: Option<(BigUint, f64)>,
    /// The size of the smallest repair that holds it.
    pub smallest_repair: Option<usize>,
    /// One over that; zero if it is in no repair; and `None` if that is unknown.
    pub responsibility: Option<f64>,
}

impl BlameEntry {
    pub fn responsibility_text(&self) -> String {
        match (self.smallest_repair, self.responsibility) {
            (Some(size @ 2..), _) => format!("1/{size}"),
            (_, known) => known.map_or("?".into(), |own| own.to_string()),
        }
    }
}

/// Only none is 0%, and only all is 100%.
pub(crate) fn percent(share: f64) -> String {
    match (share * 100.0).round() as u32 {
        0 if share > 0.0 => "<1%".into(),
        100 if share < 1.0 => ">99%".into(),
        whole => format!("{whole}%"),
    }
}

pub(crate) struct Blame {
    /// The most responsible first.
    pub charges: Vec<BlameEntry>,
    pub outcome: Outcome,
}

/// `part / whole`, of numbers that may be too large for a float.
pub(crate) fn share(part: &BigUint, whole: &BigUint) -> f64 {
    let leading =
        |number: &BigUint| (number >> whole.bits().saturating_sub(63)).iter_u64_digits().next().unwrap_or(0);
    leading(part) as f64 / leading(whole).max(1) as f64
}

impl GoalState {
    /// Shares are known only if the search for explanations has finished.
    pub fn blame(&mut self, budget: &mut Budget) -> Blame {
        let searched = self.end.map(Outcome::from).unwrap_or(Outcome::Cancelled);
        let mut outcome = searched;
        let mut note = |end: Outcome| outcome = if outcome == Outcome::Complete { end } else { outcome };
        let tally = self
            .found
            .count_by_group(self.cnf.groups.len(), budget)
            .inspect_err(|&end| note(end.into()))
            .ok();
        let necessary = self.necessary(budget).inspect_err(|&end| note(end.into())).unwrap_or_default();
        let (count, mut sizes, mut repaired) = (self.found.count(), Vec::new(), Outcome::Bound);
        match self.backend.worlds(WorldsRequest::GOAL, budget) {
            Ok(worlds) if worlds.completeness.has(Incompleteness::Bound) => {}
            Ok(worlds) => {
                let mut repairs = Repairs::new(worlds.circuit);
                repaired = repairs.finish(budget).outcome();
                let min_sizes = repairs.min_size_by_group();
                sizes.extend(
                    repairs
                        .circuit
                        .statements
                        .iter()
                        .filter_map(|(group, &id)| Some((id, min_sizes[group]?))),
                );
            }
            Err(end) => repaired = end.outcome(),
        }
        note(repaired);

        let mut statements: Vec<_> =
            self.cnf.groups.values().iter().copied().chain(sizes.iter().map(|&(id, _)| id)).collect();
        statements.sort_unstable();
        statements.dedup();
        let charge = |statement| {
            let group = self.cnf.group(statement);
            let uses = tally.as_ref().map(|tally| group.map_or(BigUint::ZERO, |group| tally[group].clone()));
            let smallest_repair =
                sizes.binary_search_by_key(&statement, |&(id, _)| id).ok().map(|at| sizes[at].1);
            BlameEntry {
                standing: match group {
                    None => Standing::Shielding,
                    Some(group) if necessary.binary_search(&group).is_ok() => Standing::Necessary,
                    Some(_) if uses.as_ref().is_some_and(|uses| uses.bits() > 0) => Standing::Relevant,
                    Some(_) => Standing::Traced,
                },
                uses: uses
                    .filter(|_| matches!(searched, Outcome::Complete | Outcome::Skipped))
                    .map(|uses| (uses.clone(), share(&uses, &count))),
                responsibility: smallest_repair
                    .map(|size| 1.0 / size as f64)
                    .or((repaired == Outcome::Complete).then_some(0.0)),
                statement,
                smallest_repair,
            }
        };
        let mut charges: Vec<_> = statements.into_iter().map(charge).collect();
        charges.sort_by_cached_key(|own| {
            (
                own.smallest_repair.unwrap_or(usize::MAX),
                own.uses.as_ref().map_or(0, |(_, share)| ((1.0 - share) * 1e9) as usize),
            )
        });
        Blame { charges, outcome }
    }
}
