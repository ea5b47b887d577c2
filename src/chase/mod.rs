//! The static step: applies the rules until nothing new follows, and records every trigger as an edge.

mod bounds;
mod choice;
mod dispatch;
mod join;
mod pieces;
mod plan;
mod rebuild;
mod relations;
mod rewrite;
mod run;
mod sieve;
mod trigger;

use join::Join;
use plan::{Plan, Query};
use relations::Relations;

use crate::base::{Budget, Id, IdVec, Outcome, Phase};
use crate::graph::{AtomId, Graph, Matches};
use crate::kb::{Atom, Body, ConstantId, Constants, PredicateId, Predicates, RuleId, StatementId};
use crate::program::Program;
pub(crate) use bounds::Notice;
pub(crate) use pieces::{Conjunction, rewritings, tidied, variables_in};

/// Whether a statement is there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Sure,
    /// It may be switched off, so what rests on it blocks no edge for good.
    Unsure,
    Absent,
}

#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    /// Edges beyond this many bytes are all let go, to be found again for each goal.
    pub edge_room: usize,
    /// How many inventions may rest one on another, in place of the usual bounds.
    pub depth: Option<u32>,
    /// `None` if every statement is sure.
    pub presence: Option<&'a dyn Fn(StatementId) -> Presence>,
    /// The predicates that matter, which must include all on which they rest.
    pub wanted: Option<&'a Predicates>,
    /// Facts that no statement states.
    pub assumed: &'a [(PredicateId, Vec<ConstantId>)],
    /// Invent a null only where no value will do. That serves for answers, but loses explanations.
    pub is_restricted: bool,
}

impl Settings<'_> {
    pub const USUAL: Self = Self {
        edge_room: usize::MAX,
        depth: None,
        presence: None,
        wanted: None,
        assumed: &[],
        is_restricted: false,
    };
}

/// The graph of a knowledge base, with the indexes that match goals against it.
pub(crate) struct Chase {
    pub graph: Graph,
    /// Unless this is `Complete`, time or memory ran out, and any atom or edge may be missing.
    pub outcome: Outcome,
    /// The predicates of which a bound may have kept out atoms or edges.
    pub incomplete: Predicates,
    pub notices: Vec<Notice>,
    /// If not, the graph has the edges of the facts and of the last goal's trace, and no others.
    has_all_edges: bool,
    /// How many atoms and edges the chase made. Any others belong to the last goal's rewriting.
    size: (usize, usize),
    /// Whether each rule took part.
    takes: IdVec<RuleId, bool>,
    relations: Relations,
}

/// How all of a goal's matches were found.
#[derive(Clone, Copy)]
pub(crate) enum Completion {
    Chased,
    /// The first `direct` are the chase's, and a rewriting stands for the rest.
    Rewritten {
        direct: usize,
    },
}

/// One way in which a goal's body holds.
pub(crate) struct Match<'a> {
    pub values: &'a [ConstantId],
    pub atoms: &'a [AtomId],
    /// The atoms of the graph that it negates.
    pub negated: &'a [AtomId],
    pub constants: &'a Constants,
}

impl Chase {
    pub fn new(program: &mut Program, settings: Settings, budget: &mut Budget) -> Self {
        budget.enter(Phase::Chase);
        let mut chase = Self {
            graph: Graph::default(),
            outcome: Outcome::Complete,
            incomplete: Predicates::default(),
            notices: Vec::new(),
            has_all_edges: true,
            size: (0, 0),
            takes: IdVec::filled(false, program.rules.len()),
            relations: Relations::default(),
        };
        chase.relations.fit(program);
        chase.outcome = run::run(&mut chase, program, settings, budget).err().unwrap_or(Outcome::Complete);
        chase.relations.drop_indexes();
        chase.graph.is_cut = !chase.incomplete.is_empty();
        chase.size = (chase.graph.atoms.len(), chase.graph.edges.len());
        chase
    }

    fn bytes(&self) -> usize {
        self.graph.atoms.bytes() + self.graph.edges.bytes() + self.relations.bytes()
    }

    /// The atoms that the chase made.
    pub fn facts(&self) -> impl DoubleEndedIterator<Item = AtomId> + Clone + use<> {
        (0..self.size.0).map(AtomId::new)
    }

    /// Whether an edge is the chase's own, and not of a rewriting.
    pub fn made(&self, edge: crate::graph::EdgeId) -> bool {
        !self.has_all_edges || edge.index() < self.size.1
    }

    /// Makes ready for a goal.
    pub fn prepare(&mut self, program: &Program) {
        if self.has_all_edges && self.graph.edges.len() > self.size.1 {
            self.graph.truncate(self.size.0, self.size.1);
        }
        self.make_room(program);
    }

    /// Takes in that predicates have been added.
    pub fn make_room(&mut self, program: &Program) {
        self.relations.fit(program);
        // A chase that was stopped leaves atoms that hold but were never taken.
        for atom in self.facts().skip(self.relations.taken()) {
            self.relations.take(self.graph.atoms.predicate(atom), atom);
        }
    }

