//! Polynomials in the statements: `how`, and `trio`, in which a statement times itself is itself.
//!
//! Three ways of cutting them short are semirings in their own right, and so are exact as far as they go.
//! One keeps the first terms of `how`, by degree and then in source order: no later term of a factor can make
//! an earlier term of a product. One keeps the terms of at most k variables, which is the k-saturation of
//! Bourgaux et al. And one keeps the divisors of a given monomial, which narrows that to its own variables.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;

use num_bigint::BigUint;

use super::{Annotation, Count, Meter, Semiring, evaluate_labelled};
use crate::base::Completeness;
use crate::mus::{Circuit, ClauseId, GroupId};

/// A proof tree is kept up to this many steps.
const LONGEST_WITNESS: usize = 300;

#[derive(Clone)]
pub(crate) struct Monomial {
    /// Sorted. A power repeats the group.
    pub groups: Vec<GroupId>,
    /// The number of proof trees that use just these. `None` is infinity.
    pub coefficient: Option<BigUint>,
    /// Where one monomial is asked about: one such tree, each clause before those of its premises.
    pub witness: Vec<ClauseId>,
}

impl Monomial {
    pub fn once(groups: Vec<GroupId>) -> Self {
        Self { groups, coefficient: Some(1u32.into()), witness: Vec::new() }
    }
}

/// Terms in order. While it lives, it counts towards the memory in use.
pub(crate) struct Polynomial {
    terms: Vec<Monomial>,
    bytes: usize,
    in_use: Rc<Cell<usize>>,
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        self.in_use.set(self.in_use.get() - self.bytes);
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.terms.len() == other.terms.len()
            && self
                .terms
                .iter()
                .zip(&other.terms)
                .all(|(a, b)| a.groups == b.groups && a.coefficient == b.coefficient)
    }
}

pub(crate) struct Polynomials<'a> {
    has_powers: bool,
    most: usize,
    largest: usize,
    divisors_of: Option<&'a [GroupId]>,
    meter: &'a Meter<'a>,
    in_use: Rc<Cell<usize>>,
}

fn bytes_of(term: &Monomial) -> usize {
    120 + 4 * (term.groups.len() + term.witness.len())
}

impl<'a> Polynomials<'a> {
    pub fn trio(meter: &'a Meter<'a>) -> Self {
        Self {
            has_powers: false,
            most: usize::MAX,
            largest: usize::MAX,
            divisors_of: None,
            meter,
            in_use: Rc::default(),
        }
    }

    /// The first `most` terms.
    pub fn how(most: usize, meter: &'a Meter<'a>) -> Self {
        Self { has_powers: true, most, ..Self::trio(meter) }
    }

    /// Only the terms with at most this many variables.
    pub fn up_to(self, largest: usize) -> Self {
        Self { largest, ..self }
    }

    /// Only the divisors of a monomial, whose groups must be sorted.
    pub fn within(self, monomial: &'a [GroupId]) -> Self {
        Self { most: usize::MAX, divisors_of: Some(monomial), ..self }
    }

    /// The terms of each wanted variable.
    pub fn of(&self, circuit: &Circuit) -> Result<Vec<Vec<Monomial>>, Completeness> {
        let label = |clause: ClauseId| {
            let witness = self.divisors_of.iter().map(|_| clause).collect();
            let term =
                Monomial { witness, ..Monomial::once(circuit.clauses[clause].group.into_iter().collect()) };
            self.polynomial(self.is_kept(&term.groups).then_some(term).into_iter().collect())
        };
        let values = evaluate_labelled(
            circuit,
            self,
            &label,
            &|old, new, laps| self.leap(old, new, laps),
            self.meter,
        )?;
        Ok(values.iter().map(|value| value.terms.clone()).collect())
    }

    /// A tree that goes round a cycle without changing its monomial can go round any number of times. Without
    /// powers, every lap is such a one. With them, all are but one for each variable. So a coefficient that
    /// still grows after that many laps is infinite.
    fn leap(&self, old: &Polynomial, new: Rc<Polynomial>, laps: usize) -> Rc<Polynomial> {
        if laps == 0 {
            return new;
        }
        let term = |term: &Monomial| {
            let before = old
                .terms
                .binary_search_by(|own| rank(&own.groups).cmp(&rank(&term.groups)))
                .ok()
                .map(|at| &old.terms[at]);
            let is_endless = (!self.has_powers || laps > term.groups.len())
                && before.is_none_or(|own| own.coefficient != term.coefficient);
            Monomial { coefficient: term.coefficient.clone().filter(|_| !is_endless), ..term.clone() }
        };
        self.polynomial(new.terms.iter().map(term).collect())
    }

