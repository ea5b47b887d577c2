//! The backend for goals that take reasoning by cases. No one graph serves every subset of the statements, so a
//! decider is asked about each. It wraps the Horn backend, which has the proofs that need no cases.

use std::cell::{Ref, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::cases_under_negation::CasesUnderNegation;
use super::decided_by_cases::DecidedByCases;
use super::entailment::{
    Encoding, Entailment, GoalCircuit, ProofDetail, ProofRequest, RepairSearch, WorldsRequest,
};
use super::horn::HornBackend;
use super::options::StatementStatus;
use super::traced_goal::TracedGoal;
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::disjunctive::{FailingCase, Marco, RepairsBySize};
use crate::kb::StatementId;
use crate::mus::{Circuit, Derivation, Event, Found, GroupId, Verdict, log_capacity};

const TIME_FOR_FAILING_CASE: Duration = Duration::from_secs(3);

pub(super) struct DisjunctiveBackend {
    traced: Rc<TracedGoal>,
    horn: HornBackend,
    /// Every question may add to what it knows.
    marco: RefCell<Marco>,
    /// How many of its explanations [`Entailment::step`] has given.
    given: usize,
    skipped: Vec<StatementId>,
    support: Completeness,
}

impl DisjunctiveBackend {
    pub fn new(traced: Rc<TracedGoal>, horn: HornBackend, decided: DecidedByCases) -> Self {
        let DecidedByCases { marco, skipped, support, .. } = decided;
        Self { traced, horn, marco: marco.into(), given: 0, skipped, support }
    }

    /// The goal as "all the statements of some explanation".
    fn circuit_of_explanations(
        &self,
        varies: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<GoalCircuit, StopReason> {
        let mut marco = self.marco.borrow_mut();
        marco.finish(&self.traced.cnf, budget)?;
        let sets: Vec<_> =
            marco.explanations.iter().map(|groups| self.traced.statements(groups).collect()).collect();
        let bound = marco.decider.incompleteness.map(|_| Incompleteness::Bound);
        Ok(GoalCircuit {
            circuit: Circuit::from_dnf(&sets, varies, budget)?,
            completeness: self.support.and(bound),
        })
    }

    /// If the goal still follows without these statements, which are sorted: those of which one more must go for that to end.
    fn repair_candidates(
        &self,
        removed: &[StatementId],
        budget: &mut Budget,
    ) -> Result<Option<Vec<StatementId>>, Completeness> {
        let cnf = &self.traced.cnf;
        let mut marco = self.marco.borrow_mut();
        let removed: Vec<_> = removed.iter().filter_map(|&statement| cnf.group(statement)).collect();
        match (marco.explanation_without(cnf, &removed, budget)?, marco.decider.incompleteness) {
            (Some(explanation), _) => Ok(Some(self.traced.statements(&explanation).collect())),
            (None, Some(cause)) => Err(cause.into()),
            (None, None) if self.support.contains(Incompleteness::Bound) => Err(Incompleteness::Bound.into()),
            (None, None) => Ok(None),
        }
    }

    /// Set if the goal is not monotone in the statements, so that its explanations do not determine it.
    /// Beside axioms that take cases, a rule with negation is skipped.
    fn under_negation(&self) -> Option<CasesUnderNegation<'_>> {
        let is_from_axioms = self.marco.borrow().decider.theory().is_from_axioms();
        if is_from_axioms { None } else { CasesUnderNegation::new(&self.traced) }
    }
}

impl Entailment for DisjunctiveBackend {
    fn completeness(&self) -> Completeness {
        self.support.and(self.marco.borrow().decider.incompleteness)
    }

    fn skipped(&self) -> &[StatementId] {
        &self.skipped
    }

    fn has_exact_trace(&self) -> bool {
        false
    }

    fn disjunctive_rule(&self) -> Option<StatementId> {
        let decider = &self.marco.borrow().decider;
        if decider.theory().is_from_axioms() { None } else { decider.first_disjunction() }
    }

    fn is_paraconsistent(&self) -> bool {
        self.marco.borrow().is_paraconsistent()
    }

    fn step(&mut self, budget: &mut Budget) -> Result<Found, StopReason> {
        let marco = self.marco.get_mut();
        if self.given == marco.explanations.len() {
            if marco.is_complete {
                return Ok(Found::Exhausted);
            }
            marco.step(&self.traced.cnf, budget)?;
        }
        let Some(explanation) = marco.explanations.get(self.given) else { return Ok(Found::Nothing) };
        self.given += 1;
        Ok(Found::One(explanation.clone()))
    }

    fn keep_log(&mut self, steps: usize) {
        self.marco.get_mut().log_capacity = log_capacity(&self.traced.cnf, steps);
    }

    fn log(&self) -> Vec<Event> {
        self.marco.borrow().log.clone()
    }

    fn encoding(&self) -> Encoding<'_> {
        let decider = Ref::map(self.marco.borrow(), |marco| &marco.decider);
        if decider.is_ground() { Encoding::Ground(decider) } else { Encoding::Abstraction(decider) }
    }

    /// Once the budget has ended, a set is taken to hold if all its statements can still help.
    fn still_entails(&self, explanation: &[StatementId], budget: &mut Budget) -> bool {
        let cnf = &self.traced.cnf;
        let groups: Vec<_> = explanation.iter().filter_map(|&statement| cnf.group(statement)).collect();
        let within =
            budget.check().and_then(|()| self.marco.borrow_mut().explanation_within(cnf, &groups, budget));
        match within {
            Ok(within) => within.is_some(),
            Err(_) => groups.len() == explanation.len() || self.horn.still_entails(explanation, budget),
        }
    }

    fn check_explanation(&self, groups: &[GroupId], budget: &mut Budget) -> Result<Verdict, StopReason> {
        let Some(minimal) = self.marco.borrow_mut().explanation_within(&self.traced.cnf, groups, budget)?
        else {
            return Ok(Verdict::NotEntailed { chain: Vec::new(), is_circular: false });
        };
        Ok(Verdict::of_superset(groups, &minimal))
    }

    fn prove(&self, groups: &[GroupId]) -> Derivation {
        let without_cases = self.horn.prove(groups);
        if without_cases.goal.is_some() {
            return without_cases;
        }
        self.marco.borrow_mut().prove(self.traced.program(), &self.traced.cnf, groups)
    }

    fn failing_case(&self, groups: &[GroupId]) -> Option<FailingCase> {
        let budget = &mut Budget::new(Some(TIME_FOR_FAILING_CASE));
        self.marco.borrow_mut().failing_case(self.traced.program(), &self.traced.cnf, groups, budget).ok()?
    }

    fn necessary(&self, budget: &mut Budget) -> Result<Vec<GroupId>, StopReason> {
        self.marco.borrow_mut().necessary_groups(&self.traced.cnf, budget)
    }

    /// A proof by cases is no tree of rule uses. So a semiring that tells more than the explanations gets only the other proofs.
    fn proofs(&self, request: ProofRequest, budget: &mut Budget) -> Result<GoalCircuit, StopReason> {
        if request.detail == ProofDetail::Explanations {
            return self.circuit_of_explanations(&|_| true, budget);
        }
        let GoalCircuit { circuit, completeness } = self.horn.proofs(request, budget)?;
        Ok(GoalCircuit { circuit, completeness: completeness.and(Incompleteness::Skipped) })
    }

    fn worlds_take_cases(&self) -> bool {
        true
    }

    fn worlds(&self, request: WorldsRequest, budget: &mut Budget) -> Result<GoalCircuit, Completeness> {
        if let Some(cases) = self.under_negation() {
            return Ok(cases.worlds(request.may_be_missing, budget)?);
        }
        let varies = |statement| {
            self.traced.statuses[statement] == StatementStatus::Listed && (request.may_be_missing)(statement)
        };
        Ok(self.circuit_of_explanations(&varies, budget)?)
    }

    fn repairs(&self, budget: &mut Budget) -> Result<RepairSearch<'_>, Completeness> {
        if let Some(cases) = self.under_negation() {
            return Ok(cases.repairs(budget));
        }
        if let Some(search) =
            RepairSearch::if_quick(budget, |budget| self.worlds(WorldsRequest::GOAL, budget).ok())
        {
            return Ok(search);
        }
        let mut by_size = RepairsBySize::new();
        Ok(RepairSearch::OneByOne(Box::new(move |budget| {
            let are_all = |known: &[_], budget: &mut Budget| {
                self.marco.borrow().has_no_other_repair(&self.traced.cnf, known, budget)
            };
            by_size.next(&mut |removed, budget| self.repair_candidates(removed, budget), &are_all, budget)
        })))
    }
}
