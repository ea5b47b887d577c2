//! Finds the lightest explanations where there are too many even for a diagram, by branch and bound.
//!
//! A landmark is a set of groups of which every explanation holds one. The search branches on which that
//! is. Its bound adds up landmarks that share out the groups' weights (LM-cut, of Helmert and Domshlak),
//! and is exact on a road map.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Key, Weighting};
use crate::base::{Budget, IdVec, StopReason, Turn};
use crate::mus::{ClauseId, GroupCnf, GroupId, Propagator, VarId};

/// A bound from fewer landmarks is weaker, but still a bound.
const MOST_LANDMARKS: usize = 300;

/// The explanations that hold all of some groups, and none of some others.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Region {
    taken: Vec<GroupId>,
    barred: Vec<GroupId>,
    /// Known once its bound is its own, and not its parent's. Empty if `taken` is enough.
    landmark: Option<Vec<GroupId>>,
}

pub(crate) struct Landmarks {
    /// The lowest bound first, and of those the latest.
    waiting: BinaryHeap<(Reverse<Key>, usize, Region)>,
    pushed: usize,
    bytes: usize,
    propagator: Propagator,
}

impl Landmarks {
    pub fn new(cnf: &GroupCnf, budget: &mut Budget) -> Result<Self, StopReason> {
        let mut propagator = Propagator::new(cnf);
        let all = Region { taken: propagator.necessary(cnf, budget)?, ..Region::default() };
        let mut this = Self { waiting: BinaryHeap::new(), pushed: 0, bytes: 0, propagator };
        this.push(Key::MIN, all);
        Ok(this)
    }

    fn push(&mut self, bound: Key, region: Region) {
        (self.pushed, self.bytes) = (self.pushed + 1, self.bytes + region.bytes());
        self.waiting.push((Reverse(bound), self.pushed, region));
    }

    /// Looks at one region, which may give the next explanation.
    pub fn step(
        &mut self,
        cnf: &GroupCnf,
        weighting: &Weighting,
        budget: &mut Budget,
    ) -> Result<Turn<Vec<GroupId>>, StopReason> {
        budget.hold(self.bytes)?;
        let Some((Reverse(bound), _, mut region)) = self.waiting.pop() else { return Ok(Turn::Exhausted) };
        self.bytes -= region.bytes();
        match region.landmark.take() {
            None => {
                if let Some((rest, landmark)) = region.estimate(cnf, weighting, budget)? {
                    self.push(
                        bound.max(weighting.key(&region.taken) + rest),
                        Region { landmark: Some(landmark), ..region },
                    );
                }
            }
            Some(landmark) if landmark.is_empty() => {
                let is_minimal = self.propagator.shrink(cnf, &region.taken, budget)? == region.taken;
                return Ok(if is_minimal { Turn::Found(region.taken) } else { Turn::NotYet });
            }
            Some(landmark) => {
                for group in landmark {
                    let mut child = region.clone();
                    child.taken.insert(region.taken.partition_point(|&other| other < group), group);
                    self.push(bound, child);
                    region.barred.push(group);
                }
            }
        }
        Ok(Turn::NotYet)
    }
}

/// What each group still costs. `None` is one that may not be used.
type Costs = IdVec<GroupId, Option<Key>>;

impl Region {
    fn bytes(&self) -> usize {
        200 + 4 * (self.taken.len() + self.barred.len())
    }

    /// How much more any explanation here weighs than what is taken, and a landmark. `None` if there is none here.
    fn estimate(
        &self,
        cnf: &GroupCnf,
        weighting: &Weighting,
        budget: &mut Budget,
    ) -> Result<Option<(Key, Vec<GroupId>)>, StopReason> {
        let keys = if let Weighting::Sum(keys) = weighting { Some(keys) } else { None };
        let mut costs: Costs =
            cnf.groups.ids().map(|group| Some(keys.map_or(1, |keys| keys[group]))).collect();
        self.taken.iter().for_each(|&group| costs[group] = Some(0));
        self.barred.iter().for_each(|&group| costs[group] = None);
        let (mut total, mut first) = (0, None);
        for _ in 0..MOST_LANDMARKS {
            budget.spend(cnf.clauses.len())?;
            let Some((landmark, path)) = landmark(cnf, &costs) else { return Ok(None) };
            if let Some(path) = path.filter(|_| keys.is_some()) {
                return Ok(Some((total + path, first.unwrap_or(landmark))));
            }
            let least = landmark.iter().filter_map(|&group| costs[group]).min().filter(|_| keys.is_some());
            landmark
                .iter()
                .for_each(|&group| costs[group] = costs[group].map(|cost| cost - least.unwrap_or(0)));
            first.get_or_insert(landmark);
            let Some(least) = least else { break };
            total += least;
        }
        Ok(first.map(|landmark| (total, landmark)))
    }
}

