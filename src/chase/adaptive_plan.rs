//! Adaptive join ordering: several plans for one premise, of which each delta atom takes the cheapest.
//!
//! One join order does badly on skewed data, where a few keys have most of the rows. So once a plan has tried
//! many rows in vain, it gets Bloom filters, and an alternative for each other atom that could come first. The
//! cost of a plan for a delta atom is the size of its first scan, times the work that such a row has caused so far.
//! All the plans find the same matches. The scheme is our own.

use super::join::{Join, ROW_WORK};
use super::plan::{JoinQuery, Plan};
use super::relations::Relations;
use crate::base::{Budget, StopReason, Thresholds};
use crate::graph::{AtomId, Atoms};
use crate::kb::Rule;

/// Each match excuses this many rows.
const ROWS_PER_MATCH: u64 = 3;
const MAX_ALTERNATIVES: usize = 4;
/// The sizes on which plans rest change, so they are made again after 16, 256, 4,096, … uses.
const REPLANNING_FACTOR: u64 = 16;

struct Candidate {
    plan: Plan,
    /// The rows that its first scans have given, and the work that it has done. Both start at 1.
    first_rows: u64,
    work: u64,
}

pub(super) struct AdaptivePlan {
    candidates: Vec<Candidate>,
    chosen: usize,
    use_count: u64,
    /// The work wasted by recent joins. `None` once the plan has been refined.
    waste: Option<u64>,
    /// Copied from the [`Thresholds`]. Alternatives need indexes of their own, so a little waste is put up with.
    free_rows_per_join: u64,
    max_wasted_rows: u64,
}

impl AdaptivePlan {
    /// Plans a rule's body from a delta atom at `delta_position`, for the sizes that the relations have now.
    pub fn new(
        rule: &Rule,
        delta_position: usize,
        previous: Option<&Self>,
        relations: &mut Relations,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let query = JoinQuery {
            delta_position: Some(delta_position),
            ..JoinQuery::new(&rule.body, rule.variables.len())
        };
        let mut plans = vec![Plan::new(query.clone(), relations, budget)?];
        let is_refined = previous.is_some_and(|previous| previous.waste.is_none() || previous.is_wasteful());
        // Bloom filters do not allow for the variables that an assignment binds, so a body with comparisons keeps one plan.
        if is_refined && query.comparisons.is_empty() {
            let default_first = plans[0].first_scan().map(|step| step.position);
            let is_in_delta = |variable| query.atoms[delta_position].has_variable(variable);
            let may_come_first = |&position: &usize| {
                let variables = || query.atoms[position].variables();
                Some(position) != default_first
                    && variables().any(is_in_delta)
                    && !variables().all(is_in_delta)
            };
            for first in (0..query.atoms.len()).filter(may_come_first).take(MAX_ALTERNATIVES) {
                plans.push(Plan::new(JoinQuery { first: Some(first), ..query.clone() }, relations, budget)?);
            }
            for plan in &mut plans {
                plan.add_bloom_filters(&query.atoms, relations);
            }
        }
        let Thresholds { free_rows_per_join, max_wasted_rows, .. } = budget.thresholds;
        let use_count = previous.map_or(0, |previous| previous.use_count);
        // The next plan is made after this many uses. If each could waste a row, an index is worth its cost.
        if use_count * REPLANNING_FACTOR >= max_wasted_rows {
            for plan in &mut plans {
                plan.index_small_relations(relations);
            }
        }
        Ok(Self {
            candidates: plans.into_iter().map(|plan| Candidate { plan, first_rows: 1, work: 1 }).collect(),
            chosen: 0,
            use_count,
            waste: (!is_refined).then_some(0),
            free_rows_per_join,
            max_wasted_rows,
        })
    }

    /// Whether it should be planned again before its next use.
    #[inline]
    pub fn is_stale(&self) -> bool {
        let is_power_of_factor = self.use_count > 1
            && self.use_count.is_power_of_two()
            && self.use_count.ilog2().is_multiple_of(REPLANNING_FACTOR.ilog2());
        is_power_of_factor || self.is_wasteful()
    }

    #[inline]
    fn is_wasteful(&self) -> bool {
        self.waste.is_some_and(|waste| waste > ROW_WORK * self.max_wasted_rows)
    }

    /// Starts `join` from a delta atom, and returns the plan that it is to follow.
    #[inline]
    pub fn start_join(
        &mut self,
        delta_atom: AtomId,
        join: &mut Join,
        relations: &mut Relations,
        atoms: &Atoms,
        budget: &mut Budget,
    ) -> Result<&Plan, StopReason> {
        self.use_count += 1;
        join.start_from(&self.candidates[0].plan, atoms, delta_atom);
        if self.candidates.len() > 1 {
            let mut min_cost = f32::INFINITY;
            let mut chosen_rows = 0;
            for (index, candidate) in self.candidates.iter().enumerate() {
                let rows = candidate.plan.count_first_rows(&join.values, relations, atoms, budget)?;
                let cost = rows as f32 * candidate.work as f32 / candidate.first_rows as f32;
                if cost < min_cost {
                    min_cost = cost;
                    chosen_rows = rows;
                    self.chosen = index;
                }
                if rows <= 1 {
                    break;
                }
            }
            self.candidates[self.chosen].first_rows += chosen_rows as u64;
        }
        let plan = &self.candidates[self.chosen].plan;
        plan.update_indexes(relations, atoms, budget)?;
        Ok(plan)
    }

    /// Records the work of the join that [`AdaptivePlan::start_join`] started, once it has ended.
    #[inline]
    pub fn record_work(&mut self, join: &Join) {
        self.candidates[self.chosen].work += join.work;
        if let Some(waste) = &mut self.waste {
            let excused = ROW_WORK * (self.free_rows_per_join + ROWS_PER_MATCH * join.match_count);
            *waste = (*waste + join.work).saturating_sub(excused);
        }
    }
}
