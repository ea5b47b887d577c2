//! Lists the explanations of a goal that takes cases. splr proposes a seed, which is grown until any further group would
//! complete a known explanation. If the seed then entails the goal, it holds a new one; and if not, the rest is a repair.

use super::clauses::var;
use super::decider::Decider;
use super::seeds::{group_literal, solver};
use crate::base::{Budget, Id, IdVec, StopReason};
use crate::kb::StatementId;
use crate::mus::{Event, GroupCnf, GroupId, Propagator, Solution, Solver};

pub(crate) struct Cases {
    pub decider: Decider,
    /// The explanations so far, each sorted.
    pub found: Vec<Vec<GroupId>>,
    pub is_complete: bool,
    pub is_inconsistent: bool,
    /// The first steps, if they were asked for.
    pub log: Vec<Event>,
    pub log_room: usize,
    /// A proof without cases is quick to find, and may use what the theory lacks.
    horn: Propagator,
    pub(super) is_off: IdVec<StatementId, bool>,
    may_be_inconsistent: bool,
    /// The minimal sets that leave no case open, inconsistent ones too, and for each group the places of those that hold it.
    closed: Vec<Vec<GroupId>>,
    holding: IdVec<GroupId, Vec<usize>>,
    /// Sets without which some case stays open.
    repairs: Vec<Vec<GroupId>>,
    solver: Option<Solver>,
    /// How many of `closed` and of `repairs` splr has been told.
    told: [usize; 2],
    bytes: usize,
}

impl Cases {
    /// `cnf` is the trace of the goal without cases, with a group for each statement of the decider that is listed.
    pub fn new(decider: Decider, cnf: &GroupCnf) -> Self {
        Self {
            is_off: IdVec::filled(false, decider.theory().statements),
            horn: Propagator::new(cnf),
            holding: IdVec::filled(Vec::new(), cnf.groups.len()),
            found: Vec::new(),
            is_complete: false,
            is_inconsistent: false,
            may_be_inconsistent: false,
            log: Vec::new(),
            log_room: 0,
            closed: Vec::new(),
            repairs: Vec::new(),
            solver: None,
            told: [0; 2],
            bytes: 0,
            decider,
        }
    }

