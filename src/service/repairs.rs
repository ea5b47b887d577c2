//! Repairs: what they are, and what else each would cost.

use num_bigint::BigUint;

use crate::backend::{GoalState, Role, Session};
use crate::base::{Budget, Outcome, counted, grouped};
use crate::chase::{Chase, Presence, Settings};
use crate::disjunctive::BySize;
use crate::graph::{AtomId, WhatIf};
use crate::kb::StatementId;
use crate::mus::Repairs;

/// Without a limit, a family of more than the first number is cut to the second.
const HOPELESS: (u32, usize) = (10_000_000, 10_000);
/// Beyond a bound there may be proofs that a repair leaves. So each is tried out, up to this many.
const MOST_TRIED: usize = 100;

/// Where a goal takes cases, its explanations get this long to be found, before repairs are looked for without them.
const TIME_FOR_EXPLANATIONS: std::time::Duration = std::time::Duration::from_millis(700);

/// Gives the repairs one by one, smallest first.
pub(crate) struct RepairList {
    search: Option<Repairs>,
    /// In place of that, where the goal takes cases and its explanations are not all at hand.
    by_size: Option<BySize>,
    /// How many more may be tried out, if they must be.
    trials: Option<usize>,
    most: Option<(usize, Outcome)>,
    pub given: usize,
    /// Why the list ended, once it has.
    pub outcome: Option<Outcome>,
}

impl RepairList {
    pub fn new(
        session: &mut Session,
        inquiry: &GoalState,
        limit: Option<usize>,
        budget: &mut Budget,
    ) -> Self {
        let mut ask = |budget: &mut Budget| inquiry.worlds(session, &|_, _| true, &[], budget);
        let worlds = if inquiry.is_by_cases() {
            budget.in_half_the_time(Some(TIME_FOR_EXPLANATIONS), ask)
        } else {
            ask(budget)
        };
        let most = limit.map(|limit| (limit, Outcome::Limit));
        if inquiry.is_by_cases() && !worlds.as_ref().is_ok_and(|own| !own.is_bounded) {
            return Self {
                search: None,
                by_size: Some(BySize::new()),
                trials: None,
                most,
                given: 0,
                outcome: None,
            };
        }
        Self {
            by_size: None,
            outcome: worlds.as_ref().err().copied(),
            trials: worlds.as_ref().is_ok_and(|worlds| worlds.is_bounded).then_some(MOST_TRIED),
            search: worlds.ok().map(|worlds| Repairs::new(worlds.circuit)),
            most,
            given: 0,
        }
    }

    pub fn next(
        &mut self,
        session: &mut Session,
        inquiry: &GoalState,
        budget: &mut Budget,
    ) -> Option<Vec<StatementId>> {
        while self.outcome.is_none() {
            match self.look(session, inquiry, budget) {
                Ok(None) => {}
                Ok(found) => {
                    self.given += 1;
                    return found;
                }
                Err(Outcome::Complete) if self.trials.is_some() => self.outcome = Some(Outcome::Bound),
                Err(Outcome::Complete) if inquiry.is_partial => self.outcome = Some(Outcome::Skipped),
                Err(end) => self.outcome = Some(end),
            }
        }
        None
    }

    fn look(
        &mut self,
        session: &mut Session,
        inquiry: &GoalState,
        budget: &mut Budget,
    ) -> Result<Option<Vec<StatementId>>, Outcome> {
        if let Some(by_size) = &mut self.by_size {
            self.most.filter(|&(most, _)| most == self.given).map_or(Ok(()), |(_, end)| Err(end))?;
            let are_all = |known: &[_], budget: &mut Budget| {
                inquiry
                    .cases()
                    .map_or(Ok(false), |cases| cases.has_no_other_repair(&inquiry.cnf, known, budget))
            };
            return by_size
                .next(&mut |removed, budget| inquiry.weak_points(session, removed, budget), &are_all, budget)
                .map(Some);
        }
        let search = self.search.as_mut().ok_or(Outcome::Complete)?;
        let left = self.most.map_or(usize::MAX, |(most, _)| most - self.given);
        if left == 0 && search.known_count(budget).is_none() && self.given > 0 {
            return Err(Outcome::Limit);
        }
        let groups = search.next(if self.trials.is_some() { usize::MAX } else { left }, budget)?;
        self.most.filter(|_| left == 0).map_or(Ok(()), |(_, end)| Err(end))?;
        if self.most.is_none()
            && self.given == HOPELESS.1
            && search.known_count(budget) > Some(HOPELESS.0.into())
        {
            return Err(Outcome::TooMany);
        }
        let repair: Vec<_> = groups.iter().map(|&group| search.circuit.statements[group]).collect();
        let Some(trials) = &mut self.trials else { return Ok(Some(repair)) };
        *trials = trials.checked_sub(1).ok_or(Outcome::Bound)?;
        let mut without = inquiry.chase_without(session, &repair, budget)?;
        let Some(body) = inquiry.goal.resolve(&mut session.program) else { return Ok(Some(repair)) };
        Ok((without.decide(&mut session.program, (&body, inquiry.goal.variables.len()), budget)?
            == Some(false))
        .then_some(repair))
    }

