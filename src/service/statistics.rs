//! Counts over the explanations found so far: how many have each size, and how many have each statement.

use foldhash::HashSet;
use num_bigint::BigUint;

use super::blame::share;
use crate::backend::GoalState;
use crate::base::Budget;
use crate::kb::StatementId;

/// The explanations whose sizes lie in a range.
pub(crate) struct SizeClass {
    pub min_size: usize,
    pub max_size: usize,
    pub count: BigUint,
}

/// At most `max_classes` ranges, smallest first. It is empty until the search has ended.
pub(crate) fn size_histogram(state: &GoalState, max_classes: usize) -> Vec<SizeClass> {
    if state.end.is_none() {
        return Vec::new();
    }
    let sizes = state.found.sizes();
    let class = |sizes: &[(usize, BigUint)]| {
        let (min_size, _) = sizes[0];
        let (max_size, _) = sizes[sizes.len() - 1];
        SizeClass { min_size, max_size, count: sizes.iter().map(|(_, count)| count).sum() }
    };
    sizes.chunks(sizes.len().div_ceil(max_classes).max(1)).map(class).collect()
}

/// How many explanations have each statement.
#[derive(Default)]
pub(crate) struct Occurrences {
    pub explanation_count: BigUint,
    /// Those that are in at least one, in the order of their groups.
    statements: Vec<Occurrence>,
}

pub(crate) struct Occurrence {
    pub statement: StatementId,
    pub count: BigUint,
}

impl Occurrences {
    /// It has no statements if the budget ends first.
    pub fn count(state: &GoalState, budget: &mut Budget) -> Self {
        let counts = state.found.count_by_group(state.cnf.groups.len(), budget).unwrap_or_default();
        let statements = counts
            .iter()
            .filter(|&(_, count)| *count != BigUint::ZERO)
            .map(|(group, count)| Occurrence { statement: state.cnf.groups[group], count: count.clone() });
        Self { explanation_count: state.found.count(), statements: statements.collect() }
    }

    /// The statements that are in every explanation.
    pub fn shared(&self) -> impl Iterator<Item = StatementId> {
        let shared = self.statements.iter().filter(|occurrence| occurrence.count == self.explanation_count);
        shared.map(|occurrence| occurrence.statement)
    }

    /// The statements that are in some explanations and not in all.
    pub fn distinguishing(&self) -> impl Iterator<Item = &Occurrence> {
        self.statements.iter().filter(|occurrence| occurrence.count < self.explanation_count)
    }

    /// Up to `max_count` distinguishing statements, the most frequent first. If some must be left out, those are
    /// kept that are `preferred` or are the most frequent of all.
    pub fn most_frequent(&self, preferred: &HashSet<StatementId>, max_count: usize) -> Vec<&Occurrence> {
        let Some(highest) = self.distinguishing().map(|occurrence| &occurrence.count).max() else {
            return Vec::new();
        };
        // Counts that agree to seven digits rank as equal, unless one is the highest.
        let rank = |occurrence: &Occurrence| match &occurrence.count {
            count if count == highest => 0,
            count => 1 + ((1.0 - share(count, highest) as f32) * 1e7) as usize,
        };
        let mut kept: Vec<_> = self.distinguishing().collect();
        kept.sort_by_cached_key(|occurrence| {
            let is_dispensable = !preferred.contains(&occurrence.statement) && occurrence.count != *highest;
            (is_dispensable, rank(occurrence))
        });
        kept.truncate(max_count);
        kept.sort_by_cached_key(|occurrence| (rank(occurrence), occurrence.statement));
        kept
    }
}
