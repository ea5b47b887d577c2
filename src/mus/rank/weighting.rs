//! The cost of a set of groups, by which explanations are ranked.

use crate::base::IdVec;
use crate::mus::cnf::GroupId;

/// A set's weight and then its size, packed into one number so that the size breaks ties.
pub(crate) type Cost = i128;

type WeighSet = Box<dyn Fn(&[GroupId]) -> f64>;

pub(crate) enum Weighting {
    /// A set costs the sum of the costs of its groups.
    Sum(IdVec<GroupId, Cost>),
    /// Any function that never makes a set lighter than one of its subsets.
    Any(WeighSet),
}

impl Weighting {
    /// The groups must be sorted.
    pub(in crate::mus) fn cost(&self, groups: &[GroupId]) -> Cost {
        match self {
            Self::Sum(costs) => groups.iter().map(|&group| costs[group]).sum(),
            Self::Any(weigh) => (Cost::from(ordered_bits(weigh(groups))) << 32) + groups.len() as Cost,
        }
    }

    /// Whether every set costs more than its proper subsets. If not, only a finished family can be ranked.
    pub fn is_monotone(&self) -> bool {
        match self {
            Self::Sum(costs) => costs.values().iter().all(|&cost| cost > 0),
            Self::Any(_) => true,
        }
    }
}

/// Maps floats to integers that are in the same order.
fn ordered_bits(weight: f64) -> i64 {
    // Adding zero turns -0 into 0. Negative floats are ordered against their bits, so all but their sign is flipped.
    let bits = (weight + 0.0).to_bits() as i64;
    if bits < 0 { bits ^ i64::MAX } else { bits }
}