    /// How many there are in all, if the listing has shown that.
    pub fn total(&self, budget: &mut Budget) -> Option<BigUint> {
        self.search.as_ref().filter(|_| self.trials.is_none())?.known_count(budget)
    }

    /// How many there are, or else how many were found, without a list.
    pub fn count(
        mut self,
        session: &mut Session,
        inquiry: &GoalState,
        budget: &mut Budget,
    ) -> (BigUint, Outcome) {
        if let Some(search) = self.search.as_mut().filter(|_| self.trials.is_none()) {
            let (count, end) = search.count(budget);
            return (
                count,
                if end == Outcome::Complete && inquiry.is_partial { Outcome::Skipped } else { end },
            );
        }
        while self.next(session, inquiry, budget).is_some() {}
        (self.given.into(), self.outcome.unwrap_or(Outcome::Cancelled))
    }
}

/// How many repairs were given, and whether that is all of them.
pub(crate) fn repairs_summary(given: &BigUint, total: Option<BigUint>, outcome: Outcome) -> String {
    match (total.filter(|total| total > given), outcome) {
        (Some(total), _) => format!("The smallest {} of {}.", grouped(given), counted(total, "repair")),
        (_, Outcome::Complete) if given.bits() == 0 => {
            "No repair: the goal follows whichever of the listed statements are removed.".into()
        }
        (_, Outcome::Complete) => format!("{}. The list is complete.", counted(given, "repair")),
        (_, Outcome::Skipped) => format!(
            "{} for the supported axioms. With those that were skipped, more may have to go.",
            counted(given, "repair")
        ),
        (_, end) => format!(
            "{} found. There may be more: the search stopped because {}.",
            counted(given, "repair"),
            end.reason()
        ),
    }
}

/// `a, b and 3 more`.
pub(crate) fn listed(some: &[String], all: usize) -> String {
    some.join(", ")
        + &if all > some.len() { format!(" and {} more", grouped(all - some.len())) } else { String::new() }
}

/// The other conclusions that a repair changes, the latest first.
#[derive(Default)]
pub(crate) struct Consequences {
    pub lost: Vec<String>,
    pub all_lost: usize,
    /// Through negation.
    pub gained: Vec<String>,
    pub all_gained: usize,
}

impl GoalState {
    pub(crate) fn chase_without(
        &self,
        session: &mut Session,
        removed: &[StatementId],
        budget: &mut Budget,
    ) -> Result<Chase, Outcome> {
        let presence = |id| {
            if self.roles[id] == Role::Off || removed.contains(&id) {
                Presence::Absent
            } else {
                Presence::Sure
            }
        };
        let chase = Chase::new(
            &mut session.program,
            Settings { depth: session.depth, presence: Some(&presence), ..Settings::USUAL },
            budget,
        );
        if chase.outcome == Outcome::Complete { Ok(chase) } else { Err(chase.outcome) }
    }

    /// It names at most `most` of each kind. The graph must have all its edges.
    pub fn consequences(
        &self,
        session: &mut Session,
        removed: &[StatementId],
        most: usize,
        budget: &mut Budget,
    ) -> Result<Consequences, Outcome> {
        let mut found = Consequences::default();
        let mut after = session
            .program
            .strata()
            .is_some()
            .then(|| self.chase_without(session, removed, budget))
            .transpose()?;
        let what_if = match after {
            Some(_) => WhatIf::default(),
            None => WhatIf::new(
                session.graph(),
                &|id| self.roles[id] == Role::Off || removed.contains(&id),
                budget,
            )?,
        };
        let Session { program, chase, .. } = session;
        let twin = |atom: AtomId, from: &Chase, to: &mut Chase| {
            to.graph
                .atoms
                .find(from.graph.atoms.predicate(atom), from.graph.atoms.arguments(atom).iter().copied())
        };
        for atom in chase.facts().rev().filter(|&atom| self.what_if.holds(atom)) {
            let is_lost = |after: &mut Chase| {
                twin(atom, chase, after).is_none() && !after.incomplete.has(chase.graph.atoms.predicate(atom))
            };
            let is_goal = self.goal.body.atoms.len() == 1 && self.trace.wave(atom) == Some(0);
            let is_stated = chase.graph.round_of_atom(atom) == 0;
            // The lemmas of an ontology are steps towards the goal, and no conclusions of their own.
            let is_lemma = program.predicates[chase.graph.atoms.predicate(atom)].contains(crate::kb::ASIDE);
            if !is_goal && !is_stated && !is_lemma && after.as_mut().map_or(!what_if.holds(atom), is_lost) {
                found.lost.extend((found.all_lost < most).then(|| chase.graph.text(program, atom)));
                found.all_lost += 1;
            }
        }
        for (after, atom) in after.iter().flat_map(|after| after.facts().rev().map(move |atom| (after, atom)))
        {
            let is_new = twin(atom, after, chase).is_none_or(|own| !self.what_if.holds(own));
            if is_new && !chase.incomplete.has(after.graph.atoms.predicate(atom)) {
                found.gained.extend((found.all_gained < most).then(|| after.graph.text(program, atom)));
                found.all_gained += 1;
            }
        }
        Ok(found)
    }
}
