//! The certain answers to a query: values that hold in every model, and so no nulls.

use crate::backend::{Role, Roles, Session};
use crate::base::{Budget, Id, Interner, Outcome, id_type};
use crate::chase::{Chase, Match, Presence, Settings};
use crate::graph::WhatIf;
use crate::kb::{Body, ConstantId, Goal, Number, StatementId, unquoted};
use crate::program::Program;

id_type!(/** A row of values for a query's variables. */ AnswerId);

/// The answers to a query, each once.
pub(crate) struct Answers {
    rows: Interner<AnswerId, ConstantId>,
    limit: Option<usize>,
    order: Vec<AnswerId>,
    pub outcome: Outcome,
    /// If the query took cases: the statements that may matter and are not wholly supported.
    pub skipped: Option<Vec<StatementId>>,
}

impl Session {
    /// The values that the selected variables take in the goal's matches, sorted.
    pub fn query(
        &mut self,
        goal: &Goal,
        selected: &[usize],
        roles: &Roles,
        limit: Option<usize>,
        budget: &mut Budget,
    ) -> Answers {
        let mut answers = Answers {
            rows: Interner::default(),
            limit,
            order: Vec::new(),
            outcome: Outcome::Complete,
            skipped: None,
        };
        let (typed, goal) = (goal, &self.focus(goal, selected, budget));
        let searched = match (goal.resolve(&mut self.program), self.chase.outcome) {
            (None, outcome) => Err(outcome),
            (Some(body), Outcome::Complete) => {
                self.find_answers((&body, goal.variables.len()), selected, roles, &mut answers, budget)
            }
            // What a stopped chase derived still holds, so it gets a moment to give answers.
            (Some(body), stopped) => {
                let moment = &mut Budget::moment();
                self.find_answers((&body, goal.variables.len()), selected, roles, &mut answers, moment)
                    .or(Ok(()))
                    .and(Err(stopped))
            }
        };
        let end = if self.is_partial() { Outcome::Skipped } else { Outcome::Complete };
        answers.outcome = searched.err().filter(|&own| own != Outcome::Complete).unwrap_or(end);
        if self.chase.outcome == Outcome::Complete
            && matches!(answers.outcome, Outcome::Complete | Outcome::Bound | Outcome::Skipped)
        {
            answers.outcome = self
                .answer_by_cases([typed, goal], selected, roles, &mut answers, budget)
                .unwrap_or_else(|end| end);
        }
        answers.sort(&self.program);
        answers
    }

    /// Adds the answers that hold in every case, and says how complete the list then is.
    fn answer_by_cases(
        &mut self,
        goals: [&Goal; 2],
        selected: &[usize],
        roles: &Roles,
        answers: &mut Answers,
        budget: &mut Budget,
    ) -> Result<Outcome, Outcome> {
        let what_if = self.what_if(roles, budget)?;
        let Some(mut decider) = self.decider(goals, selected, (roles, &what_if), budget)? else {
            return Ok(answers.outcome);
        };
        let (skipped, is_partial) = self.left_out(&decider);
        answers.skipped = Some(skipped);
        let (rows, shortfall) =
            match decider.answers(&mut self.program, &|row| answers.rows.find(row).is_some(), budget) {
                Err(Outcome::Inconsistent) if goals[0].is_false() => (vec![Vec::new()], None),
                other => other?,
            };
        rows.iter().try_for_each(|row| answers.add_row(row, &self.program.constants, budget))?;
        Ok(shortfall.unwrap_or(if is_partial { Outcome::Skipped } else { Outcome::Complete }))
    }