    /// Whether the goal has an explanation. `None` if that is not known.
    pub fn decide(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<Option<bool>, StopReason> {
        let asks_false = self.decider.theory().asks_false();
        if !asks_false {
            self.is_inconsistent = self.decider.is_inconsistent(budget)?;
            self.may_be_inconsistent = self.decider.shortfall.take().is_some() || self.is_inconsistent;
        }
        let holds = if self.is_inconsistent && !self.horn.assume(cnf, cnf.groups.ids()) {
            while self.found.is_empty() && !self.is_complete {
                self.step(cnf, budget)?;
            }
            !self.found.is_empty()
        } else {
            self.entails(cnf, &cnf.groups.ids().collect::<Vec<_>>(), budget)?.is_some()
        };
        self.is_inconsistent |= asks_false && holds;
        self.is_complete |= !holds;
        Ok((holds || self.decider.shortfall.is_none()).then_some(holds))
    }

    /// Whether a set can entail the goal without being or holding an explanation.
    pub fn is_paraconsistent(&self) -> bool {
        self.is_inconsistent && !self.decider.theory().asks_false()
    }

    pub(super) fn switch_on(&mut self, cnf: &GroupCnf, groups: &[GroupId]) {
        cnf.groups.values().iter().for_each(|&id| self.is_off[id] = true);
        groups.iter().for_each(|&group| self.is_off[cnf.groups[group]] = false);
    }

    /// If these groups leave no case open, some of them that are enough for that, sorted.
    pub fn entails(
        &mut self,
        cnf: &GroupCnf,
        groups: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Option<Vec<GroupId>>, StopReason> {
        budget.spend(cnf.groups.len() + cnf.clauses.len())?;
        let mut core = if self.horn.assume(cnf, groups.iter().copied()) {
            self.horn.used_groups(cnf)
        } else {
            self.switch_on(cnf, groups);
            let Some(core) = self.decider.refute(&|id| self.is_off[id], Some(self.decider.goal), budget)?
            else {
                return Ok(None);
            };
            core.into_iter().filter_map(|id| cnf.group(id)).collect()
        };
        core.sort_unstable();
        core.dedup();
        Ok(Some(core))
    }

    /// A minimal subset of groups that leave no case open, sorted. It drops them in runs that grow while that works.
    pub fn shrink(
        &mut self,
        cnf: &GroupCnf,
        core: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Vec<GroupId>, StopReason> {
        let (mut kept, mut open, mut run) = (Vec::new(), core.to_vec(), 1);
        let mut is_smaller = true;
        while !open.is_empty() {
            // The only group that a set has of some repair cannot go.
            for repair in self.repairs.iter().filter(|_| is_smaller) {
                let mut shared = repair.iter().filter_map(|group| open.binary_search(group).ok());
                if let (Some(at), None) = (shared.next(), shared.next())
                    && !repair.iter().any(|group| kept.contains(group))
                {
                    kept.push(open.remove(at));
                }
            }
            budget.spend(if is_smaller { self.repairs.len() } else { 0 })?;
            let rest = open.len().saturating_sub(run);
            if open.is_empty() {
                break;
            }
            let found = self.entails(cnf, &[&kept, &open[..rest]].concat(), budget)?;
            is_smaller = found.is_some();
            match found {
                Some(used) => {
                    open.retain(|group| used.binary_search(group).is_ok());
                    run *= 2;
                }
                None if open.len() - rest > 1 => run = (open.len() - rest) / 2,
                None => {
                    kept.extend(open.pop());
                    let needed = self.rotate(cnf, &[&kept[..], &open].concat(), budget)?;
                    kept.extend(open.extract_if(.., |group| needed.binary_search(group).is_ok()));
                }
            }
        }
        kept.sort_unstable();
        Ok(kept)
    }

    /// More groups that cannot be dropped from these, given the model that was just found for all but one.
    fn rotate(
        &mut self,
        cnf: &GroupCnf,
        groups: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Vec<GroupId>, StopReason> {
        let Some(model) = self.decider.model.take() else { return Ok(Vec::new()) };
        self.switch_on(cnf, groups);
        let denied = [self.decider.chase.contradiction, self.decider.goal].map(var);
        let needed = self.decider.subset(&|id| self.is_off[id], &denied).rotate(model, budget)?;
        let mut needed: Vec<_> = needed.into_iter().filter_map(|id| cnf.group(id)).collect();
        needed.sort_unstable();
        Ok(needed)
    }

    /// Whether a minimal set that leaves no case open is an explanation, and not just a contradiction.
    pub fn is_sound(
        &mut self,
        cnf: &GroupCnf,
        groups: &[GroupId],
        budget: &mut Budget,
    ) -> Result<bool, StopReason> {
        if !self.may_be_inconsistent || self.horn.assume(cnf, groups.iter().copied()) {
            return Ok(true);
        }
        self.switch_on(cnf, groups);
        let before = self.decider.shortfall;
        let is_consistent = self.decider.refute(&|id| self.is_off[id], None, budget)?.is_none();
        self.decider.shortfall = before;
        Ok(is_consistent)
    }

    fn note(&mut self, event: impl FnOnce() -> Event) {
        if self.log.len() < self.log_room {
            self.log.push(event());
        }
    }

    /// Explores a set that holds none of those that are closed, and gives the place of the one that it adds, if it does.
    fn explore(
        &mut self,
        cnf: &GroupCnf,
        seed: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Option<usize>, StopReason> {
        let (core, is_from_splr) = (self.entails(cnf, seed, budget)?, self.solver.is_some());
        self.note(|| Event::Seed { groups: seed.to_vec(), entails: core.is_some(), is_from_splr });
        let Some(used) = core else {
            let repair: Vec<_> =
                cnf.groups.ids().filter(|group| seed.binary_search(group).is_err()).collect();
            self.note(|| Event::Repair(repair.clone()));
            self.bytes += 32 + size_of_val(&repair[..]);
            self.repairs.push(repair);
            return Ok(None);
        };
        let minimal = self.shrink(cnf, &used, budget)?;
        let is_sound = self.is_sound(cnf, &minimal, budget)?;
        self.note(|| Event::Shrink { used, explanation: minimal.clone() });
        if is_sound {
            self.note(|| Event::Explanation(minimal.clone()));
            self.found.push(minimal.clone());
        }
        self.note(|| Event::Block(minimal.clone()));
        minimal.iter().for_each(|&group| self.holding[group].push(self.closed.len()));
        self.bytes += 64 + 4 * size_of_val(&minimal[..]);
        self.closed.push(minimal);
        Ok(Some(self.closed.len() - 1))
    }

    /// The most groups that hold these, and no set that is closed.
    fn grown(&self, is_chosen: impl Fn(GroupId) -> bool) -> Vec<GroupId> {
        let mut lacking: Vec<_> = self.closed.iter().map(Vec::len).collect();
        let (chosen, others): (Vec<_>, Vec<_>) = self.holding.ids().partition(|&group| is_chosen(group));
        let mut fits = |&group: &GroupId| {
            let fits = self.holding[group].iter().all(|&at| lacking[at] > 1);
            self.holding[group].iter().filter(|_| fits).for_each(|&at| lacking[at] -= 1);
            fits
        };
        let mut seed: Vec<_> = chosen.into_iter().chain(others).filter(&mut fits).collect();
        seed.sort_unstable();
        seed
    }

    /// Tries one seed. If it is stopped on the way, nothing is lost but time.
    pub fn step(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<(), StopReason> {
        budget.check().and(budget.hold(self.bytes))?;
        if self.closed.is_empty() && self.repairs.is_empty() {
            return self.explore(cnf, &cnf.groups.ids().collect::<Vec<_>>(), budget).map(drop);
        } else if self.closed.iter().chain(&self.repairs).any(Vec::is_empty) {
            self.is_complete = true;
            return Ok(());
        }
        let solver = match &mut self.solver {
            Some(solver) => solver,
            unmade => unmade.insert(solver(&self.decider, cnf, budget)?),
        };
        for ((sets, sign), told) in [(&self.closed, -1), (&self.repairs, 1)].into_iter().zip(&mut self.told) {
            for set in &sets[*told..] {
                solver
                    .add(&set.iter().map(|&group| sign * group_literal(group)).collect::<Vec<_>>(), budget)?;
                *told += 1;
            }
        }
        match solver.solve(cnf.groups.len())? {
            Solution::Model(model) => {
                self.explore(cnf, &self.grown(|group| model[group.index()] > 0), budget).map(drop)
            }
            Solution::NotYet => Ok(()),
            Solution::NoModel => {
                self.note(|| Event::Unsatisfiable);
                (self.is_complete, self.solver) = (true, None);
                Ok(())
            }
        }
    }

    pub fn finish(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<(), StopReason> {
        while !self.is_complete {
            self.step(cnf, budget)?;
        }
        Ok(())
    }

    /// An explanation that has none of these groups, which are sorted, if there is one.
    pub fn avoiding(
        &mut self,
        cnf: &GroupCnf,
        removed: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Option<Vec<GroupId>>, StopReason> {
        let is_kept = |group: &GroupId| removed.binary_search(group).is_err();
        loop {
            budget.spend(self.found.len() + 1)?;
            let known = self.found.iter().find(|set| set.iter().all(is_kept));
            if known.is_some() || self.is_complete {
                return Ok(known.cloned());
            } else if self.closed.len() > self.found.len() || self.is_paraconsistent() {
                self.step(cnf, budget)?;
            } else if self
                .explore(cnf, &cnf.groups.ids().filter(is_kept).collect::<Vec<_>>(), budget)?
                .is_none()
            {
                return Ok(None);
            }
        }
    }

    /// The groups that are in every explanation, sorted.
    pub fn necessary(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<Vec<GroupId>, StopReason> {
        let mut necessary = Vec::new();
        for group in self.avoiding(cnf, &[], budget)?.unwrap_or_default() {
            necessary.extend(self.avoiding(cnf, &[group], budget)?.is_none().then_some(group));
        }
        Ok(if self.decider.shortfall.is_some() { Vec::new() } else { necessary })
    }
}
