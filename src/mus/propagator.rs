//! Unit propagation over the group CNF, with a trail for undoing it. On Horn clauses it decides entailment in linear
//! time (Dowling and Gallier, 1984). Shrinking and growing a set of groups are built on it.
//!
//! Invariant: a clause's counter is the number of its premises that have not been propagated, plus one while its
//! group is off. The clause fires when that reaches zero.

use std::mem::{replace, take};

use super::cnf::{ClauseId, GroupCnf, GroupId, VarId};
use super::post_order::post_order;
use crate::base::{Budget, IdVec, StopReason};

/// What follows from the groups that are switched on.
pub(crate) struct Propagator {
    counters: IdVec<ClauseId, u32>,
    /// The clause that first derived each variable. These never form a cycle.
    reasons: IdVec<VarId, Option<ClauseId>>,
    /// The derived variables, in order.
    trail: Vec<VarId>,
    /// How many variables of the trail have been propagated.
    propagated: usize,
    /// The groups that are on, in the order in which they were added.
    groups_on: Vec<GroupId>,
    is_on: IdVec<GroupId, bool>,
    /// The state with no group on.
    initial: Checkpoint,
    /// Clauses visited since the budget was last charged.
    uncharged_work: usize,
}

/// A state of a [`Propagator`] to backtrack to.
#[derive(Clone, Copy, Default)]
pub(super) struct Checkpoint {
    trail_len: usize,
    propagated: usize,
    groups_on: usize,
}

impl Propagator {
    pub fn new(cnf: &GroupCnf) -> Self {
        let initial_counter =
            |clause| cnf.bodies[clause].len() as u32 + u32::from(cnf.clauses[clause].group.is_some());
        let mut propagator = Self {
            counters: cnf.clauses.ids().map(initial_counter).collect(),
            reasons: IdVec::filled(None, cnf.atoms.len()),
            trail: Vec::new(),
            propagated: 0,
            groups_on: Vec::new(),
            is_on: IdVec::filled(false, cnf.groups.len()),
            initial: Checkpoint::default(),
            uncharged_work: 0,
        };
        for clause in cnf.clauses.ids() {
            if propagator.counters[clause] == 0 {
                propagator.fire(cnf, clause);
            }
        }
        propagator.propagate(cnf);
        propagator.initial = propagator.checkpoint();
        propagator
    }

    /// Whether the goal is derived.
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

    /// Switches on these groups and no others, and says whether the goal follows.
    pub fn assume(&mut self, cnf: &GroupCnf, groups: impl IntoIterator<Item = GroupId>) -> bool {
        self.backtrack(cnf, self.initial);
        self.add(cnf, groups);
        self.entails()
    }

    /// Switches on more groups, and propagates.
    pub fn add(&mut self, cnf: &GroupCnf, groups: impl IntoIterator<Item = GroupId>) {
        for group in groups {
            if !replace(&mut self.is_on[group], true) {
                self.groups_on.push(group);
                self.count_down(cnf, &cnf.by_group[group]);
            }
        }
        self.propagate(cnf);
    }

    /// Derives what follows, breadth first, and stops early once the goal is derived.
    #[inline]
    fn propagate(&mut self, cnf: &GroupCnf) {
        while self.propagated < self.trail.len() && !self.entails() {
            let var = self.trail[self.propagated];
            self.propagated += 1;
            self.count_down(cnf, &cnf.by_premise[var]);
        }
    }

    #[inline]
    fn count_down(&mut self, cnf: &GroupCnf, clauses: &[ClauseId]) {
        self.uncharged_work += 1 + clauses.len();
        for &clause in clauses {
            self.counters[clause] -= 1;
            if self.counters[clause] == 0 {
                self.fire(cnf, clause);
            }
        }
    }

    #[inline]
    fn fire(&mut self, cnf: &GroupCnf, clause: ClauseId) {
        let head = cnf.clauses[clause].head;
        if self.reasons[head].is_none() {
            self.reasons[head] = Some(clause);
            self.trail.push(head);
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            trail_len: self.trail.len(),
            propagated: self.propagated,
            groups_on: self.groups_on.len(),
        }
    }

    pub(super) fn backtrack(&mut self, cnf: &GroupCnf, checkpoint: Checkpoint) {
        for &var in &self.trail[checkpoint.propagated..self.propagated] {
            for &clause in &cnf.by_premise[var] {
                self.counters[clause] += 1;
            }
        }
        self.propagated = checkpoint.propagated;
        for var in self.trail.drain(checkpoint.trail_len..) {
            self.reasons[var] = None;
        }
        for group in self.groups_on.drain(checkpoint.groups_on..) {
            self.is_on[group] = false;
            for &clause in &cnf.by_group[group] {
                self.counters[clause] += 1;
            }
        }
    }

    fn charge(&mut self, budget: &mut Budget) -> Result<(), StopReason> {
        budget.spend(take(&mut self.uncharged_work))
    }

    /// The groups that the goal's proof uses, in the order in which it first needs them.
    pub fn used_groups(&self, cnf: &GroupCnf) -> Vec<GroupId> {
        let premises = |var| self.reasons[var].map_or(&[][..], |clause| &cnf.bodies[clause]);
        let mut is_seen = IdVec::filled(false, cnf.atoms.len());
        let proof = post_order(&[GroupCnf::goal()], premises, |var| !replace(&mut is_seen[var], true));
        let mut is_used = IdVec::filled(false, cnf.groups.len());
        let groups = proof.into_iter().filter_map(|var| cnf.clauses[self.reasons[var]?].group);
        groups.filter(|&group| !replace(&mut is_used[group], true)).collect()
    }

