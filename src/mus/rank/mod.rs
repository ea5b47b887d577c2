//! Explanations from the lightest up, by any weighting that never makes a set lighter than its subsets.

mod known;
mod landmarks;

pub(crate) use known::Known;
pub(crate) use landmarks::Landmarks;

use super::GroupId;
use crate::base::IdVec;

/// A weight and then a size, as one number.
pub(crate) type Key = i128;

type Weigh = Box<dyn Fn(&[GroupId]) -> f64>;

pub(crate) enum Weighting {
    /// Each group's key, which are added.
    Sum(IdVec<GroupId, Key>),
    Any(Weigh),
}

impl Weighting {
    /// The groups must be sorted.
    fn key(&self, groups: &[GroupId]) -> Key {
        match self {
            Self::Sum(keys) => groups.iter().map(|&group| keys[group]).sum(),
            Self::Any(weigh) => {
                // With all but the sign flipped in a negative one, floats are ordered as their bits are.
                let bits = (weigh(groups) + 0.0).to_bits() as i64;
                (Key::from(if bits < 0 { bits ^ i64::MAX } else { bits }) << 32) + groups.len() as Key
            }
        }
    }

    /// A negative weight makes a set lighter than a subset. Then only a finished family can be ranked.
    pub fn is_monotone(&self) -> bool {
        !matches!(self, Self::Sum(keys) if keys.values().iter().any(|&key| key <= 0))
    }
}
