//! One goal against one session: its trace, its search, and what has been found.

use std::time::Duration;

use instant::Instant;

use super::{Proof, Role, Roles, Session};
use crate::base::{Budget, Outcome, Phase};
use crate::draw::Subject;
use crate::explain::{Derivation, Event, Family, GroupCnf, GroupId, Propagator, Search};
use crate::graph::{Matches, Trace, WhatIf};
use crate::kb::{Goal, StatementId};

/// How long a search that has reached its limit goes on, to learn whether the list is complete after all.
const LOOK_BEYOND_LIMIT: Duration = Duration::from_millis(50);

pub(crate) struct Inquiry {
    pub goal: Goal,
    pub roles: Roles,
    pub what_if: WhatIf,
    pub matches: Matches,
    pub trace: Trace,
    pub cnf: GroupCnf,
    /// `None` if the run stopped before this was known.
    pub entailed: Option<bool>,
    /// Whether `trace` and `cnf` are whole. If not, they are empty.
    pub traced: bool,
    pub found: Family,
    /// `None` while the search goes on.
    pub outcome: Option<Outcome>,
    pub limit: Option<usize>,
    limit_reached: Option<Instant>,
    search: Search,
    prover: Option<Propagator>,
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

impl Inquiry {
    /// Matches and traces the goal. The search starts with the first [`Inquiry::step`].
    pub fn new(session: &mut Session, goal: Goal, roles: Roles, budget: &mut Budget) -> Self {
        budget.enter(Phase::Trace);
        let (mut what_if, mut matches, mut entailed) = (WhatIf::default(), Matches::default(), None);
        let traced = (|| {
            // A part of the graph can show that the goal holds, but not that a set is minimal.
            let stopped = Some(session.chase.outcome).filter(|&outcome| outcome != Outcome::Complete);
            let mut moment = Budget::moment();
            let budget = if stopped.is_some() { &mut moment } else { &mut *budget };
            what_if = session.what_if(&roles, budget).map_err(|why| stopped.unwrap_or(why))?;
            let matched = session.chase.matches(&session.kb, &goal, &mut matches, budget);
            entailed =
                matches.ids().any(|id| matches[id].iter().all(|&atom| what_if.holds(atom))).then_some(true);
            stopped.map_or(matched, Err)?;
            entailed.get_or_insert(false);
            let trace = Trace::new(session.graph(), &matches, &what_if, budget)?;
            let cnf =
                GroupCnf::new(session.graph(), &matches, &trace, |id| roles[id] == Role::Background, budget)?;
            Ok((trace, cnf))
        })();
        let outcome = traced.as_ref().err().copied();
        let (trace, cnf) = traced.unwrap_or_else(|_| (Trace::default(), GroupCnf::empty()));
        budget.enter(Phase::Search);
        Self {
            found: Family::new(cnf.groups.len()),
            search: Search::default(),
            traced: outcome.is_none(),
            limit: None,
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
        }
    }

    /// Keeps about this many of the search's first steps.
    pub fn keep_log(&mut self, steps: usize) {
        self.search.keep_log(&self.cnf, steps);
    }

    pub fn log(&self) -> &[Event] {
        &self.search.log
    }

    /// Does a short piece of the search, and gives the explanation that it found, if any.
    pub fn step(&mut self, budget: &mut Budget) -> Option<Vec<GroupId>> {
        if self.outcome.is_some() {
            return None;
        }
        let is_full = self.limit.is_some_and(|limit| self.found.len() >= limit);
        let step = budget.hold(self.found.bytes()).and_then(|()| self.search.step(&self.cnf, budget));
        let outcome = match step {
            Err(Outcome::Complete) => Outcome::Complete,
            Ok(None)
                if !is_full
                    || self.limit_reached.get_or_insert_with(Instant::now).elapsed() < LOOK_BEYOND_LIMIT =>
            {
                return None;
            }
            _ if is_full => Outcome::Limit,
            Err(stopped) => stopped,
            Ok(explanation) => {
                explanation.iter().for_each(|groups| self.found.push(groups));
                budget.progress.count = self.found.len();
                return explanation;
            }
        };
        self.stop(outcome);
        None
    }

    pub fn finish(&mut self, budget: &mut Budget) -> Outcome {
        loop {
            if let Some(outcome) = self.outcome {
                return outcome;
            }
            self.step(budget);
        }
    }

    /// Ends the search, unless it has ended, and sorts what it found.
    pub fn stop(&mut self, outcome: Outcome) {
        if self.outcome.is_none() {
            self.outcome = Some(outcome);
            self.found.sort();
        }
    }

    pub fn relevance(&mut self, budget: &mut Budget) -> Relevance {
        let necessary = match self.entailed {
            Some(true) if self.traced => self.with_prover(|this, prover| prover.necessary(&this.cnf, budget)),
            _ => Ok(Vec::new()),
        };
        let necessary = necessary.inspect_err(|&stopped| self.stop(stopped)).unwrap_or_default();
        let mut is_relevant = crate::base::IdVec::filled(false, self.cnf.groups.len());
        let (mut unseen, mut news) = (is_relevant.len(), Some(necessary.clone()));
        let outcome = loop {
            unseen -= news
                .iter()
                .flatten()
                .filter(|&&group| !std::mem::replace(&mut is_relevant[group], true))
                .count();
            match self.outcome {
                Some(outcome) => break outcome,
                None if unseen == 0 => break Outcome::Complete,
                None => news = self.step(budget),
            }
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

    /// Visits the explanations found, in order, each with its position.
    pub fn each_found<E>(
        &mut self,
        mut visit: impl FnMut(&mut Self, usize, &[GroupId]) -> Result<(), E>,
    ) -> Result<(), E> {
        let found = std::mem::take(&mut self.found);
        let visited =
            found.iter().enumerate().try_for_each(|(position, groups)| visit(self, position, groups));
        self.found = found;
        visited
    }

    /// Lends a propagator that the search does not use.
    pub fn with_prover<T>(&mut self, work: impl FnOnce(&Self, &mut Propagator) -> T) -> T {
        let mut prover = self.prover.take().unwrap_or_else(|| Propagator::new(&self.cnf));
        let result = work(self, &mut prover);
        self.prover = Some(prover);
        result
    }

    pub fn derive(&mut self, session: &Session, groups: &[GroupId]) -> Derivation {
        self.with_prover(|this, prover| {
            Derivation::new(session.graph(), &this.matches, &this.trace, &this.cnf, prover, groups)
        })
    }

    pub fn proof<'a>(&'a self, session: &'a Session, derivation: &'a Derivation) -> Proof<'a> {
        Proof { session, inquiry: self, derivation }
    }

    pub fn subject<'a>(&'a self, session: &'a Session, derivation: &'a Derivation) -> Subject<'a> {
        let Self { goal, what_if, matches, trace, .. } = self;
        Subject { kb: &session.kb, graph: session.graph(), goal, what_if, matches, trace, derivation }
    }
}
