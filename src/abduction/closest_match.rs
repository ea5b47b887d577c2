//! Finds the values under which a rule's body comes closest to holding, by branch and bound.
//!
//! Each atom is matched with each fact in turn, and is then counted as missing. That count only grows along a
//! branch, so a branch is cut once it cannot beat the best match so far.

use std::cmp::Reverse;

use super::background::BackgroundTheory;
use super::finding::Finding;
use crate::base::{Budget, Id, StopReason};
use crate::graph::{AtomId, Values};
use crate::kb::{Atom, Comparison, Literal, Rule, VariableId};

/// After this many partial matches, the best so far will do.
const MAX_PARTIAL_MATCHES: usize = 3000;
/// With more atoms that have unbound variables, none is matched. This bounds the recursion.
const MAX_OPEN_ATOMS: usize = 40;

/// How far a match is from holding. Missing atoms count first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    missing_atoms: usize,
    false_conditions: usize,
}

impl Distance {
    const INFINITE: Self = Self { missing_atoms: usize::MAX, false_conditions: 0 };
}

/// Matches the body of one rule against what holds.
pub(super) struct Matcher<'a, 'theory> {
    pub background: &'a mut BackgroundTheory<'theory>,
    rule: &'a Rule,
    budget: &'a mut Budget,
    partial_matches: usize,
    best_distance: Distance,
    best_values: Values,
}

fn count_unbound(atom: &Atom, values: &Values) -> usize {
    atom.variables().filter(|variable| values[variable.index()].is_none()).count()
}

impl<'a, 'theory> Matcher<'a, 'theory> {
    pub fn new(
        background: &'a mut BackgroundTheory<'theory>,
        rule: &'a Rule,
        budget: &'a mut Budget,
    ) -> Self {
        let best_values = vec![None; rule.variables.len()];
        Self { background, rule, budget, partial_matches: 0, best_distance: Distance::INFINITE, best_values }
    }

    /// The values that leave the fewest atoms missing, and then the fewest conditions false.
    pub fn closest_match(&mut self) -> Result<Values, StopReason> {
        let rule = self.rule;
        self.extend_match(rule.body.positive_atoms().collect(), 0, vec![None; rule.variables.len()])?;
        Ok(self.best_values.clone())
    }

    /// The instances of an atom that hold, and agree with `values`.
    pub fn true_instances(&mut self, atom: &Atom, values: &Values) -> Result<Vec<AtomId>, StopReason> {
        let mut instances =
            self.background.chase.lookup(self.background.program, atom, values, self.budget)?;
        instances.retain(|&instance| self.background.what_if.holds(instance));
        Ok(instances)
    }

    /// The instances of a negated atom that make its negation false.
    pub fn blockers(&mut self, atom: &Atom, values: &Values) -> Result<Vec<AtomId>, StopReason> {
        let mut instances =
            self.background.chase.lookup(self.background.program, atom, values, self.budget)?;
        instances.retain(|&instance| self.background.negation_model.holds(instance));
        Ok(instances)
    }

    fn extend_match(
        &mut self,
        mut open: Vec<&Atom>,
        mut missing_atoms: usize,
        mut values: Values,
    ) -> Result<(), StopReason> {
        self.partial_matches += 1;
        self.run_assignments(&mut values);
        let ground: Vec<_> = open.extract_if(.., |atom| count_unbound(atom, &values) == 0).collect();
        for atom in ground {
            missing_atoms += usize::from(self.true_instances(atom, &values)?.is_empty());
        }
        if (Distance { missing_atoms, false_conditions: 0 }) >= self.best_distance {
            return Ok(());
        }
        if open.is_empty() || open.len() > MAX_OPEN_ATOMS {
            return self.record_match(missing_atoms, values);
        }
        let bound_columns = |atom: &Atom| atom.terms.len() - count_unbound(atom, &values);
        let most_bound = (0..open.len()).min_by_key(|&index| Reverse(bound_columns(open[index])));
        let atom = open.remove(most_bound.unwrap_or(0));
        for instance in self.true_instances(atom, &values)? {
            if self.partial_matches > MAX_PARTIAL_MATCHES && self.best_distance != Distance::INFINITE {
                return Ok(());
            }
            let mut extended = values.clone();
            atom.bind(self.background.chase.graph.atoms.arguments(instance), &mut extended);
            self.extend_match(open.clone(), missing_atoms, extended)?;
        }
        self.extend_match(open, missing_atoms + 1, values)
    }

    /// Keeps a finished match if it is the best so far.
    fn record_match(&mut self, missing_atoms: usize, mut values: Values) -> Result<(), StopReason> {
        let findings = self.evaluate_conditions(&mut values)?;
        let false_conditions =
            findings.iter().filter(|finding| matches!(finding, Finding::Fails | Finding::Blocks)).count();
        let distance = Distance { missing_atoms, false_conditions };
        if distance < self.best_distance {
            self.best_distance = distance;
            self.best_values = values;
        }
        Ok(())
    }

    /// Carries out the assignments whose inputs have values, until none is left.
    fn run_assignments(&mut self, values: &mut Values) {
        let constants = &mut self.background.program.constants;
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for comparison in self.rule.body.comparisons() {
                let is_bound = |variable: VariableId| values[variable.index()].is_some();
                let Some((target, expression)) = comparison.assignment(&is_bound) else { continue };
                let Ok(result) = expression.evaluate(constants, values) else { continue };
                values[target.index()] = Some(result.intern(constants));
                has_grown = true;
            }
        }
    }

    /// A finding for each comparison, and then for each negated atom.
    pub fn evaluate_conditions(&mut self, values: &mut Values) -> Result<Vec<Finding>, StopReason> {
        self.run_assignments(values);
        let body = &self.rule.body;
        let is_bound = |variable: VariableId| values[variable.index()].is_some();
        // Any other unbound variable of a negated atom stands for every value.
        let awaits_value = |variable: VariableId| {
            let in_atoms = body.positive_atoms().flat_map(Atom::variables);
            let in_comparisons = body.comparisons().flat_map(Comparison::variables);
            !is_bound(variable) && in_atoms.chain(in_comparisons).any(|other| other == variable)
        };
        let mut findings = Vec::new();
        let mut of_negated = Vec::new();
        for literal in &body.literals {
            match literal {
                Literal::Positive(_) => {}
                Literal::Comparison(comparison) | Literal::InlineArithmetic(comparison) => {
                    findings.push(if comparison.variables().all(is_bound) {
                        let constants = &self.background.program.constants;
                        if comparison.holds(constants, values) == Ok(true) {
                            Finding::Holds
                        } else {
                            Finding::Fails
                        }
                    } else if comparison.assignment(&is_bound).is_some() {
                        // It has all its inputs, so its value is undefined.
                        Finding::Fails
                    } else {
                        Finding::Open
                    });
                }
                Literal::Negative(atom) => {
                    let is_absent = self.blockers(atom, values)?.is_empty();
                    of_negated.push(if atom.variables().any(awaits_value) {
                        Finding::Open
                    } else if is_absent {
                        Finding::Absent
                    } else {
                        Finding::Blocks
                    });
                }
            }
        }
        findings.extend(of_negated);
        Ok(findings)
    }
}
