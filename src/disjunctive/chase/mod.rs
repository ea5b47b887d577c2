//! The Datalog-first restricted chase of disjunctive existential rules, one case at a time.
//!
//! Rules with one conclusion go first, then disjunctions, and last the rules that invent nulls, each only if no disjunct
//! of it holds yet. A case that meets a contradiction or the goal is traced back to the choices that it rests on, and the
//! search jumps to the latest of those. An atom that has failed stays refuted for as long as the other choices stand.

mod backjump;

use std::rc::Rc;

use foldhash::HashMap;

use super::blocking::blocked;
use super::store::Store;
use super::theory::Theory;
use super::triggers::{TriggerId, Triggers, conclusion, is_satisfied};
use crate::base::{Budget, Id, IdVec, Incompleteness, StopReason};
use crate::graph::AtomId;
use crate::kb::{ConstantId, RuleId, StatementId, VariableId};

/// Past its limits, the chase tries to close a model up with this many nulls for each existential variable, taken in turn.
const NULLS_IN_FOLD: usize = 3;
const MOST_FAILURES_IN_FOLD: usize = 300;

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Stated(Option<StatementId>),
    Fired(TriggerId),
    /// It is part of the case that the choice at this depth has taken.
    Chosen(usize),
}

/// One use of a fact or a rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Instance {
    pub statement: Option<StatementId>,
    pub law: Option<RuleId>,
    pub values: Vec<Option<ConstantId>>,
    pub premises: Vec<AtomId>,
    pub cases: Vec<Vec<AtomId>>,
}

/// Why a case is closed: the depths of the choices that it rests on, and the statements or the instances. Both are sorted.
#[derive(Clone, Default)]
struct Closure {
    choices: Vec<usize>,
    used: Vec<usize>,
}

impl Closure {
    fn add(&mut self, other: &Self) {
        self.choices.extend(&other.choices);
        self.used.extend(&other.used);
        self.tidy();
    }

    fn tidy(&mut self) {
        for list in [&mut self.choices, &mut self.used] {
            list.sort();
            list.dedup();
        }
    }
}

/// How long the lists are, and how far each has been worked through.
#[derive(Clone, Copy, Default)]
struct Mark {
    trail: usize,
    triggers: usize,
    nulls: usize,
    waiting: [(usize, usize); 2],
}

pub(super) struct Choice {
    /// `None` for the choice to fold, which has no alternative.
    pub trigger: Option<TriggerId>,
    pub case: usize,
    /// The cases that are left, the next last.
    rest: Vec<usize>,
    /// The case's atom, if it has just one.
    atom: Option<AtomId>,
    mark: Mark,
    closed: Closure,
    /// The atoms that are refuted for as long as this case stands.
    refuting: Vec<AtomId>,
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub depth: u32,
    pub nulls: usize,
    pub atoms: usize,
    pub failures: usize,
}

impl Limits {
    pub const NONE: Self =
        Self { depth: u32::MAX, nulls: usize::MAX, atoms: usize::MAX, failures: usize::MAX };
}

/// What one run is to do.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub is_off: &'a dyn Fn(StatementId) -> bool,
    pub takes: &'a dyn Fn(RuleId) -> bool,
    pub supposed: &'a [AtomId],
    /// The atom that closes a case, as a contradiction does.
    pub goal: Option<AtomId>,
    pub limits: Limits,
    /// Whether a closure lists instances, and not statements.
    pub is_for_proof: bool,
    /// Whether an atom is known to be in some model.
    pub guide: Option<&'a dyn Fn(AtomId) -> bool>,
}

pub(super) enum Ending {
    /// Every case is closed, by these statements or instances.
    Closed(Vec<usize>),
    /// The atoms that hold are a model.
    Open,
    Unsure(Incompleteness),
}

