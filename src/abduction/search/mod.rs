//! Finds hypotheses, smallest first, by resolution from the goal.
//!
//! An open atom is matched with a fact that holds, or is assumed, or is replaced by the body of a rule. Once
//! none is open, a trial checks the hypothesis, and may send it back with more to show.

mod vet;

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashSet;

use super::state::{Shape, State};
use super::subsume::core;
use super::{Hypothesis, World};
use crate::base::{Budget, Lists, Outcome};
use crate::kb::{
    Atom, Comparison, EQUALS, FALSE, PredicateId, Predicates, Rule, RuleId, Term, Unifier, VariableId,
};
use crate::program::Program;

/// On recursive rules, the search looks at this many states for each size, and at this many in all.
const STATES_FOR_SIZE: usize = 8000;
const MOST_STATES: usize = 40_000;
/// A hypothesis is tried out round this many of the numbers in the rules' comparisons.
const MOST_THRESHOLDS: usize = 6;

pub(crate) struct Abduction {
    goal: Rule,
    abducibles: Predicates,
    /// The predicates that a hypothesis can change, and of those the ones that it can make lose a fact.
    affected: Predicates,
    fickle: Predicates,
    /// All that bears on the goal or on consistency.
    wanted: Predicates,
    concluding: Lists<PredicateId, RuleId>,
    /// `false`, if a hypothesis could make it follow, and should not.
    inconsistent: Option<Atom>,
    thresholds: Vec<Term>,
    /// On recursive rules, how many variables a state may have.
    most_variables: Option<usize>,
    /// By the fewest atoms that they can end with.
    waiting: BTreeMap<usize, VecDeque<State>>,
    seen: HashSet<Shape>,
    bytes: usize,
    accepted: Vec<State>,
    ready: VecDeque<Hypothesis>,
    /// Whether anything was left out.
    is_cut: bool,
}

impl Abduction {
    /// The goal is a rule without a head, and does not hold.
    pub fn new(world: &mut World, goal: Rule, abducibles: Predicates) -> Self {
        let program = &mut *world.program;
        let asked: Predicates =
            goal.body.atoms.iter().chain(&goal.body.negated).map(|atom| atom.predicate).collect();
        let inconsistent = program.predicates.find(FALSE).filter(|&own| !asked.has(own));
        let (affected, wanted) = (
            program.dependency_graph().downstream(&abducibles),
            program.dependency_graph().upstream(&asked.iter().chain(inconsistent).collect()),
        );
        let is_live = |rule: &Rule| {
            wanted.has_any(&rule.heads)
                && affected.bears_on(&rule.body)
                && !rule.statement.is_some_and(world.is_off)
        };
        let live = || program.rules.iter().filter(|(_, rule)| is_live(rule));
        let is_on = |rule: &Rule| rule.statement.is_some_and(|own| !(world.is_off)(own));
        let heads = program
            .rules
            .iter()
            .filter(|(_, rule)| is_on(rule))
            .flat_map(|(id, rule)| rule.heads_of().map(move |head| (head, id)));
        let mut concluding: Vec<_> = heads.collect();
        concluding.sort_unstable();
        concluding.dedup();

        let arcs: Vec<_> = live()
            .flat_map(|(_, rule)| {
                rule.body.atoms.iter().flat_map(|atom| rule.heads_of().map(|head| (atom.predicate, head)))
            })
            .collect();
        let cycles = Lists::grouped(program.predicates.len(), arcs.iter().copied()).cycles();
        let is_recursive =
            arcs.iter().any(|&(from, to)| cycles.of[from] == cycles.of[to]) || program.has_negation();
        let longest = live().map(|(_, rule)| rule.variables.len()).max().unwrap_or(0);
        let numbers =
            live().flat_map(|(_, rule)| rule.body.comparisons.iter().flat_map(Comparison::terms)).copied();
        let mut thresholds: Vec<_> = numbers
            .filter(|term| term.constant().and_then(|own| program.constants.number(own)).is_some())
            .collect();
        thresholds.sort_unstable();
        thresholds.dedup();
        thresholds.truncate(MOST_THRESHOLDS);
        // Resolution does not see what a merge would give.
        let reaches_goal = program.dependency_graph().upstream(&asked);
        let may_merge =
            program.predicates.find(EQUALS).is_some_and(|own| reaches_goal.has(own) && affected.has(own));

        let mut state = State::default();
        state.add(&goal, None);
        let mut this = Self {
            fickle: program
                .dependency_graph()
                .resting_on_negation()
                .iter()
                .filter(|&own| affected.has(own))
                .collect(),
            concluding: Lists::grouped(program.predicates.len(), concluding.iter().copied()),
            inconsistent: inconsistent.map(|predicate| Atom { predicate, terms: Vec::new() }),
            most_variables: is_recursive
                .then(|| goal.variables.len() + world.depth.map_or(longest + 1, |depth| depth as usize)),
            is_cut: may_merge
                || world.chase.incomplete.iter().any(|own| reaches_goal.has(own) && !affected.has(own)),
            waiting: BTreeMap::new(),
            seen: HashSet::default(),
            bytes: 0,
            accepted: Vec::new(),
            ready: VecDeque::new(),
            goal,
            abducibles,
            affected,
            wanted,
            thresholds,
        };
        this.push(state, Vec::new(), world.program);
        this
    }

