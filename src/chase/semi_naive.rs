//! The chase's main loop: semi-naive evaluation, one atom at a time, and one stratum after another.
//!
//! Invariant: atoms enter the relations in the order of their ids, and each is joined only with those that are
//! in already. So a trigger is found exactly once: when its newest premise enters, at the first position that
//! this premise fills, or else when its rule's stratum begins. Motik, Nenov, Piro, Horrocks and Olteanu
//! (AAAI 2014) evaluate Datalog in this way.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::adaptive_plan::AdaptivePlan;
use super::bounds::Bounds;
use super::join::Join;
use super::plan::{JoinQuery, Plan};
use super::premise_index::{Premise, PremiseId, PremiseIndex};
use super::relations::Relations;
use super::settings::{Presence, Settings};
use crate::base::{BATCH, Budget, Id, IdVec, StopReason};
use crate::graph::{AtomId, Edge, Graph, RoundEnd, WhatIf};
use crate::kb::{Atom, ConstantId, EQUALS, PredicateId, PredicateSet, RuleId};
use crate::program::Program;

/// A chase in progress. The *current trigger* is the match that `join` stands on.
pub(super) struct Evaluator<'a> {
    pub program: &'a mut Program,
    pub settings: Settings<'a>,
    pub budget: &'a mut Budget,
    pub graph: Graph,
    pub relations: Relations,
    pub join: Join,
    pub bounds: Bounds,
    /// The predicates of which a bound may have kept out atoms or edges, in the strata that are finished.
    pub incomplete: PredicateSet,
    /// False once the edges have outgrown their limit, and been dropped.
    pub has_all_edges: bool,
    /// Whether each rule is being applied.
    pub is_active: IdVec<RuleId, bool>,
    pub equals: Option<PredicateId>,
    /// What holds whichever of the unsure statements are there.
    pub certain: WhatIf,
    /// The atoms of the graph that the current trigger negates.
    pub negated: Vec<AtomId>,
    /// In the restricted chase, triggers that would invent a null wait until no other is left.
    pub postponed: VecDeque<PostponedTrigger>,
    /// For each rule, how many of its first literals are known not to lack a candidate.
    viable_prefix: IdVec<RuleId, usize>,
}

pub(super) struct PostponedTrigger {
    pub rule: RuleId,
    pub values: Vec<ConstantId>,
    pub premises: Vec<AtomId>,
}

