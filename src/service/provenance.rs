//! The value of the goal, and of any atoms beside it, in one of the built-in semirings.

use num_bigint::BigUint;

use super::{SemiringValue, Term, Valuation};
use crate::backend::{GoalCircuit, GoalState, ProofDetail, ProofRequest};
use crate::base::{Budget, Completeness, Id, IdVec, Incompleteness, Outcome, StopReason};
use crate::graph::{AtomId, EdgeId};
use crate::kb::{Diagnostic, StatementId};
use crate::mus::{Circuit, Family, GroupId, Origin};
use crate::program::Program;
use crate::semiring::{
    Clearance, Count, Fuzzy, Lineage, Monomial, Polynomials, Semiring, SharedBudget, Tropical, Viterbi,
    evaluate, why_provenance,
};

/// Unless a limit is given: how many terms of an infinite series are listed; and how many of a polynomial
/// that may have over the second number.
const OF_SERIES: usize = 20;
const OF_HOPELESS: (usize, u32) = (2000, 300_000);
/// Up to this many terms, `trio` is worked out whole. Beyond it, each term that is listed is counted on its own.
const WHOLE_TRIO: u32 = 20_000;

/// Where only the first sets are wanted, all of them get this long before the smallest are looked for alone.
const TIME_FOR_ALL_SETS: std::time::Duration = std::time::Duration::from_millis(200);

#[derive(Default)]
pub(crate) struct Provenance {
    /// The goal's, and then that of each atom asked about. Empty if the run was stopped.
    pub amounts: Vec<SemiringValue>,
    /// How many terms the goal's has, if that is known and finite.
    pub terms: Option<BigUint>,
    /// If the goal's is infinite: edges that go round, each of which has the head of the next as a premise.
    pub cycle: Vec<EdgeId>,
    /// Under `probability`: the goal's without each statement that is in doubt, and with it for certain.
    pub given: Vec<(StatementId, [f64; 2])>,
    /// `None` if nothing is missing.
    pub shortfall: Option<Outcome>,
}

/// Whether one monomial is in the provenance.
pub(crate) struct Membership {
    /// Zero if it is not, and `None` for infinity.
    pub coefficient: Option<BigUint>,
    /// The first steps of one proof tree with just that monomial, each with its depth, from the goal down.
    pub tree: Vec<(usize, Origin)>,
}

pub(crate) enum Fault {
    Weight(Diagnostic),
    Stopped(Outcome),
}

impl Fault {
    /// For a semiring that reads no weights.
    pub(crate) fn outcome(self) -> Outcome {
        if let Self::Stopped(outcome) = self { outcome } else { Outcome::Cancelled }
    }
}

impl<T: Into<Outcome>> From<T> for Fault {
    fn from(outcome: T) -> Self {
        Self::Stopped(outcome.into())
    }
}

pub(crate) fn weights(
    program: &Program,
    circuit: &Circuit,
    valuation: Valuation,
) -> Result<IdVec<GroupId, f64>, Fault> {
    let weight = |&id: &StatementId| {
        let (Some(text), Some(largest)) = (program.kb.weight(id), valuation.largest_weight()) else {
            return Ok(1.0);
        };
        text.parse().ok().filter(|own| (0.0..=largest).contains(own) && !text.starts_with('-')).ok_or_else(
            || {
                let message = format!(
                    "the weight {} has no meaning under `{}`",
                    crate::base::shortened(text, 30),
                    valuation.name()
                );
                Fault::Weight(program.kb.error(
                    id,
                    message,
                    format!("it takes weights from 0 to {}", super::number_text(largest)),
                ))
            },
        )
    };
    circuit.statements.values().iter().map(weight).collect()
}

fn amount(circuit: &Circuit, mut terms: Vec<Monomial>, most: usize) -> SemiringValue {
    let has_more = terms.len() > most;
    terms.truncate(most);
    let term = |own: Monomial| Term {
        statements: own.groups.iter().map(|&group| circuit.statements[group]).collect(),
        coefficient: own.coefficient,
    };
    SemiringValue::Terms(terms.into_iter().map(term).collect(), has_more)
}

fn first_sets(family: &Family, most: usize) -> Vec<Monomial> {
    family.window(&BigUint::ZERO, most.saturating_add(1)).into_iter().map(Monomial::new).collect()
}

