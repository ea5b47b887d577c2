//! Exact numbers: fractions of any size. So no sum overflows, and no quotient is rounded.

use std::cmp::Ordering;
use std::fmt;

use num_bigint::BigInt;
use num_rational::Ratio;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::Operator;

pub(crate) type Fraction = Ratio<BigInt>;

/// A whole number that fits is always `Small`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Number {
    Small(i64),
    Large(Box<Fraction>),
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Undefined {
    DivisionByZero,
    NotANumber,
    /// There is a value, but it has over [`Number::MOST_DIGITS`] digits.
    TooLong,
}

impl Number {
    pub const MOST_DIGITS: u64 = 10_000;

    /// Reads a constant as [`Number`] prints it: `-12`, `0.5` or `1/3`.
    pub fn read(text: &str) -> Option<Self> {
        if !text.starts_with(|first: char| first == '-' || first.is_ascii_digit()) {
            return None;
        }
        if let Ok(small) = text.parse() {
            return Some(Self::Small(small));
        }
        let (above, below) = match (text.split_once('/'), text.split_once('.')) {
            (Some((above, below)), _) => {
                (above.parse().ok()?, below.parse().ok().filter(|below: &BigInt| !below.is_zero())?)
            }
            (_, Some((whole, part))) => {
                ([whole, part].concat().parse().ok()?, BigInt::from(10).pow(part.len() as u32))
            }
            _ => (text.parse().ok()?, BigInt::one()),
        };
        Some(Fraction::new(above, below).into())
    }

    pub fn fraction(&self) -> Fraction {
        match self {
            Self::Small(small) => Fraction::from_integer((*small).into()),
            Self::Large(large) => (**large).clone(),
        }
    }

    /// A negation has no left operand.
    pub fn apply(left: Option<Self>, operator: Operator, right: Self) -> Result<Self, Undefined> {
        let left = left.unwrap_or(Self::Small(0));
        let divides = operator.rank() == Operator::Divide.rank() && operator != Operator::Multiply;
        if divides && right == Self::Small(0) {
            return Err(Undefined::DivisionByZero);
        }
        if let (&Self::Small(a), &Self::Small(b)) = (&left, &right) {
            let small = match operator {
                Operator::Add => a.checked_add(b),
                Operator::Subtract | Operator::Negate => a.checked_sub(b),
                Operator::Multiply => a.checked_mul(b),
                _ if b < 0 => None,
                Operator::Divide => (a % b == 0).then(|| a / b),
                Operator::Quotient => Some(a.div_euclid(b)),
                Operator::Remainder => Some(a.rem_euclid(b)),
                Operator::Truncate => Some(a / b),
                Operator::Rest => Some(a % b),
            };
            if let Some(small) = small {
                return Ok(Self::Small(small));
            }
        }
        let (a, b) = (left.fraction(), right.fraction());
        // The library reduces every result, which on long whole numbers takes far more time than the sum.
        let whole = |work: fn(&BigInt, &BigInt) -> BigInt| {
            (a.is_integer() && b.is_integer()).then(|| Fraction::from_integer(work(a.numer(), b.numer())))
        };
        let result = match operator {
            Operator::Add => whole(|a, b| a + b).unwrap_or_else(|| a + b),
            Operator::Subtract | Operator::Negate => whole(|a, b| a - b).unwrap_or_else(|| a - b),
            Operator::Multiply => whole(|a, b| a * b).unwrap_or_else(|| a * b),
            Operator::Divide => a / b,
            Operator::Truncate => whole(|a, b| a / b).unwrap_or_else(|| a / b),
            Operator::Rest => a.clone() - (a / b.clone()).trunc() * b,
            Operator::Quotient => (a / b).floor(),
            Operator::Remainder => a.clone() - (a / b.clone()).floor() * b,
        };
        let is_too_long = result.numer().bits().max(result.denom().bits()) > Self::MOST_DIGITS * 3322 / 1000;
        if is_too_long { Err(Undefined::TooLong) } else { Ok(result.into()) }
    }
}

impl From<Fraction> for Number {
    fn from(fraction: Fraction) -> Self {
        let small = fraction.numer().to_i64().filter(|_| fraction.is_integer());
        small.map_or_else(|| Self::Large(Box::new(fraction)), Self::Small)
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Self::Small(a), Self::Small(b)) = (self, other) {
            return a.cmp(b);
        }
        // The library's own comparison recurses once for each term of a continued fraction.
        let (a, b) = (self.fraction(), other.fraction());
        (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// As a decimal where that ends, and else as a fraction in lowest terms.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (above, below) = match self {
            Self::Small(small) => return write!(f, "{small}"),
            Self::Large(large) => (large.numer(), large.denom()),
        };
        // If any power of ten is a multiple of the denominator, this one is.
        let places = below.bits() as usize - 1;
        let scaled = above.abs() * BigInt::from(10).pow(places as u32);
        if !(&scaled % below).is_zero() {
            return write!(f, "{above}/{below}");
        }
        let digits = (scaled / below).to_string();
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, part) = digits.split_at(digits.len() - places);
        let (sign, point) = (if above.is_negative() { "-" } else { "" }, if places == 0 { "" } else { "." });
        write!(f, "{sign}{whole}{point}{}", part.trim_end_matches('0'))
    }
}
