//! The chase's main loop. It is semi-naive, one atom at a time, and one stratum after another.
//!
//! Atoms are taken in the order of their ids, and each is joined only with atoms already taken. So a trigger
//! is found exactly once: when its newest premise is taken, at the first place that this premise fills, or
//! else when its rule's stratum begins.

use std::collections::VecDeque;

use super::bounds::{Bounds, Notice};
use super::choice::Choice;
use super::dispatch::{Dispatch, PremiseId};
use super::join::{Join, value};
use super::plan::{Plan, Query};
use super::relations::Relations;
use super::settings::{Presence, Settings};
use crate::base::{BATCH, Budget, Id, IdVec, StopReason};
use crate::graph::{AtomId, Edge, Graph, RoundEnd, WhatIf};
use crate::kb::{ConstantId, EQUALS, PredicateId, Predicates, RuleId, StatementId};
use crate::program::Program;

pub(super) struct Run<'a> {
    pub graph: Graph,
    pub relations: Relations,
    /// The predicates of which a bound may have kept out atoms or edges.
    pub incomplete: Predicates,
    pub notices: Vec<Notice>,
    /// False once the edges have outgrown their room.
    pub has_all_edges: bool,
    /// Whether each rule takes part.
    pub takes: IdVec<RuleId, bool>,
    pub program: &'a mut Program,
    pub settings: Settings<'a>,
    pub budget: &'a mut Budget,
    pub join: Join,
    pub bounds: Bounds,
    pub equals: Option<PredicateId>,
    /// What holds whichever of the unsure statements are there.
    pub certain: WhatIf,
    /// The atoms of the graph that the trigger in hand negates.
    pub negated: Vec<AtomId>,
    /// In the restricted chase: triggers that would invent a null, with their values and premises.
    pub postponed: VecDeque<(RuleId, Vec<ConstantId>, Vec<AtomId>)>,
    /// For each rule, how many of its first premises are known to have a candidate.
    met: IdVec<RuleId, usize>,
}

/// How to find a rule's other premises.
type Planned = Option<Box<Choice>>;

fn takes(
    settings: &Settings,
    statement: Option<StatementId>,
    mut heads: impl Iterator<Item = PredicateId>,
) -> bool {
    settings.presence.zip(statement).is_none_or(|(presence, own)| presence(own) != Presence::Absent)
        && settings.wanted.is_none_or(|wanted| heads.any(|head| wanted.has(head)))
}

impl<'a> Run<'a> {
    pub fn new(program: &'a mut Program, settings: Settings<'a>, budget: &'a mut Budget) -> Self {
        // Only the edges of positive Datalog can be found again.
        let edge_room = if program.strata().is_some() { usize::MAX } else { settings.edge_room };
        let mut relations = Relations::default();
        relations.fit(program);
        Self {
            graph: Graph::default(),
            relations,
            incomplete: Predicates::default(),
            notices: Vec::new(),
            has_all_edges: true,
            takes: IdVec::filled(false, program.rules.len()),
            join: Join::default(),
            bounds: Bounds::new(program, settings),
            equals: program.predicates.find(EQUALS),
            certain: WhatIf::default(),
            negated: Vec::new(),
            postponed: VecDeque::new(),
            met: IdVec::filled(0, program.rules.len()),
            settings: Settings { edge_room, ..settings },
            program,
            budget,
        }
    }

