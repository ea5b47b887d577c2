//! Provenance polynomials in the statements: `how`, and `trio`, in which a statement times itself is itself.
//!
//! Three truncations of them are semirings in their own right, and so are exact as far as they go:
//!
//! - The first terms of `how`, by degree and then in source order. No later term of a factor can make an earlier
//!   term of a product.
//! - The terms of degree at most k, which is the k-saturation of Bourgaux et al.
//! - The divisors of a given monomial.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::rc::Rc;

use num_bigint::BigUint;

use super::fixpoint::{Equations, Update};
use super::interface::{Annotation, Semiring};
use super::numeric::Count;
use super::shared_budget::SharedBudget;
use crate::base::Completeness;
use crate::mus::{Circuit, ClauseId, GroupId};

/// A witness is cut off after this many steps.
const MAX_WITNESS_LEN: usize = 300;

/// A term of a polynomial.
#[derive(Clone)]
pub(crate) struct Monomial {
    /// Sorted. A power repeats the group.
    pub groups: Vec<GroupId>,
    /// The number of proof trees that use just these. `None` is infinity.
    pub coefficient: Option<BigUint>,
    /// One such tree, in pre-order. It is kept only for the divisors of a given monomial.
    pub witness: Vec<ClauseId>,
}

impl Monomial {
    /// With the coefficient one.
    pub fn new(groups: Vec<GroupId>) -> Self {
        Self { groups, coefficient: Some(1u32.into()), witness: Vec::new() }
    }

    fn bytes(&self) -> usize {
        120 + 4 * (self.groups.len() + self.witness.len())
    }
}

/// The key of the order of terms: by degree, and then lexicographic.
fn graded(groups: &[GroupId]) -> (usize, &[GroupId]) {
    (groups.len(), groups)
}

/// Whether one sorted multiset of groups lies within another.
fn divides(divisor: &[GroupId], mut multiple: &[GroupId]) -> bool {
    divisor.iter().all(|group| {
        if multiple.first() != Some(group) {
            multiple = &multiple[multiple.partition_point(|other| other < group)..];
        }
        multiple.split_off_first() == Some(group)
    })
}

/// Terms in [`graded`] order. While it lives, it counts towards the memory in use.
pub(crate) struct Polynomial {
    terms: Vec<Monomial>,
    bytes: usize,
    bytes_in_use: Rc<Cell<usize>>,
}

impl Drop for Polynomial {
    fn drop(&mut self) {
        self.bytes_in_use.set(self.bytes_in_use.get() - self.bytes);
    }
}

/// Witnesses do not count.
impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(left, right): (&Monomial, &Monomial)| {
            left.groups == right.groups && left.coefficient == right.coefficient
        };
        self.terms.len() == other.terms.len() && self.terms.iter().zip(&other.terms).all(is_same)
    }
}

/// A semiring of polynomials.
pub(crate) struct Polynomials<'a> {
    has_powers: bool,
    max_terms: usize,
    max_degree: usize,
    divisors_of: Option<&'a [GroupId]>,
    budget: &'a SharedBudget<'a>,
    /// The memory of all its polynomials that are alive.
    bytes_in_use: Rc<Cell<usize>>,
}

impl<'a> Polynomials<'a> {
    pub fn trio(budget: &'a SharedBudget<'a>) -> Self {
        Self {
            has_powers: false,
            max_terms: usize::MAX,
            max_degree: usize::MAX,
            divisors_of: None,
            budget,
            bytes_in_use: Rc::default(),
        }
    }

    /// The first terms of how-provenance, which may have infinitely many.
    pub fn how(max_terms: usize, budget: &'a SharedBudget<'a>) -> Self {
        Self { has_powers: true, max_terms, ..Self::trio(budget) }
    }

    pub fn up_to_degree(self, max_degree: usize) -> Self {
        Self { max_degree, ..self }
    }

    /// Keeps all divisors of a monomial, each with a witness, and no other terms. Its groups must be sorted.
    pub fn dividing(self, monomial: &'a [GroupId]) -> Self {
        Self { max_terms: usize::MAX, divisors_of: Some(monomial), ..self }
    }

    /// The terms of each output of a circuit.
    pub fn evaluate(&self, circuit: &Circuit) -> Result<Vec<Vec<Monomial>>, Completeness> {
        let label = &|clause: ClauseId| {
            let mut term = Monomial::new(circuit.clauses[clause].group.into_iter().collect());
            if self.divisors_of.is_some() {
                term.witness.push(clause);
            }
            self.single_term(term)
        };
        let accelerate = &|update: Update<_>| self.mark_infinite_coefficients(update);
        let values = Equations { circuit, semiring: self, label, accelerate, budget: self.budget }.solve()?;
        Ok(values.iter().map(|value| value.terms.clone()).collect())
    }

