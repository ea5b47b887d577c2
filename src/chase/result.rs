//! A finished chase, and the matching of queries against it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::join::Join;
use super::negation::find_negated;
use super::notice::{Cause, Notice};
use super::plan::{JoinQuery, Plan};
use super::relations::Relations;
use super::semi_naive::Evaluator;
use super::settings::Settings;
use crate::base::{Budget, Completeness, CopyOnWrite, Id, IdVec, Incompleteness, Phase, StopReason};
use crate::graph::{AtomId, EdgeId, Graph, Matches};
use crate::kb::{Atom, Body, ConstantId, Constants, PredicateSet, RuleId, Undefined};
use crate::program::Program;

/// The graph of a program, with the indexes that match queries against it.
///
/// Clones share both. A goal that needs more edges, those of a rewriting or those that were dropped
/// to save memory, adds them to its own clone.
#[derive(Clone)]
pub(crate) struct Chase {
    pub graph: CopyOnWrite<Graph>,
    /// If it is set, any atom or edge may be missing.
    pub stopped: Option<StopReason>,
    /// The predicates of which a bound may have kept out atoms or edges.
    pub incomplete: PredicateSet,
    pub notices: Vec<Notice>,
    /// How deeply the values that it invented are nested, at most.
    pub reached_depth: u32,
    /// False if the edges outgrew their memory. The graph then has those of the facts, and those that
    /// [`Chase::rebuild_edges`] has added.
    pub(super) has_all_edges: bool,
    /// How many atoms and edges the chase made. Any others belong to a rewriting.
    atom_count: usize,
    edge_count: usize,
    /// Whether each rule was applied.
    pub(super) is_active: CopyOnWrite<IdVec<RuleId, bool>>,
    /// A cache: an index that one query builds serves the next.
    relations: Arc<Mutex<Relations>>,
}

/// A body to match, whose variables are numbered from zero.
#[derive(Clone, Copy)]
pub(crate) struct ConjunctiveQuery<'a> {
    pub body: &'a Body,
    pub variable_count: usize,
}

/// One way in which a query holds.
pub(crate) struct Match<'a> {
    pub values: &'a [ConstantId],
    pub atoms: &'a [AtomId],
    /// The atoms of the graph that it negates.
    pub negated: &'a [AtomId],
    pub constants: &'a Constants,
}

/// Called with each match. An error stops the matching.
pub(super) type OnMatch<'a> = &'a mut dyn FnMut(Match, &Budget) -> Result<(), StopReason>;

impl Chase {
    /// Runs the chase. The nulls and numbers that it invents are added to the program's constants.
    pub fn new(program: &mut Program, settings: Settings, budget: &mut Budget) -> Self {
        budget.enter(Phase::Chase);
        let mut evaluator = Evaluator::new(program, settings, budget);
        let stopped = evaluator.chase_all_strata().err();
        let Evaluator { mut graph, mut relations, incomplete, bounds, has_all_edges, is_active, .. } =
            evaluator;
        relations.drop_indexes();
        // A chase that was stopped leaves atoms that hold but never entered the relations.
        for atom in graph.atoms.ids().skip(relations.atom_count()) {
            relations.insert(graph.atoms.predicate(atom), atom);
        }
        graph.atoms.share();
        graph.is_cut = !incomplete.is_empty();
        Self {
            atom_count: graph.atoms.len(),
            edge_count: graph.edges.len(),
            graph: graph.into(),
            is_active: is_active.into(),
            relations: Arc::new(relations.into()),
            stopped,
            incomplete,
            reached_depth: bounds.reached_depth(),
            notices: bounds.into_notices(),
            has_all_edges,
        }
    }

    /// The chase if it ran to its end, or else why it did not.
    pub fn finished(self) -> Result<Self, StopReason> {
        match self.stopped {
            Some(reason) => Err(reason),
            None => Ok(self),
        }
    }

    /// Whether it dropped a rule as unneeded that a goal with these needs depends on.
    pub fn has_dropped_any(&self, program: &Program, needed: &PredicateSet) -> bool {
        let mut dropped = self.notices.iter().filter(|notice| notice.cause == Cause::Unneeded);
        dropped.any(|notice| program.rules[notice.rule].head_predicates().any(|head| needed.contains(head)))
    }

    /// The stated and the derived atoms, without those that a rewriting has added.
    pub fn atoms(&self) -> impl DoubleEndedIterator<Item = AtomId> + Clone + use<> {
        (0..self.atom_count).map(AtomId::new)
    }

    /// False for an edge that a rewriting has added.
    pub fn made(&self, edge: EdgeId) -> bool {
        !self.has_all_edges || edge.index() < self.edge_count
    }

    /// The relations, with an empty one for each predicate that has been added since the chase.
    pub(super) fn lock_relations(&self, program: &Program) -> MutexGuard<'_, Relations> {
        let mut relations = self.relations.lock().unwrap_or_else(PoisonError::into_inner);
        relations.add_predicates(program);
        relations
    }

    /// The atoms that are instances of a pattern, some of whose variables have values.
    pub fn lookup(
        &self,
        program: &Program,
        pattern: &Atom,
        values: &[Option<ConstantId>],
        budget: &mut Budget,
    ) -> Result<Vec<AtomId>, StopReason> {
        self.lock_relations(program).instances(&self.graph.atoms, pattern, values, budget)
    }

    /// Calls `on_match` with each match of a query, and says whether that was all of them.
    pub fn each_match(
        &self,
        program: &mut Program,
        ConjunctiveQuery { body, variable_count }: ConjunctiveQuery,
        budget: &mut Budget,
        on_match: OnMatch,
    ) -> Result<Completeness, StopReason> {
        // An atom that is missing from an incomplete relation might hold, so it cannot be negated.
        if body.has_negation()
            && (self.stopped.is_some() || self.incomplete.contains_any(body.negated_atoms()))
        {
            return Ok(Incompleteness::Bound.into());
        }
        let atoms = &*self.graph.atoms;
        let relations = &mut *self.lock_relations(program);
        let plan = Plan::new(JoinQuery::new(body, variable_count), relations, budget)?;
        plan.update_indexes(relations, atoms, budget)?;
        let mut join = Join::default();
        let mut negated = Vec::new();
        let has_negation = body.has_negation();
        join.start(&plan);
        while join.advance(&plan, relations, atoms, &mut program.constants, budget)? {
            if has_negation {
                find_negated(relations, atoms, body, &plan, &join.values, &mut negated, budget)?;
            }
            let found = Match {
                values: &join.values,
                atoms: &join.premises,
                negated: &negated,
                constants: &program.constants,
            };
            on_match(found, budget)?;
        }
        let is_bounded = join.faults.contains(&Undefined::TooLong) || self.incomplete.occurs_in(body);
        Ok(is_bounded.then_some(Incompleteness::Bound).into())
    }

    /// Adds a query's matches to `matches`, and says whether that was all of them.
    pub(super) fn collect_matches(
        &self,
        program: &mut Program,
        query: ConjunctiveQuery,
        matches: &mut Matches,
        budget: &mut Budget,
    ) -> Result<Completeness, StopReason> {
        self.each_match(program, query, budget, &mut |found, budget| {
            matches.add(found.atoms, found.negated);
            // Each match goes on to become a clause, which takes several times its size.
            budget.check_memory(matches.bytes().saturating_mul(8))
        })
    }
}
