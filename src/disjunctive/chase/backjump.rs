//! Opens the cases of a disjunction, and goes back from a case that has closed to the last choice on which that rested.

use std::rc::Rc;

use super::{Chase, Choice, Closure, Ending, Instance, Reason, State, Task};
use crate::base::{Id, Incompleteness};
use crate::disjunctive::triggers::TriggerId;
use crate::graph::AtomId;

impl Chase {
    fn open_choice(&mut self, trigger: Option<TriggerId>, rest: Vec<usize>) {
        let mark = self.mark();
        self.state.choices.push(Choice {
            trigger,
            case: 0,
            rest,
            atom: None,
            mark,
            closed: Closure::default(),
            refuting: Vec::new(),
        });
    }

    /// Acts on a trigger of which no case holds.
    pub(super) fn branch(&mut self, trigger: TriggerId, task: &Task) {
        let id = self.state.triggers.laws[trigger];
        let (law, values) = (&self.theory.laws[id], &self.state.triggers.values[trigger]);
        let frontier: Vec<_> = law.frontier.iter().filter_map(|own| values[own.index()]).collect();
        let is_beyond = self.theory.constants.depth_over(&frontier) > task.limits.depth
            || self.state.nulls.len() >= task.limits.nulls;
        let (cases, invents) = (law.rule.bars.len() + 1, !law.rule.existentials.is_empty());
        if invents && is_beyond && self.state.fold.is_none() {
            self.state.fold = Some(self.state.choices.len());
            self.open_choice(None, Vec::new());
        }
        if cases == 1 {
            return drop(self.conclude(trigger, 0, Reason::Fired(trigger), task));
        }
        let mut order: Vec<_> = (0..cases).collect();
        order.sort_by_cached_key(|&case| {
            let is_astray = task
                .guide
                .is_some_and(|holds| !self.conclusions(trigger, case, false).0.into_iter().all(holds));
            let rule = &self.theory.laws[id].rule;
            let heads = rule.cases().nth(case).unwrap_or_default();
            let cost = heads.iter().map(|head| self.theory.predicates[head.predicate].cost).max();
            let failures = self.state.failures.get(&(id, case)).map_or(0, |count| count.ilog2() + 1);
            std::cmp::Reverse((is_astray, rule.invented_in(heads).count(), failures, cost, case))
        });
        self.open_choice(Some(trigger), order);
        self.next_case(task);
    }

    /// Takes the latest choice's next case, and says whether it had one.
    fn next_case(&mut self, task: &Task) -> bool {
        let depth = self.state.choices.len() - 1;
        let choice = &mut self.state.choices[depth];
        let Some((trigger, case)) = choice.trigger.zip(choice.rest.pop()) else { return false };
        let atoms = self.conclude(trigger, case, Reason::Chosen(depth), task);
        let choice = &mut self.state.choices[depth];
        (choice.case, choice.atom) = (case, if let [only] = atoms[..] { Some(only) } else { None });
        true
    }

    fn number(&mut self, instance: Instance) -> usize {
        let State { numbers, instances, .. } = &mut self.state;
        *numbers.entry(instance).or_insert_with_key(|own| {
            instances.push(own.clone());
            instances.len() - 1
        })
    }

    /// All that some atoms, and perhaps a trigger, rest on.
    pub(super) fn trace(
        &mut self,
        mut atoms: Vec<AtomId>,
        mut trigger: Option<TriggerId>,
        task: &Task,
    ) -> Closure {
        let (mut closure, mut seen) = (Closure::default(), foldhash::HashSet::default());
        loop {
            if let Some(trigger) = trigger.take() {
                let rule = &self.theory.laws[self.state.triggers.laws[trigger]].rule;
                // Whatever invents once the fold has begun may have been folded.
                closure.choices.extend(self.state.fold.filter(|_| !rule.existentials.is_empty()));
                atoms.extend(&self.state.triggers.premises[trigger]);
                let used = if task.is_for_proof {
                    let instance = self.instance(trigger, false);
                    Some(self.number(instance))
                } else {
                    rule.statement.map(Id::index)
                };
                closure.used.extend(used);
            }
            let Some(atom) = atoms.pop() else { break };
            match self
                .state
                .store
                .place(atom)
                .filter(|_| seen.insert(atom))
                .map(|place| self.state.reasons[place])
            {
                Some(Reason::Stated(statement)) if task.is_for_proof => {
                    let fact = Instance {
                        statement,
                        law: None,
                        values: Vec::new(),
                        premises: Vec::new(),
                        cases: vec![vec![atom]],
                    };
                    closure.used.push(self.number(fact));
                }
                Some(Reason::Stated(statement)) => closure.used.extend(statement.map(Id::index)),
                Some(Reason::Fired(own)) => trigger = Some(own),
                Some(Reason::Chosen(depth)) => closure.choices.push(depth),
                None => {}
            }
        }
        closure.tidy();
        closure
    }

    /// Drops what was refuted under the latest choice's case.
    fn forget_refuted(&mut self) {
        let State { choices, refuted, .. } = &mut self.state;
        choices
            .last_mut()
            .into_iter()
            .flat_map(|own| own.refuting.drain(..))
            .for_each(|atom| _ = refuted.remove(&atom));
    }

    /// Goes on from a closed case to the next that might stay open, or else says how the run ends.
    pub(super) fn retreat(&mut self, mut closure: Closure, task: &Task) -> Option<Ending> {
        loop {
            let Some(depth) = closure.choices.pop() else { return Some(Ending::Closed(closure.used)) };
            while self.state.choices.len() > depth + 1 {
                self.forget_refuted();
                self.state.choices.pop();
            }
            self.forget_refuted();
            let Choice { trigger, case, atom, mark, .. } = self.state.choices[depth];
            let Some(trigger) = trigger else { return Some(Ending::Unsure(Incompleteness::Bound)) };
            self.undo(mark);
            let state = &mut self.state;
            state.fold = state.fold.filter(|&own| own < depth);
            *state.failures.entry((state.triggers.laws[trigger], case)).or_default() += 1;
            if let Some(atom) = atom.filter(|atom| !state.refuted.contains_key(atom)) {
                state.refuted.insert(atom, Rc::new(closure.clone()));
                closure
                    .choices
                    .last()
                    .into_iter()
                    .for_each(|&latest| state.choices[latest].refuting.push(atom));
            }
            state.choices[depth].closed.add(&closure);
            if self.next_case(task) {
                return None;
            }
            closure = self.trace(Vec::new(), Some(trigger), task);
            self.state.choices.pop().into_iter().for_each(|choice| closure.add(&choice.closed));
        }
    }
}
