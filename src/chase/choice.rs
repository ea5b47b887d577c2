//! Several plans for one premise, of which each new atom takes the one that suits it.
//!
//! One order of joins serves badly where a few keys have most of the rows. So once a plan has wasted many steps,
//! it gets sieves, and a rival for each other atom that could come first, and the sizes of their first look-ups decide.

use super::join::{Join, STEP};
use super::plan::{Plan, Query};
use super::relations::Relations;
use crate::base::{Budget, StopReason};
use crate::graph::{AtomId, Atoms};
use crate::kb::Rule;

/// Rivals need indexes of their own, so they come only where a use takes this many steps beyond those that its matches need.
const WASTED_STEPS: u64 = if cfg!(debug_assertions) { 1 } else { 6 };
/// How many such steps may add up first. Tests have small inputs, and must get there too.
const PATIENCE: u64 = if cfg!(debug_assertions) { 1 } else { 50_000 };
const MOST_RIVALS: usize = 4;

pub(super) struct Choice {
    /// Each with the rows that its first look-ups gave, and the work that it then did.
    plans: Vec<(Plan, u64, u64)>,
    chosen: usize,
    pub uses: u64,
    /// By how much the latest uses have overspent, as long as it has one plan without sieves.
    waste: Option<u64>,
}

impl Choice {
    /// Plans for the sizes that the relations have now. `last` is what it replaces.
    pub fn new(
        rule: &Rule,
        place: usize,
        last: Option<&Self>,
        relations: &mut Relations,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let mut plan = |first| {
            Plan::new(
                Query { first, ..Query::of(&rule.body, rule.variables.len()) },
                Some(place),
                relations,
                budget,
            )
        };
        let mut plans = vec![(plan(None)?, 1, 1)];
        let is_refined = last.is_some_and(|own| own.waste.is_none() || own.is_wasteful());
        if is_refined && rule.body.comparisons.is_empty() {
            let (atoms, usual) = (&rule.body.atoms, plans[0].0.first_look_up().map(|step| step.place));
            let is_given = |variable| atoms[place].variables().any(|own| own == variable);
            let may_lead = |&at: &usize| {
                Some(at) != usual
                    && atoms[at].variables().any(is_given)
                    && !atoms[at].variables().all(is_given)
            };
            for first in (0..atoms.len()).filter(may_lead).take(MOST_RIVALS) {
                plans.push((plan(Some(first))?, 1, 1));
            }
            plans = plans.into_iter().map(|own| (own.0.with_sieves(atoms, relations), 1, 1)).collect();
        }
        if last.is_some_and(|own| own.uses * 16 >= PATIENCE) {
            plans.iter_mut().for_each(|own| own.0.use_small_indexes(relations));
        }
        Ok(Self { plans, chosen: 0, uses: last.map_or(0, |own| own.uses), waste: (!is_refined).then_some(0) })
    }

    #[inline]
    pub fn is_wasteful(&self) -> bool {
        self.waste.is_some_and(|waste| waste > STEP * PATIENCE)
    }

    /// Starts a join on the matches in which `newest` fills the premise, and gives its plan.
    #[inline]
    pub fn start(
        &mut self,
        newest: AtomId,
        join: &mut Join,
        (relations, atoms): (&mut Relations, &Atoms),
        budget: &mut Budget,
    ) -> Result<&Plan, StopReason> {
        self.uses += 1;
        join.start_from(&self.plans[0].0, atoms, newest);
        if self.plans.len() > 1 {
            let mut best = (f32::INFINITY, 0);
            for (at, (plan, rows, steps)) in self.plans.iter().enumerate() {
                let found = relations.first_rows(plan, &join.values, atoms, budget)?;
                let cost = found as f32 * *steps as f32 / *rows as f32;
                if cost < best.0 {
                    (best, self.chosen) = ((cost, found), at);
                }
                if found <= 1 {
                    break;
                }
            }
            self.plans[self.chosen].1 += best.1 as u64;
        }
        let plan = &self.plans[self.chosen].0;
        relations.refresh(plan, atoms, budget).map(|()| plan)
    }

    /// Takes in how the join went.
    #[inline]
    pub fn end(&mut self, join: &Join) {
        self.plans[self.chosen].2 += join.work;
        self.waste = self
            .waste
            .map(|waste| (waste + join.work).saturating_sub(STEP * (WASTED_STEPS + 3 * join.matches)));
    }
}