impl GoalState {
    /// The error is a weight that the semiring cannot take.
    pub fn provenance(
        &self,
        valuation: Valuation,
        (atoms, limit): (&[AtomId], Option<usize>),
        budget: &mut Budget,
    ) -> Result<Provenance, Diagnostic> {
        let mut found = Provenance::default();
        self.check_meaning(valuation)?;
        let is_of_sets = !self.backend.has_exact_trace()
            && matches!(valuation, Valuation::Probability | Valuation::Fuzzy | Valuation::Clearance);
        let is_partial =
            if is_of_sets { self.is_partial() } else { !self.materialization.support().is_complete() };
        let atoms = if is_of_sets { &[] } else { atoms };
        let result = match valuation {
            Valuation::Probability => self.probability(atoms, &mut found, budget),
            Valuation::Trio if self.kb().ontology().is_some() => {
                self.match_counts(budget).map_err(Fault::from).and_then(|counts| {
                    self.evaluate(Valuation::Why, (atoms, limit), &mut found, budget)?;
                    if let SemiringValue::Terms(terms, _) = &mut found.amounts[0] {
                        terms
                            .iter_mut()
                            .for_each(|term| term.coefficient = counts.get(&term.statements).cloned());
                    }
                    Ok(())
                })
            }
            _ => self.evaluate(valuation, (atoms, limit), &mut found, budget),
        };
        match result {
            Err(Fault::Weight(error)) => Err(error),
            Err(Fault::Stopped(end)) => Ok(Provenance { shortfall: Some(end), ..found }),
            Ok(()) => Ok(Provenance {
                shortfall: found.shortfall.or(is_partial.then_some(Outcome::Skipped)),
                ..found
            }),
        }
    }

    /// A proof by cases is no tree of uses, so only a value that depends on just the explanations has a meaning. Axioms have
    /// the others too, for the proofs that need no cases.
    pub fn check_meaning(&self, valuation: Valuation) -> Result<(), Diagnostic> {
        if let Some(seen) = self
            .program()
            .kb
            .foreign()
            .and_then(|own| own.evidence.first())
            .filter(|_| valuation == Valuation::Probability)
            && !self.program().dependency_graph().resting_on_cases().is_empty()
        {
            return Err(Diagnostic::error(
                &self.kb().sources[seen.location.file],
                seen.location.span,
                "evidence is not supported beside disjunctive rules",
                "leave one of them out",
            ));
        }
        let split = self.backend.disjunctive_rule();
        let (message, hint) = match valuation {
            Valuation::Probability if !self.backend.has_worlds() => (
                "`probability` is not supported where disjunction meets negation".into(),
                "`explain` and `repairs` are",
            ),
            Valuation::Probability | Valuation::Fuzzy | Valuation::Clearance => return Ok(()),
            _ => (
                format!("`{}` has no meaning for a goal that rests on a disjunction", valuation.name()),
                "a proof by cases is no tree of uses; `probability`, `fuzzy` and `clearance` need only the explanations, and have one",
            ),
        };
        split.map_or(Ok(()), |statement| Err(self.kb().error(statement, message, hint)))
    }