/// For each premise, how to find the other premises of its rule. They are made on first use.
type Plans = IdVec<PremiseId, Option<Box<AdaptivePlan>>>;

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a mut Program, mut settings: Settings<'a>, budget: &'a mut Budget) -> Self {
        // Only the edges of positive Datalog can be rebuilt.
        if program.strata().is_some() {
            settings.max_edge_bytes = usize::MAX;
        }
        let mut relations = Relations::default();
        relations.add_predicates(program);
        Self {
            graph: Graph::default(),
            relations,
            join: Join::default(),
            bounds: Bounds::new(program, settings),
            incomplete: PredicateSet::default(),
            has_all_edges: true,
            is_active: IdVec::filled(false, program.rules.len()),
            equals: program.predicates.find(EQUALS),
            certain: WhatIf::default(),
            negated: Vec::new(),
            postponed: VecDeque::new(),
            viable_prefix: IdVec::filled(0, program.rules.len()),
            program,
            settings,
            budget,
        }
    }

    pub fn chase_all_strata(&mut self) -> Result<(), StopReason> {
        let strata: Vec<Vec<RuleId>> = match self.program.strata() {
            Some(strata) => strata.rules.ids().map(|stratum| strata.rules[stratum].to_vec()).collect(),
            None => vec![self.program.rules.ids().collect()],
        };
        self.add_facts()?;
        self.end_round();
        let mut premise_index = PremiseIndex::new(self.program);
        let mut plans: Plans = premise_index.premises.ids().map(|_| None).collect();
        for rules in strata {
            self.begin_stratum(&rules)?;
            self.saturate(&mut premise_index, &mut plans)?;
            while self.fire_postponed()? {
                self.saturate(&mut premise_index, &mut plans)?;
            }
            self.incomplete = self.bounds.end_stratum(self.program);
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.graph.atoms.bytes() + self.graph.edges.bytes() + self.relations.bytes()
    }

    fn add_facts(&mut self) -> Result<(), StopReason> {
        let Self { graph, program, settings, budget, .. } = self;
        let atoms = &mut *graph.atoms;
        let mut facts = program
            .kb
            .stated_facts()
            .filter(|&(id, predicate, _)| !settings.is_absent(Some(id)) && settings.wants(predicate))
            .peekable();
        while facts.peek().is_some() {
            budget.spend(BATCH)?;
            atoms.prefetch(facts.clone().take(BATCH).map(|(_, predicate, arguments)| (predicate, arguments)));
            for (id, predicate, arguments) in facts.by_ref().take(BATCH) {
                let atom = atoms.insert(predicate, arguments.iter().copied());
                graph.edges.push(Edge::stated(atom, Some(id)), &[]);
            }
        }
        for (predicate, arguments) in settings.assumed {
            let atom = atoms.insert(*predicate, arguments.iter().copied());
            graph.edges.push(Edge::stated(atom, None), &[]);
        }
        Ok(())
    }

    fn end_round(&mut self) {
        let graph = &mut self.graph;
        if !self.has_all_edges {
            graph.atoms.flush();
        }
        let end = RoundEnd { atoms: graph.atoms.len(), edges: graph.edges.len() };
        let previous = graph.rounds.last().copied().unwrap_or_default();
        if end.atoms > previous.atoms || end.edges > previous.edges {
            graph.rounds.push(end);
        }
    }

    /// Activates the rules of a stratum, and applies them to the atoms that entered the relations before.
    fn begin_stratum(&mut self, rules: &[RuleId]) -> Result<(), StopReason> {
        let newest = self.relations.atom_count().checked_sub(1).map(AtomId::new);
        if let Some(presence) = self.settings.presence
            && newest.is_some()
        {
            let is_unsure = |id| presence(id) == Presence::Unsure;
            self.certain = WhatIf::certain(&self.graph, &is_unsure, self.budget)?;
            self.graph.invalidate_indexes();
        }
        for &id in rules {
            let rule = &self.program.rules[id];
            // A disjunctive rule makes nothing hold outright.
            self.is_active[id] = !rule.is_disjunctive()
                && !self.settings.is_absent(rule.statement)
                && (self.settings.wanted.is_none()
                    || rule.head_predicates().any(|head| self.settings.wants(head)));
            if self.is_active[id] && (newest.is_some() || rule.body.positive_atoms().next().is_none()) {
                let query = JoinQuery::new(&rule.body, rule.variables.len());
                let plan = Plan::new(query, &mut self.relations, self.budget)?;
                plan.update_indexes(&mut self.relations, &self.graph.atoms, self.budget)?;
                self.join.start(&plan);
                self.join.allow_up_to(newest);
                self.apply_rule(id, &plan)?;
            }
        }
        self.end_round();
        Ok(())
    }

    /// Joins each atom that has not entered the relations yet, until the active rules give no new one.
    fn saturate(&mut self, premise_index: &mut PremiseIndex, plans: &mut Plans) -> Result<(), StopReason> {
        let mut fillable = Vec::new();
        while self.relations.atom_count() < self.graph.atoms.len() {
            for atom in (self.relations.atom_count()..self.graph.atoms.len()).map(AtomId::new) {
                self.budget.progress.count = self.graph.atoms.len();
                self.budget.tick()?;
                self.relations.insert(self.graph.atoms.predicate(atom), atom);
                premise_index.find_premises(&self.graph.atoms, atom, &mut fillable);
                for &id in &fillable {
                    let premise = premise_index.premises[id];
                    self.replan_if_stale(&mut plans[id], premise, atom)?;
                    let Some(adaptive) = &mut plans[id] else { continue };
                    let Self { join, relations, graph, budget, .. } = self;
                    let plan = adaptive.start_join(atom, join, relations, &graph.atoms, budget)?;
                    self.apply_rule(premise.rule, plan)?;
                    adaptive.record_work(&self.join);
                }
            }
            self.end_round();
        }
        Ok(())
    }

    /// Leaves `plan` empty while the rule is not active, or one of its premises has no candidate. Waiting for
    /// that spares plans and indexes that nothing would use.
    #[inline]
    fn replan_if_stale(
        &mut self,
        plan: &mut Option<Box<AdaptivePlan>>,
        Premise { rule, position }: Premise,
        newest: AtomId,
    ) -> Result<(), StopReason> {
        let is_due = match plan {
            Some(plan) => plan.is_stale(),
            None => self.is_active[rule] && self.has_candidates(rule, newest),
        };
        if is_due {
            let rule = &self.program.rules[rule];
            let new = AdaptivePlan::new(rule, position, plan.as_deref(), &mut self.relations, self.budget)?;
            *plan = Some(Box::new(new));
        }
        Ok(())
    }

    /// Whether each premise of a rule, taken alone, may have a match among the atoms up to `newest`.
    fn has_candidates(&mut self, rule: RuleId, newest: AtomId) -> bool {
        let has_candidate = |pattern: &Atom| {
            if pattern.variables().next().is_some() {
                return self.relations.cardinality(pattern.predicate) > 0;
            }
            self.graph.atoms.find(pattern.predicate, pattern.ground(&[])).is_some_and(|atom| atom <= newest)
        };
        for literal in &self.program.rules[rule].body.literals[self.viable_prefix[rule]..] {
            if !literal.positive_atom().is_none_or(has_candidate) {
                return false;
            }
            self.viable_prefix[rule] += 1;
        }
        true
    }

    /// Applies a rule to each match of the join that has been started.
    #[inline]
    fn apply_rule(&mut self, rule: RuleId, plan: &Plan) -> Result<(), StopReason> {
        if self.program.strata().is_none() {
            return self.apply_datalog_rule(rule, plan);
        }
        while !self.bounds.has_halted(rule) && self.advance_join(plan)? {
            self.process_trigger(rule, plan)?;
            self.budget.check_memory(self.bytes() + self.program.constants.bytes())?;
        }
        for fault in self.join.faults.drain(..) {
            self.bounds.note(rule, fault.into());
        }
        Ok(())
    }

    /// The fast path for positive Datalog, in which every trigger fires.
    #[inline]
    fn apply_datalog_rule(&mut self, rule: RuleId, plan: &Plan) -> Result<(), StopReason> {
        while self.advance_join(plan)? {
            if !self.has_all_edges && self.equals.is_none() {
                // No edge needs the ids of the heads, and no join sees them before the round ends.
                for head in &self.program.rules[rule].heads {
                    self.graph.atoms.insert_buffered(head.predicate, head.ground(&self.join.values));
                }
            } else {
                self.add_edges(rule);
                if !self.has_all_edges || self.graph.edges.bytes() > self.settings.max_edge_bytes {
                    self.has_all_edges = false;
                    self.graph.drop_rule_edges();
                }
            }
            self.budget.check_memory(self.bytes())?;
        }
        Ok(())
    }

    #[inline]
    fn advance_join(&mut self, plan: &Plan) -> Result<bool, StopReason> {
        self.join.advance(plan, &self.relations, &self.graph.atoms, &mut self.program.constants, self.budget)
    }

    /// Adds the head atoms of the current trigger to the graph, and an edge into each.
    #[inline]
    pub fn add_edges(&mut self, id: RuleId) {
        let graph = &mut self.graph;
        let rule = &self.program.rules[id];
        let Join { values, premises, .. } = &self.join;
        let first_edge = graph.edges.len();
        for head in &rule.heads {
            let atom = if Some(head.predicate) == self.equals {
                // The side that is to be replaced comes first.
                let mut sides = [0, 1].map(|side| head.terms[side].ground(values));
                sides.sort_by_key(|&side| Reverse(self.program.constants.replacement_rank(side)));
                if sides[0] == sides[1] {
                    continue;
                }
                graph.atoms.insert(head.predicate, sides.into_iter())
            } else {
                graph.atoms.insert(head.predicate, head.ground(values))
            };
            // Two heads can come out as one atom, which is still one application.
            if !graph.edges.ends.values()[first_edge..].iter().any(|edge| edge.head == atom) {
                let edge = graph.edges.push(Edge::by_rule(atom, id, rule), premises);
                graph.assumptions.assume_absent(edge, &self.negated);
            }
        }
    }
}
