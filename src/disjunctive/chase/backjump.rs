//! Opens the cases of a disjunction, and leaves a closed case by conflict-directed backjumping (Prosser, 1993).
//!
//! A clash is traced back to the decisions that it rests on, and the search jumps to the latest of them. The cases of
//! later decisions would all close in the same way. A case of one atom that has closed becomes a nogood, for as long
//! as the other decisions in its conflict stand.

use std::cmp::Reverse;
use std::rc::Rc;

use foldhash::HashSet;

use super::settings::{RunResult, RunSettings};
use super::state::{Conflict, Decision, DisjunctiveChase, Instance, Naming, Reason};
use super::triggers::TriggerId;
use crate::base::{Id, Incompleteness};
use crate::graph::AtomId;

impl DisjunctiveChase {
    fn push_decision(&mut self, trigger: Option<TriggerId>, untried: Vec<usize>) {
        self.decisions.push(Decision {
            trigger,
            case: 0,
            untried,
            atom: None,
            before: self.checkpoint(),
            conflicts: Conflict::default(),
            nogoods: Vec::new(),
        });
    }

    /// Applies a trigger of which no case holds. If it has several, that is a decision.
    pub(super) fn branch(&mut self, trigger: TriggerId, settings: &RunSettings) {
        if self.rule_of(trigger).is_generating() && self.fold_level.is_none() {
            let frontier: Vec<_> = self.frontier_values(trigger).collect();
            if self.theory.constants.depth_over(&frontier) > settings.limits.max_null_depth
                || self.nulls.len() >= settings.limits.max_nulls
            {
                self.fold_level = Some(self.decisions.len());
                self.push_decision(None, Vec::new());
            }
        }
        if self.rule_of(trigger).case_count() == 1 {
            self.apply_case(trigger, 0, Reason::Fired(trigger), settings);
        } else {
            let cases = self.order_cases(trigger, settings);
            self.push_decision(Some(trigger), cases);
            self.try_next_case(settings);
        }
    }

    /// The most promising case comes last: it follows the guide, makes few nulls, has seldom closed, and is cheap.
    fn order_cases(&mut self, trigger: TriggerId, settings: &RunSettings) -> Vec<usize> {
        let id = self.triggers.rules[trigger];
        let mut cases: Vec<_> = (0..self.rule_of(trigger).case_count()).collect();
        cases.sort_by_cached_key(|&case| {
            let leaves_guide = settings.guide.is_some_and(|is_in_model| {
                let (atoms, _) = self.ground_case(trigger, case, Naming::Skolem);
                !atoms.into_iter().all(is_in_model)
            });
            let rule = &self.theory.rules[id].rule;
            let heads = rule.disjuncts().nth(case).unwrap_or_default();
            let cost = heads.iter().map(|head| self.theory.predicates[head.predicate].cost).max();
            let conflicts = self.conflict_counts.get(&(id, case)).map_or(0, |count| count.ilog2() + 1);
            Reverse((leaves_guide, rule.existentials_in(heads).count(), conflicts, cost, case))
        });
        cases
    }

    /// Takes the latest decision's next case, and says whether it had one.
    fn try_next_case(&mut self, settings: &RunSettings) -> bool {
        let level = self.decisions.len() - 1;
        let decision = &mut self.decisions[level];
        let Some((trigger, case)) = decision.trigger.zip(decision.untried.pop()) else { return false };
        let atoms = self.apply_case(trigger, case, Reason::Decided(level), settings);
        let decision = &mut self.decisions[level];
        decision.case = case;
        decision.atom = if let [atom] = atoms[..] { Some(atom) } else { None };
        true
    }

    fn intern_instance(&mut self, instance: Instance) -> usize {
        *self.instance_indices.entry(instance).or_insert_with_key(|instance| {
            self.instances.push(instance.clone());
            self.instances.len() - 1
        })
    }

    /// Adds a trigger itself to a conflict, and its premises to the atoms that are yet to be traced.
    fn trace_trigger(
        &mut self,
        trigger: TriggerId,
        conflict: &mut Conflict,
        pending: &mut Vec<AtomId>,
        settings: &RunSettings,
    ) {
        // Any null that is made once the fold has begun may have been folded.
        if self.rule_of(trigger).is_generating() {
            conflict.levels.extend(self.fold_level);
        }
        pending.extend(&self.triggers.premises[trigger]);
        if settings.records_instances {
            let instance = self.instance(trigger, Naming::Skolem);
            conflict.used.push(self.intern_instance(instance));
        } else {
            conflict.used.extend(self.rule_of(trigger).rule.statement.map(Id::index));
        }
    }

    /// Adds to a conflict all that some atoms rest on.
    fn trace_atoms(&mut self, mut pending: Vec<AtomId>, conflict: &mut Conflict, settings: &RunSettings) {
        let mut seen = HashSet::default();
        while let Some(atom) = pending.pop() {
            let Some(position) = self.atoms.position(atom) else { continue };
            if !seen.insert(atom) {
                continue;
            }
            match self.reasons[position] {
                Reason::Stated(statement) if settings.records_instances => {
                    let cases = vec![vec![atom]];
                    let fact =
                        Instance { statement, rule: None, values: Vec::new(), premises: Vec::new(), cases };
                    conflict.used.push(self.intern_instance(fact));
                }
                Reason::Stated(statement) => conflict.used.extend(statement.map(Id::index)),
                Reason::Fired(trigger) => self.trace_trigger(trigger, conflict, &mut pending, settings),
                Reason::Decided(level) => conflict.levels.push(level),
            }
        }
        conflict.normalize();
    }

    /// What the atom that has closed the case rests on.
    pub(super) fn analyze_clash(&mut self, clash: AtomId, settings: &RunSettings) -> Conflict {
        let mut conflict = Conflict::default();
        self.trace_atoms(vec![clash], &mut conflict, settings);
        if let Some(earlier) = self.nogoods.get(&clash) {
            conflict.merge(earlier);
        }
        conflict
    }

    /// Goes from a closed case to the next that might stay open. If there is none, it gives the result of the run.
    pub(super) fn backjump(&mut self, mut conflict: Conflict, settings: &RunSettings) -> Option<RunResult> {
        while let Some(level) = conflict.levels.pop() {
            for atom in self.decisions[level..].iter_mut().flat_map(|decision| decision.nogoods.drain(..)) {
                self.nogoods.remove(&atom);
            }
            self.decisions.truncate(level + 1);
            let Decision { trigger, case, atom, before, .. } = self.decisions[level];
            let Some(trigger) = trigger else { return Some(RunResult::Unknown(Incompleteness::Bound)) };
            self.restore(before);
            self.fold_level = self.fold_level.filter(|&fold_level| fold_level < level);
            *self.conflict_counts.entry((self.triggers.rules[trigger], case)).or_default() += 1;
            if let Some(atom) = atom.filter(|atom| !self.nogoods.contains_key(atom)) {
                self.nogoods.insert(atom, Rc::new(conflict.clone()));
                if let Some(&latest) = conflict.levels.last() {
                    self.decisions[latest].nogoods.push(atom);
                }
            }
            self.decisions[level].conflicts.merge(&conflict);
            if self.try_next_case(settings) {
                return None;
            }

            // Every case has closed. That rests on the trigger, and on what closed each of them.
            conflict = Conflict::default();
            let mut premises = Vec::new();
            self.trace_trigger(trigger, &mut conflict, &mut premises, settings);
            self.trace_atoms(premises, &mut conflict, settings);
            conflict.merge(&self.decisions[level].conflicts);
            self.decisions.truncate(level);
        }
        Some(RunResult::Refuted(conflict.used))
    }
}
