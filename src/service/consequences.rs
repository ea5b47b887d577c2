//! What else a repair changes, beside ending its goal.

use foldhash::HashSet;

use super::conclusions::{Conclusions, is_stated_predicate, predicates_beyond_graph};
use crate::backend::{GoalState, Materialization};
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::graph::{AtomId, Graph, WhatIf};
use crate::kb::{PredicateSet, StatementId, is_formula};

/// The conclusions that change, other than the goal and what the repair's statements say themselves.
#[derive(Default)]
pub(crate) struct Consequences {
    pub lost: FactSample,
    /// Through negation.
    pub gained: FactSample,
    /// Whether the conclusions are an ontology's subsumptions between named classes, and its assertions.
    pub is_over_axioms: bool,
    /// Unless it is complete, more may change.
    pub completeness: Completeness,
}

/// The first few of a set of conclusions.
#[derive(Default)]
pub(crate) struct FactSample {
    pub facts: Vec<String>,
    pub total: usize,
}

impl FactSample {
    /// Only the items that are named get their text.
    fn extend<T>(
        &mut self,
        mut items: impl Iterator<Item = T>,
        text: impl Fn(T) -> String,
        max_facts: usize,
    ) {
        let old_len = self.facts.len();
        self.facts.extend(items.by_ref().take(max_facts - old_len).map(text));
        self.total += self.facts.len() - old_len + items.count();
    }
}

/// Finds the consequences of any number of repairs of one question, and keeps what they have in common.
pub(crate) struct ConsequenceFinder {
    /// How many conclusions of each kind to name.
    max_facts: usize,
    unrepaired: Option<Conclusions>,
}

impl ConsequenceFinder {
    pub fn new(max_facts: usize) -> Self {
        Self { max_facts, unrepaired: None }
    }

    /// The goal's graph must have all its edges.
    pub fn find(&mut self, state: &GoalState, repair: &[StatementId], budget: &mut Budget) -> Consequences {
        let is_off = &|statement| state.is_off(statement) || repair.contains(&statement);
        let beyond_graph = predicates_beyond_graph(state.kb());
        let mut found =
            Consequences { is_over_axioms: state.kb().ontology().is_some(), ..Consequences::default() };
        let stopped = budget.check().and_then(|()| match found.is_over_axioms {
            true => Ok(()),
            false => self.compare_graphs(state, is_off, &beyond_graph, &mut found, budget),
        });
        found.completeness = found.completeness.and(stopped.err());
        if stopped.is_err() || beyond_graph.is_empty() {
            return found;
        }

        let conclusions_without =
            |is_off| Conclusions::new(state.program(), is_off, state.materialization.depth);
        let is_off_already = &|statement| state.is_off(statement);
        let unrepaired = self.unrepaired.get_or_insert_with(|| conclusions_without(is_off_already));
        let difference = unrepaired.compare(&mut conclusions_without(is_off), &beyond_graph, budget);
        let expected = expected_losses(state, repair);
        let lost = difference.lost.into_iter().filter(|conclusion| !expected.contains(conclusion));
        found.lost.extend(lost, String::from, self.max_facts);
        found.gained.extend(difference.gained.into_iter(), String::from, self.max_facts);
        Consequences { completeness: found.completeness.and(difference.completeness), ..found }
    }

    /// The facts that were derived last come first.
    fn compare_graphs(
        &self,
        state: &GoalState,
        is_off: &dyn Fn(StatementId) -> bool,
        beyond_graph: &PredicateSet,
        found: &mut Consequences,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        state.require_trace()?;
        let before = &state.materialization;
        let predicate = |source: &Materialization, atom| source.graph().atoms.predicate(atom);
        let conclusions = before.chase.atoms().rev().filter(|&atom| {
            is_other_conclusion(state, atom) && !beyond_graph.contains(predicate(before, atom))
        });
        if state.program().strata().is_none() {
            // One graph serves all switches, and nothing can be gained.
            let what_if = WhatIf::new(before.graph(), is_off, budget)?;
            let lost = conclusions.filter(|&atom| !what_if.holds(atom));
            found.lost.extend(lost, |atom| before.text(atom), self.max_facts);
            return Ok(());
        }

        // A fact of a predicate that a bound has cut short is not known to be lost or gained.
        let after = &before.chase_without(is_off, budget)?;
        let lost = conclusions.filter(|&atom| {
            same_atom(atom, before.graph(), after.graph()).is_none()
                && !after.chase.incomplete.contains(predicate(before, atom))
        });
        let gained = after.chase.atoms().rev().filter(|&atom| {
            let predicate = predicate(after, atom);
            same_atom(atom, after.graph(), before.graph())
                .is_none_or(|old_atom| !state.what_if.holds(old_atom))
                && !before.chase.incomplete.contains(predicate)
                && !beyond_graph.contains(predicate)
                && !is_formula(&after.program.predicates[predicate])
        });
        found.lost.extend(lost, |atom| before.text(atom), self.max_facts);
        found.gained.extend(gained, |atom| after.text(atom), self.max_facts);
        let is_bounded = !before.chase.incomplete.is_empty() || !after.chase.incomplete.is_empty();
        found.completeness = is_bounded.then_some(Incompleteness::Bound).into();
        Ok(())
    }
}

/// Whether an atom holds, and is neither stated, nor the goal, nor a helper's.
fn is_other_conclusion(state: &GoalState, atom: AtomId) -> bool {
    let graph = state.graph();
    let is_goal = state.goal().body.only_atom().is_some() && state.trace.wave(atom) == Some(0);
    let is_stated = || {
        let mut edges = graph.edges_into(atom).iter();
        edges.any(|&edge| graph.is_stated(state.program(), edge) && state.what_if.fires(edge))
    };
    state.what_if.holds(atom)
        && !is_goal
        && is_stated_predicate(state.program(), graph.atoms.predicate(atom))
        && !is_stated()
}

/// The goal, and what the statements of the repair say, as [`Conclusions`] words them.
fn expected_losses(state: &GoalState, repair: &[StatementId]) -> HashSet<String> {
    let program = state.program();
    let goal = state.typed_goal();
    let mut texts = HashSet::from_iter([goal.to_string()]);
    if goal.body.only_atom().is_some() {
        let matched = state.trace.matches.iter().flat_map(|&id| &state.matches[id]);
        texts.extend(matched.map(|&atom| state.materialization.text(atom)));
    }
    if let Some(ontology) = program.kb.ontology() {
        let axioms = repair.iter().filter_map(|&statement| ontology.axiom(statement)).chain(&goal.axiom);
        texts.extend(axioms.map(|axiom| ontology.vocabulary.axiom_text(axiom)));
    }
    let facts = repair.iter().filter_map(|&statement| program.kb.stated_atom(statement));
    texts.extend(facts.map(|fact| program.fact_text(fact.predicate, fact.ground(&[]))));
    texts
}

fn same_atom(atom: AtomId, from: &Graph, to: &Graph) -> Option<AtomId> {
    to.atoms.find(from.atoms.predicate(atom), from.atoms.arguments(atom).iter().copied())
}