#[derive(Default)]
pub(super) struct State {
    pub store: Store,
    pub reasons: Vec<Reason>,
    pub triggers: Triggers,
    pub choices: Vec<Choice>,
    /// Each with its parent.
    pub nulls: Vec<(ConstantId, ConstantId)>,
    blocked: HashMap<ConstantId, Option<ConstantId>>,
    pub instances: Vec<Instance>,
    numbers: HashMap<Instance, usize>,
    is_active: IdVec<RuleId, bool>,
    /// The triggers of disjunctions, and those that invent, each with how many have been looked at.
    waiting: [(Vec<TriggerId>, usize); 2],
    /// Where the round of inventions ends, and whether it has changed anything.
    round: (usize, bool),
    /// The depth of the choice to fold, and which of the nulls in turn each folded one is.
    fold: Option<usize>,
    turns: HashMap<ConstantId, usize>,
    refuted: HashMap<AtomId, Rc<Closure>>,
    clash: Option<AtomId>,
    /// How often each case of each rule has been closed. Those that seldom are go first.
    failures: HashMap<(RuleId, usize), u32>,
}

pub(super) struct Chase {
    pub theory: Theory,
    pub state: State,
    pub facts: Vec<(Option<StatementId>, AtomId)>,
    pub contradiction: AtomId,
}

impl Chase {
    pub fn new(mut theory: Theory) -> Self {
        let mut state = State { triggers: Triggers::new(&theory), ..State::default() };
        let contradiction = state.store.intern(theory.contradiction, std::iter::empty());
        let facts = std::mem::take(&mut theory.facts).into_iter();
        let facts = facts
            .map(|(statement, predicate, row)| (statement, state.store.intern(predicate, row.into_iter())))
            .collect();
        Self { theory, state, facts, contradiction }
    }

    fn restart(&mut self, task: &Task) {
        self.undo(Mark::default());
        let Self { theory, state, .. } = self;
        let is_on = |statement: &StatementId| !(task.is_off)(*statement);
        let is_active = |(id, law): (RuleId, &super::theory::Law)| {
            !law.rule.heads.is_empty()
                && (task.takes)(id)
                && law.rule.statement.iter().all(is_on)
                && (law.owners.is_empty() || law.owners.iter().any(is_on))
        };
        state.is_active = theory.laws.iter().map(is_active).collect();
        (state.fold, state.triggers.is_unsure) = (None, false);
        state.choices.clear();
        state.refuted.clear();
        state.instances.clear();
        state.numbers.clear();
        for id in theory.laws.ids() {
            if state.is_active[id] && theory.laws[id].rule.body.atoms.is_empty() {
                state.triggers.start(theory, id);
            }
        }
        for at in 0..self.facts.len() {
            let (statement, atom) = self.facts[at];
            if statement.iter().all(is_on) {
                self.assert(atom, Reason::Stated(statement), task);
            }
        }
        task.supposed.iter().for_each(|&atom| self.assert(atom, Reason::Stated(None), task));
    }

    fn mark(&self) -> Mark {
        let State { store, triggers, nulls, waiting, .. } = &self.state;
        Mark {
            trail: store.trail.len(),
            triggers: triggers.len(),
            nulls: nulls.len(),
            waiting: waiting.each_ref().map(|(list, done)| (list.len(), *done)),
        }
    }

    fn undo(&mut self, mark: Mark) {
        let state = &mut self.state;
        state.store.truncate(mark.trail);
        state.reasons.truncate(mark.trail);
        state.triggers.truncate(mark.triggers);
        state.nulls.truncate(mark.nulls);
        for ((list, done), (len, was_done)) in state.waiting.iter_mut().zip(mark.waiting) {
            list.truncate(len);
            *done = was_done;
        }
        (state.round, state.clash) = ((mark.waiting[1].1, true), None);
    }

    fn assert(&mut self, atom: AtomId, reason: Reason, task: &Task) {
        let state = &mut self.state;
        if state.store.place(atom).is_none() {
            state.store.push(atom);
            state.reasons.push(reason);
            if atom == self.contradiction
                || Some(atom) == task.goal
                || !state.refuted.is_empty() && state.refuted.contains_key(&atom)
            {
                state.clash.get_or_insert(atom);
            }
        }
    }