    pub fn chase_all_strata(&mut self) -> Result<(), StopReason> {
        let strata: Vec<Vec<RuleId>> = match self.program.strata() {
            Some(strata) => strata.rules.ids().map(|stratum| strata.rules[stratum].to_vec()).collect(),
            None => vec![self.program.rules.ids().collect()],
        };
        self.state_facts()?;
        let dispatch = Dispatch::new(self.program);
        let mut plans: IdVec<PremiseId, Planned> = dispatch.premises.ids().map(|_| None).collect();
        for rules in strata {
            self.begin(&rules)?;
            self.saturate(&dispatch, &mut plans)?;
            while self.fire_postponed()? {
                self.saturate(&dispatch, &mut plans)?;
            }
            self.incomplete = self.bounds.end_stratum(self.program, &mut self.notices);
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.graph.atoms.bytes() + self.graph.edges.bytes() + self.relations.bytes()
    }

    fn state_facts(&mut self) -> Result<(), StopReason> {
        let Self { graph, program, settings, budget, .. } = self;
        let mut facts = program
            .kb
            .stated_facts()
            .filter(|&(id, predicate, _)| takes(settings, Some(id), [predicate].into_iter()))
            .peekable();
        while facts.peek().is_some() {
            budget.spend(BATCH)?;
            graph.atoms.warm(
                facts
                    .clone()
                    .take(BATCH)
                    .map(|(_, predicate, arguments)| (predicate, arguments.iter().copied())),
            );
            for (id, predicate, arguments) in facts.by_ref().take(BATCH) {
                let atom = graph.atoms.insert(predicate, arguments.iter().copied());
                graph.edges.push(Edge::stated(atom, Some(id)), &[]);
            }
        }
        for (predicate, arguments) in settings.assumed.iter() {
            let atom = graph.atoms.insert(*predicate, arguments.iter().copied());
            graph.edges.push(Edge::stated(atom, None), &[]);
        }
        drop(facts);
        self.end_round();
        Ok(())
    }

    fn end_round(&mut self) {
        let graph = &mut self.graph;
        if !self.has_all_edges {
            graph.atoms.settle();
        }
        let end = RoundEnd { atoms: graph.atoms.len(), edges: graph.edges.len() };
        let last = graph.rounds.last().copied().unwrap_or_default();
        if end.atoms > last.atoms || end.edges > last.edges {
            graph.rounds.push(end);
        }
    }

    /// Lets the rules of a stratum in, and applies them to the atoms that were taken without them.
    fn begin(&mut self, rules: &[RuleId]) -> Result<(), StopReason> {
        let newest = self.relations.taken().checked_sub(1).map(AtomId::new);
        if let Some(presence) = self.settings.presence.filter(|_| newest.is_some()) {
            self.certain =
                WhatIf::whatever_else(&self.graph, &|id| presence(id) == Presence::Unsure, self.budget)?;
            self.graph.forget_indexes();
        }
        for &id in rules {
            let rule = &self.program.rules[id];
            // A disjunctive rule makes nothing hold outright.
            self.takes[id] = !rule.is_disjunctive() && takes(&self.settings, rule.statement, rule.heads_of());
            if self.takes[id] && (newest.is_some() || rule.body.atoms.is_empty()) {
                let query = Query::of(&rule.body, rule.variables.len());
                let plan = Plan::new(query, None, &mut self.relations, self.budget)?;
                self.relations.refresh(&plan, &self.graph.atoms, self.budget)?;
                self.join.start(&plan);
                self.join.allow_up_to(newest);
                self.apply(id, &plan)?;
            }
        }
        self.end_round();
        Ok(())
    }

    fn saturate(
        &mut self,
        dispatch: &Dispatch,
        plans: &mut IdVec<PremiseId, Planned>,
    ) -> Result<(), StopReason> {
        let mut woken = Vec::new();
        while self.relations.taken() < self.graph.atoms.len() {
            for atom in (self.relations.taken()..self.graph.atoms.len()).map(AtomId::new) {
                let Self { graph, relations, .. } = self;
                self.budget.progress.count = graph.atoms.len();
                self.budget.tick()?;
                relations.take(graph.atoms.predicate(atom), atom);
                dispatch.premises_for(&graph.atoms, atom, &mut woken);
                for &premise in &woken {
                    let (rule, place) = dispatch.premises[premise];
                    if let Some(choice) = self.plan(&mut plans[premise], rule, place, atom)? {
                        let plan = choice.start(
                            atom,
                            &mut self.join,
                            (&mut self.relations, &self.graph.atoms),
                            self.budget,
                        )?;
                        self.apply(rule, plan)?;
                        choice.end(&self.join);
                    }
                }
            }
            self.end_round();
        }
        Ok(())
    }

    /// Fires a rule on each match of the join that has been started.
    #[inline]
    fn apply(&mut self, rule: RuleId, plan: &Plan) -> Result<(), StopReason> {
        let is_plain = self.program.strata().is_none();
        while (is_plain || !self.bounds.halts(rule))
            && self.join.next(
                plan,
                &self.relations,
                &self.graph.atoms,
                &mut self.program.constants,
                self.budget,
            )?
        {
            if is_plain && !self.has_all_edges && self.equals.is_none() {
                // No edge needs the ids of the heads, and no join sees them before the round ends.
                for head in &self.program.rules[rule].heads {
                    let arguments = head.terms.iter().map(|term| value(*term, &self.join.values));
                    self.graph.atoms.insert_soon(head.predicate, arguments);
                }
                self.budget.hold(self.bytes())?;
                continue;
            } else if is_plain {
                self.conclude(rule)
            } else {
                self.trigger(rule, plan)?
            }
            if !self.has_all_edges || self.graph.edges.bytes() > self.settings.edge_room {
                self.has_all_edges = false;
                self.graph.keep_only_facts();
            }
            self.budget.hold(self.bytes() + if is_plain { 0 } else { self.program.constants.bytes() })?;
        }
        if !is_plain {
            self.join.faults.drain(..).for_each(|fault| self.bounds.note_undefined(rule, fault));
        }
        Ok(())
    }

    /// Adds the edges of the trigger in hand.
    #[inline]
    pub fn conclude(&mut self, id: RuleId) {
        let (graph, rule, Join { values, premises, .. }) =
            (&mut self.graph, &self.program.rules[id], &self.join);
        let first = graph.edges.len();
        for head in &rule.heads {
            let atom = if Some(head.predicate) == self.equals {
                let mut sides = [0, 1].map(|side| value(head.terms[side], values));
                sides.sort_by_key(|&side| std::cmp::Reverse(self.program.constants.seniority(side)));
                if sides[0] == sides[1] {
                    continue;
                }
                graph.atoms.insert(head.predicate, sides.into_iter())
            } else {
                graph.atoms.insert(head.predicate, head.terms.iter().map(|term| value(*term, values)))
            };
            // Two heads can come out as one atom, which is still one application.
            if !graph.edges.ends.values()[first..].iter().any(|&Edge { head, .. }| head == atom) {
                let edge = graph.edges.push(Edge::by_rule(atom, id, rule), premises);
                graph.assumptions.assume_absent(edge, &self.negated);
            }
        }
    }

    /// The plan for a premise that `newest` may fill, or `None` while another premise has no candidate.
    /// Waiting for that spares plans and indexes that nothing would use.
    #[inline]
    fn plan<'p>(
        &mut self,
        planned: &'p mut Planned,
        id: RuleId,
        place: usize,
        newest: AtomId,
    ) -> Result<Option<&'p mut Choice>, StopReason> {
        let uses = planned.as_ref().map_or(0, |own| own.uses);
        // The sizes on which a plan rests change, so it is made again after 16, 256, 4096, … uses.
        if uses == 0
            || planned.as_ref().is_some_and(|own| own.is_wasteful())
            || uses > 1 && uses.is_power_of_two() && uses.trailing_zeros().is_multiple_of(4)
        {
            let Self { graph, relations, takes, .. } = self;
            let rule = &self.program.rules[id];
            if !takes[id] {
                return Ok(None);
            }
            for pattern in &rule.body.atoms[self.met[id]..] {
                let has_candidate = if pattern.variables().next().is_none() {
                    let arguments = pattern.terms.iter().map(|term| value(*term, &[]));
                    graph.atoms.find(pattern.predicate, arguments).is_some_and(|atom| atom <= newest)
                } else {
                    relations.size(pattern.predicate) > 0
                };
                if !has_candidate {
                    return Ok(None);
                }
                self.met[id] += 1;
            }
            *planned = Some(Box::new(Choice::new(rule, place, planned.as_deref(), relations, self.budget)?));
        }
        Ok(planned.as_deref_mut())
    }
}
