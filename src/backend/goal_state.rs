//! One goal: its trace, its backend, and the explanations that have been found so far.

use std::ops::Deref;
use std::rc::Rc;
use std::time::Duration;

use num_bigint::BigUint;
use web_time::Instant;

use super::consistency::{Consistency, QUICK_CHECK};
use super::decided_by_cases::DecidedByCases;
use super::decider::Switches;
use super::disjunctive::DisjunctiveBackend;
use super::entailment::Entailment;
use super::horn::HornBackend;
use super::materialization::Materialization;
use super::options::Options;
use super::switch_report::SwitchReport;
use super::traced_goal::TracedGoal;
use crate::base::{Budget, Completeness, IdVec, Incompleteness, Phase, StopReason};
use crate::disjunctive::FailingCase;
use crate::kb::StatementId;
use crate::mus::{Diagram, Family, Found, GroupId, Method};

/// How long a search that has reached its limit goes on, to learn whether the list is complete after all.
const LOOK_BEYOND_LIMIT: Duration = Duration::from_millis(50);

/// It borrows nothing, so any number can be open at once. It dereferences to its [`TracedGoal`].
pub(crate) struct GoalState {
    traced: Rc<TracedGoal>,
    pub backend: Box<dyn Entailment>,
    /// `None` if a stop, a bound or a skipped axiom leaves it unknown.
    pub entailed: Option<bool>,
    pub consistency: Consistency,
    pub switches: SwitchReport,
    /// What splr has found so far; or, once the compiler has finished, every explanation.
    pub found: Family,
    pub method: Method,
    /// How the search ended. `None` while it goes on.
    pub end: Option<Completeness>,
    pub(super) limit: Option<usize>,
    limit_reached: Option<Instant>,
}

impl Deref for GoalState {
    type Target = TracedGoal;

    fn deref(&self) -> &TracedGoal {
        &self.traced
    }
}

/// How the statements bear on the goal. Background statements are in none of the lists.
pub(crate) struct Relevance {
    pub traced: Vec<StatementId>,
    /// In some explanation. Unless it is complete, there may be more of these and of `necessary`.
    pub relevant: Vec<StatementId>,
    /// In every explanation.
    pub necessary: Vec<StatementId>,
    pub completeness: Completeness,
}

impl GoalState {
    /// Traces and decides the goal, and chooses its backend. The search starts with the first [`GoalState::step`].
    /// The materialization must have been made with these statements off, or with more.
    pub fn new(materialization: Materialization, options: &Options, budget: &mut Budget) -> Self {
        let statuses = options.statuses(&materialization.program);
        let mut traced = TracedGoal::new(materialization, statuses, budget);
        let mut entailed = traced.holds_in_graph;
        budget.enter(Phase::Search);

        let mut by_cases = None;
        if traced.untraced.is_none() {
            match DecidedByCases::new(&mut traced, budget) {
                Ok(Some(decided)) => {
                    entailed = decided.entailed;
                    by_cases = Some(decided);
                }
                Ok(None) => {}
                Err(reason) => {
                    // The cases might have given what the graph lacks.
                    entailed = entailed.filter(|&holds| holds);
                    traced.abandon(reason);
                }
            }
        }

        let consistency = check_consistency(&traced, by_cases.as_ref(), entailed, budget);

        let traced = Rc::new(traced);
        let horn = HornBackend::new(Rc::clone(&traced), options.engine);
        let backend: Box<dyn Entailment> = match by_cases {
            Some(decided) => Box::new(DisjunctiveBackend::new(Rc::clone(&traced), horn, decided)),
            None => Box::new(horn),
        };
        Self {
            switches: SwitchReport::new(traced.program(), options),
            end: traced.untraced.map(|reason| backend.completeness().and(reason)),
            traced,
            backend,
            entailed,
            consistency,
            found: Family::default(),
            method: Method::Sat,
            limit: options.limit,
            limit_reached: None,
        }
    }

    /// Whether a bound may have kept some of the goal's proofs out.
    pub fn is_bounded(&self) -> bool {
        self.backend.completeness().contains(Incompleteness::Bound)
    }

    /// Whether statements that may matter were skipped. All that is found then holds of the rest.
    pub fn is_partial(&self) -> bool {
        self.backend.completeness().contains(Incompleteness::Skipped)
    }

    /// A case in which the goal fails, if it is known not to follow and there is more to show than the graph.
    pub fn failing_case(&self) -> Option<FailingCase> {
        if self.entailed != Some(false) || self.backend.is_paraconsistent() {
            return None;
        }
        self.backend.failing_case(&self.cnf.groups.ids().collect::<Vec<_>>())
    }

