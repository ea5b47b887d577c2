//! The static step: applies the rules until nothing new follows, and records every trigger as an edge.
//!
//! The chase is semi-naive, one atom at a time. Atoms are taken in the order of their ids, and each is
//! joined only with atoms already taken. So a trigger is found exactly once: when its newest premise
//! is taken, at the first place that this premise fills.

mod dispatch;
mod join;
mod plan;
mod rebuild;
mod relations;

use dispatch::{Dispatch, PremiseId};
use join::Join;
use plan::Plan;
use relations::Relations;

use crate::base::{BATCH, Budget, Id, IdVec, Outcome, Phase};
use crate::graph::{AtomId, Graph, Matches, RoundEnd};
use crate::kb::{ConstantId, Goal, Kind, KnowledgeBase, Pattern, StatementId, Term};

/// The graph of a knowledge base, with the indexes that match goals against it.
pub(crate) struct Chase {
    pub graph: Graph,
    /// Unless this is `Complete`, the graph lacks atoms or edges.
    pub outcome: Outcome,
    /// If not, the graph has the edges of the facts and of the last goal's trace, and no others.
    has_all_edges: bool,
    relations: Relations,
}

impl Chase {
    /// Edges beyond `edge_room` bytes are all let go, to be found again for each goal.
    pub fn new(kb: &KnowledgeBase, edge_room: usize, budget: &mut Budget) -> Self {
        budget.enter(Phase::Chase);
        let mut chase = Self {
            graph: Graph::default(),
            outcome: Outcome::Complete,
            has_all_edges: true,
            relations: Relations::new(kb),
        };
        if let Err(stopped) = chase.run(kb, edge_room, budget) {
            chase.outcome = stopped;
        }
        chase.relations.drop_indexes();
        chase
    }

