//! Ranks a finished family. A list is sorted. A diagram is searched best first, so that only the paths
//! which lead to the sets asked for are ever walked.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Key, Weighting};
use crate::base::{Budget, StopReason};
use crate::mus::{Diagram, Family, GroupId};

#[derive(Default)]
pub(crate) struct Known {
    /// A bound on the sets that go on from a place, the latest first; and the place. In a list, that is a
    /// position. In a diagram, it is a node and the last link of the path to it.
    waiting: BinaryHeap<(Reverse<Key>, usize, u32, usize)>,
    /// Groups taken, each with the link before it. Link 0 is the start.
    links: Vec<Option<(GroupId, usize)>>,
    /// For each node, its lightest set, if weights are added.
    lightest: Vec<Key>,
    pushed: usize,
}

impl Known {
    pub fn new(family: &Family, weighting: &Weighting) -> Self {
        let mut this = Self { links: vec![None], ..Self::default() };
        let Some(diagram) = family.diagram() else {
            let (mut cursor, mut position) = (family.seek(&0u32.into()), 0);
            while let Some(set) = family.next(&mut cursor) {
                this.waiting.push((Reverse(weighting.key(set)), !position, 0, position));
                position += 1;
            }
            return this;
        };
        if let Weighting::Sum(keys) = weighting {
            this.lightest = vec![Key::MAX, 0];
            for branch in diagram.branches() {
                this.lightest.push(
                    this.lightest[branch.without as usize]
                        .min(keys[branch.group] + this.lightest[branch.with as usize]),
                );
            }
        }
        this.waiting.push((Reverse(0), 0, diagram.root(), 0));
        this
    }

    fn set(&self, diagram: &Diagram, link: usize) -> Vec<GroupId> {
        let path = std::iter::successors(self.links[link], |&(_, before)| self.links[before]);
        let mut set: Vec<_> =
            path.map(|(group, _)| group).chain(diagram.necessary().iter().copied()).collect();
        set.sort_unstable();
        set
    }

    /// `None` once all have been given.
    pub fn next(
        &mut self,
        family: &Family,
        weighting: &Weighting,
        budget: &mut Budget,
    ) -> Result<Option<Vec<GroupId>>, StopReason> {
        loop {
            let Some((Reverse(bound), _, node, link)) = self.waiting.pop() else { return Ok(None) };
            let Some(diagram) = family.diagram() else {
                return Ok(Some(family.window(&link.into(), 1).concat()));
            };
            let Some(branch) = diagram.branch(node) else { return Ok(Some(self.set(diagram, link))) };
            self.links.push(Some((branch.group, link)));
            for (child, link, is_taken) in
                [(branch.without, link, false), (branch.with, self.links.len() - 1, true)]
            {
                let bound = match weighting {
                    _ if child == 0 => continue,
                    Weighting::Sum(keys) => {
                        let step = if is_taken { keys[branch.group] } else { 0 };
                        bound - self.lightest[node as usize] + step + self.lightest[child as usize]
                    }
                    Weighting::Any(_) => weighting.key(&self.set(diagram, link)),
                };
                self.pushed += 1;
                self.waiting.push((Reverse(bound), self.pushed, child, link));
            }
            budget.spend(4)?;
            budget.hold(48 * self.waiting.len() + 16 * self.links.len())?;
        }
    }
}
