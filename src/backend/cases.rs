//! Where a goal takes reasoning by cases: when to turn to that, and how an inquiry then answers.

use std::cell::{RefCell, RefMut};
use std::time::Duration;

use super::{GoalState, Role, Roles, Session};
use crate::base::{Budget, Outcome};
use crate::disjunctive::{Cases, Decider, FailingCase, Theory};
use crate::graph::WhatIf;
use crate::kb::{Body, FALSE, Goal, GoalAtom, StatementId};
use crate::mus::{Circuit, Found, GroupCnf, GroupId};

/// How long to look for an inconsistency that only shows case by case, where the goal itself needs no cases.
const TIME_FOR_CONSISTENCY: Duration = Duration::from_millis(500);
const TIME_FOR_FAILING_CASE: Duration = Duration::from_secs(3);

pub(crate) struct ByCases {
    cases: RefCell<Cases>,
    /// How many of its explanations the inquiry has taken.
    taken: usize,
    pub skipped: Vec<StatementId>,
}

impl Session {
    /// `None` if the graph is all that the goal needs. `asked` is the goal as the graph is asked it.
    pub(crate) fn decider(
        &mut self,
        [typed, asked]: [&Goal; 2],
        selected: &[usize],
        (roles, what_if): (&Roles, &WhatIf),
        budget: &mut Budget,
    ) -> Result<Option<Decider>, Outcome> {
        let is_off = &|id| roles[id] == Role::Off;
        let doubted = self.focused().filter(|focus| focus.is_doubtful).map(|focus| focus.skipped.clone());
        let of_axioms = doubted.and_then(|doubted| {
            let theory = Theory::of_axioms(&mut self.program, (typed, selected), is_off)?;
            let is_gained = |id: &StatementId| !is_off(*id) && theory.skipped.binary_search(id).is_err();
            let is_whole = theory.skipped.is_empty() && !theory.is_goal_partial;
            (is_whole || doubted.iter().any(is_gained) || doubted.is_empty() && !theory.is_goal_partial)
                .then_some(theory)
        });
        let theory = of_axioms.or_else(|| {
            Theory::of_rules(&mut self.program, (asked, selected), is_off, (&self.chase, what_if))
        });
        theory.map(|theory| Decider::new(theory, self.depth, budget)).transpose()
    }

    /// Whether disjunctive rules are found to close every case.
    pub fn is_inconsistent_by_cases(&mut self, roles: &Roles, what_if: &WhatIf, budget: &mut Budget) -> bool {
        let atoms = vec![GoalAtom { predicate: FALSE.into(), terms: Vec::new() }];
        let goal = Goal { body: Body { atoms, ..Body::default() }, ..Goal::default() };
        let theory = Theory::of_rules(
            &mut self.program,
            (&goal, &[]),
            &|id| roles[id] == Role::Off,
            (&self.chase, what_if),
        );
        budget.in_half_the_time(Some(TIME_FOR_CONSISTENCY), |budget| {
            theory.is_some_and(|theory| {
                Decider::new(theory, self.depth, budget).and_then(|mut own| own.is_inconsistent(budget))
                    == Ok(true)
            })
        })
    }

    /// The statements that a decider may have missed something of, and whether it may have missed anything at all.
    pub(crate) fn left_out(&self, decider: &Decider) -> (Vec<StatementId>, bool) {
        let theory = decider.theory();
        if theory.is_of_axioms() {
            (
                theory.skipped.clone(),
                !theory.skipped.is_empty()
                    || theory.is_goal_partial
                    || !self.program.kb.missing_imports.is_empty(),
            )
        } else {
            (self.focused().map(|focus| focus.skipped.clone()).unwrap_or_default(), self.is_partial())
        }
    }
}

