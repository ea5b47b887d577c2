//! The semirings whose values are numbers.

use num_bigint::BigUint;

use super::{Annotation, Meter, Semiring};
use crate::base::StopReason;

/// A semiring over the statements' weights. In each of these, going round a cycle gains nothing, so the
/// values settle within as many rounds as the cycle has atoms.
macro_rules! over_weights {
    ($(#[$doc:meta])* $name:ident, zero: $zero:expr, one: $one:expr, plus: $plus:expr, times: $times:expr) => {
        $(#[$doc])*
        pub(crate) struct $name;

        impl Semiring for $name {
            type Value = f64;

            fn zero(&self) -> f64 {
                $zero
            }

            fn one(&self) -> f64 {
                $one
            }

            fn plus(&self, a: &f64, b: &f64) -> f64 {
                $plus(*a, *b)
            }

            fn times(&self, a: &f64, b: &f64) -> f64 {
                $times(*a, *b)
            }

            fn statement(&self, statement: Annotation) -> f64 {
                statement.weight.unwrap_or($one)
            }
        }
    };
}

over_weights!(/** The weakest link of the strongest proof. */ Fuzzy, zero: 0.0, one: 1.0, plus: f64::max, times: f64::min);
over_weights!(/** The least clearance that shows all of some proof. */ Clearance, zero: f64::INFINITY, one: 0.0, plus: f64::min, times: f64::max);
over_weights!(/** The cost of the cheapest proof. */ Tropical, zero: f64::INFINITY, one: 0.0, plus: f64::min, times: std::ops::Add::add);
over_weights!(/** The confidence of the likeliest proof. */ Viterbi, zero: 0.0, one: 1.0, plus: f64::max, times: std::ops::Mul::mul);

/// The number of proof trees. `None` is infinity.
pub(crate) struct Count<'a>(pub &'a Meter<'a>);

/// A count can double its length at each step, and one product of longer numbers could not be stopped in time.
const MOST_BITS: u64 = 1 << 20;

impl Semiring for Count<'_> {
    type Value = Option<BigUint>;

    fn zero(&self) -> Self::Value {
        Some(BigUint::ZERO)
    }

    fn one(&self) -> Self::Value {
        Some(1u32.into())
    }

    fn plus(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        Some(a.as_ref()? + b.as_ref()?)
    }

    fn times(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let (Some(a), Some(b)) = (a, b) else {
            return [a, b].contains(&&self.zero()).then_some(BigUint::ZERO);
        };
        let bits = a.bits() + b.bits();
        let is_allowed = self.0.run(|budget| {
            if bits > MOST_BITS { Err(StopReason::TooMany) } else { budget.spend(bits as usize / 64) }
        });
        is_allowed.map(|()| a * b)
    }

    fn statement(&self, _: Annotation) -> Self::Value {
        self.one()
    }

    fn infinity(&self) -> Option<Self::Value> {
        Some(None)
    }
}