/// The group of a premise that is one stated fact and nothing else.
fn stated(cnf: &GroupCnf, var: VarId) -> Option<GroupId> {
    if let [only] = cnf.by_head[var] {
        cnf.clauses[only].group.filter(|_| cnf.bodies[only].is_empty())
    } else {
        None
    }
}

/// A landmark of groups that cost something. It is empty if the goal is free, and `None` if it cannot be had.
/// Where proofs are plain paths, the cost of the cheapest comes with it.
fn landmark(cnf: &GroupCnf, costs: &Costs) -> Option<(Vec<GroupId>, Option<Key>)> {
    // A clause is charged for the dearest of its own group and its stated premises.
    let (mut charged, mut lacking) =
        (IdVec::<ClauseId, Option<GroupId>>::default(), IdVec::<ClauseId, usize>::default());
    let (mut is_charged, mut is_paths) = (IdVec::filled(false, costs.len()), true);
    for id in cnf.clauses.ids() {
        let groups =
            || cnf.bodies[id].iter().filter_map(|&var| stated(cnf, var)).chain(cnf.clauses[id].group);
        let derived = cnf.bodies[id].iter().filter(|&&var| stated(cnf, var).is_none()).count();
        let mut paid =
            groups().filter(|&group| costs[group] > Some(0) && stated(cnf, cnf.clauses[id].head).is_none());
        is_paths &= derived <= 1
            && paid.next().is_none_or(|group| !std::mem::replace(&mut is_charged[group], true))
            && paid.next().is_none();
        charged.push(groups().max_by_key(|&group| costs[group].unwrap_or(Key::MAX)));
        lacking.push(derived);
    }
    let cost = |clause: ClauseId| charged[clause].map_or(Some(0), |group| costs[group]);
    // To that comes its dearest other premise, which is the last to be reached.
    let mut dearest = IdVec::<ClauseId, Option<VarId>>::filled(None, cnf.clauses.len());
    let mut reached = IdVec::<VarId, Option<Key>>::filled(None, cnf.atoms.len());
    let facts =
        cnf.clauses.ids().filter(|&id| lacking[id] == 0 && stated(cnf, cnf.clauses[id].head).is_none());
    let mut waiting: BinaryHeap<_> =
        facts.filter_map(|id| Some((Reverse(cost(id)?), cnf.clauses[id].head))).collect();
    while let Some((Reverse(so_far), var)) = waiting.pop() {
        if reached[var].is_none() {
            reached[var] = Some(so_far);
            for &id in &cnf.by_premise[var] {
                (lacking[id], dearest[id]) = (lacking[id] - 1, Some(var));
                waiting.extend(
                    cost(id)
                        .filter(|_| lacking[id] == 0)
                        .map(|own| (Reverse(so_far + own), cnf.clauses[id].head)),
                );
            }
        }
    }
    let cheapest = reached[GroupCnf::goal()]?;
    if cheapest == 0 {
        return Some((Vec::new(), None));
    }
    // The zone is what leads to the goal for free, by dearest premises. Any proof pays to get into it.
    let (mut is_in_zone, mut zone, mut entries) =
        (IdVec::filled(false, cnf.atoms.len()), vec![GroupCnf::goal()], Vec::new());
    while let Some(var) = zone.pop() {
        if !std::mem::replace(&mut is_in_zone[var], true) {
            for &id in cnf.by_head[var].iter().filter(|&&id| lacking[id] == 0) {
                match cost(id) {
                    Some(0) => zone.extend(dearest[id]),
                    Some(_) => entries.push(id),
                    None => {}
                }
            }
        }
    }
    entries.retain(|&id| dearest[id].is_none_or(|premise| !is_in_zone[premise]));
    let mut groups: Vec<_> = entries.iter().filter_map(|&id| charged[id]).collect();
    groups.sort_unstable();
    groups.dedup();
    Some((groups, is_paths.then_some(cheapest)))
}