    fn find_answers(
        &mut self,
        goal: (&Body, usize),
        selected: &[usize],
        roles: &Roles,
        answers: &mut Answers,
        budget: &mut Budget,
    ) -> Result<(), Outcome> {
        let what_if = self.what_if(roles, budget)?;
        let Self { program, chase, depth, .. } = self;
        match chase.each_match(program, goal, budget, &mut |found, budget| {
            answers.add(found, selected, &what_if, budget)
        }) {
            Err(Outcome::Bound) if chase.outcome == Outcome::Complete => {}
            other => return other,
        }
        if let Some(rewriter) = chase.rewriter(program, goal.0) {
            let all: Vec<_> = (0..selected.len()).collect();
            return chase.each_rewritten_answer(
                program,
                &rewriter,
                (goal.0, selected),
                budget,
                &mut |found, budget| answers.add(found, &all, &what_if, budget),
            );
        }
        // Which nulls there are depends on the kind of chase, and negation could tell the difference.
        if program.has_negation()
            || !goal.0.negated.is_empty()
            || program.rules.values().iter().all(|rule| rule.existentials.is_empty())
        {
            return Err(Outcome::Bound);
        }
        let presence = |id| if roles[id] == Role::Off { Presence::Absent } else { Presence::Sure };
        let mut restricted = Chase::new(
            program,
            Settings { depth: *depth, presence: Some(&presence), is_restricted: true, ..Settings::USUAL },
            budget,
        );
        if restricted.outcome != Outcome::Complete {
            return Err(restricted.outcome);
        }
        restricted.each_match(program, goal, budget, &mut |found, budget| {
            answers.add(found, selected, &WhatIf::default(), budget)
        })
    }
}

impl Answers {
    fn add(
        &mut self,
        found: Match,
        selected: &[usize],
        what_if: &WhatIf,
        budget: &Budget,
    ) -> Result<(), Outcome> {
        let holds = found.atoms.iter().all(|&atom| what_if.holds(atom))
            && !found.negated.iter().any(|&atom| what_if.holds(atom));
        let row: Vec<_> = selected.iter().map(|&variable| found.values[variable]).collect();
        if holds { self.add_row(&row, found.constants, budget) } else { Ok(()) }
    }

    /// The rows for which a query cannot hold.
    pub fn refuted(
        program: &Program,
        tree: &crate::paths::Tree,
        limit: Option<usize>,
        budget: &mut Budget,
    ) -> Self {
        let mut answers = Self {
            rows: Interner::default(),
            limit,
            order: Vec::new(),
            outcome: Outcome::Complete,
            skipped: None,
        };
        let listed = super::paths::each_refuted(program, tree, budget, |row, budget| {
            answers.add_row(row, &program.constants, budget)
        });
        answers.outcome = listed.err().or(tree.shortfall).unwrap_or(Outcome::Complete);
        answers.sort(program);
        answers
    }

    /// Neither a null nor a blank node is a name for anything.
    fn add_row(
        &mut self,
        row: &[ConstantId],
        constants: &crate::kb::Constants,
        budget: &Budget,
    ) -> Result<(), Outcome> {
        if row.iter().any(|&value| constants[value].starts_with('_')) {
            return Ok(());
        }
        if self.limit == Some(self.rows.len()) && self.rows.find(row).is_none() {
            return Err(Outcome::Limit);
        }
        self.rows.intern(row);
        budget.hold(self.rows.bytes())
    }

    /// Numbers come first, by value, and the rest by their text.
    fn sort(&mut self, program: &Program) {
        self.order = (0..self.rows.len()).map(AnswerId::new).collect();
        let mut used: Vec<_> = self.order.iter().flat_map(|&id| &self.rows[id]).copied().collect();
        used.sort_unstable();
        used.dedup();
        let mut ranks = vec![0; used.last().map_or(0, |last| last.index() + 1)];
        used.sort_by_cached_key(|&own| {
            Number::read(&program.constants[own]).ok_or(program.constants[own].trim_start_matches('"'))
        });
        used.iter().zip(0u32..).for_each(|(constant, rank)| ranks[constant.index()] = rank);
        let ranked = |id: AnswerId| self.rows[id].iter().map(|constant| ranks[constant.index()]);
        self.order.sort_unstable_by(|&a, &b| ranked(a).cmp(ranked(b)));
    }

    pub fn len(&self) -> usize {
        self.order.len()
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
