//! The best explanations first. The usual search goes on as ever, and is ranked if it finishes. If it is
//! slow, a search for just the best takes turns with it.

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use serde::{Deserialize, Serialize};

use super::goal_state::GoalState;
use crate::base::{Budget, StopReason, Turn};
use crate::kb::{Diagnostic, Fraction, Number, StatementId};
use crate::mus::{BestFirst, BranchAndBound, Cost, Engine, GroupId, Scheduler, Share, Weighting};
use crate::program::Program;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Order {
    /// The fewest statements
    Size,
    /// The least sum of weights, and then the fewest statements
    #[default]
    Cost,
}

fn weight(program: &Program, statement: StatementId) -> Fraction {
    program.kb.weight(statement).and_then(Number::read).unwrap_or(Number::Small(0)).fraction()
}

pub(crate) fn cost(program: &Program, statements: impl Iterator<Item = StatementId>) -> Number {
    statements
        .filter(|&id| program.kb.weight(id).is_some())
        .map(|id| weight(program, id))
        .sum::<Fraction>()
        .into()
}

impl GoalState {
    pub fn weighting(&self, order: Order) -> Result<Weighting, Diagnostic> {
        let program = self.program();
        let statements = self.cnf.groups.values();
        let weights: Vec<_> = statements
            .iter()
            .map(|&id| if order == Order::Cost { weight(program, id) } else { Fraction::default() })
            .collect();
        // Sums are exact, in a unit that divides every weight and outweighs any size.
        let unit = weights
            .iter()
            .fold(BigInt::one(), |unit, weight| &unit * (weight.clone() * unit.clone()).denom());
        let unit = unit * (statements.len() + 1);
        let max_cost = Cost::MAX / (4 * statements.len() as Cost + 4);
        let group_cost = |(weight, &id): (Fraction, &StatementId)| {
            let cost =
                (weight * unit.clone()).to_integer().to_i128().filter(|cost| Signed::abs(cost) < max_cost);
            let hint = "round the weights, so that from the largest digit to the smallest there are under 25";
            cost.map(|cost| cost + 1).ok_or_else(|| {
                program.kb.error(id, "the weights have too many digits to be added exactly".into(), hint)
            })
        };
        weights.into_iter().zip(statements).map(group_cost).collect::<Result<_, _>>().map(Weighting::Sum)
    }
}

pub(super) struct Ranker {
    weighting: Weighting,
    /// Ranks what the usual search found, once that has ended.
    best_first: Option<BestFirst>,
    /// The search for just the best, if it has started.
    branch_and_bound: Option<BranchAndBound>,
    may_branch: bool,
    /// Whether it may take turns of the usual search.
    may_step: bool,
    /// The usual search is the primary method.
    scheduler: Scheduler,
}

impl Ranker {
    pub fn new(state: &GoalState, weighting: Weighting, engine: Engine) -> Self {
        Self {
            may_branch: engine == Engine::Auto
                && state.backend.has_exact_trace()
                && state.untraced.is_none()
                && weighting.is_monotone(),
            may_step: true,
            weighting,
            best_first: None,
            branch_and_bound: None,
            scheduler: Scheduler::default(),
        }
    }

    /// One that leaves the usual search alone.
    pub fn without_stepping(state: &GoalState, weighting: Weighting) -> Self {
        Self { may_step: false, ..Self::new(state, weighting, Engine::Auto) }
    }

    pub fn knows_all(&self) -> bool {
        self.best_first.is_some()
    }

    /// Takes one turn, which may give the next. When it comes to know all, it starts again from the best.
    pub fn step(
        &mut self,
        state: &mut GoalState,
        budget: &mut Budget,
    ) -> Result<Turn<Vec<GroupId>>, StopReason> {
        if state.end.is_some_and(|end| end.stopped.is_none() || !self.may_branch) {
            let best_first =
                self.best_first.get_or_insert_with(|| BestFirst::new(&state.found, &self.weighting));
            return Ok(best_first
                .next(&state.found, &self.weighting, budget)?
                .map_or(Turn::Exhausted, Turn::Found));
        }
        let share = Share { head_start: budget.thresholds.enumeration_head_start, ratio: 1 };
        let is_usual_turn = !self.may_branch || self.scheduler.is_primary_due(share);
        if self.may_step && state.end.is_none() && is_usual_turn {
            self.scheduler.run_primary(|| state.step(budget));
            return Ok(Turn::NotYet);
        }
        if !self.may_branch {
            return Err(StopReason::TooMany);
        }
        budget.check()?;
        self.scheduler.run_secondary(|| {
            let search = match &mut self.branch_and_bound {
                Some(search) => search,
                unmade => unmade.insert(BranchAndBound::new(&state.cnf, budget)?),
            };
            search.step(&state.cnf, &self.weighting, budget)
        })
    }
}
