//! The states that the search for hypotheses has yet to look at, by a lower bound on the size that they can end with.

use std::collections::{BTreeMap, VecDeque};

use foldhash::HashSet;

use super::problem::Problem;
use super::state::{Equation, Resolvent, State};
use crate::kb::{Atom, Unifier};
use crate::program::Program;

pub(super) struct Agenda {
    by_size: BTreeMap<usize, VecDeque<State>>,
    seen: HashSet<Resolvent>,
    max_variables: Option<usize>,
    /// An estimate of the memory that it holds.
    pub bytes: usize,
    /// Whether anything that might have led to a hypothesis was left out.
    pub is_incomplete: bool,
}

/// A lower bound on the atoms that a state can end with: no substitution merges two that do not unify.
fn min_size(state: &State) -> usize {
    let identity = Unifier::new(state.names.len());
    let mut distinct = Vec::<&Atom>::new();
    for atom in &state.resolvent.assumed {
        if distinct.iter().all(|other| identity.with(atom, other).is_none()) {
            distinct.push(atom);
        }
    }
    distinct.len()
}

impl Agenda {
    pub fn new(problem: &Problem) -> Self {
        Self {
            by_size: BTreeMap::new(),
            seen: HashSet::default(),
            max_variables: problem.max_variables,
            bytes: 0,
            is_incomplete: problem.is_incomplete,
        }
    }

    /// Adds a state under some equations, unless they fail, or the result is too large or has been seen.
    pub fn push(&mut self, state: State, equations: Vec<Equation>, program: &mut Program) {
        let Some(state) = state.unified(equations, &mut program.constants) else { return };
        if self.max_variables.is_some_and(|max| state.names.len() > max) {
            self.is_incomplete = true;
        } else if self.seen.insert(state.resolvent.clone()) {
            self.bytes += 500 + 150 * (state.resolvent.subgoals.len() + state.resolvent.assumed.len());
            self.enqueue(min_size(&state), state);
        }
    }

    /// Has a state wait for the turn of this size.
    pub fn enqueue(&mut self, size: usize, state: State) {
        self.by_size.entry(size).or_default().push_back(state);
    }

    /// The oldest of the smallest states, unless it is larger than `max_size`.
    pub fn pop(&mut self, max_size: usize) -> Option<State> {
        self.by_size.range_mut(..=max_size).find_map(|(_, states)| states.pop_front())
    }

    /// The size of the smallest state. `None` if none is left.
    pub fn smallest_size(&self) -> Option<usize> {
        self.by_size.iter().find(|(_, states)| !states.is_empty()).map(|(&size, _)| size)
    }

    pub fn seen_count(&self) -> usize {
        self.seen.len()
    }
}