    fn run(&mut self, kb: &KnowledgeBase, edge_room: usize, budget: &mut Budget) -> Result<(), Outcome> {
        let mut facts = kb.statements.ids().filter(|&id| kb.kind(id) == Kind::Fact).peekable();
        while facts.peek().is_some() {
            budget.spend(BATCH)?;
            let heads = facts.clone().take(BATCH).flat_map(|fact| kb.heads(fact));
            self.graph.atoms.warm(
                heads.map(|head| (head.predicate, head.terms.iter().map(|term| join::value(*term, &[])))),
            );
            facts.by_ref().take(BATCH).for_each(|fact| conclude(&mut self.graph, kb, fact, &[], &[]));
        }
        let dispatch = Dispatch::new(kb);
        let mut rules = Rules {
            plans: dispatch.premises.ids().map(|_| None).collect(),
            met: IdVec::filled(0, kb.statements.len()),
        };
        let (mut join, mut woken, mut taken) = (Join::default(), Vec::new(), 0);
        while taken < self.graph.atoms.len()
            || self.graph.edges.len() > self.graph.rounds.last().map_or(0, |end| end.edges)
                && self.has_all_edges
        {
            let end = RoundEnd { atoms: self.graph.atoms.len(), edges: self.graph.edges.len() };
            self.graph.rounds.push(end);
            for atom in (taken..end.atoms).map(AtomId::new) {
                budget.progress.count = self.graph.atoms.len();
                budget.tick()?;
                self.relations.take(self.graph.atoms.predicate(atom), atom);
                dispatch.premises_for(&self.graph.atoms, atom, &mut woken);
                for &premise in &woken {
                    let (rule, place) = dispatch.premises[premise];
                    if let Some(plan) = rules.plan(self, kb, premise, (rule, place), atom, budget)? {
                        self.relations.refresh(plan, &self.graph.atoms, budget)?;
                        join.start_from(plan, &self.graph.atoms, atom);
                        while join.next(plan, &self.relations, &mut self.graph.atoms, budget)? {
                            conclude(&mut self.graph, kb, rule, &join.values, &join.premises);
                            if !self.has_all_edges || self.graph.edges.bytes() > edge_room {
                                self.has_all_edges = false;
                                self.graph.keep_only_facts();
                            }
                            budget.hold(self.bytes())?;
                        }
                    }
                }
            }
            taken = end.atoms;
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.graph.atoms.bytes() + self.graph.edges.bytes() + self.relations.bytes()
    }

    /// Calls `found` with the variables' values and the atoms of each match of the goal, until it returns an error.
    pub fn each_match(
        &mut self,
        kb: &KnowledgeBase,
        goal: &Goal,
        budget: &mut Budget,
        mut found: impl FnMut(&[ConstantId], &[AtomId], &Budget) -> Result<(), Outcome>,
    ) -> Result<(), Outcome> {
        let Some(atoms) = goal.resolve(kb).filter(|atoms| !atoms.is_empty()) else { return Ok(()) };
        let body: Vec<_> =
            atoms.iter().map(|(predicate, terms)| Pattern { predicate: *predicate, terms }).collect();
        // A chase that was stopped leaves atoms that hold but were never taken.
        for atom in (self.relations.taken()..self.graph.atoms.len()).map(AtomId::new) {
            self.relations.take(self.graph.atoms.predicate(atom), atom);
        }
        let plan = Plan::new(&body, goal.variables.len(), None, &mut self.relations, budget)?;
        self.relations.refresh(&plan, &self.graph.atoms, budget)?;
        let mut join = Join::default();
        join.start(&plan);
        while join.next(&plan, &self.relations, &mut self.graph.atoms, budget)? {
            found(&join.values, &join.premises, budget)?;
        }
        Ok(())
    }

    /// Puts the goal's matches into `matches`, as far as the budget lets it.
    pub fn matches(
        &mut self,
        kb: &KnowledgeBase,
        goal: &Goal,
        matches: &mut Matches,
        budget: &mut Budget,
    ) -> Result<(), Outcome> {
        self.each_match(kb, goal, budget, |_, atoms, budget| {
            matches.push(atoms.iter().copied());
            // Each match goes on to become a clause, which takes several times its size.
            budget.hold(matches.bytes().saturating_mul(8))
        })
    }
}

#[inline]
fn conclude(
    graph: &mut Graph,
    kb: &KnowledgeBase,
    statement: StatementId,
    values: &[ConstantId],
    premises: &[AtomId],
) {
    for head in kb.heads(statement) {
        let atom =
            graph.atoms.insert(head.predicate, head.terms.iter().map(|term| join::value(*term, values)));
        graph.edges.push(statement, premises, atom);
    }
}

/// What the chase remembers about the rules.
struct Rules {
    /// For each premise, how to find the rule's other premises, and how often that was asked.
    plans: IdVec<PremiseId, Option<(Box<Plan>, u64)>>,
    /// For each rule, how many of its first premises are known to have a candidate.
    met: IdVec<StatementId, u32>,
}

impl Rules {
    /// The plan for a premise that `newest` may fill, or `None` while another premise has no candidate.
    /// Waiting for that spares plans and indexes that nothing would use.
    #[inline]
    fn plan(
        &mut self,
        chase: &mut Chase,
        kb: &KnowledgeBase,
        premise: PremiseId,
        (rule, place): (StatementId, usize),
        newest: AtomId,
        budget: &mut Budget,
    ) -> Result<Option<&Plan>, Outcome> {
        let uses = self.plans[premise].as_ref().map_or(0, |(_, uses)| *uses);
        // The sizes on which a plan rests change, so it is made again after 16, 256, 4096, … uses.
        if uses == 0 || uses > 1 && uses.is_power_of_two() && uses.trailing_zeros().is_multiple_of(4) {
            let statement = &kb.statements[rule];
            let unmet = statement.patterns.start + statement.heads + self.met[rule]..statement.patterns.end;
            for pattern in kb.patterns(unmet) {
                let has_candidate = if pattern.terms.iter().all(|term| matches!(term, Term::Constant(_))) {
                    let arguments = pattern.terms.iter().map(|term| join::value(*term, &[]));
                    chase.graph.atoms.find(pattern.predicate, arguments).is_some_and(|atom| atom <= newest)
                } else {
                    chase.relations.size(pattern.predicate) > 0
                };
                if !has_candidate {
                    return Ok(None);
                }
                self.met[rule] += 1;
            }
            let body: Vec<_> = kb.body(rule).collect();
            let plan =
                Plan::new(&body, kb.variable_names[rule].len(), Some(place), &mut chase.relations, budget)?;
            self.plans[premise] = Some((Box::new(plan), uses));
        }
        Ok(self.plans[premise].as_mut().map(|(plan, uses)| {
            *uses += 1;
            &**plan
        }))
    }
}