impl GoalState {
    /// Goes on by cases, if the graph alone may not tell all.
    pub(crate) fn take_up_cases(
        &mut self,
        session: &mut Session,
        budget: &mut Budget,
    ) -> Result<(), Outcome> {
        let outright = self.entailed;
        self.entailed = outright.filter(|&holds| holds);
        let decider =
            session.decider([&self.typed, &self.goal], &[], (&self.roles, &self.what_if), budget)?;
        let is_needed = |own: &Decider| {
            own.theory().is_of_axioms()
                || own.first_split().is_some()
                || self.entailed.is_none()
                || self.is_bounded
        };
        let Some(decider) = decider.filter(is_needed) else {
            self.entailed = outright;
            self.is_inconsistent =
                self.is_inconsistent || session.is_inconsistent_by_cases(&self.roles, &self.what_if, budget);
            return Ok(());
        };
        let groups = (&|id| self.roles[id] != Role::Listed) as &dyn Fn(StatementId) -> bool;
        self.cnf = GroupCnf::new(
            session.graph(),
            &self.matches,
            &self.trace,
            (groups, &decider.statements()),
            budget,
        )?;
        let ((skipped, is_partial), mut cases) = (session.left_out(&decider), Cases::new(decider, &self.cnf));
        let holds = cases.decide(&self.cnf, budget)?;
        self.entailed = holds.filter(|&holds| holds || !is_partial);
        (self.is_partial, self.is_bounded) = (is_partial, false);
        self.is_inconsistent |= cases.is_inconsistent;
        self.by_cases = Some(Box::new(ByCases { cases: cases.into(), taken: 0, skipped }));
        self.note_shortfall();
        Ok(())
    }

    pub(crate) fn note_shortfall(&mut self) {
        let shortfall = self.cases().and_then(|cases| cases.decider.shortfall);
        self.is_bounded |= shortfall == Some(Outcome::Bound);
        self.is_partial |= shortfall == Some(Outcome::Skipped);
    }

    pub fn is_by_cases(&self) -> bool {
        self.by_cases.is_some()
    }

