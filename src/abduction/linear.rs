//! Decides whether comparisons can hold together, and finds values for which they do.
//!
//! Linear ones are decided exactly, over the fractions, by Fourier-Motzkin elimination. For others, a few
//! small whole numbers are tried.

use std::collections::{BTreeMap, BTreeSet};

use num_traits::{One, Signed, Zero};

use crate::kb::{Comparison, Constants, Expression, Fraction, Number, Operator, Relation, Term, VariableId};

/// Elimination can square the number of bounds at each step.
const MOST_BOUNDS: usize = 2000;
const MOST_GUESSES: usize = 20_000;

pub(super) type Numbers = BTreeMap<VariableId, Fraction>;

pub(super) enum Solution {
    /// Values for the variables that must be numbers. Any others can be new names.
    Found(Numbers),
    Impossible,
    Unknown,
}

/// A sum of multiples of variables. The key `None` has the constant part.
#[derive(Clone, Default, PartialEq)]
struct Sum(BTreeMap<Option<VariableId>, Fraction>);

impl Sum {
    fn plus(mut self, factor: &Fraction, other: &Self) -> Self {
        for (&key, part) in &other.0 {
            let sum = self.part(key) + factor * part;
            if sum.is_zero() {
                self.0.remove(&key)
            } else {
                self.0.insert(key, sum)
            };
        }
        self
    }

    fn times(&self, factor: &Fraction) -> Self {
        Self::default().plus(factor, self)
    }

    fn part(&self, key: Option<VariableId>) -> Fraction {
        self.0.get(&key).cloned().unwrap_or_else(Fraction::zero)
    }

    fn constant(&self) -> Option<Fraction> {
        self.0.keys().all(Option::is_none).then(|| self.part(None))
    }

    /// Variables without a value count as zero.
    fn at(&self, numbers: &Numbers) -> Fraction {
        numbers
            .iter()
            .fold(self.part(None), |sum, (&variable, value)| sum + self.part(Some(variable)) * value)
    }

    fn of(expression: &Expression, constants: &Constants) -> Option<Self> {
        let leaf = |&term: &Term| match term {
            Term::Variable(variable) => Ok(Self([(Some(variable), Fraction::one())].into())),
            Term::Constant(constant) => {
                constants.number(constant).map(|own| Self::number(&own.fraction())).ok_or(())
            }
        };
        let apply = |left: Option<Self>, operator, right: Self| {
            let left = left.unwrap_or_default();
            match (operator, left.constant(), right.constant()) {
                (Operator::Add, ..) => Ok(left.plus(&Fraction::one(), &right)),
                (Operator::Subtract | Operator::Negate, ..) => Ok(left.plus(&-Fraction::one(), &right)),
                (_, Some(a), Some(b)) => Number::apply(Some(a.into()), operator, b.into())
                    .map(|own| Self::number(&own.fraction()))
                    .or(Err(())),
                (Operator::Multiply, Some(factor), _) => Ok(right.times(&factor)),
                (Operator::Multiply, _, Some(factor)) => Ok(left.times(&factor)),
                (Operator::Divide, _, Some(divisor)) if !divisor.is_zero() => {
                    Ok(left.times(&divisor.recip()))
                }
                _ => Err(()),
            }
        };
        expression.fold(leaf, apply).ok()
    }

    fn number(value: &Fraction) -> Self {
        Self([(None, Fraction::one())].into()).times(value)
    }

    /// The left side less the right.
    fn difference(test: &Comparison, constants: &Constants) -> Option<Self> {
        Some(Self::of(&test.left, constants)?.plus(&-Fraction::one(), &Self::of(&test.right, constants)?))
    }
}

/// The variable and its value, if this is a linear equation in just one.
pub(super) fn root(test: &Comparison, constants: &Constants) -> Option<(VariableId, Number)> {
    let sum = Sum::difference(test, constants).filter(|_| test.relation == Relation::Equal)?;
    let [variable] = sum.0.keys().flatten().copied().collect::<Vec<_>>()[..] else { return None };
    Some((variable, (-sum.part(None) / sum.part(Some(variable))).into()))
}

/// A sum that is at most zero, or below it if the flag is set.
type Bound = (Sum, bool);

/// Where it has the choice, it picks whole numbers that no statement has, and a different one for each variable.
pub(super) fn solve(tests: &[Comparison], constants: &Constants) -> Solution {
    let is_bare =
        |test: &Comparison| test.relation == Relation::Unequal && test.left.0.len() + test.right.0.len() == 2;
    let numeric: BTreeSet<_> =
        tests.iter().filter(|test| !is_bare(test)).flat_map(Comparison::variables).collect();
    let is_number = |term: &Term| {
        term.variable().map_or_else(
            || term.constant().and_then(|own| constants.number(own)).is_some(),
            |own| numeric.contains(&own),
        )
    };
    if tests.iter().any(|test| is_bare(test) && test.left == test.right) {
        return Solution::Impossible;
    }
    let tests: Vec<_> = tests.iter().filter(|test| !is_bare(test) || test.terms().all(is_number)).collect();
    let (mut bounds, mut nonzero, minus) = (Vec::new(), Vec::new(), -Fraction::one());
    let mut is_linear = true;
    for test in &tests {
        let Some(sum) = Sum::difference(test, constants) else {
            is_linear = false;
            continue;
        };
        match test.relation {
            Relation::Equal => bounds.extend([(sum.times(&minus), false), (sum, false)]),
            Relation::Unequal => nonzero.push(sum),
            relation @ (Relation::Less | Relation::AtMost) => bounds.push((sum, relation == Relation::Less)),
            relation => bounds.push((sum.times(&minus), relation == Relation::Greater)),
        }
    }
    let mut cases = vec![bounds];
    while let Some(bounds) = cases.pop() {
        match eliminate(bounds.clone(), &numeric, constants) {
            Solution::Impossible => {}
            Solution::Found(numbers) if is_linear => {
                match nonzero.iter().find(|sum| sum.at(&numbers).is_zero()) {
                    Some(sum) => cases.extend(
                        [sum.clone(), sum.times(&minus)].map(|side| [&bounds[..], &[(side, true)]].concat()),
                    ),
                    None => return Solution::Found(numbers),
                }
            }
            _ => return guess(&tests, &numeric, constants).map_or(Solution::Unknown, Solution::Found),
        }
    }
    Solution::Impossible
}

