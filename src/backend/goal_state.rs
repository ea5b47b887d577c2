//! One goal against one session: its trace, its search, and what has been found.

use std::time::Duration;

use web_time::Instant;

use num_bigint::BigUint;

use super::{Options, Role, Roles, Session};
use crate::base::{Budget, IdVec, Outcome, Phase};
use crate::chase::Completion;
use crate::graph::{Matches, Trace, WhatIf};
use crate::kb::{Goal, StatementId};
use crate::mus::{
    Derivation, Diagram, Event, Family, Found, GroupCnf, GroupId, Method, Problem, Propagator, Search,
    Verdict, judge,
};
use crate::render::drawing::{NO_NOTES, Subject};
use crate::service::Proof;

/// How long a search that has reached its limit goes on, to learn whether the list is complete after all.
const LOOK_BEYOND_LIMIT: Duration = Duration::from_millis(50);

pub(crate) struct GoalState {
    /// As the graph is asked it, and as the user did. They differ only over an ontology.
    pub goal: Goal,
    pub typed: Goal,
    pub roles: Roles,
    pub what_if: WhatIf,
    pub matches: Matches,
    pub trace: Trace,
    pub cnf: GroupCnf,
    /// `None` if the run stopped before this was known.
    pub entailed: Option<bool>,
    /// Whether `trace` and `cnf` are whole. If not, they are empty.
    pub traced: bool,
    /// Whether a bound may have kept some of the goal's proofs out of the graph.
    pub is_bounded: bool,
    /// Whether axioms that may matter were skipped. All that is found then holds of the rest.
    pub is_partial: bool,
    /// If the goal was rewritten: how many of its matches are the chase's own.
    pub direct_matches: Option<usize>,
    pub is_inconsistent: bool,
    /// What splr has found so far; or, once the compiler has finished, every explanation.
    pub found: Family,
    pub method: Method,
    /// `None` while the search goes on.
    pub outcome: Option<Outcome>,
    pub(crate) limit: Option<usize>,
    limit_reached: Option<Instant>,
    search: Search,
    prover: Option<Propagator>,
    pub(crate) by_cases: Option<Box<super::cases::ByCases>>,
}

/// How the statements bear on the goal. Background statements are in none of the lists.
pub(crate) struct Relevance {
    pub traced: Vec<StatementId>,
    /// In some explanation. Unless `outcome` is `Complete`, there may be more of these and of `necessary`.
    pub relevant: Vec<StatementId>,
    /// In every explanation.
    pub necessary: Vec<StatementId>,
    pub outcome: Outcome,
}

impl GoalState {
    /// Matches and traces the goal. The search starts with the first [`GoalState::step`].
    pub fn new(session: &mut Session, goal: Goal, options: &Options, budget: &mut Budget) -> Self {
        let roles = options.roles(&session.program);
        session.suit(&roles, options.depth, budget);
        Self::in_graph(session, goal, roles, options, budget)
    }

    /// The same in the session's graph as it is, which must have been made with these switches or more.
    pub fn in_graph(
        session: &mut Session,
        goal: Goal,
        roles: Roles,
        options: &Options,
        budget: &mut Budget,
    ) -> Self {
        let (typed, goal) = (goal.clone(), session.focus(&goal, &[], budget));
        let is_partial = session.is_partial();
        budget.enter(Phase::Trace);
        let (mut what_if, mut matches, mut entailed) = (WhatIf::default(), Matches::default(), None);
        let (mut completion, mut is_inconsistent) = (Some(Completion::Chased), false);
        let traced = (|| {
            // A graph that ran out of time or memory can show that the goal holds, but little about which sets are minimal.
            let stopped = Some(session.chase.outcome).filter(|&outcome| outcome != Outcome::Complete);
            let mut moment = Budget::moment();
            let budget = if stopped.is_some() { &mut moment } else { &mut *budget };
            session.chase.prepare(&session.program);
            what_if = session.what_if(&roles, budget).map_err(|why| stopped.unwrap_or(why))?;
            is_inconsistent = session.is_inconsistent(&what_if, budget);
            let matched = goal.resolve(&mut session.program).map_or(Ok(completion), |body| {
                session.chase.all_matches(
                    &mut session.program,
                    (&body, goal.variables.len()),
                    &mut matches,
                    budget,
                )
            });
            entailed = matches.ids().any(|id| matches.holds(id, &what_if)).then_some(true);
            completion = stopped.map_or(matched, Err)?;
            entailed = entailed.or(completion.filter(|_| !is_partial).map(|_| false));
            session.chase.rebuild_edges(&mut session.program, &matches, budget)?;
            let trace = Trace::new(session.graph(), &matches, &what_if, budget)?;
            let cnf = GroupCnf::new(
                session.graph(),
                &matches,
                &trace,
                (&|id| roles[id] == Role::Background, &[]),
                budget,
            )?;
            Ok((trace, cnf))
        })();
        let outcome = traced.as_ref().err().copied();
        let (trace, cnf) = traced.unwrap_or_else(|_| (Trace::default(), GroupCnf::empty()));
        budget.enter(Phase::Search);
        let mut this = Self {
            by_cases: Default::default(),
            found: Family::default(),
            method: Method::Sat,
            search: Search::new(options.engine),
            traced: outcome.is_none(),
            is_bounded: completion.is_none(),
            direct_matches: if let Some(Completion::Rewritten { direct }) = completion {
                Some(direct)
            } else {
                None
            },
            is_inconsistent,
            is_partial,
            typed,
            limit: options.limit,
            limit_reached: None,
            prover: None,
            goal,
            roles,
            what_if,
            matches,
            trace,
            cnf,
            entailed,
            outcome,
        };
        if this.traced
            && let Err(stopped) = this.take_up_cases(session, budget)
        {
            (this.outcome, this.traced, this.trace, this.cnf) =
                (Some(stopped), false, Trace::default(), GroupCnf::empty());
        }
        this
    }