    pub fn cases(&self) -> Option<RefMut<'_, Cases>> {
        self.by_cases.as_ref().map(|own| own.cases.borrow_mut())
    }

    /// The statements that may matter and are not wholly supported. `None` unless there are axioms.
    pub fn skipped<'a>(&'a self, session: &'a Session) -> Option<&'a [StatementId]> {
        let focus = session.focused()?;
        // What the fast path skips, reasoning by cases might have taken up.
        let outright: &[_] = if self.traced { &focus.skipped } else { &[] };
        Some(self.by_cases.as_ref().map_or(outright, |own| &own.skipped))
    }

    /// One turn of the search, as [`crate::mus::Search::step`] takes it.
    pub(crate) fn step_by_cases(
        own: &mut ByCases,
        cnf: &GroupCnf,
        budget: &mut Budget,
    ) -> Result<Found, Outcome> {
        let cases = own.cases.get_mut();
        if own.taken == cases.found.len() {
            if cases.is_complete { Err(Outcome::Complete) } else { cases.step(cnf, budget) }?;
        }
        let next = cases.found.get(own.taken).cloned();
        own.taken += usize::from(next.is_some());
        Ok(next.map_or(Found::Nothing, Found::One))
    }

    /// A case in which the goal fails, if it is known not to follow from these groups; or, with `None`, from any.
    pub fn failing_case(&self, session: &Session, groups: Option<&[GroupId]>) -> Option<FailingCase> {
        let (mut cases, all): (_, Vec<_>) = (self.cases()?, self.cnf.groups.ids().collect());
        let groups = groups.or((self.entailed == Some(false) && !cases.is_inconsistent).then_some(&all))?;
        cases
            .failing_case(&session.program, &self.cnf, groups, &mut Budget::new(Some(TIME_FOR_FAILING_CASE)))
            .ok()?
    }

    /// Whether a removal could make a negated atom hold, or cease to.
    pub(crate) fn negates_by_cases(&self) -> bool {
        self.cases().is_some_and(|cases| !cases.decider.negated().is_empty())
    }

    /// The goal as "all of some explanation". The flag says whether some may be missing.
    pub(crate) fn circuit_by_cases(
        &self,
        varies: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<(Circuit, bool), Outcome> {
        let mut cases = self.cases().ok_or(Outcome::Cancelled)?;
        cases.finish(&self.cnf, budget)?;
        let sets: Vec<_> = cases.found.iter().map(|groups| self.statements(groups).collect()).collect();
        Ok((Circuit::of_sets(&sets, varies, budget)?, cases.decider.shortfall.is_some()))
    }

    /// If the goal still follows without these statements, which are sorted: those of which one more must go for that to end.
    pub(crate) fn weak_points(
        &self,
        session: &mut Session,
        removed: &[StatementId],
        budget: &mut Budget,
    ) -> Result<Option<Vec<StatementId>>, Outcome> {
        let proof = |inquiry: &Self, removed: &[GroupId], budget: &mut Budget| {
            let mut cases = inquiry.cases().ok_or(Outcome::Cancelled)?;
            let found = cases.avoiding(&inquiry.cnf, removed, budget)?;
            let found = found.map(|groups| inquiry.statements(&groups).collect::<Vec<_>>());
            cases.decider.shortfall.filter(|_| found.is_none()).map_or(Ok(found), Err)
        };
        let Some(negated) = self.cases().map(|cases| cases.decider.negated()).filter(|own| !own.is_empty())
        else {
            return proof(
                self,
                &removed.iter().filter_map(|&id| self.cnf.group(id)).collect::<Vec<_>>(),
                budget,
            );
        };
        let mut roles = self.roles.clone();
        removed.iter().for_each(|&id| roles[id] = Role::Off);
        let mut chase = self.chase_without(session, removed, budget)?;
        let Session { program, depth, .. } = session;
        let Some(theory) = Theory::of_rules(
            program,
            (&self.goal, &[]),
            &|id| roles[id] == Role::Off,
            (&chase, &WhatIf::default()),
        ) else {
            // No disjunction is left, and any statement on which the goal rests may be the one to go.
            let Some(body) = self.goal.resolve(program) else { return Ok(None) };
            let holds =
                chase.decide(program, (&body, self.goal.variables.len()), budget)?.ok_or(Outcome::Bound)?;
            let asked = body.atoms.iter().chain(&body.negated).map(|atom| atom.predicate).collect();
            return Ok(holds.then(|| supplying(program, &asked, &roles)));
        };
        let decider = Decider::new(theory, *depth, budget)?;
        let groups = (&|id| roles[id] != Role::Listed) as &dyn Fn(StatementId) -> bool;
        let cnf = GroupCnf::new(
            &chase.graph,
            &Default::default(),
            &Default::default(),
            (groups, &decider.statements()),
            budget,
        )?;
        let mut cases = Cases::new(decider, &cnf);
        if !cases.decide(&cnf, budget)?.ok_or(Outcome::Bound)? {
            return Ok(None);
        }
        let used = cases.avoiding(&cnf, &[], budget)?.unwrap_or_default();
        Ok(Some(
            used.into_iter()
                .map(|group| cnf.groups[group])
                .chain(supplying(program, &negated, &roles))
                .collect(),
        ))
    }
}

/// The listed statements on which some predicates rest.
fn supplying(
    program: &crate::program::Program,
    predicates: &crate::kb::Predicates,
    roles: &Roles,
) -> Vec<StatementId> {
    let below = program.dependency_graph().upstream(predicates);
    let facts = program.kb.stated_facts().filter(|own| below.has(own.1)).map(|own| own.0);
    let rules = program
        .rules
        .values()
        .iter()
        .filter(|rule| below.has_any(&rule.heads))
        .filter_map(|rule| rule.statement);
    facts.chain(rules).filter(|&id| roles[id] == Role::Listed).collect()
}
