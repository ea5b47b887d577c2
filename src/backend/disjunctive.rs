//! The backend for goals that take reasoning by cases. No one graph serves every subset of the statements, so a
//! decider is asked about each. It wraps the Horn backend, which has the proofs that need no cases.

use std::cell::{Ref, RefCell};
use std::rc::Rc;
use std::time::Duration;

use super::decider::{GoalDecider, Switches, theory_of_rules};
use super::entailment::{
    Encoding, Entailment, GoalCircuit, ProofDetail, ProofRequest, RepairSearch, WorldsRequest,
};
use super::horn::HornBackend;
use super::options::{StatementStatus, Statuses};
use super::traced_goal::TracedGoal;
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::chase::Coverage;
use crate::disjunctive::{Decider, FailingCase, Marco, RepairsBySize};
use crate::graph::{Matches, Trace, WhatIf};
use crate::kb::{PredicateSet, StatementId};
use crate::mus::{Circuit, Derivation, Event, Found, GroupCnf, GroupId, Grouping, Verdict, log_capacity};
use crate::program::Program;

const TIME_FOR_FAILING_CASE: Duration = Duration::from_secs(3);

/// What reasoning by cases has found out about a goal, before any explanation is asked for.
pub(super) struct DecidedByCases {
    marco: Marco,
    skipped: Vec<StatementId>,
    support: Completeness,
    pub entailed: Option<bool>,
}

impl DecidedByCases {
    /// `None` if the graph tells all. Otherwise the goal's CNF gets a group for each statement that a case could use.
    pub fn new(traced: &mut TracedGoal, budget: &mut Budget) -> Result<Option<Self>, StopReason> {
        let switches = Switches { statuses: &traced.statuses, what_if: &traced.what_if };
        let Some(GoalDecider { decider, skipped, support }) =
            GoalDecider::new(&mut traced.materialization, &[], switches, budget)?
        else {
            return Ok(None);
        };
        let is_needed = decider.theory().is_from_axioms()
            || decider.first_disjunction().is_some()
            || traced.holds_in_graph != Some(true)
            || traced.coverage == Coverage::Bounded;
        if !is_needed {
            return Ok(None);
        }
        let is_background = &|statement| traced.statuses[statement] != StatementStatus::Listed;
        traced.cnf = GroupCnf::new(
            traced.graph(),
            &traced.matches,
            &traced.trace,
            Grouping { is_background, extra_statements: &decider.useful_statements() },
            budget,
        )?;
        let mut marco = Marco::new(decider, &traced.cnf);
        let entailed = marco.decide(&traced.cnf, budget)?.filter(|&holds| holds || support.is_complete());
        Ok(Some(Self { marco, skipped, support, entailed }))
    }

    pub fn is_inconsistent(&self) -> bool {
        self.marco.is_inconsistent
    }
}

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
        let negated = self.marco.borrow().decider.negated_predicates();
        if !negated.is_empty() {
            return self.repair_candidates_under_negation(removed, &negated, budget);
        }
        let cnf = &self.traced.cnf;
        let mut marco = self.marco.borrow_mut();
        let removed: Vec<_> = removed.iter().filter_map(|&statement| cnf.group(statement)).collect();
        match (marco.explanation_without(cnf, &removed, budget)?, marco.decider.incompleteness) {
            (Some(explanation), _) => Ok(Some(self.traced.statements(&explanation).collect())),
            (None, Some(cause)) => Err(cause.into()),
            (None, None) => Ok(None),
        }
    }

    /// A removal can change what the `negated` predicates hold of, so the goal is decided afresh.
    fn repair_candidates_under_negation(
        &self,
        removed: &[StatementId],
        negated: &PredicateSet,
        budget: &mut Budget,
    ) -> Result<Option<Vec<StatementId>>, Completeness> {
        let mut statuses = self.traced.statuses.clone();
        for &statement in removed {
            statuses[statement] = StatementStatus::Off;
        }
        let mut without = self
            .traced
            .materialization
            .chase_without(&|statement| statuses[statement] == StatementStatus::Off, budget)?;
        let switches = Switches { statuses: &statuses, what_if: &WhatIf::default() };
        let Some(theory) = theory_of_rules(&mut without, self.traced.goal(), &[], switches) else {
            // No disjunction is left, and any statement on which the goal rests may be the one to go.
            let Some(body) = without.goal.resolve(&mut without.program) else { return Ok(None) };
            let holds = without.decide(budget)?.ok_or(Incompleteness::Bound)?;
            let asked = body.all_atoms().map(|atom| atom.predicate).collect();
            return Ok(holds.then(|| statements_upstream(&without.program, &asked, &statuses)));
        };
        let decider = Decider::new(theory, without.depth, budget)?;
        let is_background = &|statement| statuses[statement] != StatementStatus::Listed;
        let cnf = GroupCnf::new(
            without.graph(),
            &Matches::default(),
            &Trace::default(),
            Grouping { is_background, extra_statements: &decider.useful_statements() },
            budget,
        )?;
        let mut marco = Marco::new(decider, &cnf);
        if !marco.decide(&cnf, budget)?.ok_or(Incompleteness::Bound)? {
            return Ok(None);
        }
        let used = marco.explanation_without(&cnf, &[], budget)?.unwrap_or_default();
        let used = used.into_iter().map(|group| cnf.groups[group]);
        Ok(Some(used.chain(statements_upstream(&without.program, negated, &statuses)).collect()))
    }
}