    pub(crate) fn evaluate(
        &self,
        valuation: Valuation,
        (atoms, limit): (&[AtomId], Option<usize>),
        found: &mut Provenance,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let detail = match valuation {
            Valuation::Fuzzy | Valuation::Clearance => ProofDetail::Explanations,
            Valuation::Lineage => ProofDetail::Statements,
            _ => ProofDetail::Trees,
        };
        let GoalCircuit { circuit, completeness } =
            self.backend.proofs(ProofRequest { detail, atoms, may_use: &|_| true }, budget)?;
        let is_bounded = completeness.has(Incompleteness::Bound);
        let (program, circuit) = (self.program(), &circuit);
        weights(program, circuit, valuation)?;
        if matches!(valuation, Valuation::How | Valuation::Trio | Valuation::Count) {
            let edge =
                |id| if let Some(Origin::Edge(edge)) = circuit.origins[id] { Some(edge) } else { None };
            found.cycle = circuit.cycle().into_iter().flatten().filter_map(edge).collect();
        }
        let numbers = |semiring: &dyn Semiring<Value = f64>, budget: &mut Budget| {
            evaluate(program, circuit, semiring, &SharedBudget::new(budget))
                .map(|values| values.into_iter().map(SemiringValue::Number).collect())
        };
        let counts = |budget: &mut Budget| {
            let shared_budget = SharedBudget::new(budget);
            evaluate(program, circuit, &Count(&shared_budget), &shared_budget)
        };
        let enough = |bound: Option<&BigUint>| {
            limit.unwrap_or(if bound.is_some_and(|own| *own <= OF_HOPELESS.1.into()) {
                usize::MAX - 1
            } else {
                OF_HOPELESS.0
            })
        };
        found.amounts = match valuation {
            Valuation::Fuzzy => numbers(&Fuzzy, budget)?,
            Valuation::Clearance => numbers(&Clearance, budget)?,
            Valuation::Tropical => numbers(&Tropical, budget)?,
            Valuation::Viterbi | Valuation::Probability => numbers(&Viterbi, budget)?,
            Valuation::Count => counts(budget)?.into_iter().map(SemiringValue::Count).collect(),
            // Every edge of a trace is in some proof, so the goal alone needs no sets for the atoms on the way.
            Valuation::Lineage if atoms.is_empty() => {
                let all = (!self.trace.matches.is_empty())
                    .then(|| Monomial::new(circuit.statements.ids().collect()));
                vec![amount(circuit, all.into_iter().collect(), 1)]
            }
            Valuation::Lineage => {
                let sets = evaluate(program, circuit, &Lineage, &SharedBudget::new(budget))?.into_iter();
                sets.map(|set| {
                    amount(
                        circuit,
                        set.into_iter().map(|set| Monomial::new(set.into_iter().collect())).collect(),
                        1,
                    )
                })
                .collect()
            }
            Valuation::How => {
                let trees = if found.cycle.is_empty() && limit.is_none() {
                    counts(budget).ok().and_then(|mut all| all.swap_remove(0))
                } else {
                    None
                };
                let most =
                    if found.cycle.is_empty() { enough(trees.as_ref()) } else { limit.unwrap_or(OF_SERIES) };
                let all =
                    Polynomials::how(most.saturating_add(1), &SharedBudget::new(budget)).evaluate(circuit)?;
                all.into_iter().map(|terms| amount(circuit, terms, most)).collect()
            }
            Valuation::Why | Valuation::Trio => {
                let most = limit.unwrap_or(OF_SERIES);
                match budget.in_half_the_time(limit.map(|_| TIME_FOR_ALL_SETS), |budget| {
                    why_provenance(program, circuit, budget)
                }) {
                    Ok(families) => {
                        let most = enough(Some(found.terms.insert(families[0].count())));
                        let mut all: Vec<_> =
                            families.iter().map(|family| first_sets(family, most)).collect();
                        if valuation == Valuation::Trio {
                            let is_small = families.iter().all(|family| family.count() <= WHOLE_TRIO.into());
                            count_trees(circuit, &mut all, is_small, budget)?;
                        }
                        all.into_iter().map(|terms| amount(circuit, terms, most)).collect()
                    }
                    Err(Completeness { stopped: Some(StopReason::Timeout | StopReason::Memory), .. }) => {
                        smallest_sets(circuit, most, valuation == Valuation::Trio, budget)?
                    }
                    Err(end) => return Err(end.into()),
                }
            }
        };
        let has_more = matches!(found.amounts[0], SemiringValue::Terms(_, true));
        found.shortfall = match valuation {
            _ if is_bounded => Some(Outcome::Bound),
            Valuation::How if has_more && !found.cycle.is_empty() => Some(Outcome::Infinite),
            _ => has_more.then_some(if limit.is_some() { Outcome::Limit } else { Outcome::TooMany }),
        };
        Ok(())
    }

