//! The certain answers to a query: values that hold in every model, and so no nulls.

use super::consistency::Consistency;
use super::decider::{GoalDecider, Switches};
use super::materialization::{Materialization, needed_predicates};
use super::options::{StatementStatus, Statuses};
use crate::base::{Budget, Completeness, Id, Incompleteness, Interner, StopReason, id_type};
use crate::chase::{Chase, ConjunctiveQuery, Match, Presence, Settings};
use crate::graph::WhatIf;
use crate::kb::{ConstantId, Constants, Goal, StatementId, unquoted};
use crate::program::Program;

id_type!(/** A row of values for a query's variables. */ AnswerId);

/// The answers to a query, each once.
pub(crate) struct Answers {
    rows: Interner<AnswerId, ConstantId>,
    limit: Option<usize>,
    order: Vec<AnswerId>,
    pub completeness: Completeness,
    /// If the query took cases: the statements that may matter and are not wholly supported.
    pub skipped: Option<Vec<StatementId>>,
}

impl Materialization {
    /// The values that the selected variables take in the goal's matches, sorted. They are constants of this program.
    pub fn certain_answers(
        &mut self,
        selected: &[usize],
        statuses: &Statuses,
        limit: Option<usize>,
        budget: &mut Budget,
    ) -> Answers {
        let mut answers = Answers::new(limit);
        let searched = match self.chase.stopped {
            None => self.find_answers(selected, statuses, &mut answers, budget),
            Some(reason) => {
                // What a stopped chase derived still holds, so it gets a moment to give answers.
                self.answers_in_graph(selected, statuses, &mut answers, &mut Budget::brief()).ok();
                Err(reason)
            }
        };
        answers.completeness = searched.unwrap_or_else(|reason| self.support().and(reason));
        answers.sort(&self.program.constants, budget);
        answers
    }

    fn find_answers(
        &mut self,
        selected: &[usize],
        statuses: &Statuses,
        answers: &mut Answers,
        budget: &mut Budget,
    ) -> Result<Completeness, StopReason> {
        let in_graph = self.answers_in_graph(selected, statuses, answers, budget)?;
        let what_if = &self.what_if(statuses, budget)?;
        let Some(GoalDecider { mut decider, skipped, support }) =
            GoalDecider::new(self, selected, Switches { statuses, what_if }, budget)?
        else {
            return Ok(in_graph.and(self.support()));
        };
        answers.skipped = Some(skipped);
        let is_known = &|row: &[ConstantId]| answers.rows.find(row).is_some();
        let (mut rows, mut by_cases) = decider.answers(&mut self.program, is_known, budget)?;
        if by_cases.contains(Incompleteness::Inconsistent) && self.typed_goal.is_false() {
            rows.push(Vec::new());
            by_cases = Completeness::COMPLETE;
        }
        for row in &rows {
            answers.add_row(row, &self.program.constants, budget)?;
        }
        Ok(by_cases.and(support))
    }

    /// Adds the answers that need no cases. Past a bound it tries a rewriting, and else the restricted chase.
    fn answers_in_graph(
        &mut self,
        selected: &[usize],
        statuses: &Statuses,
        answers: &mut Answers,
        budget: &mut Budget,
    ) -> Result<Completeness, StopReason> {
        let Some(body) = &self.goal.resolve(&mut self.program) else { return Ok(Completeness::COMPLETE) };
        let what_if = self.what_if(statuses, budget)?;
        let Self { program, chase, depth, goal, .. } = self;
        let query = ConjunctiveQuery { body, variable_count: goal.variables.len() };
        let matched = chase.each_match(program, query, budget, &mut |found, budget| {
            answers.add_match(found, selected, &what_if, budget)
        })?;
        if matched.is_complete() || chase.stopped.is_some() {
            return Ok(matched);
        }
        if let Some(rewriter) = chase.rewriter(program, body) {
            let all: Vec<_> = (0..selected.len()).collect();
            chase.each_rewritten_answer(
                program,
                &rewriter,
                body,
                selected,
                budget,
                &mut |found, budget| answers.add_match(found, &all, &what_if, budget),
            )?;
            return Ok(Completeness::COMPLETE);
        }
        // Which nulls there are depends on the kind of chase, and negation could tell the difference.
        let has_negation = program.has_negation() || body.has_negation();
        if has_negation || program.rules.values().iter().all(|rule| rule.existentials.is_empty()) {
            return Ok(matched);
        }
        let presence = |statement| {
            if statuses[statement] == StatementStatus::Off { Presence::Absent } else { Presence::Sure }
        };
        let needed = needed_predicates(program, goal);
        let settings = Settings {
            depth: *depth,
            presence: Some(&presence),
            needed: needed.as_ref(),
            is_restricted: true,
            ..Settings::DEFAULT
        };
        let restricted = Chase::new(program, settings, budget).finished()?;
        restricted.each_match(program, query, budget, &mut |found, budget| {
            answers.add_match(found, selected, &WhatIf::default(), budget)
        })
    }
}

