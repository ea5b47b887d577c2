//! The best explanations first. The usual search goes on as ever, and is ranked if it finishes. If it is
//! slow, a search for just the best takes turns with it.

use std::time::Duration;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::goal_state::GoalState;
use crate::base::{Budget, StopReason, Turn};
use crate::kb::{Diagnostic, Fraction, Number, StatementId};
use crate::mus::{Engine, GroupId, Key, Known, Landmarks, Weighting};
use crate::program::Program;

/// The usual search's time alone. It keeps ties in the same order from run to run, wherever it is quick.
const HEAD_START: Duration = Duration::from_millis(100);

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
        let (unit, room) = (unit * (statements.len() + 1), Key::MAX / (4 * statements.len() as Key + 4));
        let key = |(weight, &id): (Fraction, &StatementId)| {
            let key = (weight * unit.clone()).to_integer().to_i128().filter(|key| Signed::abs(key) < room);
            let hint = "round the weights, so that from the largest digit to the smallest there are under 25";
            key.map(|key| key + 1).ok_or_else(|| {
                program.kb.error(id, "the weights have too many digits to be added exactly".into(), hint)
            })
        };
        weights.into_iter().zip(statements).map(key).collect::<Result<_, _>>().map(Weighting::Sum)
    }
}

pub(super) struct Ranker {
    weighting: Weighting,
    /// Ranks what the usual search found, once that has ended.
    known: Option<Known>,
    /// The search for just the best, if it has started.
    landmarks: Option<Landmarks>,
    may_use_landmarks: bool,
    /// Whether it may take turns of the usual search.
    may_step: bool,
    usual_time: Duration,
    landmark_time: Duration,
}

impl Ranker {
    pub fn new(state: &GoalState, weighting: Weighting, engine: Engine) -> Self {
        Self {
            may_use_landmarks: engine == Engine::Auto
                && state.backend.has_exact_trace()
                && state.untraced.is_none()
                && weighting.is_monotone(),
            may_step: true,
            weighting,
            known: None,
            landmarks: None,
            usual_time: Duration::ZERO,
            landmark_time: Duration::ZERO,
        }
    }

    /// One that leaves the usual search alone.
    pub fn aside(state: &GoalState, weighting: Weighting) -> Self {
        Self { may_step: false, ..Self::new(state, weighting, Engine::Auto) }
    }

    pub fn knows_all(&self) -> bool {
        self.known.is_some()
    }

    /// Takes one turn, which may give the next. When it comes to know all, it starts again from the best.
    pub fn step(
        &mut self,
        state: &mut GoalState,
        budget: &mut Budget,
    ) -> Result<Turn<Vec<GroupId>>, StopReason> {
        if state.end.is_some_and(|end| end.stopped.is_none() || !self.may_use_landmarks) {
            let known = self.known.get_or_insert_with(|| Known::new(&state.found, &self.weighting));
            return Ok(known
                .next(&state.found, &self.weighting, budget)?
                .map_or(Turn::Exhausted, Turn::Found));
        }
        let start = Instant::now();
        let is_usual_turn = !self.may_use_landmarks || self.usual_time < HEAD_START + self.landmark_time;
        if self.may_step && state.end.is_none() && is_usual_turn {
            state.step(budget);
            self.usual_time += start.elapsed();
            return Ok(Turn::NotYet);
        }
        if !self.may_use_landmarks {
            return Err(StopReason::TooMany);
        }
        budget.check()?;
        let landmarks = match &mut self.landmarks {
            Some(landmarks) => landmarks,
            unmade => unmade.insert(Landmarks::new(&state.cnf, budget)?),
        };
        let turn = landmarks.step(&state.cnf, &self.weighting, budget);
        self.landmark_time += start.elapsed();
        turn
    }
}