/// Whether a comparison holds wherever all of some others do. It says no where it cannot tell.
pub(super) fn implies(tests: &[Comparison], test: &Comparison, constants: &Constants) -> bool {
    let is_numeric = |variable| {
        tests
            .iter()
            .any(|own| own.relation != Relation::Unequal && own.variables().any(|other| other == variable))
    };
    let opposite = Comparison { relation: test.relation.opposite(), ..test.clone() };
    tests.contains(test)
        || test.variables().all(is_numeric)
            && matches!(solve(&[tests, &[opposite]].concat(), constants), Solution::Impossible)
}

fn eliminate(mut bounds: Vec<Bound>, variables: &BTreeSet<VariableId>, constants: &Constants) -> Solution {
    // For each variable: what it must be above, and what below, in terms of the later ones.
    let mut stages = Vec::new();
    for &variable in variables {
        let (mut lower, mut upper, one) =
            (Vec::new(), Vec::new(), Sum([(Some(variable), Fraction::one())].into()));
        for (sum, is_strict) in bounds.extract_if(.., |(sum, _)| sum.0.contains_key(&Some(variable))) {
            let factor = sum.part(Some(variable));
            if factor.is_positive() { &mut upper } else { &mut lower }
                .push((one.clone().plus(&-factor.recip(), &sum), is_strict));
        }
        if bounds.len() + lower.len() * upper.len() > MOST_BOUNDS {
            return Solution::Unknown;
        }
        for (low, high) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
            bounds.push((low.0.clone().plus(&-Fraction::one(), &high.0), low.1 || high.1));
        }
        stages.push((variable, lower, upper));
    }
    if bounds
        .iter()
        .any(|(sum, is_strict)| sum.part(None).is_positive() || *is_strict && sum.part(None).is_zero())
    {
        return Solution::Impossible;
    }
    let mut numbers = Numbers::new();
    for (variable, lower, upper) in stages.into_iter().rev() {
        let ends = |bounds: &[Bound]| {
            bounds.iter().map(|(sum, _)| Number::from(sum.at(&numbers))).collect::<Vec<_>>()
        };
        let (low, high) = (ends(&lower).into_iter().max(), ends(&upper).into_iter().min());
        let is_new = |value: &Fraction| {
            let known = constants.find(&Number::from(value.clone()).to_string());
            known.is_none_or(|own| !constants.is_stated(own)) && numbers.values().all(|other| other != value)
        };
        let value = between(low.map(|own| own.fraction()), high.map(|own| own.fraction()), &is_new);
        numbers.insert(variable, value);
    }
    Solution::Found(numbers)
}

fn whole(number: usize) -> Fraction {
    Fraction::from_integer(number.into())
}

/// A plain value strictly between two ends, or the ends themselves if they are one.
fn between(low: Option<Fraction>, high: Option<Fraction>, is_new: &dyn Fn(&Fraction) -> bool) -> Fraction {
    let is_inside = |value: &Fraction| {
        low.iter().all(|low| (value - low).is_positive())
            && high.iter().all(|high| (high - value).is_positive())
    };
    let step = |at: usize| match (&low, &high) {
        (None, Some(high)) => high.ceil() - whole(at),
        (low, _) => low.as_ref().map_or_else(Fraction::zero, Fraction::floor) + whole(at),
    };
    let part = |at: usize| match (&low, &high) {
        (Some(low), Some(high)) => low + (high - low) / whole(1 << at),
        _ => step(200) + whole(1 << at).recip(),
    };
    (1..200).map(step).take_while(is_inside).chain((1..20).map(part)).find(is_new).unwrap_or_else(|| part(1))
}

fn guess(tests: &[&Comparison], variables: &BTreeSet<VariableId>, constants: &Constants) -> Option<Numbers> {
    let range = (MOST_GUESSES as f64).powf(1.0 / variables.len().max(1) as f64) as usize;
    let value = |at: usize| if at % 4 == 3 { -whole(at / 4 + 1) } else { whole(at - at / 4) };
    let holds = |test: &Comparison, numbers: &Numbers| {
        let leaf = |term: &Term| match *term {
            Term::Variable(variable) => Ok(numbers[&variable].clone().into()),
            Term::Constant(constant) => constants.number(constant).ok_or(crate::kb::Undefined::NotANumber),
        };
        let sides = test
            .left
            .fold(leaf, Number::apply)
            .and_then(|left| Ok(left.cmp(&test.right.fold(leaf, Number::apply)?)));
        sides.is_ok_and(|order| test.relation.accepts(order))
    };
    let numbers = |mut at: usize| -> Numbers {
        let digit = |&variable: &VariableId| {
            let digit = at % range;
            at /= range;
            (variable, value(digit))
        };
        variables.iter().map(digit).collect()
    };
    (0..range.pow(variables.len() as u32))
        .map(numbers)
        .find(|numbers| tests.iter().all(|test| holds(test, numbers)))
}
