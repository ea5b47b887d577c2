//! The semirings whose values are numbers.

use std::ops::{Add, Mul};

use num_bigint::BigUint;

use super::interface::{Annotation, Semiring};
use super::shared_budget::SharedBudget;
use crate::base::StopReason;

/// Defines a semiring over the statements' weights. Each is absorptive: going round a cycle gains nothing, so the
/// values converge within as many rounds as the cycle has atoms.
macro_rules! weight_semiring {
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

            fn plus(&self, left: &f64, right: &f64) -> f64 {
                $plus(*left, *right)
            }

            fn times(&self, left: &f64, right: &f64) -> f64 {
                $times(*left, *right)
            }

            fn statement(&self, statement: Annotation) -> f64 {
                statement.weight.unwrap_or($one)
            }
        }
    };
}

weight_semiring!(/** The weakest link of the strongest proof. */ Fuzzy, zero: 0.0, one: 1.0, plus: f64::max, times: f64::min);
weight_semiring!(/** The least clearance that shows all of some proof. */ Clearance, zero: f64::INFINITY, one: 0.0, plus: f64::min, times: f64::max);
weight_semiring!(/** The cost of the cheapest proof. */ Tropical, zero: f64::INFINITY, one: 0.0, plus: f64::min, times: Add::add);
weight_semiring!(/** The confidence of the likeliest proof. */ Viterbi, zero: 0.0, one: 1.0, plus: f64::max, times: Mul::mul);

/// The number of proof trees. `None` is infinity.
pub(crate) struct Count<'a>(pub &'a SharedBudget<'a>);

/// The size of a count is capped, because it can double at each step, and one multiplication cannot be interrupted.
const MAX_BITS: u64 = 1 << 20;

impl Semiring for Count<'_> {
    type Value = Option<BigUint>;

    fn zero(&self) -> Self::Value {
        Some(BigUint::ZERO)
    }

    fn one(&self) -> Self::Value {
        Some(1u32.into())
    }

    fn plus(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        Some(left.as_ref()? + right.as_ref()?)
    }

    fn times(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        let (left, right) = match (left, right) {
            (Some(left), Some(right)) => (left, right),
            (Some(finite), None) | (None, Some(finite)) if *finite == BigUint::ZERO => return self.zero(),
            _ => return None,
        };
        let bits = left.bits() + right.bits();
        let charged = self.0.run(|budget| {
            if bits > MAX_BITS { Err(StopReason::TooMany) } else { budget.spend(bits as usize / 64) }
        });
        charged.is_ok().then(|| left * right)
    }

    fn statement(&self, _: Annotation) -> Self::Value {
        self.one()
    }

    fn infinity(&self) -> Option<Self::Value> {
        Some(None)
    }
}