    /// The atoms of one case of a trigger, with the nulls that it invents.
    fn conclusions(
        &mut self,
        trigger: TriggerId,
        case: usize,
        is_folded: bool,
    ) -> (Vec<AtomId>, Vec<Option<ConstantId>>) {
        let (id, Self { theory, state, .. }) = (self.state.triggers.laws[trigger], self);
        let (law, mut values) = (&theory.laws[id], state.triggers.values[trigger].to_vec());
        let heads = law.rule.cases().nth(case).unwrap_or_default();
        let frontier: Vec<_> = law.frontier.iter().filter_map(|own| values[own.index()]).collect();
        for variable in law.rule.invented_in(heads) {
            values[variable.index()] = Some(if is_folded {
                let turn = frontier
                    .iter()
                    .filter_map(|own| state.turns.get(own))
                    .max()
                    .map_or(0, |last| (last + 1) % NULLS_IN_FOLD);
                let null = theory.constants.null(
                    id,
                    VariableId::new(variable.index() + turn * values.len()),
                    "y",
                    &[],
                );
                state.turns.insert(null, turn);
                null
            } else {
                theory.constants.null(id, variable, "y", &frontier)
            });
        }
        (
            heads.iter().filter_map(|head| conclusion(theory, &mut state.store, head, &values)).collect(),
            values,
        )
    }

    /// Makes one case of a trigger hold, and gives its atoms.
    fn conclude(&mut self, trigger: TriggerId, case: usize, reason: Reason, task: &Task) -> Vec<AtomId> {
        let (atoms, values) = self.conclusions(trigger, case, self.state.fold.is_some());
        let law = &self.theory.laws[self.state.triggers.laws[trigger]];
        let nulls = law.rule.existentials.iter().filter_map(|own| values[own.index()]);
        self.state
            .nulls
            .extend(nulls.map(|null| {
                (null, law.frontier.first().and_then(|own| values[own.index()]).unwrap_or(null))
            }));
        atoms.iter().for_each(|&atom| self.assert(atom, reason, task));
        atoms
    }

    /// Whether the atom at this place of the trail came after the choice to fold.
    pub fn is_in_fold(&self, place: usize) -> bool {
        self.state.fold.is_some_and(|depth| place >= self.state.choices[depth].mark.trail)
    }

    pub fn instance(&mut self, trigger: TriggerId, is_folded: bool) -> Instance {
        let id = self.state.triggers.laws[trigger];
        let mut values = self.state.triggers.values[trigger].to_vec();
        let cases = (0..=self.theory.laws[id].rule.bars.len()).map(|case| {
            let (atoms, own) = self.conclusions(trigger, case, is_folded);
            values.iter_mut().zip(own).for_each(|(value, own)| *value = value.or(own));
            atoms
        });
        let cases = cases.collect();
        Instance {
            statement: self.theory.laws[id].rule.statement,
            law: Some(id),
            premises: self.state.triggers.premises[trigger].to_vec(),
            values,
            cases,
        }
    }

    /// Fires the rules with one conclusion and no null, from the trigger `done` on, until a case closes or nothing is new.
    /// With `at_once`, it fires the others too, in all their cases. It says whether it has kept within the limit.
    fn saturate(
        &mut self,
        mut done: usize,
        at_once: bool,
        task: &Task,
        budget: &mut Budget,
    ) -> Result<bool, StopReason> {
        loop {
            for trigger in (done..self.state.triggers.len()).map(TriggerId::new) {
                let id = self.state.triggers.laws[trigger];
                let rule = &self.theory.laws[id].rule;
                if rule.bars.is_empty() && rule.existentials.is_empty() {
                    for at in 0..rule.heads.len() {
                        let (head, State { store, triggers, .. }) =
                            (&self.theory.laws[id].rule.heads[at], &mut self.state);
                        if let Some(atom) = conclusion(&self.theory, store, head, &triggers.values[trigger]) {
                            self.assert(atom, Reason::Fired(trigger), task);
                        }
                    }
                } else if at_once {
                    (0..=rule.bars.len())
                        .for_each(|case| drop(self.conclude(trigger, case, Reason::Fired(trigger), task)));
                } else {
                    self.state.waiting[usize::from(!rule.existentials.is_empty())].0.push(trigger);
                }
            }
            let State { store, triggers, is_active, clash, .. } = &mut self.state;
            done = triggers.len();
            if store.trail.len().max(done / 8) > task.limits.atoms {
                return Ok(false);
            }
            let Some(atom) = (clash.is_none() || at_once).then(|| store.take()).flatten() else {
                return Ok(true);
            };
            triggers.find((&mut self.theory, is_active), store, atom, budget)?;
            budget.hold(store.bytes() + triggers.bytes())?;
        }
    }