    /// Keeps about this many of the search's first steps.
    pub fn keep_log(&mut self, steps: usize) {
        self.search.keep_log(&self.cnf, steps);
        self.cases()
            .into_iter()
            .for_each(|mut cases| cases.log_room = steps.min(4_000_000 / (self.cnf.groups.len() + 1)));
    }

    pub fn log(&self) -> &[Event] {
        self.search.log()
    }

    /// Takes one turn of the search. An explanation from splr is added to `found`.
    pub(crate) fn advance(&mut self, session: &Session, budget: &mut Budget) -> Found {
        let Some(list) = self.found.list().filter(|_| self.outcome.is_none()) else { return Found::Nothing };
        let is_full = self.limit.is_some_and(|limit| list.len() >= limit);
        let problem =
            Problem { program: &session.program, graph: session.graph(), trace: &self.trace, cnf: &self.cnf };
        let step = budget.hold(list.bytes()).and_then(|()| match self.by_cases.as_mut() {
            Some(by_cases) => Self::step_by_cases(by_cases, &self.cnf, budget),
            None => self.search.step(problem, budget),
        });
        let outcome = match step {
            Err(Outcome::Complete) => Outcome::Complete,
            Ok(Found::All(diagram, method)) => {
                self.search.end();
                return Found::All(diagram, method);
            }
            Ok(Found::Nothing)
                if !is_full
                    || self.limit_reached.get_or_insert_with(Instant::now).elapsed() < LOOK_BEYOND_LIMIT =>
            {
                return Found::Nothing;
            }
            Ok(Found::One(groups)) if !is_full => {
                list.push(&groups);
                budget.progress.count = list.len();
                return Found::One(groups);
            }
            Err(stopped) if !is_full => stopped,
            _ => Outcome::Limit,
        };
        self.stop(outcome);
        Found::Nothing
    }

    /// Ends the search with a diagram, once `read` has got from it what is wanted.
    fn conclude<T>(&mut self, method: Method, read: Result<(T, bool), Outcome>) -> Option<T> {
        let (result, is_whole) = read.inspect_err(|&stopped| self.stop(stopped)).ok()?;
        self.method = method;
        self.stop(if is_whole { Outcome::Complete } else { Outcome::Limit });
        Some(result)
    }

    fn is_within_limit(&self, count: &BigUint) -> bool {
        self.limit.is_none_or(|limit| *count <= limit.into())
    }

    pub(crate) fn arrange(
        &mut self,
        diagram: Diagram,
        method: Method,
        budget: &mut Budget,
    ) -> Option<Family> {
        let family = diagram.count(budget).and_then(|count| {
            let is_whole = self.is_within_limit(&count);
            Ok((Family::arranged(diagram, count, budget)?, is_whole))
        });
        self.conclude(method, family)
    }

    /// Does a short piece of the search.
    pub fn step(&mut self, session: &Session, budget: &mut Budget) {
        if let Found::All(diagram, method) = self.advance(session, budget)
            && let Some(family) = self.arrange(diagram, method, budget)
        {
            self.found = family;
        }
    }

    pub fn finish(&mut self, session: &Session, budget: &mut Budget) -> Outcome {
        loop {
            match self.outcome {
                Some(outcome) => return outcome,
                None => self.step(session, budget),
            }
        }
    }

    /// An outcome in the graph, as an outcome for the knowledge base.
    pub fn qualified(&self, outcome: Outcome) -> Outcome {
        match outcome {
            Outcome::Complete if self.is_bounded => Outcome::Bound,
            Outcome::Complete if self.is_partial => Outcome::Skipped,
            other => other,
        }
    }

    /// Ends the search, unless it has ended, and sorts what it found.
    pub fn stop(&mut self, outcome: Outcome) {
        if self.outcome.is_none() {
            self.note_shortfall();
            self.outcome = Some(self.qualified(outcome));
            self.found.list().into_iter().for_each(|list| list.sort());
        }
    }

