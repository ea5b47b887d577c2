//! Unit propagation over the group CNF, with undo. On Horn clauses it decides entailment in linear time.

use super::proof::post_order;
use super::{ClauseId, GroupCnf, GroupId, VarId};
use crate::base::{Budget, IdVec, StopReason};

/// What follows from the groups that are switched on.
pub(crate) struct Propagator {
    /// For each clause, its premises not yet propagated, plus one while its group is off.
    lacking: IdVec<ClauseId, u32>,
    /// The clause that first derived each variable. These never form a cycle.
    reasons: IdVec<VarId, Option<ClauseId>>,
    derived: Vec<VarId>,
    /// How many of `derived` have been passed on to their clauses.
    propagated: usize,
    on: Vec<GroupId>,
    is_on: IdVec<GroupId, bool>,
    /// The state with no group on.
    background: Mark,
    /// Clauses visited since the budget was last charged.
    work: usize,
}

/// A state to come back to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    derived: usize,
    propagated: usize,
    on: usize,
}

impl Propagator {
    pub fn new(cnf: &GroupCnf) -> Self {
        let lacks = |id| cnf.bodies[id].len() as u32 + u32::from(cnf.clauses[id].group.is_some());
        let mut this = Self {
            lacking: cnf.clauses.ids().map(lacks).collect(),
            reasons: IdVec::filled(None, cnf.atoms.len()),
            derived: Vec::new(),
            propagated: 0,
            on: Vec::new(),
            is_on: IdVec::filled(false, cnf.groups.len()),
            background: Mark::default(),
            work: 0,
        };
        cnf.clauses.ids().filter(|&id| lacks(id) == 0).for_each(|id| this.fire(cnf, id));
        this.add(cnf, []);
        this.background = this.mark();
        this
    }

    pub fn entails(&self) -> bool {
        self.holds(GroupCnf::goal())
    }

    pub fn holds(&self, var: VarId) -> bool {
        self.reasons[var].is_some()
    }

    pub fn reason(&self, var: VarId) -> Option<ClauseId> {
        self.reasons[var]
    }

    pub fn is_on(&self, group: GroupId) -> bool {
        self.is_on[group]
    }

    pub fn mark(&self) -> Mark {
        Mark { derived: self.derived.len(), propagated: self.propagated, on: self.on.len() }
    }

    /// Switches groups on, and derives what follows, breadth first, until the goal does.
    pub fn add(&mut self, cnf: &GroupCnf, groups: impl IntoIterator<Item = GroupId>) {
        for group in groups {
            if !std::mem::replace(&mut self.is_on[group], true) {
                self.on.push(group);
                self.supply(cnf, &cnf.by_group[group]);
            }
        }
        while self.propagated < self.derived.len() && !self.entails() {
            self.propagated += 1;
            self.supply(cnf, &cnf.by_premise[self.derived[self.propagated - 1]]);
        }
    }

    #[inline]
    fn supply(&mut self, cnf: &GroupCnf, clauses: &[ClauseId]) {
        self.work += 1 + clauses.len();
        for &clause in clauses {
            self.lacking[clause] -= 1;
            if self.lacking[clause] == 0 {
                self.fire(cnf, clause);
            }
        }
    }

    #[inline]
    fn fire(&mut self, cnf: &GroupCnf, clause: ClauseId) {
        let head = cnf.clauses[clause].head;
        if self.reasons[head].is_none() {
            self.reasons[head] = Some(clause);
            self.derived.push(head);
        }
    }

    pub fn undo(&mut self, cnf: &GroupCnf, mark: Mark) {
        for &var in &self.derived[mark.propagated..self.propagated] {
            cnf.by_premise[var].iter().for_each(|&clause| self.lacking[clause] += 1);
        }
        self.propagated = mark.propagated;
        self.derived.drain(mark.derived..).for_each(|var| self.reasons[var] = None);
        for group in self.on.drain(mark.on..) {
            self.is_on[group] = false;
            cnf.by_group[group].iter().for_each(|&clause| self.lacking[clause] += 1);
        }
    }

    /// Switches on these groups and no others, and says whether the goal follows.
    pub fn assume(&mut self, cnf: &GroupCnf, groups: impl IntoIterator<Item = GroupId>) -> bool {
        self.undo(cnf, self.background);
        self.add(cnf, groups);
        self.entails()
    }

    /// The groups that the goal's proof uses, in the order in which it first needs them.
    pub fn used_groups(&self, cnf: &GroupCnf) -> Vec<GroupId> {
        let premises = |var| self.reasons[var].map_or(&[][..], |clause| &cnf.bodies[clause]);
        let mut is_seen = IdVec::filled(false, cnf.atoms.len());
        let proof =
            post_order(&[GroupCnf::goal()], premises, |var| !std::mem::replace(&mut is_seen[var], true));
        let mut is_used = IdVec::filled(false, cnf.groups.len());
        let groups = proof.into_iter().filter_map(|var| cnf.clauses[self.reasons[var]?].group);
        groups.filter(|&group| !std::mem::replace(&mut is_used[group], true)).collect()
    }