/// The listed statements on which some predicates rest.
fn statements_upstream(
    program: &Program,
    predicates: &PredicateSet,
    statuses: &Statuses,
) -> Vec<StatementId> {
    let upstream = program.dependency_graph().upstream(predicates);
    let facts = program
        .kb
        .stated_facts()
        .filter(|&(_, predicate, _)| upstream.contains(predicate))
        .map(|(statement, ..)| statement);
    let rules = program
        .rules
        .values()
        .iter()
        .filter(|rule| upstream.contains_any(&rule.heads))
        .filter_map(|rule| rule.statement);
    facts.chain(rules).filter(|&statement| statuses[statement] == StatementStatus::Listed).collect()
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

    fn still_entails(&self, explanation: &[StatementId]) -> bool {
        explanation.iter().all(|&statement| self.traced.cnf.group(statement).is_some())
            || self.horn.still_entails(explanation)
    }

    fn check_explanation(&self, groups: &[GroupId], budget: &mut Budget) -> Result<Verdict, StopReason> {
        let cnf = &self.traced.cnf;
        let mut marco = self.marco.borrow_mut();
        let not_entailed = Verdict::NotEntailed { chain: Vec::new(), is_circular: false };
        let Some(used) = marco.find_core(cnf, groups, budget)? else { return Ok(not_entailed) };
        let minimal = marco.shrink(cnf, &used, budget)?;
        Ok(match groups.iter().find(|group| minimal.binary_search(group).is_err()) {
            Some(&redundant) => Verdict::Redundant(redundant),
            None if marco.is_explanation(cnf, groups, budget)? => Verdict::Minimal,
            None => not_entailed,
        })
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

    /// Under negation the goal is not monotone in the statements, so its explanations do not determine it.
    fn has_worlds(&self) -> bool {
        self.marco.borrow().decider.negated_predicates().is_empty()
    }

    fn worlds(&self, request: WorldsRequest, budget: &mut Budget) -> Result<GoalCircuit, Completeness> {
        if !self.has_worlds() {
            return Err(Incompleteness::Skipped.into());
        }
        let varies = |statement| {
            self.traced.statuses[statement] == StatementStatus::Listed && (request.may_be_missing)(statement)
        };
        Ok(self.circuit_of_explanations(&varies, budget)?)
    }

    fn repairs(&self, budget: &mut Budget) -> Result<RepairSearch<'_>, Completeness> {
        let max_time = budget.thresholds.time_for_explanations_by_cases;
        if !max_time.is_zero()
            && let Ok(worlds) =
                budget.in_half_the_time(Some(max_time), |budget| self.worlds(WorldsRequest::GOAL, budget))
            && !worlds.completeness.contains(Incompleteness::Bound)
        {
            return Ok(RepairSearch::InCircuit(Box::new(worlds)));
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