    pub fn is_exhausted(&self) -> bool {
        self.ready.is_empty() && self.waiting.is_empty()
    }

    /// The next hypothesis, or why there is none: [`Outcome::Bound`] if the search was cut short.
    pub fn next(&mut self, world: &mut World, budget: &mut Budget) -> Result<Hypothesis, Outcome> {
        loop {
            if let Some(hypothesis) = self.ready.pop_front() {
                return Ok(hypothesis);
            }
            let size = *self.waiting.keys().next().ok_or(if self.is_cut {
                Outcome::Bound
            } else {
                Outcome::Complete
            })?;
            let (mut finished, mut expanded) = (Vec::new(), 0);
            while let Some(state) = self.waiting.range_mut(..=size).find_map(|(_, states)| states.pop_front())
            {
                budget.spend(50)?;
                budget.hold(self.bytes)?;
                expanded += 1;
                if state.shape.open.is_empty() {
                    let state = core(state, &world.program.constants, budget)?;
                    match state.shape.assumed.len() {
                        own if own > size => self.waiting.entry(own).or_default().push_back(state),
                        _ => finished.extend(self.try_out(state, world, budget)?),
                    }
                } else if self.most_variables.is_some()
                    && world.depth.is_none()
                    && (expanded > STATES_FOR_SIZE || self.seen.len() > MOST_STATES)
                {
                    self.is_cut = true;
                } else {
                    self.expand(state, world, budget)?;
                }
            }
            self.waiting.retain(|_, states| !states.is_empty());
            self.accept(finished, world, budget)?;
        }
    }

    fn push(&mut self, state: State, pairs: Vec<(Term, Term)>, program: &mut Program) {
        let Some(state) = state.unified(pairs, &mut program.constants) else { return };
        if self.most_variables.is_some_and(|most| state.names.len() > most) {
            self.is_cut = true;
        } else if self.seen.insert(state.shape.clone()) {
            // Atoms that no values can make one stay apart.
            let (none, mut apart) = (Unifier::new(state.names.len()), Vec::<&Atom>::new());
            for atom in &state.shape.assumed {
                apart.extend(apart.iter().all(|other| none.with(atom, other).is_none()).then_some(atom));
            }
            self.bytes += 500 + 150 * (state.shape.open.len() + state.shape.assumed.len());
            self.waiting.entry(apart.len()).or_default().push_back(state);
        }
    }

    fn expand(&mut self, mut state: State, world: &mut World, budget: &mut Budget) -> Result<(), Outcome> {
        // First what only the facts can give, since that binds variables and assumes nothing.
        let urgency = |atom: &Atom| {
            let (unknown, is_derived) =
                (atom.variables().count(), !self.concluding[atom.predicate].is_empty());
            (self.affected.has(atom.predicate), unknown > 0, unknown == atom.terms.len(), is_derived)
        };
        let at = (0..state.shape.open.len()).min_by_key(|&at| urgency(&state.shape.open[at])).unwrap_or(0);
        let atom = state.shape.open.remove(at);
        let pairs =
            |terms: &mut dyn Iterator<Item = Term>| atom.terms.iter().copied().zip(terms).collect::<Vec<_>>();
        let (found, graph) = (
            world.chase.lookup(world.program, &atom, &vec![None; state.names.len()], budget)?,
            &world.chase.graph,
        );
        let is_stated = |edge| {
            world.what_if.fires(edge)
                && graph.edge(edge).statement.is_some_and(|own| world.program.kb.rule(own).is_none())
        };
        let is_firm = |&own: &_| {
            world.what_if.holds(own)
                && (!self.fickle.has(atom.predicate)
                    || graph.edges_into(own).iter().any(|&edge| is_stated(edge)))
        };
        let firm: Vec<_> = found.into_iter().filter(is_firm).collect();
        for &own in &firm {
            budget.spend(20)?;
            self.push(
                state.clone(),
                pairs(&mut graph.atoms.arguments(own).iter().copied().map(Term::Constant)),
                world.program,
            );
        }
        let is_private = |own: VariableId| {
            let Shape { tests, denied, .. } = &state.shape;
            !state.has_nulls()
                && !state.shape.atoms_have(own)
                && tests
                    .iter()
                    .flat_map(Comparison::variables)
                    .chain(denied.iter().flat_map(Atom::variables))
                    .all(|other| other != own)
        };
        if !self.affected.has(atom.predicate) || !firm.is_empty() && atom.variables().all(is_private) {
            return Ok(());
        }
        if self.abducibles.has(atom.predicate) {
            let mut next = state.clone();
            next.shape.assumed.push(atom.clone());
            self.push(next, Vec::new(), world.program);
        }
        let rules = self.concluding[atom.predicate].to_vec();
        for id in rules {
            budget.spend(20)?;
            let mut next = state.clone();
            for head in next
                .add(&world.program.rules[id], Some(id))
                .into_iter()
                .filter(|head| head.predicate == atom.predicate)
            {
                self.push(next.clone(), pairs(&mut head.terms.into_iter()), world.program);
            }
        }
        Ok(())
    }
}