    /// A minimal subset of `groups` that entails the goal, which `groups` must.
    ///
    /// This is QuickXplain. With `groups` in proof order, propagation halts at the first gap, so that
    /// a chain of n steps costs n log n and not n².
    pub fn shrink(
        &mut self,
        cnf: &GroupCnf,
        groups: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Vec<GroupId>, StopReason> {
        let (mut kept, doubtful) = Self::split_off_forced(cnf, groups.iter().copied(), groups.to_vec());
        self.assume(cnf, kept.iter().copied());
        self.keep_needed(cnf, &doubtful, &mut kept, budget)?;
        kept.sort_unstable();
        Ok(kept)
    }

    /// Parts the candidates into those that are plainly needed among the available groups, and the others.
    /// Going down from the goal, a clause is plainly needed while it is the only one that could fire.
    fn split_off_forced(
        cnf: &GroupCnf,
        available: impl Iterator<Item = GroupId>,
        candidates: Vec<GroupId>,
    ) -> (Vec<GroupId>, Vec<GroupId>) {
        let mut is_available = IdVec::filled(false, cnf.groups.len());
        available.for_each(|group| is_available[group] = true);
        let is_there = |&clause: &ClauseId| cnf.clauses[clause].group.is_none_or(|group| is_available[group]);
        let could_fire = |clause: &&ClauseId| {
            is_there(clause) && cnf.bodies[**clause].iter().all(|&var| cnf.by_head[var].iter().any(is_there))
        };
        let (mut is_forced, mut is_seen) =
            (IdVec::filled(false, cnf.groups.len()), IdVec::filled(false, cnf.atoms.len()));
        let mut needed = vec![GroupCnf::goal()];
        while let Some(var) = needed.pop() {
            let mut ways = cnf.by_head[var].iter().filter(could_fire);
            if let (Some(&only), None) = (ways.next(), ways.next()) {
                cnf.clauses[only].group.into_iter().for_each(|group| is_forced[group] = true);
                needed.extend(
                    cnf.bodies[only]
                        .iter()
                        .filter(|&&premise| !std::mem::replace(&mut is_seen[premise], true)),
                );
            }
        }
        candidates.into_iter().partition(|&group| is_forced[group])
    }

    fn keep_needed(
        &mut self,
        cnf: &GroupCnf,
        groups: &[GroupId],
        kept: &mut Vec<GroupId>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        budget.spend(std::mem::take(&mut self.work))?;
        if self.entails() {
            return Ok(());
        }
        if groups.len() <= 1 {
            kept.extend(groups);
            return Ok(());
        }
        let (early, late) = groups.split_at(groups.len() / 2);
        let (mark, first_late) = (self.mark(), kept.len());
        self.add(cnf, early.iter().copied());
        self.keep_needed(cnf, late, kept, budget)?;
        self.undo(cnf, mark);
        self.add(cnf, kept[first_late..].iter().copied());
        self.keep_needed(cnf, early, kept, budget)?;
        self.undo(cnf, mark);
        Ok(())
    }

    /// The groups without which the goal does not follow: those in every explanation.
    pub fn necessary(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<Vec<GroupId>, StopReason> {
        self.assume(cnf, cnf.groups.ids());
        let (mut found, candidates) = Self::split_off_forced(cnf, cnf.groups.ids(), self.used_groups(cnf));
        let mut is_candidate = IdVec::filled(false, cnf.groups.len());
        candidates.iter().for_each(|&group| is_candidate[group] = true);
        self.assume(cnf, cnf.groups.ids().filter(|&group| !is_candidate[group]));
        self.find_necessary(cnf, &candidates, &mut found, budget)?;
        found.sort_unstable();
        Ok(found)
    }

    /// All groups but `groups` are on.
    fn find_necessary(
        &mut self,
        cnf: &GroupCnf,
        groups: &[GroupId],
        found: &mut Vec<GroupId>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        budget.spend(std::mem::take(&mut self.work))?;
        if self.entails() {
            return Ok(());
        }
        if groups.len() <= 1 {
            found.extend(groups);
            return Ok(());
        }
        let (early, late) = groups.split_at(groups.len() / 2);
        for (on, off) in [(early, late), (late, early)] {
            let mark = self.mark();
            self.add(cnf, on.iter().copied());
            self.find_necessary(cnf, off, found, budget)?;
            self.undo(cnf, mark);
        }
        Ok(())
    }

    /// Switches on as many more groups as it can while the goal still does not follow.
    pub fn grow(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<(), StopReason> {
        for group in cnf.groups.ids() {
            budget.spend(std::mem::take(&mut self.work))?;
            let mark = self.mark();
            self.add(cnf, [group]);
            if self.entails() {
                self.undo(cnf, mark);
            }
        }
        Ok(())
    }

    /// The clauses that lead from what is derived to something that is not.
    pub fn exits(&self, cnf: &GroupCnf) -> Vec<ClauseId> {
        let leaves = |&id: &ClauseId| {
            !self.holds(cnf.clauses[id].head) && cnf.bodies[id].iter().all(|&var| self.holds(var))
        };
        cnf.clauses.ids().filter(leaves).collect()
    }
}
