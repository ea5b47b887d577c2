//! The explanations of a trace that is too large for splr to be quick on, by Reiter's tree of hitting sets.
//!
//! An explanation that is not yet known lacks a group of each known one. So it survives one of the ways to break
//! them all, and each way takes one unit propagation to try. That is quick where the explanations are few or alike.

use super::propagate::Mark;
use super::{GroupCnf, GroupId, Propagator};
use crate::base::{Budget, IdVec, StopReason, Turn};

/// A trace with more clauses starts with detours. Tests have small ones, and must get there too.
pub(super) const FEWEST_CLAUSES: usize = if cfg!(debug_assertions) { 25 } else { 200_000 };
/// After this many ways in a row that lead nowhere, splr may do better.
const MOST_FAILURES: usize = if cfg!(debug_assertions) { 10 } else { 2000 };

pub(super) struct Detours {
    propagator: Propagator,
    is_necessary: IdVec<GroupId, bool>,
    /// The known explanations, less the groups that all explanations have.
    known: Vec<Vec<GroupId>>,
    /// The groups of those, and the state with all others on.
    doubtful: Vec<GroupId>,
    base: Option<Mark>,
    /// The way in hand: known explanations, each with the place of its group that is off. Those before it stay on.
    way: Vec<(usize, usize)>,
    failures: usize,
}

impl Detours {
    pub fn new(cnf: &GroupCnf, first: &[GroupId], budget: &mut Budget) -> Result<Self, StopReason> {
        let (mut propagator, mut is_necessary) =
            (Propagator::new(cnf), IdVec::filled(false, cnf.groups.len()));
        propagator.necessary(cnf, budget)?.into_iter().for_each(|group| is_necessary[group] = true);
        let mut this = Self {
            propagator,
            is_necessary,
            known: Vec::new(),
            doubtful: Vec::new(),
            base: None,
            way: Vec::new(),
            failures: 0,
        };
        this.add(first);
        Ok(this)
    }

    fn add(&mut self, explanation: &[GroupId]) {
        let spare: Vec<_> = explanation.iter().copied().filter(|&own| !self.is_necessary[own]).collect();
        self.doubtful.extend(&spare);
        self.doubtful.sort_unstable();
        self.doubtful.dedup();
        (self.base, self.failures) = (None, 0);
        self.known.push(spare);
    }

    /// Each step looks at all known explanations, so their number counts too. Without a rival, it goes on for longer.
    pub fn is_promising(&self, has_rival: bool) -> bool {
        self.failures.max(self.known.len() / 5) < MOST_FAILURES * if has_rival { 1 } else { 20 }
    }

    fn is_off(&self, group: GroupId) -> bool {
        self.way.iter().any(|&(own, place)| self.known[own][place] == group)
    }

    /// Breaks an explanation at the first group from this place on that need not stay, or else goes back until one can be.
    fn turn(&mut self, (mut explanation, mut first): (usize, usize)) -> Turn<Vec<GroupId>> {
        loop {
            let stays = |group| self.way.iter().any(|&(own, place)| self.known[own][..place].contains(group));
            if let Some(place) =
                (first..self.known[explanation].len()).find(|&at| !stays(&self.known[explanation][at]))
            {
                self.way.push((explanation, place));
                return Turn::NotYet;
            }
            let Some((last, place)) = self.way.pop() else { return Turn::Exhausted };
            (explanation, first) = (last, place + 1);
        }
    }

    /// Takes one step along the tree, and gives the new explanation if it led to one.
    pub fn step(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<Turn<Vec<GroupId>>, StopReason> {
        if let Some(whole) = self.known.iter().position(|own| !own.iter().any(|&group| self.is_off(group))) {
            return Ok(self.turn((whole, 0)));
        }
        let (on, propagator): (Vec<_>, _) =
            (self.doubtful.iter().copied().filter(|&own| !self.is_off(own)).collect(), &mut self.propagator);
        let base = *self.base.get_or_insert_with(|| {
            propagator.assume(cnf, cnf.groups.ids().filter(|own| self.doubtful.binary_search(own).is_err()));
            propagator.mark()
        });
        propagator.undo(cnf, base);
        propagator.add(cnf, on);
        if !propagator.entails() {
            self.failures += 1;
            let Some((last, place)) = self.way.pop() else { return Ok(Turn::Exhausted) };
            return Ok(self.turn((last, place + 1)));
        }
        let used = propagator.used_groups(cnf);
        let explanation = propagator.shrink(cnf, &used, budget)?;
        self.add(&explanation);
        Ok(Turn::Found(explanation))
    }
}
