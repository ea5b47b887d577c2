//! The best explanations first. The usual search goes on as ever, and is ranked if it finishes. If it is
//! slow, a search for just the best takes turns with it.

use std::time::Duration;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};
use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::{GoalState, Session};
use crate::base::{Budget, Outcome};
use crate::kb::{Diagnostic, Fraction, Number, StatementId};
use crate::mus::{GroupId, Key, Known, Landmarks, Weighting};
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
    pub fn weighting(&self, program: &Program, order: Order) -> Result<Weighting, Diagnostic> {
        let statements = self.cnf.groups.values();
        let weights: Vec<_> = statements
            .iter()
            .map(|&id| if order == Order::Cost { weight(program, id) } else { Fraction::default() })
            .collect();
        // Sums are exact, in a unit that divides every weight and outweighs any size.
        let unit =
            weights.iter().fold(BigInt::one(), |unit, own| &unit * (own.clone() * unit.clone()).denom());
        let (unit, room) = (unit * (statements.len() + 1), Key::MAX / (4 * statements.len() as Key + 4));
        let key = |(own, &id): (Fraction, &StatementId)| {
            let key = (own * unit.clone()).to_integer().to_i128().filter(|key| Signed::abs(key) < room);
            let hint = "round the weights, so that from the largest digit to the smallest there are under 25";
            key.map(|key| key + 1).ok_or_else(|| {
                program.kb.error(id, "the weights have too many digits to be added exactly".into(), hint)
            })
        };
        weights.into_iter().zip(statements).map(key).collect::<Result<_, _>>().map(Weighting::Sum)
    }
}

pub(crate) struct Ranker {
    weighting: Weighting,
    known: Option<Known>,
    landmarks: Option<Landmarks>,
    may_search: bool,
    may_step: bool,
    /// The time of the usual search, and of the other.
    times: [Duration; 2],
}

impl Ranker {
    pub fn new(weighting: Weighting, may_search: bool) -> Self {
        Self {
            may_search: may_search && weighting.is_monotone(),
            may_step: true,
            weighting,
            known: None,
            landmarks: None,
            times: [Duration::ZERO; 2],
        }
    }

    pub fn aside(weighting: Weighting, may_search: bool) -> Self {
        Self { may_step: false, ..Self::new(weighting, may_search) }
    }

    pub fn knows_all(&self) -> bool {
        self.known.is_some()
    }

    /// Takes one turn, which may give the next. When it comes to know all, it starts again from the best.
    pub fn step(
        &mut self,
        session: &Session,
        inquiry: &mut GoalState,
        budget: &mut Budget,
    ) -> Result<Option<Vec<GroupId>>, Outcome> {
        let (start, [usual, best_first]) = (Instant::now(), self.times);
        let searched = inquiry.outcome.filter(|&end| {
            !(self.may_search && inquiry.traced)
                || matches!(end, Outcome::Complete | Outcome::Bound | Outcome::Skipped)
        });
        if let Some(end) = searched {
            let known = self.known.get_or_insert_with(|| Known::new(&inquiry.found, &self.weighting));
            return known
                .next(&inquiry.found, &self.weighting, budget)
                .map(Some)
                .map_err(|own| if own == Outcome::Complete { end } else { own });
        }
        if self.may_step && inquiry.outcome.is_none() && (!self.may_search || usual < HEAD_START + best_first)
        {
            inquiry.step(session, budget);
            self.times[0] += start.elapsed();
            return Ok(None);
        }
        if self.may_search { budget.check() } else { Err(Outcome::TooMany) }?;
        let landmarks = match &mut self.landmarks {
            Some(landmarks) => landmarks,
            unmade => unmade.insert(Landmarks::new(&inquiry.cnf, budget)?),
        };
        let found = landmarks.step(&inquiry.cnf, &self.weighting, budget);
        self.times[1] += start.elapsed();
        found.map_err(|end| inquiry.qualified(end))
    }
}
