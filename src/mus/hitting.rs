//! Finds repairs one size after another, with no diagram. A repair must break every proof, so the search
//! takes one proof, tries removing each of its statements, and looks for the next.

use super::{Circuit, ClauseId, GroupId, VarId};
use crate::base::{Budget, IdVec, StopReason};

pub(super) enum Hit {
    Nothing,
    /// A repair has been added to those found.
    One,
    /// All repairs of the current size have come.
    EndOfSize,
    /// No repair is left.
    Exhausted,
}

pub(super) struct Hitting {
    size: usize,
    /// For each group removed: the groups that were open at that point, and how many of them have been tried.
    choices: Vec<(Vec<GroupId>, usize)>,
    is_removed: IdVec<GroupId, bool>,
    /// Repairs with such a group have been looked for on an earlier branch.
    is_kept: IdVec<GroupId, bool>,
    has_started: bool,
    /// Whether some set of the current size left a proof that could still be broken.
    may_go_on: bool,
    pub found: Vec<Vec<GroupId>>,
}

impl Hitting {
    pub fn new(circuit: &Circuit) -> Self {
        let none = IdVec::filled(false, circuit.statements.len());
        Self {
            size: 0,
            choices: Vec::new(),
            is_removed: none.clone(),
            is_kept: none,
            has_started: false,
            may_go_on: false,
            found: Vec::new(),
        }
    }

    /// Tries one set.
    pub fn step(&mut self, circuit: &Circuit, budget: &mut Budget) -> Result<Hit, StopReason> {
        if !std::mem::replace(&mut self.has_started, true) {
            if self.size == 1 {
                self.found.extend(circuit.necessary.iter().map(|&group| vec![group]));
            }
        } else if !self.next_set() {
            if !std::mem::take(&mut self.may_go_on) {
                return Ok(Hit::Exhausted);
            }
            (self.size, self.has_started) = (self.size + 1, false);
            return Ok(Hit::EndOfSize);
        }
        budget.spend(circuit.clauses.len() + self.found.len())?;
        if self.found.iter().any(|repair| repair.iter().all(|&group| self.is_removed[group])) {
            return Ok(Hit::Nothing);
        }
        let is_full = self.choices.len() == self.size;
        match self.weak_points(circuit) {
            Some(open) if is_full => self.may_go_on |= !open.is_empty() || self.size == 0,
            Some(open) => self.choices.push((open, 0)),
            None => {
                self.found.push(self.is_removed.ids().filter(|&group| self.is_removed[group]).collect());
                return Ok(Hit::One);
            }
        }
        Ok(Hit::Nothing)
    }

    fn next_set(&mut self) -> bool {
        while let Some((open, tried)) = self.choices.last_mut() {
            if let Some(&last) = open[..*tried].last() {
                (self.is_removed[last], self.is_kept[last]) = (false, true);
            }
            if let Some(&next) = open.get(*tried) {
                (self.is_removed[next], *tried) = (true, *tried + 1);
                return true;
            }
            open.iter().for_each(|&group| self.is_kept[group] = false);
            self.choices.pop();
        }
        false
    }

    /// The groups whose removal might break one proof that is left, if one is.
    fn weak_points(&self, circuit: &Circuit) -> Option<Vec<GroupId>> {
        let reasons = self.reasons(circuit);
        reasons[circuit.wanted[0]]?;
        // Below a negation, any change might make the negated atom true.
        let (mut waiting, mut open) = (vec![(circuit.wanted[0], false)], Vec::new());
        let mut is_seen = IdVec::filled([false; 2], reasons.len());
        while let Some((var, is_negated)) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[var][usize::from(is_negated)], true) {
                for &clause in if is_negated { &circuit.by_head[var] } else { reasons[var].as_slice() } {
                    open.extend(
                        circuit.clauses[clause]
                            .group
                            .filter(|&group| !self.is_removed[group] && !self.is_kept[group]),
                    );
                    waiting.extend(
                        circuit.bodies[clause]
                            .iter()
                            .map(|&premise| (premise, is_negated || circuit.negates(var))),
                    );
                }
            }
        }
        open.sort_unstable();
        open.dedup();
        Some(open)
    }

    /// The clause by which each variable holds, without the groups that are removed.
    fn reasons(&self, circuit: &Circuit) -> IdVec<VarId, Option<ClauseId>> {
        let mut reasons = IdVec::filled(None, circuit.by_head.len());
        let mut lacking: IdVec<ClauseId, usize> =
            circuit.clauses.ids().map(|id| circuit.bodies[id].len()).collect();
        let mut firing = std::collections::VecDeque::new();
        for component in circuit.members.ids() {
            for &var in &circuit.members[component] {
                firing.extend(
                    circuit.by_head[var].iter().filter(|&&id| (lacking[id] == 0) != circuit.negates(var)),
                );
            }
            while let Some(id) = firing.pop_front() {
                let gate = circuit.clauses[id];
                if reasons[gate.head].is_none() && gate.group.is_none_or(|group| !self.is_removed[group]) {
                    reasons[gate.head] = Some(id);
                    for &next in &circuit.by_premise[gate.head] {
                        lacking[next] -= 1;
                        firing.extend(
                            (lacking[next] == 0
                                && circuit.component_of[circuit.clauses[next].head] == component)
                                .then_some(next),
                        );
                    }
                }
            }
        }
        reasons
    }
}