impl Answers {
    pub fn new(limit: Option<usize>) -> Self {
        Self {
            rows: Interner::default(),
            limit,
            order: Vec::new(),
            completeness: Completeness::COMPLETE,
            skipped: None,
        }
    }

    fn add_match(
        &mut self,
        found: Match,
        selected: &[usize],
        what_if: &WhatIf,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        let holds = found.atoms.iter().all(|&atom| what_if.holds(atom))
            && !found.negated.iter().any(|&atom| what_if.holds(atom));
        if !holds {
            return Ok(());
        }
        let row: Vec<_> = selected.iter().map(|&variable| found.values[variable]).collect();
        self.add_row(&row, found.constants, budget)
    }

    /// A row with a null or a blank node is passed over, since neither is a name for anything.
    pub fn add_row(
        &mut self,
        row: &[ConstantId],
        constants: &Constants,
        budget: &Budget,
    ) -> Result<(), StopReason> {
        if row.iter().any(|&value| constants.value(value).is_anonymous()) {
            return Ok(());
        }
        if self.limit == Some(self.rows.len()) && self.rows.find(row).is_none() {
            return Err(StopReason::Limit);
        }
        self.rows.intern(row);
        budget.check_memory(self.rows.bytes())
    }

    /// Must follow the last row. Numbers come first, by value, and the rest by their text.
    /// If there is no time left to print in, it leaves the rows unsorted.
    pub fn sort(&mut self, constants: &Constants, budget: &Budget) {
        let rows = &self.rows;
        self.order = (0..rows.len()).map(AnswerId::new).collect();
        let ranks = rank_values(self.order.iter().flat_map(|&id| &rows[id]).copied(), constants);
        // A stable sort by each column, from the last to the first.
        for column in (0..self.order.first().map_or(0, |&id| rows[id].len())).rev() {
            if let Err(reason) = budget.check_printing() {
                self.completeness = self.completeness.and(reason);
                return;
            }
            let mut ranked: Vec<_> =
                self.order.iter().map(|&id| (ranks[rows[id][column].index()], id)).collect();
            ranked.sort_by_key(|&(rank, _)| rank);
            self.order = ranked.into_iter().map(|(_, id)| id).collect();
        }
    }

    /// What finding the answers to `goal` has settled, if anything. Reasoning by cases starts by looking for a model.
    pub fn consistency(&self, goal: &Goal) -> Option<Consistency> {
        let is_complete = self.completeness.is_complete();
        if self.completeness.contains(Incompleteness::Inconsistent) || goal.is_false() && self.len() > 0 {
            return Some(Consistency::Inconsistent);
        }
        let has_model = goal.is_false() || self.skipped.is_some() && goal.axiom.is_none();
        (is_complete && has_model).then_some(Consistency::Consistent)
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn constants(&self) -> impl Iterator<Item = &[ConstantId]> {
        self.order.iter().map(|&id| &self.rows[id])
    }

    /// The rows, with constants as a program writes them.
    pub fn rows<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = Vec<&'a str>> {
        self.order
            .iter()
            .map(|&id| self.rows[id].iter().map(|&constant| &program.constants[constant]).collect())
    }

    /// The rows, with strings out of their quotes.
    pub fn values<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = Vec<String>> {
        self.rows(program).map(|row| row.into_iter().map(unquoted).collect())
    }
}

/// The place of each of these values in the order of answers, by the index of its constant.
fn rank_values(values: impl Iterator<Item = ConstantId>, constants: &Constants) -> Vec<u32> {
    let mut is_used = Vec::new();
    for value in values {
        is_used.resize(is_used.len().max(value.index() + 1), false);
        is_used[value.index()] = true;
    }
    let mut used: Vec<_> = (0..is_used.len()).filter(|&index| is_used[index]).map(ConstantId::new).collect();
    used.sort_by_cached_key(|&constant| {
        constants.number(constant).ok_or(constants[constant].trim_start_matches('"'))
    });
    let mut ranks = vec![0; is_used.len()];
    for (constant, rank) in used.iter().zip(0..) {
        ranks[constant.index()] = rank;
    }
    ranks
}