    /// Every instance that any case could use, unless there are more than the limit allows, or some are unsure.
    pub fn ground(&mut self, task: &Task, budget: &mut Budget) -> Result<bool, StopReason> {
        self.restart(task);
        Ok(self.saturate(0, true, task, budget)? && !self.state.triggers.is_unsure)
    }

    fn is_open(&mut self, trigger: TriggerId) -> bool {
        let State { store, triggers, .. } = &mut self.state;
        !is_satisfied(
            &self.theory,
            store,
            &self.theory.laws[triggers.laws[trigger]],
            &triggers.values[trigger],
        )
    }

    /// The oldest disjunction of which no case holds; or else the oldest such trigger that invents, unless it is blocked.
    fn next_trigger(&mut self, budget: &mut Budget) -> Result<Option<TriggerId>, StopReason> {
        while let Some(&trigger) = self.state.waiting[0].0.get(self.state.waiting[0].1) {
            self.state.waiting[0].1 += 1;
            if self.is_open(trigger) {
                return Ok(Some(trigger));
            }
        }
        loop {
            let state = &mut self.state;
            let (list, done) = &mut state.waiting[1];
            if *done == state.round.0 {
                if !state.round.1 || *done == list.len() {
                    return Ok(None);
                }
                state.round = (list.len(), false);
                if let Some(forest) = self.theory.forest {
                    budget.spend(state.store.trail.len())?;
                    state.blocked = blocked(forest, &state.store, &state.nulls);
                }
            }
            let trigger = list[*done];
            *done += 1;
            budget.spend(4)?;
            let (law, values) =
                (&self.theory.laws[state.triggers.laws[trigger]], &state.triggers.values[trigger]);
            let mut frontier = law.frontier.iter().filter_map(|own| values[own.index()]);
            // Another trigger stands for one that holds a null with a senior equal.
            let is_replaced = |own| {
                self.theory.equals.is_some_and(|equals| {
                    self.theory.constants.is_null(own)
                        && !state.store.bucket(equals, Some((0, own))).is_empty()
                })
            };
            if frontier.clone().any(|own| state.blocked.contains_key(&own)) {
                list.push(trigger);
            } else if !frontier.any(is_replaced) && self.is_open(trigger) {
                self.state.round.1 = true;
                return Ok(Some(trigger));
            }
        }
    }

    pub fn run(&mut self, task: &Task, budget: &mut Budget) -> Result<Ending, StopReason> {
        self.restart(task);
        self.state.blocked.clear();
        let (mut done, mut failures, mut failures_in_fold) = (0, 0, 0);
        loop {
            if !self.saturate(done, false, task, budget)?
                || failures > task.limits.failures
                || failures_in_fold > MOST_FAILURES_IN_FOLD
            {
                return Ok(Ending::Unsure(Incompleteness::Bound));
            }
            if let Some(atom) = self.state.clash {
                let mut closure = self.trace(vec![atom], None, task);
                self.state.refuted.get(&atom).into_iter().for_each(|own| closure.add(own));
                budget.spend(20 + closure.used.len())?;
                (failures, failures_in_fold) =
                    (failures + 1, failures_in_fold + usize::from(self.state.fold.is_some()));
                if let Some(ending) = self.retreat(closure, task) {
                    return Ok(ending);
                }
            } else if let Some(trigger) = self.next_trigger(budget)? {
                self.branch(trigger, task);
            } else {
                let is_unsure = self
                    .theory
                    .forest
                    .is_some_and(|own| !self.state.store.bucket(own.unsure, None).is_empty());
                return Ok(match (is_unsure, self.state.triggers.is_unsure) {
                    (true, _) => Ending::Unsure(Incompleteness::Skipped),
                    (_, true) => Ending::Unsure(Incompleteness::Bound),
                    _ => Ending::Open,
                });
            }
            done = self.state.triggers.len();
        }
    }
}