    fn is_kept(&self, groups: &[GroupId]) -> bool {
        groups.len() <= self.largest
            && self.divisors_of.is_none_or(|whole| {
                let mut rest = whole;
                groups.iter().all(|group| {
                    rest = if rest.first() == Some(group) {
                        rest
                    } else {
                        &rest[rest.partition_point(|own| own < group)..]
                    };
                    rest.split_off_first() == Some(group)
                })
            })
    }

    fn polynomial(&self, terms: Vec<Monomial>) -> Rc<Polynomial> {
        let bytes = terms.iter().map(bytes_of).sum();
        self.in_use.set(self.in_use.get() + bytes);
        self.meter.run(|budget| budget.hold(self.in_use.get()).and_then(|()| budget.spend(bytes / 64)));
        Rc::new(Polynomial { terms, bytes, in_use: Rc::clone(&self.in_use) })
    }

    /// Adds a term to a sum, and keeps the smaller of two witnesses.
    fn absorb(&self, known: &mut Monomial, term: &Monomial) {
        known.coefficient = Count(self.meter).plus(&known.coefficient, &term.coefficient);
        if term.witness.len() < known.witness.len() {
            known.witness.clone_from(&term.witness);
        }
    }
}

fn rank(groups: &[GroupId]) -> (usize, &[GroupId]) {
    (groups.len(), groups)
}

impl Semiring for Polynomials<'_> {
    type Value = Rc<Polynomial>;

    fn zero(&self) -> Self::Value {
        self.polynomial(Vec::new())
    }

    fn one(&self) -> Self::Value {
        self.polynomial(vec![Monomial::once(Vec::new())])
    }

    fn plus(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let (mut a, mut b, mut terms) = (&a.terms[..], &b.terms[..], Vec::<Monomial>::new());
        loop {
            let is_a =
                b.first().is_none_or(|b| a.first().is_some_and(|a| rank(&a.groups) <= rank(&b.groups)));
            let Some(term) = if is_a { &mut a } else { &mut b }.split_off_first() else { break };
            if let Some(known) = terms.last_mut().filter(|known| known.groups == term.groups) {
                self.absorb(known, term);
            } else if terms.len() < self.most {
                terms.push(term.clone());
            } else {
                break;
            }
        }
        self.polynomial(terms)
    }

    fn times(&self, a: &Self::Value, b: &Self::Value) -> Self::Value {
        let (mut terms, mut bytes) = (BTreeMap::<(usize, Vec<GroupId>), Monomial>::new(), self.in_use.get());
        for x in &a.terms {
            for y in &b.terms {
                let mut groups = [&x.groups[..], &y.groups].concat();
                groups.sort();
                if !self.has_powers {
                    groups.dedup();
                }
                let is_late = terms.len() == self.most
                    && terms.last_key_value().is_some_and(|(last, _)| rank(&groups) > rank(&last.1));
                if is_late
                    || self
                        .meter
                        .run(|budget| budget.hold(bytes).and_then(|()| budget.spend(1 + groups.len() / 8)))
                        .is_none()
                {
                    break;
                } else if !self.is_kept(&groups) {
                    continue;
                }
                let witness = x.witness.iter().chain(&y.witness).copied().take(LONGEST_WITNESS).collect();
                let term = Monomial {
                    groups: Vec::new(),
                    coefficient: Count(self.meter).times(&x.coefficient, &y.coefficient),
                    witness,
                };
                terms
                    .entry((groups.len(), groups))
                    .and_modify(|known| self.absorb(known, &term))
                    .or_insert_with_key(|(degree, _)| {
                        bytes += bytes_of(&term) + 4 * degree;
                        term
                    });
                if terms.len() > self.most {
                    terms.pop_last().inspect(|((degree, _), last)| {
                        bytes = bytes.saturating_sub(bytes_of(last) + 4 * degree)
                    });
                }
            }
        }
        self.polynomial(terms.into_iter().map(|((_, groups), term)| Monomial { groups, ..term }).collect())
    }

    fn statement(&self, statement: Annotation) -> Self::Value {
        self.polynomial(
            self.is_kept(&[statement.group])
                .then(|| Monomial::once(vec![statement.group]))
                .into_iter()
                .collect(),
        )
    }
}