    /// Takes one turn of the search. An explanation is added to `found`, and a diagram of all is left to the caller.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Found {
        if self.end.is_some() {
            return Found::Nothing;
        }
        let Some(list) = self.found.as_list_mut() else { return Found::Nothing };
        let is_full = self.limit.is_some_and(|limit| list.len() >= limit);
        match budget.check_memory(list.bytes()).and_then(|()| self.backend.step(budget)) {
            Ok(Found::Exhausted) => self.end_search(None),
            Ok(all @ Found::All(..)) => return all,
            Ok(Found::Nothing) => {
                if is_full
                    && self.limit_reached.get_or_insert_with(Instant::now).elapsed() >= LOOK_BEYOND_LIMIT
                {
                    self.stop(StopReason::Limit);
                }
            }
            Ok(Found::One(_)) | Err(_) if is_full => self.stop(StopReason::Limit),
            Ok(Found::One(groups)) => {
                list.push(&groups);
                budget.progress.count = list.len();
                return Found::One(groups);
            }
            Err(reason) => self.stop(reason),
        }
        Found::Nothing
    }

    /// Ends the search with a diagram of all explanations, which becomes `found` if there is time to arrange it.
    pub(super) fn adopt(
        &mut self,
        diagram: Diagram,
        method: Method,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        self.found = Family::from_diagram(diagram, budget).inspect_err(|&reason| self.stop(reason))?;
        self.method = method;
        self.end_search(self.exceeds_limit(&self.found.count()).then_some(StopReason::Limit));
        Ok(())
    }

    fn exceeds_limit(&self, count: &BigUint) -> bool {
        self.limit.is_some_and(|limit| *count > limit.into())
    }

    /// Does a short piece of the search.
    pub fn step(&mut self, budget: &mut Budget) {
        if let Found::All(diagram, method) = self.advance(budget) {
            // A stop is kept in `end`.
            self.adopt(diagram, method, budget).ok();
        }
    }

    /// Runs the search to its end.
    pub fn finish(&mut self, budget: &mut Budget) -> Completeness {
        loop {
            match self.end {
                Some(end) => return end,
                None => self.step(budget),
            }
        }
    }

    /// Ends the search, unless it has ended.
    pub fn stop(&mut self, reason: StopReason) {
        self.end_search(Some(reason));
    }

    fn end_search(&mut self, stopped: Option<StopReason>) {
        if self.end.is_none() {
            self.end = Some(self.backend.completeness().and(stopped));
            if let Some(list) = self.found.as_list_mut() {
                list.sort();
            }
        }
    }

    /// Runs the search for the number of explanations alone, which needs no list. It gives at most the limit.
    /// It does not keep the compiler's diagram, so `found` must not be listed afterwards.
    pub fn count(&mut self, budget: &mut Budget) -> BigUint {
        while self.end.is_none() {
            let Found::All(diagram, method) = self.advance(budget) else { continue };
            match diagram.count(budget) {
                Ok(count) => {
                    self.method = method;
                    self.end_search(self.exceeds_limit(&count).then_some(StopReason::Limit));
                    return match self.limit {
                        Some(limit) => count.min(limit.into()),
                        None => count,
                    };
                }
                Err(reason) => self.stop(reason),
            }
        }
        self.found.count()
    }

    /// The groups that are known to be in every explanation, sorted.
    pub fn necessary(&self, budget: &mut Budget) -> Result<Vec<GroupId>, StopReason> {
        if self.entailed == Some(true) { self.backend.necessary(budget) } else { Ok(Vec::new()) }
    }

    /// Searches only until every traced statement has been seen in an explanation. As after
    /// [`GoalState::count`], `found` must not be listed afterwards.
    pub fn relevance(&mut self, budget: &mut Budget) -> Relevance {
        let necessary = self.necessary(budget).inspect_err(|&reason| self.stop(reason)).unwrap_or_default();
        let mut is_relevant = IdVec::filled(false, self.cnf.groups.len());
        let mut unseen = is_relevant.len();
        let mut seen_now = necessary.clone();
        let completeness = loop {
            for group in seen_now.drain(..) {
                unseen -= usize::from(!is_relevant[group]);
                is_relevant[group] = true;
            }
            match self.end {
                Some(end) => break end,
                None if unseen == 0 => break self.backend.completeness(),
                None => {}
            }
            match self.advance(budget) {
                Found::Nothing | Found::Exhausted => {}
                Found::One(groups) => seen_now = groups,
                Found::All(diagram, method) => {
                    seen_now = diagram.groups().collect();
                    self.method = method;
                    self.end_search(None);
                }
            }
        };
        let relevant: Vec<_> = is_relevant.ids().filter(|&group| is_relevant[group]).collect();
        Relevance {
            traced: self.cnf.groups.values().to_vec(),
            relevant: self.statements(&relevant).collect(),
            necessary: self.statements(&necessary).collect(),
            completeness,
        }
    }
}

/// Deciding the goal may have settled it. If not, it gets a quick check of its own.
fn check_consistency(
    traced: &TracedGoal,
    by_cases: Option<&DecidedByCases>,
    entailed: Option<bool>,
    budget: &mut Budget,
) -> Consistency {
    let of_goal = match entailed.filter(|_| traced.typed_goal().is_false()) {
        Some(true) => Some(Consistency::Inconsistent),
        Some(false) => Some(Consistency::Consistent),
        None => by_cases.and_then(|decided| decided.consistency(traced.typed_goal())),
    };
    match (of_goal, traced.untraced) {
        (Some(consistency), _) => consistency,
        (None, None) => {
            let switches = Switches { statuses: &traced.statuses, what_if: &traced.what_if };
            traced.materialization.consistency_under(switches, QUICK_CHECK, budget)
        }
        // The budget is spent, but the graph may already hold a contradiction.
        (None, Some(_)) => {
            traced.materialization.consistency(&traced.statuses, QUICK_CHECK, &mut Budget::brief())
        }
    }
}