    /// A minimal subset of `groups` that entails the goal, sorted. `groups` must entail it.
    ///
    /// With `groups` in proof order, propagation halts at the first gap, so that a chain of n steps costs
    /// n log n and not n².
    pub fn shrink(
        &mut self,
        cnf: &GroupCnf,
        groups: &[GroupId],
        budget: &mut Budget,
    ) -> Result<Vec<GroupId>, StopReason> {
        let is_forced = forced_groups(cnf, groups.iter().copied());
        let (mut kept, candidates): (Vec<_>, Vec<_>) = groups.iter().partition(|&&group| is_forced[group]);
        self.assume(cnf, kept.iter().copied());
        self.quickxplain(cnf, &candidates, &mut kept, budget)?;
        kept.sort_unstable();
        Ok(kept)
    }

    /// QuickXplain (Junker, 2004): adds to `kept` a minimal subset of `candidates` that entails the goal together
    /// with the groups that are on. Each level of the recursion halves the candidates.
    fn quickxplain(
        &mut self,
        cnf: &GroupCnf,
        candidates: &[GroupId],
        kept: &mut Vec<GroupId>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        self.charge(budget)?;
        if self.entails() {
            return Ok(());
        }
        if candidates.len() <= 1 {
            kept.extend(candidates);
            return Ok(());
        }
        let (early, late) = candidates.split_at(candidates.len() / 2);
        let checkpoint = self.checkpoint();
        let kept_before = kept.len();
        self.add(cnf, early.iter().copied());
        self.quickxplain(cnf, late, kept, budget)?;
        self.backtrack(cnf, checkpoint);
        self.add(cnf, kept[kept_before..].iter().copied());
        self.quickxplain(cnf, early, kept, budget)?;
        self.backtrack(cnf, checkpoint);
        Ok(())
    }

    /// The groups without which the goal does not follow, sorted. They are the ones in every explanation.
    pub fn necessary(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<Vec<GroupId>, StopReason> {
        self.assume(cnf, cnf.groups.ids());
        let is_forced = forced_groups(cnf, cnf.groups.ids());
        let (mut necessary, candidates): (Vec<_>, Vec<_>) =
            self.used_groups(cnf).into_iter().partition(|&group| is_forced[group]);
        let mut is_candidate = IdVec::filled(false, cnf.groups.len());
        for &group in &candidates {
            is_candidate[group] = true;
        }
        self.assume(cnf, cnf.groups.ids().filter(|&group| !is_candidate[group]));
        self.bisect_necessary(cnf, &candidates, &mut necessary, budget)?;
        necessary.sort_unstable();
        Ok(necessary)
    }

    /// Adds those of the candidates that are necessary. All other groups must be on.
    fn bisect_necessary(
        &mut self,
        cnf: &GroupCnf,
        candidates: &[GroupId],
        necessary: &mut Vec<GroupId>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        self.charge(budget)?;
        if self.entails() {
            return Ok(());
        }
        if candidates.len() <= 1 {
            necessary.extend(candidates);
            return Ok(());
        }
        let (early, late) = candidates.split_at(candidates.len() / 2);
        for (on, off) in [(early, late), (late, early)] {
            let checkpoint = self.checkpoint();
            self.add(cnf, on.iter().copied());
            self.bisect_necessary(cnf, off, necessary, budget)?;
            self.backtrack(cnf, checkpoint);
        }
        Ok(())
    }

    /// Switches on more groups, up to a maximal set that does not entail the goal.
    pub fn grow(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<(), StopReason> {
        for group in cnf.groups.ids() {
            self.charge(budget)?;
            let checkpoint = self.checkpoint();
            self.add(cnf, [group]);
            if self.entails() {
                self.backtrack(cnf, checkpoint);
            }
        }
        Ok(())
    }

    /// The clauses whose premises are derived and whose head is not: the external supports of all that is underived.
    pub fn external_supports(&self, cnf: &GroupCnf) -> Vec<ClauseId> {
        let is_external = |&clause: &ClauseId| {
            !self.holds(cnf.clauses[clause].head) && cnf.bodies[clause].iter().all(|&var| self.holds(var))
        };
        cnf.clauses.ids().filter(is_external).collect()
    }
}

/// Marks some of the groups that every proof from the `available` ones needs, without any propagation.
/// Going down from the goal, a clause is forced if it is the only one that could derive a variable that is needed.
fn forced_groups(cnf: &GroupCnf, available: impl Iterator<Item = GroupId>) -> IdVec<GroupId, bool> {
    let mut is_available = IdVec::filled(false, cnf.groups.len());
    for group in available {
        is_available[group] = true;
    }
    let is_present = |clause: ClauseId| cnf.clauses[clause].group.is_none_or(|group| is_available[group]);
    let has_clause = |var: VarId| cnf.by_head[var].iter().copied().any(is_present);
    let could_fire =
        |clause: ClauseId| is_present(clause) && cnf.bodies[clause].iter().copied().all(has_clause);

    let mut is_forced = IdVec::filled(false, cnf.groups.len());
    let mut is_seen = IdVec::filled(false, cnf.atoms.len());
    let mut needed = vec![GroupCnf::goal()];
    while let Some(var) = needed.pop() {
        let mut clauses = cnf.by_head[var].iter().copied().filter(|&clause| could_fire(clause));
        if let (Some(only), None) = (clauses.next(), clauses.next()) {
            if let Some(group) = cnf.clauses[only].group {
                is_forced[group] = true;
            }
            needed.extend(cnf.bodies[only].iter().filter(|&&premise| !replace(&mut is_seen[premise], true)));
        }
    }
    is_forced
}