    /// The atoms that fit a pattern, of whose variables some have values.
    pub fn lookup(
        &mut self,
        pattern: &Atom,
        values: &[Option<ConstantId>],
        budget: &mut Budget,
    ) -> Result<Vec<AtomId>, Outcome> {
        let mut found = Vec::new();
        self.relations.lookup(
            &mut self.graph.atoms,
            pattern,
            &|term| term.under(values),
            &mut found,
            budget,
        )?;
        if pattern.variables().filter(|variable| values[variable.index()].is_none()).count() > 1 {
            found.retain(|&atom| pattern.bind(self.graph.atoms.arguments(atom), &mut values.to_vec()));
        }
        Ok(found)
    }

    /// Calls `found` with each match of a body, until it returns an error. It gives [`Outcome::Bound`] at the
    /// end if some may be missing.
    pub fn each_match(
        &mut self,
        program: &mut Program,
        (body, variables): (&Body, usize),
        budget: &mut Budget,
        found: &mut dyn FnMut(Match, &Budget) -> Result<(), Outcome>,
    ) -> Result<(), Outcome> {
        self.prepare(program);
        // What is not known to hold is not yet known not to.
        if !body.negated.is_empty()
            && (self.outcome != Outcome::Complete || self.incomplete.has_any(&body.negated))
        {
            return Err(Outcome::Bound);
        }
        let plan = Plan::new(Query::of(body, variables), None, &mut self.relations, budget)?;
        self.relations.refresh(&plan, &self.graph.atoms, budget)?;
        let (mut join, mut negated) = (Join::default(), Vec::new());
        join.start(&plan);
        while join.next(&plan, &self.relations, &mut self.graph.atoms, &mut program.constants, budget)? {
            if !body.has_only_atoms() {
                self.find_negated(body, &plan, &join.values, &mut negated, budget)?;
            }
            found(
                Match {
                    values: &join.values,
                    atoms: &join.premises,
                    negated: &negated,
                    constants: &program.constants,
                },
                budget,
            )?;
        }
        let is_cut = join.faults.contains(&crate::kb::Undefined::TooLong) || self.incomplete.bears_on(body);
        if is_cut { Err(Outcome::Bound) } else { Ok(()) }
    }

    /// Sets `found` to the atoms of the graph that a match of the body negates.
    fn find_negated(
        &mut self,
        body: &Body,
        plan: &Plan,
        values: &[ConstantId],
        found: &mut Vec<AtomId>,
        budget: &mut Budget,
    ) -> Result<(), Outcome> {
        found.clear();
        let value = |term: crate::kb::Term| {
            term.variable().is_none_or(|own| plan.bound[own.index()]).then(|| join::value(term, values))
        };
        for atom in &body.negated {
            let first = found.len();
            self.relations.lookup(&mut self.graph.atoms, atom, &value, found, budget)?;
            // A variable that stands for any value may fill two columns.
            if found.len() > first && atom.variables().filter(|own| !plan.bound[own.index()]).count() > 1 {
                let misfits = |own: &mut AtomId| {
                    !atom.bind(self.graph.atoms.arguments(*own), &mut vec![None; values.len()])
                };
                found.extract_if(first.., misfits).for_each(drop);
            }
        }
        Ok(())
    }

    /// Puts a body's matches into `matches`, with its rewriting where that makes up for a bound. `None` says that some may be missing.
    pub fn all_matches(
        &mut self,
        program: &mut Program,
        goal: (&Body, usize),
        matches: &mut Matches,
        budget: &mut Budget,
    ) -> Result<Option<Completion>, Outcome> {
        match self.matches(program, goal, matches, budget) {
            Err(Outcome::Bound) => {
                let (Some(rewriter), direct) = (self.rewriter(program, goal.0), matches.len()) else {
                    return Ok(None);
                };
                self.rewrite(program, &rewriter, goal.0, matches, budget)
                    .map(|()| Some(Completion::Rewritten { direct }))
            }
            other => other.map(|()| Some(Completion::Chased)),
        }
    }

    /// Whether a body holds, in a graph of which all holds. `None` if a bound leaves that unknown.
    pub fn decide(
        &mut self,
        program: &mut Program,
        goal: (&Body, usize),
        budget: &mut Budget,
    ) -> Result<Option<bool>, Outcome> {
        match self.each_match(program, goal, budget, &mut |found, _| {
            if found.negated.is_empty() { Err(Outcome::Limit) } else { Ok(()) }
        }) {
            Err(Outcome::Limit) => Ok(Some(true)),
            Err(Outcome::Bound) => {
                let mut matches = Matches::default();
                let completion = self.all_matches(program, goal, &mut matches, budget);
                self.prepare(program);
                Ok(completion?.map(|_| matches.len() > 0))
            }
            other => other.map(|()| Some(false)),
        }
    }

    /// Puts a body's matches into `matches`, as far as the budget lets it.
    fn matches(
        &mut self,
        program: &mut Program,
        goal: (&Body, usize),
        matches: &mut Matches,
        budget: &mut Budget,
    ) -> Result<(), Outcome> {
        self.each_match(program, goal, budget, &mut |found, budget| {
            matches.add(found.atoms, found.negated);
            // Each match goes on to become a clause, which takes several times its size.
            budget.hold(matches.bytes().saturating_mul(8))
        })
    }
}
