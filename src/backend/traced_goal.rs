//! A goal with the part of the graph that bears on it. It does not change once it is made.

use std::cell::OnceCell;

use super::materialization::Materialization;
use super::options::{StatementStatus, Statuses};
use crate::base::{Budget, Completeness, Id, Incompleteness, Phase, StopReason};
use crate::chase::{ConjunctiveQuery, Coverage};
use crate::graph::{Graph, MatchId, Matches, Rounds, Trace, WhatIf};
use crate::kb::{Goal, KnowledgeBase, StatementId};
use crate::mus::{GroupCnf, GroupId, Grouping, Origin, Problem};
use crate::program::Program;

pub(crate) struct TracedGoal {
    pub materialization: Materialization,
    pub statuses: Statuses,
    pub what_if: WhatIf,
    pub matches: Matches,
    pub coverage: Coverage,
    pub trace: Trace,
    /// The trace as clauses. It has a group for each listed statement that an explanation could name.
    pub cnf: GroupCnf,
    /// Whether the goal follows without reasoning by cases. `None` if that is not known.
    pub holds_in_graph: Option<bool>,
    /// Why the goal could not be traced. `trace` and `cnf` are then empty.
    pub untraced: Option<StopReason>,
    rounds: OnceCell<Rounds>,
}

impl TracedGoal {
    /// The materialization must have been made with these statements off, or with more.
    pub(super) fn new(materialization: Materialization, statuses: Statuses, budget: &mut Budget) -> Self {
        budget.enter(Phase::Trace);
        let chase_stopped = materialization.chase.stopped;
        let mut traced = Self {
            materialization,
            statuses,
            what_if: WhatIf::default(),
            matches: Matches::default(),
            coverage: Coverage::Chased,
            trace: Trace::default(),
            cnf: GroupCnf::empty(),
            holds_in_graph: None,
            untraced: None,
            rounds: OnceCell::new(),
        };
        if chase_stopped.is_some() {
            // A graph that ran out of time or memory can show that the goal holds, but not which sets are minimal.
            traced.find_matches(&mut Budget::brief()).ok();
            traced.untraced = chase_stopped;
        } else if let Err(reason) =
            traced.find_matches(budget).and_then(|coverage| traced.trace_back(coverage, budget))
        {
            traced.abandon(reason);
        }
        traced
    }

    /// Even if it is stopped, a match that it has found shows that the goal holds.
    fn find_matches(&mut self, budget: &mut Budget) -> Result<Coverage, StopReason> {
        self.what_if = self.materialization.what_if(&self.statuses, budget)?;
        let Materialization { program, chase, goal, .. } = &mut self.materialization;
        let Some(body) = goal.resolve(program) else { return Ok(Coverage::Chased) };
        let query = ConjunctiveQuery { body: &body, variable_count: goal.variables.len() };
        let coverage = chase.all_matches(program, query, &mut self.matches, budget);
        if self.matches.ids().any(|id| self.matches.holds(id, &self.what_if)) {
            self.holds_in_graph = Some(true);
        }
        coverage
    }

    fn trace_back(&mut self, coverage: Coverage, budget: &mut Budget) -> Result<(), StopReason> {
        self.coverage = coverage;
        if self.graph_completeness().is_complete() {
            self.holds_in_graph.get_or_insert(false);
        }
        let Materialization { program, chase, .. } = &mut self.materialization;
        chase.rebuild_edges(program, &self.matches, budget)?;
        self.trace = Trace::new(self.graph(), &self.matches, &self.what_if, budget)?;
        let is_background = &|statement| self.statuses[statement] == StatementStatus::Background;
        let grouping = Grouping { is_background, extra_statements: &[] };
        self.cnf = GroupCnf::new(self.graph(), &self.matches, &self.trace, grouping, budget)?;
        Ok(())
    }

    /// Drops the trace, because the work on it was stopped.
    pub(super) fn abandon(&mut self, reason: StopReason) {
        self.untraced = Some(reason);
        self.trace = Trace::default();
        self.cnf = GroupCnf::empty();
    }

    pub fn program(&self) -> &Program {
        &self.materialization.program
    }

    pub fn kb(&self) -> &KnowledgeBase {
        &self.program().kb
    }

    pub fn graph(&self) -> &Graph {
        self.materialization.graph()
    }

    /// The rounds that a chase of just the statements that are on would take.
    pub fn rounds(&self) -> &Rounds {
        let fires = |edge| {
            self.materialization.chase.made(edge)
                && self.what_if.fires(edge)
                && !self.graph().edge(edge).statement.is_some_and(|statement| self.is_off(statement))
        };
        self.rounds.get_or_init(|| Rounds::new(self.program(), self.graph(), &fires))
    }

    /// The goal as the graph is asked it. It prints as the user typed it.
    pub fn goal(&self) -> &Goal {
        &self.materialization.goal
    }

    pub fn typed_goal(&self) -> &Goal {
        &self.materialization.typed_goal
    }

    pub fn is_off(&self, statement: StatementId) -> bool {
        self.statuses[statement] == StatementStatus::Off
    }

    pub fn statements<'a>(
        &'a self,
        groups: &'a [GroupId],
    ) -> impl ExactSizeIterator<Item = StatementId> + Clone + 'a {
        groups.iter().map(|&group| self.cnf.groups[group])
    }

    /// An error if the goal could not be traced.
    pub fn require_trace(&self) -> Result<(), StopReason> {
        match self.untraced {
            Some(reason) => Err(reason),
            None => Ok(()),
        }
    }

    /// Whether the graph has every proof of the goal, or a bound or a skipped axiom may have kept some out.
    pub(super) fn graph_completeness(&self) -> Completeness {
        self.materialization
            .support()
            .and((self.coverage == Coverage::Bounded).then_some(Incompleteness::Bound))
    }

    /// Whether a match is one of the chase, and does not stand for a rewriting.
    pub fn is_direct(&self, id: MatchId) -> bool {
        match self.coverage {
            Coverage::Rewritten { direct } => id.index() < direct,
            Coverage::Chased | Coverage::Bounded => true,
        }
    }

    /// Whether an edge or a match holds, with the switches as they are.
    pub(super) fn survives(&self, origin: Origin) -> bool {
        match origin {
            Origin::Edge(edge) => self.what_if.fires(edge),
            Origin::Match(id) => self.matches.holds(id, &self.what_if),
        }
    }

    pub fn problem(&self) -> Problem<'_> {
        Problem { program: self.program(), graph: self.graph(), trace: &self.trace, cnf: &self.cnf }
    }
}