    /// Looks only at the monomial's own statements. Where a bound has kept proofs out, a "no" is an error.
    pub fn membership(
        &self,
        valuation: Valuation,
        statements: &[StatementId],
        with_tree: bool,
        budget: &mut Budget,
    ) -> Result<Membership, Outcome> {
        let mut statements = statements.to_vec();
        statements.sort_unstable();
        if valuation != Valuation::How {
            statements.dedup();
        }
        let is_lineage = valuation == Valuation::Lineage;
        let detail = if is_lineage { ProofDetail::Statements } else { ProofDetail::Trees };
        let may_use = &|id| is_lineage || statements.binary_search(&id).is_ok();
        let GoalCircuit { circuit, completeness } =
            self.backend.proofs(ProofRequest { detail, atoms: &[], may_use }, budget)?;
        let is_bounded = completeness.has(Incompleteness::Bound);
        let group = |id| circuit.statements.values().binary_search(id).ok().map(GroupId::new);
        let answer =
            |is_member: bool| Membership { coefficient: Some(u32::from(is_member).into()), tree: Vec::new() };
        let mut found = match statements.iter().map(group).collect::<Option<Vec<_>>>() {
            None => answer(false),
            Some(groups) if is_lineage => {
                answer(!self.trace.matches.is_empty() && groups.len() == circuit.statements.len())
            }
            Some(groups) if valuation == Valuation::Why && !with_tree => answer(
                why_provenance(self.program(), &circuit, budget)?[0]
                    .sizes()
                    .last()
                    .is_some_and(|&(size, _)| size == groups.len()),
            ),
            Some(groups) => {
                let shared_budget = SharedBudget::new(budget);
                let semiring = if valuation == Valuation::How {
                    Polynomials::how(0, &shared_budget)
                } else {
                    Polynomials::trio(&shared_budget)
                };
                let term = semiring
                    .dividing(&groups)
                    .evaluate(&circuit)?
                    .swap_remove(0)
                    .pop()
                    .filter(|term| term.groups == groups);
                term.map_or(answer(false), |term| Membership {
                    tree: tree(&circuit, &term),
                    coefficient: if valuation == Valuation::Why {
                        answer(true).coefficient
                    } else {
                        term.coefficient
                    },
                })
            }
        };
        if valuation == Valuation::Trio
            && self.kb().ontology().is_some()
            && found.coefficient != Some(BigUint::ZERO)
        {
            found.coefficient = self.match_counts(budget)?.remove(&statements);
        }
        if (is_bounded || !self.materialization.support().is_complete())
            && (is_lineage || found.coefficient == Some(BigUint::ZERO))
        {
            Err(if is_bounded { Outcome::Bound } else { Outcome::Skipped })
        } else {
            Ok(found)
        }
    }
}

/// The first sets, where there are too many even for a diagram: it allows ever larger ones, until the goal has enough.
fn smallest_sets(
    circuit: &Circuit,
    most: usize,
    with_counts: bool,
    budget: &mut Budget,
) -> Result<Vec<SemiringValue>, Outcome> {
    let (shared_budget, mut largest) = (SharedBudget::new(budget), 0);
    loop {
        let (mut all, is_all) = (
            Polynomials::trio(&shared_budget).up_to_degree(largest).evaluate(circuit)?,
            largest >= circuit.statements.len(),
        );
        if all[0].len() > most || is_all {
            all.iter_mut()
                .flatten()
                .filter(|_| !with_counts)
                .for_each(|term| term.coefficient = Some(1u32.into()));
            let open_ended = |amount| {
                if let (SemiringValue::Terms(terms, _), false) = (&amount, is_all) {
                    SemiringValue::Terms(terms.clone(), true)
                } else {
                    amount
                }
            };
            return Ok(all.into_iter().map(|terms| open_ended(amount(circuit, terms, most))).collect());
        }
        largest += 1;
    }
}

/// Gives each set of `why` its coefficient in `trio`.
fn count_trees(
    circuit: &Circuit,
    all: &mut [Vec<Monomial>],
    is_small: bool,
    budget: &mut Budget,
) -> Result<(), Outcome> {
    let shared_budget = SharedBudget::new(budget);
    let whole = is_small.then(|| Polynomials::trio(&shared_budget).evaluate(circuit)).transpose()?;
    for (at, term) in
        all.iter_mut().enumerate().flat_map(|(at, terms)| terms.iter_mut().map(move |term| (at, term)))
    {
        let part = whole
            .is_none()
            .then(|| Polynomials::trio(&shared_budget).dividing(&term.groups).evaluate(circuit))
            .transpose()?;
        let terms = whole.as_ref().or(part.as_ref()).map_or(&[][..], |values| &values[at]);
        let place =
            terms.partition_point(|own| (own.groups.len(), &own.groups) < (term.groups.len(), &term.groups));
        term.coefficient.clone_from(&terms[place].coefficient);
    }
    Ok(())
}

fn tree(circuit: &Circuit, term: &Monomial) -> Vec<(usize, Origin)> {
    let (mut steps, mut depths) = (Vec::new(), vec![0]);
    for &clause in &term.witness {
        let depth = depths.pop().unwrap_or(0);
        steps.extend(circuit.origins[clause].map(|origin| (depth, origin)));
        depths.extend(circuit.bodies[clause].iter().map(|_| depth + 1));
    }
    steps
}