    /// A tree that goes round a cycle without changing its monomial can go round any number of times. Without powers,
    /// every lap is of that kind. With them, at most one lap for each degree is not. So a coefficient that still grows
    /// after that many laps is infinite.
    fn mark_infinite_coefficients(
        &self,
        Update { old, new, laps }: Update<Rc<Polynomial>>,
    ) -> Rc<Polynomial> {
        if laps == 0 {
            return new;
        }
        let has_grown = |term: &Monomial| match old
            .terms
            .binary_search_by(|other| graded(&other.groups).cmp(&graded(&term.groups)))
        {
            Ok(index) => old.terms[index].coefficient != term.coefficient,
            Err(_) => true,
        };
        let mut terms = new.terms.clone();
        for term in &mut terms {
            if (!self.has_powers || laps > term.groups.len()) && has_grown(term) {
                term.coefficient = None;
            }
        }
        self.polynomial(terms)
    }

    /// Whether a monomial survives the truncations by degree and by divisors.
    fn keeps(&self, groups: &[GroupId]) -> bool {
        groups.len() <= self.max_degree && self.divisors_of.is_none_or(|multiple| divides(groups, multiple))
    }

    fn polynomial(&self, terms: Vec<Monomial>) -> Rc<Polynomial> {
        let bytes = terms.iter().map(Monomial::bytes).sum();
        self.bytes_in_use.set(self.bytes_in_use.get() + bytes);
        // The budget remembers a stop.
        self.budget.charge(bytes / 64, self.bytes_in_use.get()).ok();
        Rc::new(Polynomial { terms, bytes, bytes_in_use: Rc::clone(&self.bytes_in_use) })
    }

    fn single_term(&self, term: Monomial) -> Rc<Polynomial> {
        self.polynomial(if self.keeps(&term.groups) { vec![term] } else { Vec::new() })
    }

    /// Adds a term to one with the same groups, and keeps the shorter witness.
    fn add_like_term(&self, sum: &mut Monomial, term: &Monomial) {
        sum.coefficient = Count(self.budget).plus(&sum.coefficient, &term.coefficient);
        if term.witness.len() < sum.witness.len() {
            sum.witness.clone_from(&term.witness);
        }
    }

    fn multiply_groups(&self, left: &Monomial, right: &Monomial) -> Vec<GroupId> {
        let mut groups = [&left.groups[..], &right.groups].concat();
        // The stable sort merges two sorted runs in linear time.
        groups.sort();
        if !self.has_powers {
            groups.dedup();
        }
        groups
    }
}

impl Semiring for Polynomials<'_> {
    type Value = Rc<Polynomial>;

    fn zero(&self) -> Self::Value {
        self.polynomial(Vec::new())
    }

    fn one(&self) -> Self::Value {
        self.polynomial(vec![Monomial::new(Vec::new())])
    }

    fn plus(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        let mut left = left.terms.iter().peekable();
        let mut right = right.terms.iter().peekable();
        let mut terms = Vec::<Monomial>::new();
        loop {
            let is_first = |term: &&Monomial| {
                right.peek().is_none_or(|other| graded(&term.groups) <= graded(&other.groups))
            };
            let Some(term) = left.next_if(is_first).or_else(|| right.next()) else { break };
            if let Some(last) = terms.last_mut().filter(|last| last.groups == term.groups) {
                self.add_like_term(last, term);
            } else if terms.len() < self.max_terms {
                terms.push(term.clone());
            } else {
                break;
            }
        }
        self.polynomial(terms)
    }

    fn times(&self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        // Each term's groups are in its key, after their number, until the end.
        let mut terms = BTreeMap::<(usize, Vec<GroupId>), Monomial>::new();
        let bytes_of = |term: &Monomial, degree: usize| term.bytes() + size_of::<GroupId>() * degree;
        let mut bytes_in_use = self.bytes_in_use.get();
        for left in &left.terms {
            for right in &right.terms {
                let groups = self.multiply_groups(left, right);
                let degree = groups.len();
                let is_past_last_term = terms.len() == self.max_terms
                    && terms.last_key_value().is_some_and(|((_, last), _)| graded(&groups) > graded(last));
                if is_past_last_term || self.budget.charge(1 + degree / 8, bytes_in_use).is_err() {
                    break;
                }
                if !self.keeps(&groups) {
                    continue;
                }
                let term = Monomial {
                    groups: Vec::new(),
                    coefficient: Count(self.budget).times(&left.coefficient, &right.coefficient),
                    witness: left
                        .witness
                        .iter()
                        .chain(&right.witness)
                        .copied()
                        .take(MAX_WITNESS_LEN)
                        .collect(),
                };
                match terms.entry((degree, groups)) {
                    Entry::Occupied(sum) => self.add_like_term(sum.into_mut(), &term),
                    Entry::Vacant(entry) => bytes_in_use += bytes_of(entry.insert(term), degree),
                }
                if terms.len() > self.max_terms
                    && let Some(((degree, _), dropped)) = terms.pop_last()
                {
                    bytes_in_use = bytes_in_use.saturating_sub(bytes_of(&dropped, degree));
                }
            }
        }
        self.polynomial(terms.into_iter().map(|((_, groups), term)| Monomial { groups, ..term }).collect())
    }

    fn statement(&self, statement: Annotation) -> Self::Value {
        self.single_term(Monomial::new(vec![statement.group]))
    }
}