    /// Runs the search for the number of explanations alone, which needs no list.
    pub fn count(&mut self, session: &Session, budget: &mut Budget) -> BigUint {
        while self.outcome.is_none() {
            if let Found::All(diagram, method) = self.advance(session, budget) {
                let counted = diagram.count(budget).map(|count| match self.limit {
                    Some(limit) if !self.is_within_limit(&count) => (limit.into(), false),
                    _ => (count, true),
                });
                return self.conclude(method, counted).unwrap_or_else(|| self.found.count());
            }
        }
        self.found.count()
    }

    /// Why the goal could not be traced, if it could not.
    pub fn untraced(&self) -> Option<Outcome> {
        self.outcome.filter(|_| !self.traced)
    }

    /// The groups that are known to be in every explanation, sorted.
    pub(crate) fn necessary(&mut self, budget: &mut Budget) -> Result<Vec<GroupId>, Outcome> {
        match self.entailed {
            Some(true) if self.is_by_cases() => {
                let necessary =
                    self.cases().map_or(Ok(Vec::new()), |mut cases| cases.necessary(&self.cnf, budget));
                self.note_shortfall();
                necessary
            }
            Some(true) if self.traced && !self.is_bounded => {
                self.with_prover(|this, prover| prover.necessary(&this.cnf, budget))
            }
            _ => Ok(Vec::new()),
        }
    }

    pub fn relevance(&mut self, session: &Session, budget: &mut Budget) -> Relevance {
        let necessary = self.necessary(budget).inspect_err(|&stopped| self.stop(stopped)).unwrap_or_default();
        let mut is_relevant = IdVec::filled(false, self.cnf.groups.len());
        let (mut unseen, mut news) = (is_relevant.len(), necessary.clone());
        let outcome = loop {
            unseen -= news.iter().filter(|&&group| !std::mem::replace(&mut is_relevant[group], true)).count();
            news = match self.outcome {
                Some(outcome) => break outcome,
                None if unseen == 0 => {
                    break self.qualified(Outcome::Complete);
                }
                None => match self.advance(session, budget) {
                    Found::Nothing => Vec::new(),
                    Found::One(groups) => groups,
                    Found::All(diagram, method) => {
                        self.conclude(method, Ok((diagram.groups().collect(), true))).unwrap_or_default()
                    }
                },
            };
        };
        let relevant: Vec<_> = is_relevant.ids().filter(|&group| is_relevant[group]).collect();
        Relevance {
            traced: self.cnf.groups.values().to_vec(),
            relevant: self.statements(&relevant).collect(),
            necessary: self.statements(&necessary).collect(),
            outcome,
        }
    }

    pub fn statements<'a>(
        &'a self,
        groups: &'a [GroupId],
    ) -> impl ExactSizeIterator<Item = StatementId> + Clone + 'a {
        groups.iter().map(|&group| self.cnf.groups[group])
    }

    /// Lends a propagator that the search does not use.
    pub fn with_prover<T>(&mut self, work: impl FnOnce(&Self, &mut Propagator) -> T) -> T {
        let mut prover = self.prover.take().unwrap_or_else(|| Propagator::new(&self.cnf));
        let result = work(self, &mut prover);
        self.prover = Some(prover);
        result
    }

    pub fn derive(&mut self, session: &Session, groups: &[GroupId]) -> Derivation {
        let derivation = self.with_prover(|this, prover| {
            Derivation::new(session.graph(), &this.matches, &this.trace, &this.cnf, prover, groups)
        });
        match self.cases().filter(|_| derivation.goal.is_none()) {
            Some(mut cases) => cases.prove(&session.program, &self.cnf, groups),
            None => derivation,
        }
    }

    /// Whether some groups are an explanation.
    pub fn judge(&mut self, groups: &[GroupId], budget: &mut Budget) -> Result<Verdict, Outcome> {
        let Some(mut cases) = self.cases() else {
            return self.with_prover(|this, prover| judge(&this.cnf, prover, groups, budget));
        };
        let stuck = Verdict::Stuck { chain: Vec::new(), circular: false };
        let Some(used) = cases.entails(&self.cnf, groups, budget)? else { return Ok(stuck) };
        let kept = cases.shrink(&self.cnf, &used, budget)?;
        Ok(match groups.iter().find(|group| kept.binary_search(group).is_err()) {
            Some(&spare) => Verdict::Spare(spare),
            None if cases.is_sound(&self.cnf, groups, budget)? => Verdict::Minimal,
            None => stuck,
        })
    }

    pub fn proof<'a>(&'a self, session: &'a Session, derivation: &'a Derivation) -> Proof<'a> {
        Proof { session, inquiry: self, derivation }
    }

    pub fn subject<'a>(&'a self, session: &'a Session, derivation: &'a Derivation) -> Subject<'a> {
        let Self { goal, what_if, matches, trace, .. } = self;
        let (graph, goal, what_if, matches, trace) = match derivation.exhibit() {
            Some(own) => (&own.graph, &own.goal, &own.what_if, &own.matches, &own.trace),
            None => (session.graph(), goal, what_if, matches, trace),
        };
        Subject {
            program: &session.program,
            graph,
            goal,
            what_if,
            matches,
            trace,
            derivation,
            notes: &NO_NOTES,
        }
    }
}
